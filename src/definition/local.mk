## The formats' definitions in ACSL. They hold no code.
MODEL_PROVED_SOURCES += \
	src/definition/check.h \
	src/definition/chunks.h \
	src/definition/frame.h \
	src/definition/numbers.h \
	src/definition/output.h \
	src/definition/payload.h \
	src/definition/range_coder.h \
	src/definition/symbol.h \
	src/definition/verdict.h \
	src/definition/xz_header.h
EXTRA_DIST += src/definition/audit.txt

## The formats' definitions in ACSL. They hold no code.
MODEL_PROVED_SOURCES += \
	src/definition/block.h \
	src/definition/check.h \
	src/definition/chunks.h \
	src/definition/detection.h \
	src/definition/fields.h \
	src/definition/file.h \
	src/definition/input.h \
	src/definition/lzip.h \
	src/definition/lzma.h \
	src/definition/numbers.h \
	src/definition/options.h \
	src/definition/output.h \
	src/definition/part.h \
	src/definition/payload.h \
	src/definition/range_coder.h \
	src/definition/symbol.h \
	src/definition/verdict.h \
	src/definition/xz.h \
	src/definition/xz_block.h \
	src/definition/xz_records.h
EXTRA_DIST += src/definition/audit.txt

## The range decoder, the window, LZMA and LZMA2.
PROVED_SOURCES += \
	src/core/advance.h \
	src/core/arithmetic.h \
	src/core/bit_source.h \
	src/core/bytes.h \
	src/core/codec.c \
	src/core/codec.h \
	src/core/codec_state.h \
	src/core/cpu.h \
	src/core/cursor.h \
	src/core/direct.h \
	src/core/hints.h \
	src/core/input.h \
	src/core/literal.h \
	src/core/lzma.c \
	src/core/lzma.h \
	src/core/lzma2.c \
	src/core/lzma2.h \
	src/core/lzma2_header.c \
	src/core/lzma2_header.h \
	src/core/lzma2_state.h \
	src/core/lzma_state.h \
	src/core/lzma_step.c \
	src/core/lzma_step.h \
	src/core/match.h \
	src/core/match_copy.c \
	src/core/match_copy.h \
	src/core/poison.h \
	src/core/probs.c \
	src/core/probs.h \
	src/core/probs_reset.c \
	src/core/range.h \
	src/core/range_bit.h \
	src/core/range_step.h \
	src/core/range_step_arm64.h \
	src/core/range_step_tuned.h \
	src/core/range_step_x86.c \
	src/core/range_step_x86.h \
	src/core/recent.h \
	src/core/symbols.c \
	src/core/symbols.h \
	src/core/trace.h \
	src/core/window.c \
	src/core/window.h \
	src/core/window_state.h

LIBRARY_SOURCES += src/core/cpu.c
FREESTANDING_SOURCES += src/core/cpu.c
EXTRA_DIST += src/core/audit.txt \
	src/core/model/direct_division.v \
	src/core/model/direct_next_word.v \
	src/core/model/direct_rounded_sum.v \
	src/core/model/division_is_right.v \
	src/core/model/quotient_fits.v \
	src/core/model/wraps_once.v

UNIT_TESTS += checks/unit/range checks/unit/window
checks_unit_range_SOURCES = checks/unit/range.c checks/unit/support/data.c
checks_unit_window_SOURCES = checks/unit/window.c checks/unit/support/data.c

dist_doc_DATA += docs/architecture.md docs/performance.md

## How the core's state stands for the definition's, and the lemmas about both.
MODEL_PROVED_SOURCES += \
	src/core/model/bit.h \
	src/core/model/chunks.h \
	src/core/model/codec.h \
	src/core/model/coder.h \
	src/core/model/context.h \
	src/core/model/cursor.h \
	src/core/model/direct.h \
	src/core/model/direct_division.h \
	src/core/model/layout.h \
	src/core/model/literal.h \
	src/core/model/lzma.h \
	src/core/model/lzma2.h \
	src/core/model/lzma_step.h \
	src/core/model/match.h \
	src/core/model/stream.h \
	src/core/model/symbols.h \
	src/core/model/tree.h \
	src/core/model/unchanged.h \
	src/core/model/window.h

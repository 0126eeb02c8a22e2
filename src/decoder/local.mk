# The serial decoder and its public calls.

PROVED_SOURCES += \
	src/decoder/blocks.h \
	src/decoder/codec_memory.c \
	src/decoder/codec_memory.h \
	src/decoder/control.c \
	src/decoder/decode.c \
	src/decoder/estimate.c \
	src/decoder/estimate.h \
	src/decoder/framing.c \
	src/decoder/info.c \
	src/decoder/internal.h \
	src/decoder/lifecycle.c \
	src/decoder/memory.h \
	src/decoder/one_shot.c \
	src/decoder/options.c \
	src/decoder/options.h \
	src/decoder/output.c \
	src/decoder/pause.c \
	src/decoder/payload.c \
	src/decoder/payload_sizes.c \
	src/decoder/payload_sizes.h \
	src/decoder/preset.c \
	src/decoder/public.h \
	src/decoder/reset.c \
	src/decoder/setters.c \
	src/decoder/state.c \
	src/decoder/state.h \
	src/decoder/steps.h
EXTRA_DIST += src/decoder/audit.txt

FREESTANDING_SOURCES += src/decoder/access.c src/decoder/decoder_block.c src/decoder/driver.c \
	src/decoder/memory.c

MODEL_PROVED_SOURCES += \
	src/decoder/model/codec.h \
	src/decoder/model/control.h \
	src/decoder/model/decoder.h \
	src/decoder/model/entry.h \
	src/decoder/model/estimate.h \
	src/decoder/model/memory.h \
	src/decoder/model/options.h \
	src/decoder/model/sizes.h \
	src/decoder/model/steps.h \
	src/decoder/model/verdict.h

WITNESS_PROVED_SOURCES += src/decoder/witness/calls.c
MODEL_PROVED_SOURCES += src/decoder/witness/model/files.h

LIBRARY_SOURCES += \
	src/decoder/access.c \
	src/decoder/decoder_block.c \
	src/decoder/driver.c \
	src/decoder/driver.h \
	src/decoder/memory.c \
	src/decoder/status.c \
	src/decoder/version.c

## What tests of the whole decoder share; encode.c needs liblzma.
TEST_SUPPORT = \
	checks/unit/support/data.c \
	checks/unit/support/data.h \
	checks/unit/support/drive.c \
	checks/unit/support/drive.h
ORACLE_SUPPORT = $(TEST_SUPPORT) checks/unit/support/encode.c checks/unit/support/encode.h

UNIT_TESTS += checks/unit/blocks
UNIT_TESTS += checks/unit/calls checks/unit/conformance checks/unit/containers checks/unit/payloads
ORACLE_TESTS += checks/unit/both_loops checks/unit/round_trip
checks_unit_calls_SOURCES = checks/unit/calls.c $(TEST_SUPPORT)
checks_unit_conformance_SOURCES = checks/unit/conformance.c $(TEST_SUPPORT)
checks_unit_containers_SOURCES = checks/unit/containers.c $(TEST_SUPPORT)
checks_unit_payloads_SOURCES = checks/unit/payloads.c $(TEST_SUPPORT)
checks_unit_round_trip_SOURCES = checks/unit/round_trip.c $(ORACLE_SUPPORT)
checks_unit_both_loops_SOURCES = checks/unit/both_loops.c $(checks_unit_round_trip_SOURCES)

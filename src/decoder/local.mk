# The serial decoder and its public calls.

PROVED_SOURCES += \
	src/decoder/allocation.h \
	src/decoder/checkpoint.c \
	src/decoder/checkpoint.h \
	src/decoder/codec_memory.c \
	src/decoder/codec_memory.h \
	src/decoder/concatenation.c \
	src/decoder/concatenation.h \
	src/decoder/container.c \
	src/decoder/container.h \
	src/decoder/container_state.c \
	src/decoder/container_state.h \
	src/decoder/control.c \
	src/decoder/decode.c \
	src/decoder/detection.c \
	src/decoder/detection.h \
	src/decoder/estimate.c \
	src/decoder/estimate.h \
	src/decoder/internal.h \
	src/decoder/lifecycle.c \
	src/decoder/memory.h \
	src/decoder/one_shot.c \
	src/decoder/options.h \
	src/decoder/public.h \
	src/decoder/setters.c \
	src/decoder/start.c \
	src/decoder/state.h \
	src/decoder/steps.c \
	src/decoder/steps.h
EXTRA_DIST += src/decoder/audit.txt

FREESTANDING_SOURCES += src/decoder/access.c src/decoder/allocator.c src/decoder/driver.c \
	src/decoder/memory.c

MODEL_PROVED_SOURCES += \
	src/decoder/model/activity.h \
	src/decoder/model/container.h \
	src/decoder/model/decoder.h \
	src/decoder/model/entry.h \
	src/decoder/model/estimate.h \
	src/decoder/model/memory.h \
	src/decoder/model/options.h \
	src/decoder/model/outcomes.h \
	src/decoder/model/steps.h \
	src/decoder/model/theorem.h

WITNESS_PROVED_SOURCES += src/decoder/witness/calls.c
MODEL_PROVED_SOURCES += src/decoder/witness/model/files.h

LIBRARY_SOURCES += \
	src/decoder/access.c \
	src/decoder/allocator.c \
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

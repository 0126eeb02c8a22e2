# The serial decoder and the public calls.

PROVED_SOURCES += \
	src/stream/decode.c \
	src/stream/decoder.c \
	src/stream/decoder.h \
	src/stream/framing.c \
	src/stream/memory.h \
	src/stream/output.c \
	src/stream/steps.h \
	src/stream/supply.c \
	src/stream/tally.c \
	src/stream/tally.h \
	src/stream/unpack.c
EXTRA_DIST += src/stream/audit.txt src/stream/untwinned.txt

FREESTANDING_SOURCES += src/stream/lifecycle.c src/stream/memory.c

LIBRARY_SOURCES += \
	src/stream/lifecycle.c \
	src/stream/memory.c \
	src/stream/simple.c \
	src/stream/status.c \
	src/stream/system.c \
	src/stream/system.h

## What tests of the whole decoder share; encode.c needs liblzma.
TEST_SUPPORT = \
	checks/unit/support/blob.c \
	checks/unit/support/blob.h \
	checks/unit/support/craft.c \
	checks/unit/support/craft.h \
	checks/unit/support/drive.c \
	checks/unit/support/drive.h
ORACLE_SUPPORT = $(TEST_SUPPORT) checks/unit/support/encode.c checks/unit/support/encode.h

UNIT_TESTS += checks/unit/calls checks/unit/conformance checks/unit/containers checks/unit/payloads
ORACLE_TESTS += checks/unit/round_trip
checks_unit_calls_SOURCES = checks/unit/calls.c $(TEST_SUPPORT)
checks_unit_conformance_SOURCES = checks/unit/conformance.c $(TEST_SUPPORT)
checks_unit_containers_SOURCES = checks/unit/containers.c $(TEST_SUPPORT)
checks_unit_payloads_SOURCES = checks/unit/payloads.c $(TEST_SUPPORT)
checks_unit_round_trip_SOURCES = checks/unit/round_trip.c $(ORACLE_SUPPORT)

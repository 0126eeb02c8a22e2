## Getting data back from a damaged input.

LIBRARY_SOURCES += \
	src/salvage/ahead.c \
	src/salvage/ahead.h \
	src/salvage/block.c \
	src/salvage/block.h \
	src/salvage/hint.c \
	src/salvage/input.c \
	src/salvage/input.h \
	src/salvage/lzip.c \
	src/salvage/lzip.h \
	src/salvage/map.c \
	src/salvage/map.h \
	src/salvage/output.c \
	src/salvage/output.h \
	src/salvage/resync.c \
	src/salvage/resync.h \
	src/salvage/salvage.c \
	src/salvage/state.h \
	src/salvage/verdict.c \
	src/salvage/verdict.h \
	src/salvage/xz_block.c \
	src/salvage/xz_block.h \
	src/salvage/xz_stream.c \
	src/salvage/xz_stream.h

dist_doc_DATA += docs/salvage.md

SCRIPT_TESTS += checks/cli/salvage.py
UNIT_TESTS += checks/unit/salvage
ORACLE_TESTS += checks/unit/salvage_cuts checks/unit/salvage_properties
THREAD_TESTS += checks/unit/salvage_properties
checks_unit_salvage_SOURCES = checks/unit/salvage.c $(SEEK_TEST_SUPPORT)
checks_unit_salvage_cuts_SOURCES = checks/unit/salvage_cuts.c checks/unit/seek_source.h $(ORACLE_SUPPORT)
checks_unit_salvage_cuts_LDADD = src/hunt/libhunt.la $(LDADD)
checks_unit_salvage_properties_SOURCES = checks/unit/salvage_properties.c checks/unit/seek_source.h \
	$(ORACLE_SUPPORT)
checks_unit_salvage_properties_LDADD = src/hunt/libhunt.la $(LDADD)

## Listing and random access.

LIBRARY_SOURCES += \
	src/seek/block_details.c \
	src/seek/cursor.c \
	src/seek/cursor.h \
	src/seek/failure.h \
	src/seek/layout.c \
	src/seek/layout.h \
	src/seek/layout_read.c \
	src/seek/limited_sink.c \
	src/seek/limited_sink.h \
	src/seek/lzip_sizes.c \
	src/seek/lzip_sizes.h \
	src/seek/pinned_source.c \
	src/seek/pinned_source.h \
	src/seek/range.c \
	src/seek/range_plan.c \
	src/seek/range_plan.h \
	src/seek/reader.c \
	src/seek/walk.c \
	src/seek/walk.h

dist_doc_DATA += docs/list.md docs/random-access.md

SCRIPT_TESTS += checks/cli/listing.py checks/cli/ranges.py
EXTRA_DIST += checks/cli/tarball.py

UNIT_TESTS += checks/unit/seek_reader checks/unit/seek_sizes
SEEK_TEST_SUPPORT = checks/unit/seek_source.h $(TEST_SUPPORT)
checks_unit_seek_reader_SOURCES = checks/unit/seek_reader.c $(SEEK_TEST_SUPPORT)
checks_unit_seek_sizes_SOURCES = checks/unit/seek_sizes.c $(SEEK_TEST_SUPPORT)

ORACLE_TESTS += checks/unit/lookalikes
THREAD_TESTS += checks/unit/lookalikes
checks_unit_lookalikes_SOURCES = checks/unit/lookalikes.c checks/unit/seek_source.h $(SESSION_SUPPORT)
checks_unit_lookalikes_LDADD = src/hunt/libhunt.la $(LDADD)

HELP += 'check-tarball: try ranges and salvage on TARBALL=FILE.xz, a large file of many blocks'
PHONY_TARGETS += check-tarball
check-tarball: vlzcat$(EXEEXT)
	$(AM_TESTS_ENVIRONMENT) python3 $(srcdir)/checks/cli/tarball.py $(TARBALL)

## Listing, random access and salvage.

PROVED_SOURCES += \
	src/format/landmark.c \
	src/format/landmark.h \
	src/format/locate.c \
	src/format/locate.h

LIBRARY_SOURCES += \
	src/stream/seek/borrow.c \
	src/stream/seek/borrow.h \
	src/stream/seek/confirm.c \
	src/stream/seek/cursor.c \
	src/stream/seek/cursor.h \
	src/stream/seek/details.c \
	src/stream/seek/excerpt.c \
	src/stream/seek/excerpt.h \
	src/stream/seek/hint.c \
	src/stream/seek/layout.c \
	src/stream/seek/layout.h \
	src/stream/seek/range.c \
	src/stream/seek/reader.c \
	src/stream/seek/rescue.c \
	src/stream/seek/rescue.h \
	src/stream/seek/rescue_block.c \
	src/stream/seek/rescue_map.c \
	src/stream/seek/rescue_member.c \
	src/stream/seek/rescue_stream.c \
	src/stream/seek/salvage.c \
	src/stream/seek/survey.c \
	src/stream/seek/reel.c \
	src/stream/seek/reel.h \
	src/stream/seek/walk.c \
	src/stream/seek/walk.h

vlzcat_SOURCES += \
	src/cli/list.c \
	src/cli/list.h \
	src/cli/list_form.h \
	src/cli/list_human.c \
	src/cli/list_json.c \
	src/cli/list_robot.c \
	src/cli/list_text.c \
	src/cli/range.c \
	src/cli/range.h \
	src/cli/salvage.c \
	src/cli/salvage.h

dist_doc_DATA += docs/list.md docs/random-access.md docs/salvage.md

SCRIPT_TESTS += checks/cli/listing.py checks/cli/ranges.py checks/cli/salvage.py
EXTRA_DIST += checks/cli/archives.py checks/cli/tarball.py

UNIT_TESTS += checks/unit/seek_reader checks/unit/seek_salvage
SEEK_TEST_SUPPORT = checks/unit/seek_source.h $(TEST_SUPPORT)
checks_unit_seek_reader_SOURCES = checks/unit/seek_reader.c $(SEEK_TEST_SUPPORT)
checks_unit_seek_salvage_SOURCES = checks/unit/seek_salvage.c $(SEEK_TEST_SUPPORT)

HELP += 'check-tarball: try ranges and salvage on TARBALL=FILE.xz, a large file of many blocks'
PHONY_TARGETS += check-tarball
check-tarball: vlzcat$(EXEEXT)
	$(AM_TESTS_ENVIRONMENT) python3 $(srcdir)/checks/cli/tarball.py $(TARBALL)

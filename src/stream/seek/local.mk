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
	src/stream/seek/tape.c \
	src/stream/seek/tape.h \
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

dist_doc_DATA += docs/random-access.md

SCRIPT_TESTS += checks/cli/listing.py checks/cli/ranges.py
EXTRA_DIST += checks/cli/archives.py

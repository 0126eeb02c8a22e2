## Getting data back from a damaged input.

LIBRARY_SOURCES += \
	src/salvage/attempt.c \
	src/salvage/hint.c \
	src/salvage/lzip_member.c \
	src/salvage/map.c \
	src/salvage/salvage.c \
	src/salvage/state.h \
	src/salvage/xz_block.c \
	src/salvage/xz_stream.c

vlzcat_SOURCES += src/cli/salvage.c src/cli/salvage.h
dist_doc_DATA += docs/salvage.md

SCRIPT_TESTS += checks/cli/salvage.py
UNIT_TESTS += checks/unit/seek_salvage
checks_unit_seek_salvage_SOURCES = checks/unit/seek_salvage.c $(SEEK_TEST_SUPPORT)

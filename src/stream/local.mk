# The serial decoder and the public calls.

PROVED_SOURCES += \
	src/stream/decode.c \
	src/stream/decoder.c \
	src/stream/decoder.h \
	src/stream/tally.c \
	src/stream/tally.h

FREESTANDING_SOURCES += src/stream/lifecycle.c src/stream/memory.c

LIBRARY_SOURCES += \
	src/stream/lifecycle.c \
	src/stream/memory.c \
	src/stream/memory.h \
	src/stream/simple.c \
	src/stream/status.c \
	src/stream/system.c \
	src/stream/system.h

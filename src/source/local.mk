## Reading a source forwards, and decoding it on one thread.

LIBRARY_SOURCES += \
	src/source/buffer.c \
	src/source/buffer.h \
	src/source/reading.c \
	src/source/reading.h \
	src/source/sink.c \
	src/source/sink.h

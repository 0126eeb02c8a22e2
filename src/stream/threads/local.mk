## Decoding a whole source, with threads.
LIBRARY_SOURCES += src/stream/threads/cores.c src/stream/threads/cores.h \
	src/stream/threads/source.c

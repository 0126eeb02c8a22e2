## Decoding a whole source, with threads.
LIBRARY_SOURCES += src/stream/threads/cores.c src/stream/threads/cores.h \
	src/stream/threads/crew.c src/stream/threads/crew.h src/stream/threads/depot.c \
	src/stream/threads/plan.c src/stream/threads/relay.c src/stream/threads/scout.c \
	src/stream/threads/scout.h src/stream/threads/source.c src/stream/threads/tape.c \
	src/stream/threads/tape.h src/stream/threads/team.c src/stream/threads/team.h
vlzcat_SOURCES += src/cli/lookahead.c src/cli/lookahead.h

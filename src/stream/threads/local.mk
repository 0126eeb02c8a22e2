## Decoding a whole source, with threads.
LIBRARY_SOURCES += src/stream/threads/cores.c src/stream/threads/cores.h \
	src/stream/threads/crew.c src/stream/threads/crew.h src/stream/threads/depot.c \
	src/stream/threads/plan.c src/stream/threads/relay.c src/stream/threads/scout.c \
	src/stream/threads/scout.h src/stream/threads/source.c src/stream/threads/tape.c \
	src/stream/threads/tape.h src/stream/threads/team.c src/stream/threads/team.h
vlzcat_SOURCES += src/cli/lookahead.c src/cli/lookahead.h

SESSION_SUPPORT = $(ORACLE_SUPPORT) checks/unit/support/session.c checks/unit/support/session.h
checks_unit_threads_SOURCES = checks/unit/threads.c $(SESSION_SUPPORT)
checks_unit_threads_forecast_SOURCES = checks/unit/threads_forecast.c $(SESSION_SUPPORT)
checks_unit_threads_resources_SOURCES = checks/unit/threads_resources.c $(SESSION_SUPPORT)

UNIT_TESTS += checks/unit/cores
ORACLE_TESTS += checks/unit/threads checks/unit/threads_forecast checks/unit/threads_resources
SCRIPT_TESTS += checks/cli/threads.py
THREAD_TESTS += checks/unit/threads checks/unit/threads_forecast checks/unit/threads_resources \
	checks/cli/threads.py
dist_doc_DATA += docs/threads.md

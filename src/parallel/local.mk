## Decoding a whole source, with threads.

LIBRARY_SOURCES += \
	src/parallel/engine.c \
	src/parallel/engine.h \
	src/parallel/held_input.c \
	src/parallel/held_input.h \
	src/parallel/job.c \
	src/parallel/job.h \
	src/parallel/output_queue.c \
	src/parallel/output_queue.h \
	src/parallel/pool.c \
	src/parallel/pool.h \
	src/parallel/pushed.c \
	src/parallel/pushed.h \
	src/parallel/pushed_queue.c \
	src/parallel/pushed_queue.h \
	src/parallel/scanner.c \
	src/parallel/scanner.h \
	src/parallel/scheduler.c \
	src/parallel/scheduler.h \
	src/parallel/source.c \
	src/parallel/source.h \
	src/parallel/write_behind.c \
	src/parallel/write_behind.h

SESSION_SUPPORT = $(ORACLE_SUPPORT) checks/unit/support/session.c checks/unit/support/session.h
checks_unit_threads_SOURCES = checks/unit/threads.c $(SESSION_SUPPORT)
checks_unit_threads_forecast_SOURCES = checks/unit/threads_forecast.c $(SESSION_SUPPORT)
checks_unit_threads_resources_SOURCES = checks/unit/threads_resources.c $(SESSION_SUPPORT)

ORACLE_TESTS += checks/unit/threads checks/unit/threads_forecast checks/unit/threads_resources
SCRIPT_TESTS += checks/cli/threads.py
THREAD_TESTS += checks/unit/threads checks/unit/threads_forecast checks/unit/threads_resources \
	checks/cli/threads.py
dist_doc_DATA += docs/threads.md

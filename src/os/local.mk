## What the library asks of the operating system.

LIBRARY_SOURCES += \
	src/os/allocate.c \
	src/os/allocate.h \
	src/os/clock.h \
	src/os/limits.c \
	src/os/limits.h \
	src/os/minmax.h \
	src/os/thread.c \
	src/os/thread.h

UNIT_TESTS += checks/unit/os_limits

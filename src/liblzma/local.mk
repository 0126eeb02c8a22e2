## libvlz-lzma: liblzma's interface over our decoder.

COMPAT_PROVED_SOURCES += \
	src/liblzma/chain.c \
	src/liblzma/chain.h \
	src/liblzma/coder.c \
	src/liblzma/coder.h \
	src/liblzma/coder_step.h \
	src/liblzma/filter_options.h \
	src/liblzma/order.c \
	src/liblzma/order.h \
	src/liblzma/protocol.h \
	src/liblzma/types.h
EXTRA_DIST += src/liblzma/audit.txt man/libvlz-lzma.3 checks/liblzma/caller.c \
	checks/liblzma/bundled.c checks/liblzma/confined.c checks/liblzma/host.c \
	checks/liblzma/module.c
dist_doc_DATA += docs/liblzma.md

COMPAT_SOURCES += \
	src/liblzma/calls.h \
	src/liblzma/decoders.c \
	src/liblzma/environment.c \
	src/liblzma/environment.h \
	src/liblzma/filter_options.c \
	src/liblzma/message.h \
	src/liblzma/record.c \
	src/liblzma/record.h \
	src/liblzma/request.h \
	src/liblzma/rules.h \
	src/liblzma/small_input.c \
	src/liblzma/small_input.h \
	src/liblzma/stream.c \
	src/liblzma/stream.h

if HAVE_LIBLZMA
## The calls under names of our own, so that vlzhunt can run them beside liblzma's.
noinst_LTLIBRARIES += libcompat.la
libcompat_la_SOURCES = $(COMPAT_PROVED_SOURCES) $(COMPAT_SOURCES)
COMPAT_LIBS = libcompat.la

## Its symbols have no versions, so that each stands for every version of liblzma's.
if HAVE_COMPAT_LIBRARY
lib_LTLIBRARIES += libvlz-lzma.la
libvlz_lzma_la_SOURCES = src/liblzma/exports.c src/liblzma/forwarded.c src/liblzma/loaded.c \
	src/liblzma/loaded.h src/liblzma/real.c src/liblzma/real.h
libvlz_lzma_la_LIBADD = libcompat.la libinternal.la $(DL_LIBS)
## To bind a function at its first call would take up to 3 KiB of the caller's stack.
libvlz_lzma_la_LDFLAGS = -shared -version-info 1:0:1 -Wl,-z,now \
	-export-symbols-regex '^(lzma_|vlz_lzma_mark)' $(HARDENING_LDFLAGS)
pkgconfig_DATA += vlz-lzma.pc
man_MANS += man/libvlz-lzma.3
endif

ORACLE_TESTS += checks/unit/liblzma_calls checks/unit/liblzma_threads checks/unit/liblzma_variable
THREAD_TESTS += checks/unit/liblzma_threads checks/unit/liblzma_variable
checks_unit_liblzma_calls_SOURCES = checks/unit/liblzma_calls.c $(ORACLE_SUPPORT)
checks_unit_liblzma_calls_LDADD = libcompat.la $(LDADD)
checks_unit_liblzma_threads_SOURCES = checks/unit/liblzma_threads.c $(ORACLE_SUPPORT)
checks_unit_liblzma_threads_LDADD = libcompat.la $(LDADD)
checks_unit_liblzma_variable_SOURCES = checks/unit/liblzma_variable.c $(SESSION_SUPPORT)
checks_unit_liblzma_variable_LDADD = src/hunt/libhunt.la libcompat.la $(LDADD)
if !SANITIZERS
SCRIPT_TESTS += checks/liblzma/test_linking.py checks/liblzma/test_confined.py \
	checks/liblzma/test_modules.py
endif
endif

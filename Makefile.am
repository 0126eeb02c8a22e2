## One Makefile builds everything. Each folder has a fragment, local.mk, that appends with += to
## the variables below, with paths from the top of the tree.

## The .c and .h files of the proved layer, and those of the rest of libvlz.
PROVED_SOURCES =
LIBRARY_SOURCES =
## Those of LIBRARY_SOURCES that the serial decoder needs, and that build without a C library.
FREESTANDING_SOURCES =
## The same two for libvlz-lzma, which has the whole of libvlz inside.
COMPAT_PROVED_SOURCES =
COMPAT_SOURCES =
## Definitions and lemmas, which only the prover reads.
MODEL_PROVED_SOURCES =
## Calls that only the prover makes.
WITNESS_PROVED_SOURCES =
vlzcat_SOURCES =

## cmocka programs, left out where cmocka is missing. checks/unit/x is built from checks/unit/x.c
## unless checks_unit_x_SOURCES says more, and can call the library's internal functions.
UNIT_TESTS =
## The same, for those that also need liblzma.
ORACLE_TESTS =
## .py and .sh files that are run as tests, and distributed. Exit status 77 means skipped.
SCRIPT_TESTS =
## Those of the tests above that start threads.
THREAD_TESTS =

## Targets that run after the programs are installed, and after they are removed.
INSTALL_EXEC_HOOKS =
UNINSTALL_HOOKS =

## What `make help` prints: HELP += 'target: what it does'
HELP =

## Automake's own.
bin_PROGRAMS =
noinst_PROGRAMS =
check_PROGRAMS =
EXTRA_PROGRAMS =
check_LTLIBRARIES =
noinst_LTLIBRARIES = libinternal.la
noinst_HEADERS =
dist_man_MANS =
man_MANS =
dist_doc_DATA = NEWS
BUILT_SOURCES =
CLEANFILES =
EXTRA_DIST = checks/README.md checks/kit/kit.py docs quickstart testdata
## Unlike EXTRA_DIST, this also distributes what was appended under a false condition.
dist_noinst_DATA = $(SCRIPT_TESTS)
TESTS =
## Folders that `make clean` removes, and targets that name no file.
CLEAN_FOLDERS =
PHONY_TARGETS = help

ACLOCAL_AMFLAGS = -I .build-aux
DEFS = $(VLZ_DEFS)
AM_CPPFLAGS = $(CHECKED_CPPFLAGS) -I$(top_srcdir)/src -I$(top_srcdir)/checks
AM_CFLAGS = -std=c11 -pthread -fvisibility=hidden $(WARNING_CFLAGS) $(HARDENING_CFLAGS) \
	$(SANITIZER_CFLAGS)
AM_LDFLAGS = $(HARDENING_LDFLAGS) $(PIE_LDFLAGS)
## Each file is compiled once, position-independent, for both the shared and the static library.
AM_LIBTOOLFLAGS = --tag=disable-static

## The whole library, with its internal functions in reach.
libinternal_la_SOURCES = $(PROVED_SOURCES) $(LIBRARY_SOURCES)
EXTRA_libinternal_la_SOURCES = $(MODEL_PROVED_SOURCES) $(WITNESS_PROVED_SOURCES)

lib_LTLIBRARIES = libvlz.la
libvlz_la_SOURCES =
libvlz_la_LIBADD = libinternal.la
libvlz_la_LIBTOOLFLAGS =
libvlz_la_LDFLAGS = -version-info 1:0:1 $(HARDENING_LDFLAGS)
EXTRA_libvlz_la_DEPENDENCIES = src/libvlz.map
if HAVE_VERSION_SCRIPT
libvlz_la_LDFLAGS += -Wl,--version-script=$(srcdir)/src/libvlz.map
endif
EXTRA_DIST += src/libvlz.map

include_HEADERS = src/vlz.h
vlzincludedir = $(includedir)/vlz
vlzinclude_HEADERS = src/vlz/salvage.h src/vlz/seek.h src/vlz/source.h src/vlz/status.h \
	src/vlz/types.h
pkgconfig_DATA = vlz.pc

## The command holds its own copy of the library: it starts sooner with one library less to load.
vlzcat_LDADD = libinternal.la $(POPT_LIBS)

## What a program links unless it says otherwise.
LDADD = src/hunt/libkit.la libinternal.la $(CMOCKA_LIBS) $(LZMA_LIBS)

if HAVE_CMOCKA
check_PROGRAMS += $(UNIT_TESTS)
TESTS += $(UNIT_TESTS)
if HAVE_LIBLZMA
check_PROGRAMS += $(ORACLE_TESTS)
TESTS += $(ORACLE_TESTS)
endif
endif
if HAVE_PYTHON
TESTS += $(SCRIPT_TESTS)
endif

TEST_EXTENSIONS = .py .sh
PY_LOG_COMPILER = $(PYTHON)
SH_LOG_COMPILER = bash
## A recipe outside `make check` can start with this too. VLZ_CONFORMANCE comes from the caller.
AM_TESTS_ENVIRONMENT = export VLZCAT='$(abs_builddir)/vlzcat' VLZ_BUILDDIR='$(abs_builddir)' \
	VLZ_SRCDIR='$(abs_srcdir)' VLZ_CONTRACTS='$(enable_contracts)' \
	VLZ_SANITIZERS='$(enable_sanitizers)' VLZ_HARDENING='$(enable_hardening)' CC='$(CC)' \
	VLZ_LDFLAGS='$(LDFLAGS)' PYTHONDONTWRITEBYTECODE=1 \
	PYTHONPATH='$(abs_srcdir)/checks/kit:$(abs_srcdir)/src/contract/generator:$(abs_srcdir)/checks/proof';

include src/definition/local.mk
include src/core/local.mk
include src/digest/local.mk
include src/filter/local.mk
include src/block/local.mk
include src/format/local.mk
include src/os/local.mk
include src/decoder/local.mk
include src/source/local.mk
include src/parallel/local.mk
include src/seek/local.mk
include src/salvage/local.mk
include src/liblzma/local.mk
include src/contract/local.mk
include src/cli/local.mk
include src/run/local.mk
include src/hunt/local.mk
include checks/liblzma/local.mk
include checks/model/local.mk
include checks/proof/local.mk
include checks/fuzz/local.mk
include checks/faults/local.mk
include checks/mutants/local.mk
include checks/bench/local.mk
include checks/packaging/local.mk
include checks/tools/local.mk

HELP += 'check: run the tests; TESTS=... picks some' \
	'distcheck: build, test and install from a fresh tarball' \
	'install: install the programs, the library and the manuals'

## This spares building the other unit tests, as `make check TESTS=...` would.
HELP += 'check-threads: run only the tests that start threads, as for ThreadSanitizer'
PHONY_TARGETS += check-threads
check-threads: all
	$(MAKE) $(AM_MAKEFLAGS) check-TESTS TESTS='$(THREAD_TESTS)' \
		check_PROGRAMS='$(filter-out $(UNIT_TESTS) $(ORACLE_TESTS),$(check_PROGRAMS))'

help:
	@printf '%s\n' $(HELP) | sort | \
		awk '{ at = index($$0, ": "); printf "make %-20s %s\n", substr($$0, 1, at - 1), substr($$0, at + 2) }'

install-exec-hook: $(INSTALL_EXEC_HOOKS)
uninstall-hook: $(UNINSTALL_HOOKS)

clean-local:
	rm -rf $(CLEAN_FOLDERS)

.PHONY: $(PHONY_TARGETS)

## The library as it is installed, packaged and ported, and its fit with other programs.

dist_man_MANS += man/libvlz.3
dist_doc_DATA += docs/building.md docs/contributing.md docs/library.md docs/security.md \
	docs/switching.md
examplesdir = $(docdir)/examples
dist_examples_DATA = docs/examples/boot.c docs/examples/buffer.c docs/examples/seek.c \
	docs/examples/stream.c docs/examples/plugin.c docs/examples/vlzfile.py

SCRIPT_TESTS += checks/packaging/test_encoders.py checks/packaging/test_library.py \
	checks/packaging/test_file_object.py
EXTRA_DIST += checks/packaging/cross.sh checks/packaging/deb.sh checks/packaging/installed.sh \
	checks/packaging/packages.sh checks/packaging/release.sh checks/packaging/routes.sh \
	checks/packaging/examples.sh checks/packaging/switched.sh src/debian

## The serial decoder, compiled with none but the compiler's own headers in reach.
EXTRA_LIBRARIES = libvlz-freestanding.a
CLEANFILES += libvlz-freestanding.a
libvlz_freestanding_a_SOURCES = $(PROVED_SOURCES) $(FREESTANDING_SOURCES)
libvlz_freestanding_a_CPPFLAGS = -I$(top_srcdir)/src -UVLZ_CONTRACTS -UVLZ_SANITIZERS \
	-DVLZ_PORTABLE -nostdinc -isystem "$$($(CC) -print-file-name=include)"
libvlz_freestanding_a_CFLAGS = -std=c11 -ffreestanding -fno-stack-protector $(WARNING_CFLAGS)

## It is the same in each mode, so only the normal build tests it.
if !CONTRACTS
if !SANITIZERS
check_PROGRAMS += checks/packaging/boot
checks_packaging_boot_SOURCES = docs/examples/boot.c
checks_packaging_boot_LDADD = libvlz-freestanding.a
SCRIPT_TESTS += checks/packaging/test_freestanding.py
endif
endif

HELP += 'installcheck: build and run the examples against the installed copy' \
	'deb: build the Debian packages' \
	'check-packaging: install from the tarball, a clone and the packages, and try each' \
	'check-release: compare the libraries with those of the last release, from git history' \
	'check-cross: test on other machines and musl, compile for macOS and FreeBSD; MACHINES=... picks' \
	'libvlz-freestanding.a: build the serial decoder without a C library'
PHONY_TARGETS += deb check-packaging check-release check-cross
DEBS = *vlz*_$(VERSION)-*.deb
CLEANFILES += $(DEBS)
LAST_RELEASE = 0bdab0d
CLEAN_FOLDERS += cross
MACHINES = i686 aarch64 s390x musl macos freebsd

installcheck-local:
	CC='$(CC)' CFLAGS='$(SANITIZER_CFLAGS) $(CFLAGS)' LDFLAGS='$(LDFLAGS)' \
		PKG_CONFIG_SYSROOT_DIR='$(DESTDIR)' bash $(srcdir)/checks/packaging/installed.sh \
		'$(DESTDIR)$(bindir)' '$(DESTDIR)$(libdir)' '$(DESTDIR)$(pkgconfigdir)'

deb: dist
	sh $(srcdir)/checks/tools/need.sh build-essential debhelper clang pkgconf libpopt-dev liblzma-dev
	bash $(srcdir)/checks/packaging/deb.sh $(distdir).tar.gz

check-packaging: deb
	sh $(srcdir)/checks/tools/need.sh lintian logrotate python3 xz-utils
	bash $(srcdir)/checks/packaging/packages.sh $(DEBS)
	bash $(srcdir)/checks/packaging/routes.sh $(distdir).tar.gz

check-release: $(lib_LTLIBRARIES)
	sh $(srcdir)/checks/tools/need.sh abigail-tools git
	bash $(srcdir)/checks/packaging/release.sh $(LAST_RELEASE)

## All that the programs and the tests are made of, for a system whose libraries are not at hand.
## Automake gives each program a variable for its objects.
PHONY_TARGETS += objects
objects:
	$(MAKE) $(AM_MAKEFLAGS) $(foreach program,$(bin_PROGRAMS) $(check_PROGRAMS) \
		$(noinst_LTLIBRARIES) $(check_LTLIBRARIES),$($(subst .,_,$(subst /,_,$(program)))_OBJECTS))

check-cross:
	bash $(srcdir)/checks/packaging/cross.sh $(MACHINES)

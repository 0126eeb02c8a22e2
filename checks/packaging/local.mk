## The library as it is installed, packaged and ported, and its fit with other programs.

dist_man_MANS += man/libvlz.3
dist_doc_DATA += docs/building.md docs/library.md
examplesdir = $(docdir)/examples
dist_examples_DATA = docs/examples/boot.c docs/examples/buffer.c docs/examples/seek.c \
	docs/examples/stream.c docs/examples/plugin.c docs/examples/vlzfile.py

SCRIPT_TESTS += checks/packaging/test_encoders.py checks/packaging/test_library.py \
	checks/packaging/test_release.py checks/packaging/test_file_object.py
EXTRA_DIST += checks/packaging/cross.sh checks/packaging/deb.sh checks/packaging/installed.sh \
	checks/packaging/release-0.1.0 checks/packaging/routes.sh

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
	'deb: build a Debian package' \
	'check-packaging: install from the tarball, a clone and the .deb, and try each' \
	'check-cross: test on other machines and musl, compile for macOS and FreeBSD; MACHINES=... picks' \
	'libvlz-freestanding.a: build the serial decoder without a C library'
PHONY_TARGETS += deb check-packaging check-cross
CLEANFILES += $(PACKAGE)_$(VERSION)-*.deb
CLEAN_FOLDERS += cross
MACHINES = i686 aarch64 s390x musl macos freebsd

installcheck-local:
	CC='$(CC)' CFLAGS='$(SANITIZER_CFLAGS) $(CFLAGS)' LDFLAGS='$(LDFLAGS)' \
		PKG_CONFIG_SYSROOT_DIR='$(DESTDIR)' bash $(srcdir)/checks/packaging/installed.sh \
		'$(DESTDIR)$(bindir)' '$(DESTDIR)$(libdir)' '$(DESTDIR)$(pkgconfigdir)'

deb: dist
	sh $(srcdir)/checks/tools/need.sh dpkg-dev
	bash $(srcdir)/checks/packaging/deb.sh $(distdir).tar.gz $(VERSION)

check-packaging: deb
	bash $(srcdir)/checks/packaging/routes.sh $(distdir).tar.gz $(PACKAGE)_$(VERSION)-*.deb

## All that the programs and the tests are made of, for a system whose libraries are not at hand.
## Automake gives each program a variable for its objects.
PHONY_TARGETS += objects
objects:
	$(MAKE) $(AM_MAKEFLAGS) $(foreach program,$(bin_PROGRAMS) $(check_PROGRAMS) \
		$(noinst_LTLIBRARIES) $(check_LTLIBRARIES),$($(subst .,_,$(subst /,_,$(program)))_OBJECTS))

check-cross:
	bash $(srcdir)/checks/packaging/cross.sh $(MACHINES)

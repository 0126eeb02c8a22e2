## Other people's programs, with libvlz-lzma preloaded.

PROGRAM_TESTS = checks/liblzma/test_programs.py checks/liblzma/test_cpython.py
PROGRAM_PACKAGES = 7zip binutils erofs-utils file gcc gdb kmod libarchive-tools \
	libpython3.11-testsuite libtiff-tools libxml2-utils pixz python3 rpm rpm2cpio squashfs-tools \
	xz-utils
EXTRA_DIST += $(PROGRAM_TESTS) checks/liblzma/building.py checks/liblzma/preload.py

## A library with a sanitizer can be preloaded only after that one's run-time library.
if HAVE_LIBLZMA
if SANITIZERS
SCRIPT_TESTS += checks/liblzma/test_sanitized.py
else
SCRIPT_TESTS += checks/liblzma/test_xz.py

HELP += 'check-programs: run real programs with and without libvlz-lzma, and compare'
PHONY_TARGETS += check-programs
check-programs: libvlz-lzma.la
	sh $(srcdir)/checks/tools/need.sh $(PROGRAM_PACKAGES)
	$(MAKE) $(AM_MAKEFLAGS) check-TESTS TESTS='$(PROGRAM_TESTS)' check_PROGRAMS=
endif
endif

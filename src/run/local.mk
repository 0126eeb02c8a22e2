## The vlzrun command, and the folder of links that it puts on the PATH.

XZ_NAMES = lzcat lzma unlzma unxz xz xzcat
RUN_SOURCES = src/run/vlzrun.c src/cli/text.c src/cli/text.h

INSTALL_EXEC_HOOKS += install-links
UNINSTALL_HOOKS += uninstall-links
PHONY_TARGETS += install-links uninstall-links
install-links:
	$(MKDIR_P) '$(DESTDIR)$(pkglibexecdir)'
	cd '$(DESTDIR)$(pkglibexecdir)' && for name in $(XZ_NAMES); do \
		rm -f $$name && $(LN_S) '$(bindir)/vlzcat$(EXEEXT)' $$name || exit; done

uninstall-links:
	for name in $(XZ_NAMES); do rm -f '$(DESTDIR)$(pkglibexecdir)'/$$name; done
	-rmdir '$(DESTDIR)$(pkglibexecdir)'

EXTRA_DIST += man/vlzrun.1
if HAVE_COMPAT_LIBRARY
bin_PROGRAMS += vlzrun
vlzrun_SOURCES = $(RUN_SOURCES)
vlzrun_CPPFLAGS = $(AM_CPPFLAGS) -DPRELOADED_LIBRARY='"$(libdir)/libvlz-lzma.so.0"' \
	-DLINKS_FOLDER='"$(pkglibexecdir)"'
vlzrun_LDADD =
man_MANS += man/vlzrun.1

## The same for the tests, with the build's own library and links.
if !SANITIZERS
check_PROGRAMS += checks/cli/vlzrun
checks_cli_vlzrun_SOURCES = $(RUN_SOURCES)
checks_cli_vlzrun_CPPFLAGS = $(AM_CPPFLAGS) -DLINKS_FOLDER='"$(abs_builddir)/links"' \
	-DPRELOADED_LIBRARY='"$(abs_builddir)/.libs/libvlz-lzma.so.0"'
checks_cli_vlzrun_LDADD =
EXTRA_checks_cli_vlzrun_DEPENDENCIES = links/xz
SCRIPT_TESTS += checks/cli/running.py
endif

## The paths are compiled in.
$(vlzrun_OBJECTS): Makefile
endif

CLEAN_FOLDERS += links
links/xz: | vlzcat$(EXEEXT)
	$(AM_V_GEN)$(MKDIR_P) links && cd links && for name in $(XZ_NAMES); do \
		$(LN_S) -f ../vlzcat$(EXEEXT) $$name || exit; done

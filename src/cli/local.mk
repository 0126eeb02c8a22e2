## The vlzcat command.
bin_PROGRAMS += vlzcat
vlzcat_SOURCES += \
	src/cli/advice.c \
	src/cli/advice.h \
	src/cli/allocate.c \
	src/cli/allocate.h \
	src/cli/chain.c \
	src/cli/chain.h \
	src/cli/descriptor.c \
	src/cli/descriptor.h \
	src/cli/diagnose.c \
	src/cli/diagnose.h \
	src/cli/draft.c \
	src/cli/draft.h \
	src/cli/forward.c \
	src/cli/forward.h \
	src/cli/help.c \
	src/cli/help.h \
	src/cli/identify.c \
	src/cli/identify.h \
	src/cli/input.c \
	src/cli/input.h \
	src/cli/json.c \
	src/cli/json.h \
	src/cli/list.c \
	src/cli/list.h \
	src/cli/list_form.h \
	src/cli/list_human.c \
	src/cli/list_json.c \
	src/cli/list_robot.c \
	src/cli/list_text.c \
	src/cli/lookahead.c \
	src/cli/lookahead.h \
	src/cli/lzma_settings.c \
	src/cli/lzma_settings.h \
	src/cli/main.c \
	src/cli/memory.c \
	src/cli/memory.h \
	src/cli/message.c \
	src/cli/message.h \
	src/cli/name_list.c \
	src/cli/name_list.h \
	src/cli/names.c \
	src/cli/names.h \
	src/cli/option_table.c \
	src/cli/option_table.h \
	src/cli/options.c \
	src/cli/options.h \
	src/cli/output.c \
	src/cli/output.h \
	src/cli/output_dir.c \
	src/cli/output_dir.h \
	src/cli/output_file.c \
	src/cli/output_file.h \
	src/cli/override.c \
	src/cli/override.h \
	src/cli/path.c \
	src/cli/path.h \
	src/cli/personality.c \
	src/cli/personality.h \
	src/cli/process.c \
	src/cli/process.h \
	src/cli/progress.c \
	src/cli/progress.h \
	src/cli/range.c \
	src/cli/range.h \
	src/cli/recognize.c \
	src/cli/recognize.h \
	src/cli/report.c \
	src/cli/report.h \
	src/cli/salvage.c \
	src/cli/salvage.h \
	src/cli/sandbox.c \
	src/cli/sandbox.h \
	src/cli/scanner.c \
	src/cli/scanner.h \
	src/cli/size.c \
	src/cli/size.h \
	src/cli/spared.c \
	src/cli/spared.h \
	src/cli/split.c \
	src/cli/split.h \
	src/cli/target.c \
	src/cli/target.h \
	src/cli/test_json.c \
	src/cli/test_json.h \
	src/cli/text.c \
	src/cli/text.h \
	src/cli/text_mode.c \
	src/cli/text_mode.h \
	src/cli/tree.c \
	src/cli/tree.h \
	src/cli/trial.c \
	src/cli/trial.h \
	src/cli/wrapper.c \
	src/cli/wrapper.h \
	src/cli/wrapper_advice.c \
	src/cli/wrapper_advice.h \
	src/cli/wrapper_layout.c \
	src/cli/wrapper_layout.h

dist_man_MANS += man/vlzcat.1 man/unvlz.1
dist_doc_DATA += docs/usage.md

SCRIPT_TESTS += checks/cli/conformance.py checks/cli/differential.py checks/cli/durability.py \
	checks/cli/manuals.py checks/cli/messages.py checks/cli/ordinary.py checks/cli/streaming.py \
	checks/cli/system_calls.py checks/cli/unvlz.py checks/cli/forwarding.py checks/cli/outputs.py \
	checks/cli/verifying.py checks/cli/wrappers.py
EXTRA_DIST += checks/cli/data checks/cli/harness.py checks/cli/tracing.py checks/cli/differential.txt
UNIT_TESTS += checks/unit/cli_sandbox
checks_unit_cli_sandbox_SOURCES = checks/unit/cli_sandbox.c src/cli/sandbox.c

## Each shell finds a completion by its file's name, so they are renamed as they are installed.
bashcompletiondir = $(datadir)/bash-completion/completions
zshcompletiondir = $(datadir)/zsh/site-functions
EXTRA_DIST += src/cli/completion/vlzcat.bash src/cli/completion/vlzcat.zsh

INSTALL_EXEC_HOOKS += install-unvlz
UNINSTALL_HOOKS += uninstall-unvlz
PHONY_TARGETS += install-unvlz uninstall-unvlz
install-unvlz:
	cd '$(DESTDIR)$(bindir)' && rm -f unvlz$(EXEEXT) && $(LN_S) vlzcat$(EXEEXT) unvlz$(EXEEXT)

install-data-hook:
	$(MKDIR_P) '$(DESTDIR)$(bashcompletiondir)' '$(DESTDIR)$(zshcompletiondir)'
	$(INSTALL_DATA) $(srcdir)/src/cli/completion/vlzcat.bash '$(DESTDIR)$(bashcompletiondir)/vlzcat'
	cd '$(DESTDIR)$(bashcompletiondir)' && rm -f unvlz && $(LN_S) vlzcat unvlz
	$(INSTALL_DATA) $(srcdir)/src/cli/completion/vlzcat.zsh '$(DESTDIR)$(zshcompletiondir)/_vlzcat'

uninstall-unvlz:
	rm -f '$(DESTDIR)$(bindir)/unvlz$(EXEEXT)' '$(DESTDIR)$(zshcompletiondir)/_vlzcat' \
		'$(DESTDIR)$(bashcompletiondir)/vlzcat' '$(DESTDIR)$(bashcompletiondir)/unvlz'

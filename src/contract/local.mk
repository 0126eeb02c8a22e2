## The run-time support of --enable-contracts, which compiles instrumented copies of the sources.

## What turns contracts into run-time checks.
INSTRUMENTER = src/contract/generator/acsl.py src/contract/generator/instrument.py \
	src/contract/generator/source.py src/contract/generator/translate.py
EXTRA_DIST += $(INSTRUMENTER)
SCRIPT_TESTS += checks/contracts/test_instrument.py

if CONTRACTS
LIBRARY_SOURCES += src/contract/check.h src/contract/failure.c src/contract/integer.h \
	src/contract/recorder.c src/contract/recorder.h
CHECKED_CPPFLAGS = -Ichecked/src
CLEAN_FOLDERS += checked

checked/stamp: $(libinternal_la_SOURCES) $(libcompat_la_SOURCES) $(include_HEADERS) $(vlzinclude_HEADERS) $(INSTRUMENTER)
	$(AM_V_GEN)$(PYTHON) -B $(srcdir)/src/contract/generator/instrument.py $(srcdir) checked \
		$(libinternal_la_SOURCES) $(libcompat_la_SOURCES)
	$(AM_V_at)touch $@

## As an empty makefile it is brought up to date before any target.
-include checked/stamp

## The stamp stands for every header, so what another configuration listed is dropped.
$(libinternal_la_OBJECTS) $(libcompat_la_OBJECTS): %.lo: checked/stamp
	$(AM_V_at)test ! -d $(@D)/$(DEPDIR) || : >$(@D)/$(DEPDIR)/$(*F).Plo
	$(AM_V_CC)$(LTCOMPILE) -c -o $@ checked/$*.c
endif

if CONTRACTS
UNIT_TESTS += checks/contracts/violation
## Its arbitrary arguments are what a sanitizer is there to refuse.
if !SANITIZERS
SCRIPT_TESTS += checks/contracts/test_preconditions.py
endif
endif
EXTRA_DIST += checks/contracts/probe.c checks/contracts/probe.h \
	checks/contracts/test_preconditions.py
dist_doc_DATA += docs/contracts.md docs/traces.md

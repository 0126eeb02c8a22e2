## The vlzhunt command.

## The writers of streams, and what they need. The unit tests use these too.
noinst_LTLIBRARIES += src/hunt/libkit.la
src_hunt_libkit_la_SOURCES = \
	src/hunt/buffer.c src/hunt/buffer.h \
	src/hunt/kit/craft.h \
	src/hunt/kit/lzip.c src/hunt/kit/lzip.h \
	src/hunt/kit/lzma_writer.c src/hunt/kit/lzma_writer.h \
	src/hunt/kit/xz.c src/hunt/kit/xz.h \
	src/hunt/prng.c src/hunt/prng.h \
	src/hunt/util.c src/hunt/util.h

## What runs a case and checks it. The fuzzers use these too.
HUNT_ENGINE_SOURCES = \
	src/hunt/alloc_tracker.c src/hunt/alloc_tracker.h \
	src/hunt/case.c src/hunt/case.h \
	src/hunt/case_io.c src/hunt/case_io.h \
	src/hunt/casefile.c src/hunt/casefile.h \
	src/hunt/container_walk.c src/hunt/container_walk.h \
	src/hunt/known_differences.c src/hunt/known_differences.h \
	src/hunt/library.c src/hunt/library.h \
	src/hunt/lookalike.c src/hunt/lookalike.h \
	src/hunt/lookalike_file.c src/hunt/lookalike_file.h \
	src/hunt/lookalike_lz.c src/hunt/lookalike_lz.h \
	src/hunt/lookalike_xz.c src/hunt/lookalike_xz.h \
	src/hunt/lzma_choices.c src/hunt/lzma_choices.h \
	src/hunt/mutate.c src/hunt/mutate.h \
	src/hunt/oracle.c src/hunt/oracle.h \
	src/hunt/recurrence.c src/hunt/recurrence.h \
	src/hunt/run.c src/hunt/run.h \
	src/hunt/run_limits.h \
	src/hunt/sanitizers.c src/hunt/sanitizers.h \
	src/hunt/schedules.c src/hunt/schedules.h \
	src/hunt/target.h src/hunt/target_plugin.c
if HAVE_LIBLZMA
HUNT_ENGINE_SOURCES += \
	src/hunt/lockstep.c src/hunt/lockstep.h \
	src/hunt/lockstep_differences.c src/hunt/lockstep_differences.h \
	src/hunt/lzma_driver.c src/hunt/lzma_driver.h \
	src/hunt/target_liblzma.c
endif

## All but the vlz target, which the tests replace with a faulty one.
noinst_LTLIBRARIES += src/hunt/libhunt.la
src_hunt_libhunt_la_SOURCES = $(HUNT_ENGINE_SOURCES) \
	src/hunt/embedded.h \
	src/hunt/executor.c src/hunt/executor.h \
	src/hunt/findings.c src/hunt/findings.h \
	src/hunt/hunt.c src/hunt/hunt.h \
	src/hunt/json.c src/hunt/json.h \
	src/hunt/paths.c src/hunt/paths.h \
	src/hunt/replay.c src/hunt/replay.h \
	src/hunt/report.c src/hunt/report.h \
	src/hunt/reproducer.c src/hunt/reproducer.h \
	src/hunt/reproducer_command.c src/hunt/reproducer_command.h \
	src/hunt/reproducer_setup.c src/hunt/reproducer_setup.h \
	src/hunt/shrink.c src/hunt/shrink.h \
	src/hunt/stack_trace.c src/hunt/stack_trace.h \
	src/hunt/targets.c src/hunt/targets.h \
	src/hunt/template.c src/hunt/template.h \
	src/hunt/triage.c src/hunt/triage.h
nodist_src_hunt_libhunt_la_SOURCES = src/hunt/embedded.c
src_hunt_libhunt_la_LIBADD = $(DL_LIBS)

bin_PROGRAMS += vlzhunt
vlzhunt_SOURCES = src/hunt/main.c src/hunt/target_vlz.c src/cli/text.c src/cli/text.h
vlzhunt_LDADD = src/hunt/libhunt.la src/hunt/libkit.la $(COMPAT_LIBS) libinternal.la $(POPT_LIBS)
include_HEADERS += src/vlzhunt.h
dist_man_MANS += man/vlzhunt.1
dist_doc_DATA += docs/hunting.md

## The simplest format comes first, so that a fault of all of them is shown in that.
SEEDS = $(foreach suffix,lzma lz xz,$(sort $(wildcard $(srcdir)/testdata/seeds/*.$(suffix))))
TEMPLATES = src/hunt/templates/call.txt src/hunt/templates/head.txt \
	src/hunt/templates/inline_start.txt src/hunt/templates/source.txt src/hunt/templates/start.txt
EXTRA_DIST += $(TEMPLATES) src/hunt/embed.sh
CLEANFILES += src/hunt/embedded.c

src/hunt/embedded.c: src/hunt/embed.sh $(TEMPLATES) $(SEEDS)
	$(AM_V_GEN)$(MKDIR_P) src/hunt && { echo '#include "hunt/embedded.h"' && \
		sh $(srcdir)/src/hunt/embed.sh embedded_seeds $(SEEDS) && \
		sh $(srcdir)/src/hunt/embed.sh embedded_templates $(TEMPLATES:%=$(srcdir)/%); \
		} >$@.part && mv $@.part $@

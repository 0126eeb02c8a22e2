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
	src/hunt/lookalike.c src/hunt/lookalike.h \
	src/hunt/lookalike_file.c src/hunt/lookalike_file.h \
	src/hunt/lookalike_lz.c src/hunt/lookalike_lz.h \
	src/hunt/lookalike_xz.c src/hunt/lookalike_xz.h \
	src/hunt/lzma_choices.c src/hunt/lzma_choices.h \
	src/hunt/mutate.c src/hunt/mutate.h \
	src/hunt/oracle.c src/hunt/oracle.h \
	src/hunt/run.c src/hunt/run.h \
	src/hunt/run_limits.h \
	src/hunt/schedules.c src/hunt/schedules.h \
	src/hunt/target.h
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
	src/hunt/executor.c src/hunt/executor.h \
	src/hunt/hunt.c src/hunt/hunt.h \
	src/hunt/recurrence.c src/hunt/recurrence.h \
	src/hunt/report.c src/hunt/report.h \
	src/hunt/reproducer.c src/hunt/reproducer.h src/hunt/reproducer_text.h \
	src/hunt/reproducer_liblzma.c src/hunt/reproducer_liblzma.h \
	src/hunt/shrink.c src/hunt/shrink.h \
	src/hunt/stack_trace.c src/hunt/stack_trace.h \
	src/hunt/triage.c src/hunt/triage.h
nodist_src_hunt_libhunt_la_SOURCES = src/hunt/reproducer_text.c

bin_PROGRAMS += vlzhunt
vlzhunt_SOURCES = src/hunt/main.c src/hunt/target_vlz.c
vlzhunt_LDADD = src/hunt/libhunt.la src/hunt/libkit.la $(COMPAT_LIBS) libinternal.la $(POPT_LIBS) $(LZMA_LIBS)
dist_man_MANS += man/vlzhunt.1

REPRODUCER_TEXT = \
	src/hunt/reproducer_text/calls.txt \
	src/hunt/reproducer_text/common.txt \
	src/hunt/reproducer_text/liblzma.txt \
	src/hunt/reproducer_text/source.txt \
	src/hunt/reproducer_text/vlz.txt
EXTRA_DIST += $(REPRODUCER_TEXT)
CLEANFILES += src/hunt/reproducer_text.c

src/hunt/reproducer_text.c: $(REPRODUCER_TEXT)
	$(AM_V_GEN)$(MKDIR_P) src/hunt && { \
		echo '#include "hunt/reproducer_text.h"'; \
		for file in $(REPRODUCER_TEXT); do \
			echo "const char *const reproducer_`basename $$file .txt`[] = {"; \
			sed 's/[\\"]/\\&/g; s/.*/"&",/' "$(srcdir)/$$file" || exit; \
			echo 'NULL};'; \
		done; } >$@.part && mv $@.part $@
dist_doc_DATA += docs/hunting.md

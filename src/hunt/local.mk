## The vlzhunt command.

## What runs a case and judges it. The fuzzers use these too.
HUNT_ENGINE_SOURCES = \
	src/hunt/buffer.c src/hunt/buffer.h \
	src/hunt/case.c src/hunt/case.h \
	src/hunt/casefile.c src/hunt/casefile.h \
	src/hunt/differences.c src/hunt/differences.h \
	src/hunt/framing.c src/hunt/framing.h \
	src/hunt/judge.c src/hunt/judge.h \
	src/hunt/ledger.c src/hunt/ledger.h \
	src/hunt/lookalike.c src/hunt/lookalike.h \
	src/hunt/lookalike_file.c src/hunt/lookalike_file.h \
	src/hunt/lookalike_lz.c src/hunt/lookalike_lz.h \
	src/hunt/lookalike_xz.c src/hunt/lookalike_xz.h \
	src/hunt/lzma_writer.c src/hunt/lzma_writer.h \
	src/hunt/mutate.c src/hunt/mutate.h \
	src/hunt/prng.c src/hunt/prng.h \
	src/hunt/run.c src/hunt/run.h \
	src/hunt/schedules.c src/hunt/schedules.h \
	src/hunt/source.c src/hunt/source.h \
	src/hunt/util.c src/hunt/util.h \
	src/hunt/target.h
if HAVE_LIBLZMA
HUNT_ENGINE_SOURCES += src/hunt/target_liblzma.c
endif

## All but the vlz target, which the tests replace with a faulty one.
noinst_LTLIBRARIES += src/hunt/libhunt.la
src_hunt_libhunt_la_SOURCES = $(HUNT_ENGINE_SOURCES) \
	src/hunt/hunt.c src/hunt/hunt.h \
	src/hunt/report.c src/hunt/report.h \
	src/hunt/reproducer.c src/hunt/reproducer.h src/hunt/templates.h \
	src/hunt/shrink.c src/hunt/shrink.h \
	src/hunt/symptom.c src/hunt/symptom.h \
	src/hunt/trial.c src/hunt/trial.h
nodist_src_hunt_libhunt_la_SOURCES = src/hunt/templates.c

bin_PROGRAMS += vlzhunt
vlzhunt_SOURCES = src/hunt/main.c src/hunt/target_vlz.c
vlzhunt_LDADD = src/hunt/libhunt.la libinternal.la $(POPT_LIBS) $(LZMA_LIBS)
dist_man_MANS += man/vlzhunt.1

HUNT_TEMPLATES = src/hunt/template/calls.txt src/hunt/template/common.txt \
	src/hunt/template/liblzma.txt src/hunt/template/source.txt src/hunt/template/vlz.txt
EXTRA_DIST += $(HUNT_TEMPLATES)
CLEANFILES += src/hunt/templates.c

src/hunt/templates.c: $(HUNT_TEMPLATES)
	$(AM_V_GEN)$(MKDIR_P) src/hunt && { \
		echo '#include "hunt/templates.h"'; \
		for file in $(HUNT_TEMPLATES); do \
			echo "const char *const template_`basename $$file .txt`[] = {"; \
			sed 's/[\\"]/\\&/g; s/.*/"&",/' "$(srcdir)/$$file" || exit; \
			echo 'NULL};'; \
		done; } >$@.part && mv $@.part $@
dist_doc_DATA += docs/hunting.md

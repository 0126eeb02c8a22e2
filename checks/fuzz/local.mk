## The libFuzzer harnesses. They need clang and flags of their own, so fuzz.py builds them.

FUZZ_SHARED = checks/fuzz/harness.c checks/fuzz/harness.h checks/fuzz/fixture.c \
	checks/fuzz/fixture.h
EXTRA_DIST += $(FUZZ_SHARED) checks/fuzz/fuzz.py checks/fuzz/seeds.py checks/fuzz/assembly.c \
	checks/fuzz/liblzma.c checks/fuzz/lz.c checks/fuzz/lzma.c checks/fuzz/raw.c checks/fuzz/salvage.c \
	checks/fuzz/schedule.c checks/fuzz/seek.c checks/fuzz/threads.c checks/fuzz/xz.c

## Files with look-alikes of framing, for scripts.
check_PROGRAMS += checks/fuzz/lookalike
checks_fuzz_lookalike_LDADD = src/hunt/libhunt.la src/hunt/libkit.la libinternal.la $(LZMA_LIBS)
EXTRA_DIST += checks/fuzz/lookalikes.py
SCRIPT_TESTS += checks/fuzz/test_lookalikes.py

dist_doc_DATA += docs/fuzzing.md

## The compiler of the targets that need clang, whatever CC is.
CLANG = clang
FUZZ_TIME = 60
FUZZ_JOBS = 1
FUZZ_RUN = $(AM_TESTS_ENVIRONMENT) $(PYTHON) $(srcdir)/checks/fuzz/fuzz.py --work=fuzz-work \
	--cc='$(CLANG)' --jobs=$(FUZZ_JOBS) --harnesses='$(FUZZERS)' \
	$(libinternal_la_SOURCES) $(libcompat_la_SOURCES) $(src_hunt_libkit_la_SOURCES) \
	$(HUNT_ENGINE_SOURCES) src/hunt/target_vlz.c $(FUZZ_SHARED)

HELP += 'fuzz: run each fuzzer for FUZZ_TIME=60 seconds; FUZZERS=... picks some' \
	'fuzz-ci: a short, seeded pass of the fuzzers'
PHONY_TARGETS += fuzz fuzz-ci
CLEAN_FOLDERS += fuzz-work
fuzz:
	@$(FUZZ_RUN) --time=$(FUZZ_TIME)
fuzz-ci:
	@$(FUZZ_RUN)

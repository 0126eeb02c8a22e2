## The benchmark, and the checks on its large inputs.

EXTRA_DIST += checks/bench/bench.py checks/bench/chart.py checks/bench/inputs.py \
	checks/bench/large.py checks/bench/plan.py checks/bench/report.py checks/bench/results.py

check_PROGRAMS += checks/bench/alternate checks/bench/stopwatch
checks_bench_alternate_LDADD = $(DL_LIBS) -lm
checks_bench_stopwatch_LDADD =
SCRIPT_TESTS += checks/bench/test_bench.py

if HAVE_LIBLZMA
if !SANITIZERS
EXTRA_PROGRAMS += checks/bench/buffers
checks_bench_buffers_LDADD = $(LZMA_LIBS)
CLEANFILES += checks/bench/buffers
BENCH_LIBRARY_PARTS = libvlz-lzma.la checks/bench/buffers
BENCH_LIBRARY_FLAGS = --library .libs/libvlz-lzma.so checks/bench/buffers
endif
endif

BENCH_CACHE ?= bench-cache
CLEAN_FOLDERS += bench-results

HELP += 'bench: time vlzcat beside its peers; XZ=PATH SEVENZIP=PATH BUILDS="NAME=PATH..." BENCH_FLAGS=--help' \
	'bench-loop: compare this symbol loop with those of OTHERS="libvlz.so...", on FILES="..."' \
	'check-large: decode Debian source tarballs and streams of over 4 GiB'
PHONY_TARGETS += bench bench-loop check-large

bench: vlzcat checks/bench/stopwatch $(BENCH_LIBRARY_PARTS)
	@$(PYTHON) -B $(srcdir)/checks/bench/bench.py --vlzcat=./vlzcat \
		--stopwatch=checks/bench/stopwatch --cache='$(BENCH_CACHE)' --conda-xz $(XZ:%=--peer=xz=%) \
		$(SEVENZIP:%=--peer=7-Zip=%) $(BUILDS:%=--build=%) $(BENCH_LIBRARY_FLAGS) $(BENCH_FLAGS)

PASSES ?= 8
bench-loop: libvlz.la checks/bench/alternate
	@checks/bench/alternate $(PASSES) $(OTHERS) .libs/libvlz.so -- $(FILES)

check-large: vlzcat
	@$(PYTHON) -B $(srcdir)/checks/bench/large.py ./vlzcat '$(BENCH_CACHE)'

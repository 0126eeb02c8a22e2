PROVED_SOURCES += src/filter/branch.h src/filter/chain.c src/filter/chain.h src/filter/delta.c \
	src/filter/delta.h src/filter/filters.c src/filter/filters.h src/filter/ia64.c \
	src/filter/riscv.c src/filter/stage.c src/filter/stage.h src/filter/thumb.c \
	src/filter/words.c src/filter/x86.c src/filter/x86_scan.h
MODEL_PROVED_SOURCES += src/filter/model/chain.h src/filter/model/filters.h
EXTRA_DIST += src/filter/audit.txt

UNIT_TESTS += checks/unit/filters
ORACLE_TESTS += checks/unit/filter_oracle
noinst_HEADERS += checks/unit/filtering.h checks/unit/instructions.h
SCRIPT_TESTS += checks/cli/filters.py
dist_doc_DATA += docs/filters.md

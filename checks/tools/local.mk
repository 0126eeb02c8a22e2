## The linters, the installer of missing packages, and support for MemorySanitizer.

EXTRA_DIST += checks/tools/lint.sh checks/tools/need.sh .clang-format .clang-tidy .flake8 .mypy.ini

SCRIPT_TESTS += checks/tools/test_layout.py checks/tools/test_links.py

HELP += 'lint: run the linters; FILES=... picks files or folders'
PHONY_TARGETS += lint
lint:
	bash $(srcdir)/checks/tools/lint.sh $(FILES)

if MEMORY_SANITIZER
vlzcat_SOURCES += checks/tools/msan_popt.c
vlzhunt_SOURCES += checks/tools/msan_popt.c
endif

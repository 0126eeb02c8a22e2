## The linters, and the installer of missing packages.

EXTRA_DIST += checks/tools/lint.sh checks/tools/need.sh .clang-format .clang-tidy .flake8 .mypy.ini

HELP += 'lint: run the linters; FILES=... picks files or folders'
PHONY_TARGETS += lint
lint:
	bash $(srcdir)/checks/tools/lint.sh $(FILES)

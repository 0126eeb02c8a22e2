## The run-time support of --enable-contracts.
if CONTRACTS
LIBRARY_SOURCES += src/contract/failure.c src/contract/recorder.c src/contract/recorder.h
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
dist_doc_DATA += docs/contracts.md

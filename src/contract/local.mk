## The run-time support of --enable-contracts.
if CONTRACTS
LIBRARY_SOURCES += src/contract/failure.c
endif

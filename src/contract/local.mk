## The run-time support of --enable-contracts.
if CONTRACTS
LIBRARY_SOURCES += src/contract/failure.c src/contract/recorder.c src/contract/recorder.h
endif

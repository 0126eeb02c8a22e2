## The executable model, and the replay of traces on it. docs/traces.md is their manual.
SCRIPT_TESTS += checks/model/test_model.py
if CONTRACTS
check_PROGRAMS += checks/model/drive
checks_model_drive_LDADD = libinternal.la
SCRIPT_TESTS += checks/model/test_replay.py
endif

EXTRA_DIST += \
	checks/model/lzma2_model.py \
	checks/model/lzma_model.py \
	checks/model/replay.py \
	checks/model/samples.py \
	checks/model/symbol_model.py \
	checks/model/test_replay.py \
	checks/model/verdict.py \
	checks/model/window.py

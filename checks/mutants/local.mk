## Small changes to the proved code, each of which should leave a goal of the proof open.
SEED = 1
COUNT = 60

SCRIPT_TESTS += checks/mutants/test_mutants.py
EXTRA_DIST += checks/mutants/additions.py checks/mutants/draw.py checks/mutants/harmless.py \
	checks/mutants/harmless.txt checks/mutants/judge.py checks/mutants/mutants.py \
	checks/mutants/named.py checks/mutants/neighbours.py
dist_doc_DATA += docs/mutants.md
HELP += 'mutants: list the random changes that still prove; SEED=1 COUNT=60 FOLDERS=, or NAMED=1'
PHONY_TARGETS += mutants
mutants:
	$(AM_V_at)PYTHONDONTWRITEBYTECODE=1 $(PYTHON) $(srcdir)/checks/mutants/mutants.py \
		--seed=$(SEED) --count=$(COUNT) $(NAMED:%=--named) --jobs=$(PROOF_JOBS) \
		$(FOLDERS:%=--folder=%) $(PATIENT:%=--patient) $(PROOF_CACHE:%=--cache=%)

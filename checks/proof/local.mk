## The proof and its tools. docs/proof.md is their manual.
PROVE = PYTHONDONTWRITEBYTECODE=1 $(PYTHON) $(srcdir)/checks/proof/prove.py --root=$(srcdir) \
	$(PROOF_CACHE:%=--cache=%) $(COLD:%=--cold) --jobs=$(PROOF_JOBS) --whole $(PROVED_SOURCES) \
	$(COMPAT_PROVED_SOURCES) $(MODEL_PROVED_SOURCES)
PROOF_CPPFLAGS = -- $(DEFS) $(AM_CPPFLAGS) $(CPPFLAGS)
## Each job can take 1 GiB for a prover, beside Frama-C itself.
PROOF_JOBS = 2

prove:
	$(AM_V_at)if test -n '$(FUNCTION)'; then set -- --function='$(FUNCTION)' --hypotheses; fi; \
	$(PROVE) --json=proof.json --slowest=10 --patient "$$@" $(PROOF_CPPFLAGS)

audit:
	$(AM_V_at)$(PROVE) --audit-only $(PROOF_CPPFLAGS)

lock-contracts:
	$(AM_V_at)$(PROVE) --write-lock $(PROOF_CPPFLAGS)

check-prover: check-safety-pass check-model-pass

check-safety-pass:
	$(AM_V_at)$(AM_TESTS_ENVIRONMENT) $(PYTHON) $(srcdir)/checks/proof/test_prover.py

check-model-pass:
	$(AM_V_at)$(AM_TESTS_ENVIRONMENT) $(PYTHON) $(srcdir)/checks/proof/test_model_pass.py

PHONY_TARGETS += check-prover check-safety-pass check-model-pass prove audit lock-contracts
HELP += 'prove: prove the decoder with Frama-C; FUNCTION=name proves one, COLD=1 uses no cache' \
	'audit: list what the proof takes on trust, and check the frozen specifications' \
	'check-prover: show that the proof and its audit can fail' \
	'lock-contracts: freeze the specifications as they are now'
CLEANFILES += proof.json
## That of check-prover. The proof's own is in the user's cache folder.
CLEAN_FOLDERS += proof-cache

dist_doc_DATA += docs/proof.md
SCRIPT_TESTS += checks/proof/test_definition.py checks/proof/test_map.py

EXTRA_DIST += \
	checks/proof/agreement.py \
	checks/proof/audit.py \
	checks/proof/audit.txt \
	checks/proof/contracts.lock \
	checks/proof/coq.py \
	checks/proof/equations.py \
	checks/proof/evaluate.py \
	checks/proof/framac.py \
	checks/proof/gallina.py \
	checks/proof/lists.py \
	checks/proof/lock.py \
	checks/proof/macros.py \
	checks/proof/neighbours.py \
	checks/proof/plugin/BitFacts.v \
	checks/proof/plugin/BitFactsProof.v \
	checks/proof/plugin/cells.h \
	checks/proof/plugin/cells.ml \
	checks/proof/plugin/clauses.ml \
	checks/proof/plugin/decide.ml \
	checks/proof/plugin/facts.ml \
	checks/proof/plugin/goals.ml \
	checks/proof/plugin/guards.ml \
	checks/proof/plugin/invariants.ml \
	checks/proof/plugin/inventory.ml \
	checks/proof/plugin/lifetimes.ml \
	checks/proof/plugin/locals.ml \
	checks/proof/plugin/members.ml \
	checks/proof/plugin/model.ml \
	checks/proof/plugin/prelude.smt2 \
	checks/proof/plugin/smtlib.ml \
	checks/proof/plugin/solve.ml \
	checks/proof/plugin/triggers.ml \
	checks/proof/plugin/verdicts.ml \
	checks/proof/plugin/written.ml \
	checks/proof/prove.py \
	checks/proof/report.py \
	checks/proof/smt.py \
	checks/proof/terms.py \
	checks/proof/test_model_pass.py \
	checks/proof/test_prover.py \
	checks/proof/unit.py

## The proof and its tools. docs/proving.md is their manual.
PROOF_OPTIONS = --root=$(srcdir) $(PROOF_CACHE:%=--cache=%) --jobs=$(PROOF_JOBS)
PROVE = $(PYTHON) -B $(srcdir)/checks/proof/prove.py $(PROOF_OPTIONS) $(COLD:%=--cold) --whole \
	$(PROVED_SOURCES) $(COMPAT_PROVED_SOURCES) $(MODEL_PROVED_SOURCES) $(WITNESS_PROVED_SOURCES)
PROOF_CPPFLAGS = -- $(DEFS) $(AM_CPPFLAGS) $(CPPFLAGS)
## Each job can take 1 GiB for a prover, beside Frama-C itself.
PROOF_JOBS = 2

## make exports what its command line sets, so the shell never reads those words as code.
prove:
	$(AM_V_at)test "$$CHANGED" != 1 || CHANGED=HEAD; \
	$(PROVE) --json=proof.json --scripts=proof-goals --slowest=5 --patient \
		--function="$$FUNCTION" --changed="$$CHANGED" $(PROOF_CPPFLAGS)

audit:
	$(AM_V_at)$(PROVE) --audit-only $(PROOF_CPPFLAGS)

lock-contracts:
	$(AM_V_at)$(PROVE) --write-lock $(PROOF_CPPFLAGS)

## A Python that has the SDK of the Model Context Protocol.
PYTHON_WITH_MCP = $(abs_builddir)/mcp/bin/python
$(abs_builddir)/mcp/bin/python:
	micromamba create -y -q -p '$(abs_builddir)/mcp' -c conda-forge 'mcp=1.28' >&2

prove-server: $(PYTHON_WITH_MCP)
	@'$(PYTHON_WITH_MCP)' -B $(srcdir)/checks/proof/serve.py $(PROOF_OPTIONS) $(PROOF_CPPFLAGS)

ORCHESTRATE = $(PYTHON) -B $(srcdir)/checks/proof/repair.py $(PROOF_OPTIONS) \
	--mcp-python='$(PYTHON_WITH_MCP)' $(MINUTES:%=--minutes=%) $(TRIES:%=--tries=%)

## As it was typed, so that each `$` in it reaches the agent's shell.
prove-repair prove-optimise: export AGENT_COMMAND = $(value AGENT)

prove-repair: $(PYTHON_WITH_MCP)
	$(AM_V_at)$(ORCHESTRATE) --agent="$$AGENT_COMMAND" --approve="$$APPROVE" $(PROOF_CPPFLAGS)

prove-optimise: $(PYTHON_WITH_MCP)
	$(AM_V_at)$(ORCHESTRATE) --optimise --agent="$$AGENT_COMMAND" $(FILES:%=--files=%) $(PROOF_CPPFLAGS)

PROVER_CHECKS = check-prover-agents check-prover-safety_pass check-prover-model_pass \
	check-prover-planted check-prover-explain check-prover-server
check-prover: $(PROVER_CHECKS)
$(PROVER_CHECKS): $(PYTHON_WITH_MCP)
	$(AM_V_at)$(AM_TESTS_ENVIRONMENT) \
	'$(PYTHON_WITH_MCP)' $(srcdir)/checks/proof/tests/test_$(@:check-prover-%=%).py

PHONY_TARGETS += audit check-prover $(PROVER_CHECKS) lock-contracts prove prove-optimise \
	prove-repair prove-server
HELP += 'prove: prove the decoder; FUNCTION=name or CHANGED=1 proves less, COLD=1 uses no cache' \
	'prove-repair: give each function with an open goal to AGENT=command' \
	'prove-optimise: shorten the proof of each file, or of the slowest FILES=count' \
	'prove-server: serve the proof over the Model Context Protocol' \
	'audit: list what the proof takes on trust, and check the frozen specifications' \
	'check-prover: show that the proof, its audit and its guard can fail' \
	'lock-contracts: freeze the specifications as they are now'
CLEANFILES += proof.json
## proof-cache is that of check-prover. The proof's own is in the user's cache folder.
CLEAN_FOLDERS += mcp proof-cache proof-goals

dist_doc_DATA += docs/proof.md docs/proving.md docs/soundness.md
SCRIPT_TESTS += checks/proof/tests/test_definition.py checks/proof/tests/test_map.py

EXTRA_DIST += \
	checks/proof/ask.py \
	checks/proof/audit.txt \
	checks/proof/contracts.lock \
	checks/proof/prove.py \
	checks/proof/prune.py \
	checks/proof/repair.py \
	checks/proof/report.py \
	checks/proof/serve.py \
	checks/proof/tests/evaluate.py \
	checks/proof/tests/scripted_agent.py \
	checks/proof/tests/test_agents.py \
	checks/proof/tests/test_explain.py \
	checks/proof/tests/test_kit.py \
	checks/proof/tests/test_model_pass.py \
	checks/proof/tests/test_planted.py \
	checks/proof/tests/test_safety_pass.py \
	checks/proof/tests/test_server.py \
	checks/proof/tests/whole_file.py \
	checks/proof/trusted \
	checks/proof/workbench

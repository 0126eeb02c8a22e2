"""The named faults: those that a weaker proof would let through."""

import os
import subprocess
import sys
import tempfile

import neighbours  # noqa: F401
import catalog
from draw import Mutant

# Entries of checks/faults/faults.txt.
IN_THE_DECODER = [
    "check copied over the next members", "growth with a wrong old size",
    "the new probabilities are released", "match not copied", "middle lengths one too low",
    "two distances swapped", "check never compared", "NULL + 0 on the caller's input",
    "NULL input reaches the codec"]

# These have no goal to leave open. Each has a test, which fails if the tools allow it.
IN_THE_TOOLS = {
    "a false fact about low masks":
        ("proof/tests/test_safety_pass.py",
         "ProverTest.test_coq_refuses_a_false_fact_and_an_admitted_one"),
    "a new hypothesis on memory":
        ("proof/tests/test_safety_pass.py",
         "ProverTest.test_each_hypothesis_on_memory_must_be_listed_and_is_locked"),
    "a twin that checks less than its clause":
        ("contracts/test_instrument.py",
         "InstrumentTest.test_each_clause_holds_and_fails_with_native_and_with_portable_integers"),
}


def planted(name: str) -> Mutant:
    fault = next((each for each in catalog.faults() if each.name == name), None)
    if fault is None:
        raise catalog.CatalogError(f"checks/faults/faults.txt has no fault named '{name}'")
    return as_mutant(fault)


def as_mutant(fault: catalog.Fault) -> Mutant:
    file, text = fault.plant()
    original = (catalog.SOURCE / file).read_text(encoding="utf-8")
    line = os.path.commonprefix([text, original]).count("\n") + 1
    return Mutant(fault.name, file, line, fault.function, fault.before, fault.after,
                  (0, len(original), text), ((file, fault.function),))


def tools_refuse_theirs() -> bool:
    passed = True
    with tempfile.TemporaryDirectory() as work:
        for name, (script, test) in IN_THE_TOOLS.items():
            done = subprocess.run(
                [sys.executable, "-B", str(catalog.SOURCE / "checks" / script), test],
                env={"VLZ_BUILDDIR": work, **os.environ, "PYTHONPATH": os.pathsep.join(sys.path)},
                capture_output=True, text=True, check=False)
            print(f"checks/{script}: {name}\n  "
                  + (f"FAILED\n{done.stderr}" if done.returncode else "its test passes"),
                  flush=True)
            passed &= done.returncode == 0
    return passed

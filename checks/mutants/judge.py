"""Proves the functions that a mutant touches, in a copy of the sources that has the change."""

import json
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import neighbours  # noqa: F401
from draw import Mutant
from trusted import framac, smt, source

PROVE = Path(__file__).resolve().parents[1] / "proof/prove.py"
NO_GOALS = "the prover sees no function or lemma named"
COPIED = [".c", ".h", ".v", ".txt", ".mk"]
# The model's pass is the quicker, so it goes first.
EFFORTS = {"model": smt.EFFORTS, "safety": framac.EFFORTS}
# Means of proof that each effort has. Unfolding is missing: it uses the effort's first prover.
AT_ANY_EFFORT = ["qed", "coq", "z3-whole", "z3-group", "focus", "tactics", "quick"]


class NoVerdict(Exception):
    pass


@dataclass(frozen=True)
class Verdict:
    outcome: str  # killed, harmless, survived or error
    detail: str


def least_effort(which: str, goals: list[Any]) -> str:
    """The least effort that has each prover that these goals needed, even in a cached run."""
    needed = {goal["prover"].removesuffix("+facts").replace("unfolding", "z3") for goal in goals}
    for effort, provers in EFFORTS[which].items():
        if needed <= {*provers, *AT_ANY_EFFORT}:
            return effort
    return "patient"


def open_goals(result: Any) -> list[str]:
    return [each["title"] for each in result["goals"]
            if each["status"] in ("open", "contradiction")]


class Judge:
    def __init__(self, root: Path, prover_flags: list[str], is_patient: bool = False) -> None:
        self.root, self.prover_flags, self.is_patient = root, prover_flags, is_patient
        self.efforts: dict[tuple[str, str, str], str | None] = {}

    def report(self, tree: Path, subject: str, arguments: list[str]) -> Any:
        """That of prove.py, or None if a function has no goal in the model's pass."""
        with tempfile.TemporaryDirectory() as work:
            report = Path(work) / "proof.json"
            done = subprocess.run(
                [sys.executable, "-B", str(PROVE), f"--root={tree}", *arguments, "--max-open=1",
                 "--explain=0", f"--json={report}", *self.prover_flags],
                capture_output=True, text=True, check=False)
            if "--only=model" in arguments and NO_GOALS in done.stderr:
                return None
            # Python's own status for a crash is 1 too.
            if done.returncode not in (0, 1) or not report.exists():
                raise NoVerdict(f"the prover failed on {subject}: {done.stderr.strip()[-600:]}")
            return json.loads(report.read_text(encoding="utf-8"))

    def prove(self, tree: Path, which: str, file: str, function: str, effort: str) -> Any:
        """The function's entry in the report, or None if it has no goal in that pass."""
        report = self.report(tree, function, [f"--only={which}", file, f"--function={function}",
                                              *([] if effort == "normal" else [f"--{effort}"])])
        return report and report["functions"][0]

    def effort(self, which: str, file: str, function: str) -> str | None:
        """With which the unchanged function proves."""
        if (which, file, function) not in self.efforts:
            sound = self.prove(self.root, which, file, function, "patient")
            if sound and not sound["passed"]:
                raise NoVerdict(f"{function} is not proved even unchanged ({which})")
            self.efforts[which, file, function] = sound and (
                "patient" if self.is_patient else least_effort(which, sound["goals"]))
        return self.efforts[which, file, function]

    def failures(self, tree: Path) -> list[str]:
        """The functions and lemmas of the whole layer that have an open goal."""
        files = [str(path.relative_to(self.root)) for path in source.proved_sources(self.root)]
        report = self.report(tree, "the layer", [*files, "--patient"])
        return [each["name"] for each in report["functions"] if open_goals(each)]

    def try_copy(self, tree: Path, mutant: Mutant) -> Verdict:
        passed = []
        for which in EFFORTS:
            for file, function in mutant.to_prove:
                effort = self.effort(which, file, function)
                result = effort and self.prove(tree, which, file, function, effort)
                if not result:
                    continue
                place = f"{function} ({which}, {effort})"
                if goals := open_goals(result):
                    return Verdict("killed", f"{place}: {goals[0]}")
                if not result["passed"]:
                    raise NoVerdict(f"{place} fails, but with no open goal")
                passed.append(place)
        if mutant.before.startswith("#define"):
            if failed := self.failures(tree):
                return Verdict("killed", f"{failed[0]}, whose contract depends on the macro")
            passed = ["the whole layer"]
        if mutant.is_inert:
            return Verdict("harmless", "it proves, and the function assigns and returns nothing.")
        return Verdict("survived", f"still proved: {', '.join(passed)}")

    def verdict(self, mutant: Mutant) -> Verdict:
        def skipped(folder: str, names: list[str]) -> list[str]:
            return [name for name in names
                    if Path(name).suffix not in COPIED and not Path(folder, name).is_dir()]

        with tempfile.TemporaryDirectory() as work:
            tree = Path(work).resolve()
            shutil.copytree(self.root / "src", tree / "src", ignore=skipped,
                            copy_function=shutil.copyfile)
            (tree / mutant.file).write_text(mutant.text(self.root), encoding="utf-8")
            try:
                return self.try_copy(tree, mutant)
            except NoVerdict as problem:
                return Verdict("error", str(problem))

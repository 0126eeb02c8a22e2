"""Decides the goals of the model's pass. plugin/model.ml writes each as SMT-LIB."""

import hashlib
import re
import subprocess
import time
from functools import cache
from pathlib import Path
from typing import Any

from . import coq
from .tools import ToolError

# Limits are in steps. Z3 goes by triggers alone, with either of its solvers for arithmetic.
Z3 = ("z3 -in -memory:1000 auto_config=false smt.mbqi=false smt.array.extensional=false "
      "smt.qi.eager_threshold=30 smt.qi.lazy_threshold=30")
# A read after many stores is far quicker as a chain of conditions, but that can hide a trigger.
Z3_CHAINS = f"{Z3} smt.arith.solver=6 rewriter.blast_select_store=true"
PROVERS = {
    "z3-whole": f"{Z3_CHAINS} rlimit=3000000",
    "z3-chains": f"{Z3_CHAINS} rlimit=3000000",
    "z3": f"{Z3} smt.arith.solver=6 rlimit=1000000",
    "z3-other": f"{Z3} smt.arith.solver=2 smt.random_seed=7 rlimit=8000000",
    "cvc4": "cvc4 --lang=smt2 --user-pat=trust --rlimit=150000",
    "z3-long": f"{Z3} smt.arith.solver=2 smt.random_seed=3 rlimit=15000000",
    # The goals of the assembly have no quantifier.
    "z3-machine": "z3 -in -memory:1000 rlimit=60000000",
}
QUICK = ["z3-chains", "z3", "z3-other"]
EFFORTS = {"quick": QUICK, "normal": [*QUICK, "cvc4"], "patient": [*QUICK, "cvc4", "z3-long"]}
BACKSTOP_SECONDS = 120
SHIFT_MAX = 64


def integer_kind(bits: int, signed: bool) -> str:
    name, size = f"{'s' if signed else 'u'}int{bits}", 2**bits
    low, high = (f"(- {size // 2})", size // 2) if signed else ("0", size)
    return (f"(define-fun is_{name} ((x Int)) Bool (and (<= {low} x) (< x {high})))\n"
            f"(declare-fun to_{name} (Int) Int)\n"
            f"(assert (forall ((x Int)) (! (and (is_{name} (to_{name} x)) (ite (is_{name} x) "
            f"(= (to_{name} x) x) (= (to_{name} x) (+ {low} (mod (- x {low}) {size}))))) "
            f":pattern ((to_{name} x)))))\n")


def shift(name: str, operator: str) -> str:
    cases = " ".join(f"(=> (= k {k}) (= ({name} x k) ({operator} x {2**k})))"
                     for k in range(SHIFT_MAX + 1))
    return (f"(declare-fun {name} (Int Int) Int)\n(assert (forall ((x Int) (k Int)) "
            f"(! (and {cases}) :pattern (({name} x k)))))\n")


@cache
def prelude() -> str:
    text = (Path(__file__).resolve().parent / "plugin/prelude.smt2").read_text(encoding="utf-8")
    kinds = [integer_kind(bits, signed) for bits in (8, 16, 32, 64) for signed in (False, True)]
    return re.sub(";.*", "", text) + "".join(kinds) + shift("lsl", "*") + shift("lsr", "div")


def script(goal: Any, denial: str) -> str:
    return f"{prelude()}{goal['given']}{denial}(check-sat)\n"


def answer(command: str, text: str) -> str | None:
    """What a prover prints, or None if it was stopped before its step limit."""
    try:
        done = subprocess.run(command.split(), input=text, capture_output=True, text=True,
                              timeout=BACKSTOP_SECONDS, check=False)
    except subprocess.TimeoutExpired:
        return None
    return done.stdout if done.returncode >= 0 else None


def refutes(command: str, text: str) -> bool | None:
    said = answer(command, text)
    if said and "(error" in said and not re.search("memory|resource", said):
        raise ToolError(f"{command.split()[0]} cannot read a goal: {said[:600]}")
    return None if said is None else said.strip() == "unsat"


class Solver:
    """A verdict is kept under a digest of its script: the prover's name, or nothing for failure."""

    def __init__(self, verdicts: Path, provers: list[str]) -> None:
        self.verdicts, self.provers = verdicts, provers

    def prove(self, text: str, provers: list[str]) -> str:
        proof = self.verdicts / hashlib.sha256(text.encode()).hexdigest()[:32]
        if proof.exists():
            return "z3" if not (name := proof.read_text(encoding="utf-8")) else name
        for prover in provers:
            limits = hashlib.sha256(PROVERS[prover].encode()).hexdigest()[:8]
            failure = proof.with_suffix(f".{limits}")
            if failure.exists():
                continue
            is_refuted = refutes(PROVERS[prover], text)
            if is_refuted:
                proof.write_text(prover, encoding="utf-8")
                return prover
            if is_refuted is not None:
                failure.touch()
        return ""

    def decide(self, goal: Any) -> tuple[str, str]:
        """The last of the provers that were needed, or else the first part that none proves."""
        if prover := self.prove(script(goal, goal["whole"]), ["z3-whole"]):
            return prover, ""
        used = [0]
        for denial in goal["parts"]:
            text = script(goal, denial)
            if not (prover := self.prove(text, self.provers)):
                return "", text
            used.append(list(PROVERS).index(prover))
        return list(PROVERS)[max(used)], ""

    def judge(self, path: Path, target: str, goals: list[Any], most_open: int) -> list[Any]:
        """Each goal as the plug-in reports those of safety."""
        judged = []
        for goal in goals:
            start = time.monotonic()
            prover, raw, reason = "qed", "", ""
            if most_open == 0:
                prover = ""
            elif "coq" in goal.get("names", []):
                raw, reason = coq.fault(goal, target, path, self.verdicts)
                prover = "" if reason else "coq"
            elif "given" in goal:
                prover, raw = self.decide(goal)
            status = "proved" if prover else "open" if most_open else "untried"
            most_open -= status == "open"
            judged.append({key: goal[key] for key in ("name", "title", "file", "line")} | {
                "status": status, "prover": prover, "raw": "" if prover else raw, "reason": reason,
                "microseconds": round((time.monotonic() - start) * 1e6)})
        return judged

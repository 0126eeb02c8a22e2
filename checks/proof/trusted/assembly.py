"""Proves each tuned step on each machine: the compiler's instructions meet the source's contract.

A generated function loads the step's arguments from one array, and stores its result in another.
"""

import itertools
import re
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from . import smt
from .framac import FramaC
from .machine import GIVEN, RESULT, WORD, Machine, Unknown, Value, low, number
from .machine_arm64 import Arm64
from .machine_contract import Contract, Scope
from .machine_x86 import X86
from .tools import digest, run
from .unit import Function, Target, Term, Unit

CONTRACTS = "src/core/range_step_tuned.h"
MACHINES: dict[str, tuple[type[X86 | Arm64], str]] = {
    "x86-64": (X86, "src/core/range_step_x86.c"),
    "AArch64": (Arm64, "src/core/range_step_arm64.h"),
}
BODIES = ["src/core/range_step_x86.h", "src/core/range_step_arm64.h"]
FLAGS = ["-O2", "-fPIC", "-ffreestanding", "-fno-asynchronous-unwind-tables", "-S", "-o", "-"]
DATA = {".byte": 1, ".short": 2, ".long": 4, ".quad": 8}


def steps(units: list[Unit]) -> list[Function]:
    return [each for unit in units if unit.file == CONTRACTS
            for each in unit.functions.values() if each.file == CONTRACTS and not each.body]


def targets(tool: FramaC, units: list[Unit]) -> list[Target]:
    checker = [path.read_text(encoding="utf-8") for pattern in ("assembly.py", "machine*.py")
               for path in sorted(Path(__file__).parent.glob(pattern))]
    found = steps(units)
    keys = {machine: digest(machine, *checker, run(["clang", "--version"], tool.root),
                            *tool.defines, *tool.texts(tool.root / body))
            for machine, (_, body) in MACHINES.items() if found}
    return [Target(each.name, CONTRACTS, each.line, machine, digest(key, each.name))
            for machine, key in keys.items() for each in found]


class Call:
    """The C that calls a step with those truth values, and the values that its contract sees."""

    def __init__(self, name: str, contract: Any, truths: tuple[int, ...]) -> None:
        self.contract, self.truths = contract, list(truths)
        self.given: list[tuple[list[str], int]] = []  # The path and the bits of each scalar.
        self.results: list[list[str]] = []
        self.fixed: dict[str, Value] = {}
        arguments = [self.argument([path], shape) for path, shape in contract["parameters"]]
        self.find_results(["result"], contract["result"])
        stores = "".join(f"stored[{at}] = {'.'.join(path)};"
                         for at, path in enumerate(self.results))
        self.text = (f"void step(volatile uint64_t *given, volatile uint64_t *stored) {{"
                     f"__auto_type result = {name}({', '.join(arguments)}); {stores} }}\n")

    def argument(self, path: list[str], shape: Term) -> str:
        match shape:
            case ["struct", tag, members]:
                parts = [self.argument([*path, name], each) for name, each in members.items()]
                return f"(struct {tag}){{{', '.join(parts)}}}"
            case ["bool"] if len(path) == 1:
                self.fixed[path[0]] = number(self.truths.pop())
                return str(self.fixed[path[0]].known)
            case ["unsigned" | "pointer" as kind, *bits]:
                self.given.append((path, bits[0] if bits else WORD))
                return f"{'(void *)' if kind == 'pointer' else ''}given[{len(self.given) - 1}]"
        raise Unknown(f"the type of {path[-1]}")

    def find_results(self, path: list[str], shape: Term) -> None:
        if shape[0] == "struct":
            for name, member in shape[2].items():
                self.find_results([*path, name], member)
        elif shape[0] == "unsigned":
            self.results.append(path)
        else:
            raise Unknown(f"the type of {path[-1]}")

    def enter(self, machine: Machine) -> dict[str, Value]:
        """The bits above a narrow argument hold anything."""
        values = dict(self.fixed)
        for at, (path, bits) in enumerate(self.given):
            machine.arrays[GIVEN, 8 * at] = word = machine.any()
            values[".".join(path)] = low(word, bits)
        return values

    def leave(self, machine: Machine) -> dict[str, Value]:
        return {".".join(path): machine.arrays.get((RESULT, 8 * at)) or machine.any()
                for at, path in enumerate(self.results)}


def scope_of(values: dict[str, Value]) -> Scope:
    scope: Scope = {}
    for path, value in values.items():
        inner, (*outer, name) = scope, path.split(".")
        for each in outer:
            inner = inner.setdefault(each, {})
        inner[name] = value
    return scope


def read_tables(listing: str) -> dict[str, bytes]:
    tables = {}
    for name, body, size in re.findall(r"^(\w+):\n((?:\t\.(?!size).*\n)*)\t\.size\t\1, (\d+)$",
                                       listing, re.M):
        data = b""
        for _, directive, operand, *_ in (line.split("\t") for line in body.splitlines()):
            if directive in DATA:
                data += int(operand.split()[0]).to_bytes(DATA[directive], "little")
            elif directive == ".ascii":
                data += operand[1:-1].encode().decode("unicode_escape").encode("latin-1")
            else:
                raise Unknown(f"the directive {directive} in {name}")
        if len(data) != int(size):
            raise Unknown(f"the size of {name}")
        tables[name] = data
    return tables


def execute(machine: X86 | Arm64, listing: str) -> None:
    """Every line up to the function's end is an instruction, and only the last returns."""
    body = listing.partition("\nstep:")[2].partition("\n.Lfunc_end")[0]
    lines = [text for line in body.splitlines()
             if (text := " ".join(line.partition(machine.COMMENT)[0].split()))]
    if lines[-1:] != [machine.RETURN]:
        raise Unknown("a function that does not end by returning")
    for line in lines[:-1]:
        mnemonic, _, rest = line.partition(" ")
        try:
            machine.execute(mnemonic, [each.strip() for each in re.findall(
                r"(?:\([^)]*\)|\[[^\]]*\]|[^,])+", rest)])
        except Unknown as what:
            raise Unknown(f"{what}: `{line}`") from None


@dataclass(frozen=True)
class Claim:
    title: str
    script: str  # It denies the claim.
    conjunct: Term | None
    scope: Scope  # Of the conjunct.
    values: dict[str, Value]  # Of the arguments and the result.


def within(address: Value, size: int, extents: list[tuple[Value, Value]]) -> str:
    return "(or false" + "".join(
        f" (and (bvsle {first} {address}) (bvsle (bvadd {address} {number(size)}) {end}))"
        for first, end in extents) + ")"


def claims(tool: FramaC, unit: Unit, target: Target, call: Call) -> Iterator[Claim]:
    """The first is false, so that only a contradictory precondition lets it be proved."""
    kind, body = MACHINES[target.way]
    with tempfile.NamedTemporaryFile("w", suffix=".c") as caller:
        caller.write(f'#include "{tool.root / body}"\n{call.text}')
        caller.flush()
        listing = run(["clang", "-w", f"--target={kind.TRIPLE}", *FLAGS, *tool.defines,
                       *(f"-I{folder}" for folder in tool.folders), caller.name], tool.root)
    machine = kind(read_tables(listing))
    contract, values = Contract(unit, machine), call.enter(machine)
    valid = contract.assume([term for _, term in call.contract["requires"]], scope_of(values))

    def claim(title: str, fact: str, conjunct: Term | None = None, *inner: Scope) -> Claim:
        script = "\n".join([*machine.script, f"(assert (not {fact}))(check-sat)\n"])
        return Claim(title, script, conjunct, dict(*inner), dict(values))

    yield claim("smoke test of the precondition", "false")
    execute(machine, listing)
    values |= call.leave(machine)
    scope = scope_of(values)
    if any(place[0] != "read" for place in call.contract["assigns"]):
        raise Unknown("a place in `assigns`")
    assigned = [contract.extent(pointer, size, scope)
                for _, pointer, size in call.contract["assigns"]]
    for verb, address, size in machine.accesses:
        extents = [(first, end) for name, first, end in valid if verb == "reads" or name == "valid"]
        yield claim(f"it {verb} only what is valid", within(address, size, extents))
        if verb == "writes":
            yield claim("it writes only what it assigns", within(address, size, assigned))
    yield from itertools.starmap(claim, machine.duties)
    for name, clause in call.contract["ensures"]:
        for term, inner in contract.conjuncts(clause, scope, False):
            yield claim(f"Post-condition '{name}'", contract.value(term, inner, False), term,
                        inner)


def all_claims(tool: FramaC, unit: Unit, target: Target) -> Iterator[Claim]:
    names = ",".join(each.name for each in steps([unit]))
    contract = tool.read(tool.root / CONTRACTS, unit.is_model, "contracts", targets=names)
    count = [shape for _, shape in contract[target.name]["parameters"]].count(["bool"])
    for truths in itertools.product((0, 1), repeat=count):
        yield from claims(tool, unit, target, Call(target.name, contract[target.name], truths))


def prove(tool: FramaC, unit: Unit, target: Target, most_open: int) -> Any:
    """As the plug-in reports a function."""
    solver, goals = smt.Solver(tool.verdicts, ["z3-machine"]), list[Any]()

    def report(title: str, status: str, start: float, raw: str = "", reason: str = "") -> None:
        goals.append({"name": str(len(goals)), "title": title, "file": target.file,
                      "line": target.line, "status": status, "raw": raw, "reason": reason,
                      "prover": "z3" if status == "proved" else "",
                      "microseconds": round((time.monotonic() - start) * 1e6)})

    try:
        for claim in all_claims(tool, unit, target):
            start = time.monotonic()
            if sum(goal["status"] == "open" for goal in goals) == most_open:
                report(claim.title, "untried", start)
            elif claim.title.startswith("smoke"):
                is_empty = solver.prove(claim.script, solver.provers)
                report(claim.title, "contradiction" if is_empty else "consistent", start)
            elif solver.prove(claim.script, solver.provers):
                report(claim.title, "proved", start)
            else:
                report(claim.title, "open", start, claim.script)
    except Unknown as what:
        report("it is all known", "open", time.monotonic(), "", f"the checker does not know {what}")
    return {"generation": 0, "goals": goals, "warnings": []}

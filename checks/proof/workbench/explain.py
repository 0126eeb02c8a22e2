"""Says of an open goal what a person needs, in the words of the source."""

import re
import shutil
import tempfile
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from pathlib import Path
from typing import Any

from trusted import assembly, framac, smt, source
from trusted.equations import free_variables
from trusted.layer import Layer
from trusted.machine import Value
from trusted.results import Goal
from trusted.tools import ToolError, digest
from trusted.unit import Target, Term, Unit, subterms

from . import annotations

HERE = Path(__file__).resolve().parent
MODULES = ["marking.ml", "explain.ml"]
WIDTH = 100
TEMPORARY = re.compile(r"\btmp(_\d+)?\b")
# It has few steps, since most of these questions have no proof.
SEEKER = f"{smt.Z3_CHAINS} rlimit=1500000 smt.candidate_models=true"


@dataclass
class Explanation:
    clause: str = ""
    conjunct: str = ""
    within: list[str] = field(default_factory=list)  # The predicates that lead to the conjunct.
    given: list[str] = field(default_factory=list)  # The guards under which it stands.
    path: list[str] = field(default_factory=list)
    opaque: list[str] = field(default_factory=list)
    lemmas: list[str] = field(default_factory=list)  # Unnamed ones that speak of those.
    values: list[str] = field(default_factory=list)
    reason: str = ""
    script: str = ""  # For Z3. It denies the conjunct, on that path.

    def rows(self) -> Iterator[tuple[str, list[str], int]]:
        """Each is a heading, its entries, and the most lines that it may take."""
        yield "clause", self.clause.splitlines(), 14
        yield "within", self.within[-4:], 8
        yield "given", [textwrap.shorten(each, 170, placeholder=" ...")
                        for each in self.given[-3:]], 6
        yield "fails", [self.conjunct], 4
        yield "path", self.path[-8:], 8
        yield "opaque", [", ".join(self.opaque)], 3
        yield "lemmas", [", ".join(self.lemmas)], 2
        doubt = " (no real run need have these)" if self.values and self.opaque else ""
        yield "values", [", ".join(self.values) + doubt], 5
        yield "reason", self.reason.splitlines()[-12:], 12

    def text(self) -> str:
        lines = []
        for heading, entries, most in self.rows():
            wrapped = [line for entry in entries
                       for line in textwrap.wrap(entry, WIDTH - 10, subsequent_indent="    ")]
            kept = wrapped if len(wrapped) <= most else [*wrapped[:most - 1], "..."]
            lines += [f"  {'' if at else heading + ':':<8}{line}" for at, line in enumerate(kept)]
        return "\n".join(lines)


def short_title(goal: Goal) -> str:
    """Without its place, or its hints."""
    return re.sub(r"\s*\(file [^()]*\)|(?<='model),[^']*", "", goal.title)


def extension(tool: framac.FramaC) -> list[Path]:
    made = tool.cache / (digest(*((HERE / name).read_text() for name in MODULES)) + ".cmxs")
    if not made.exists():
        with tempfile.TemporaryDirectory(dir=tool.cache) as work:
            for name in MODULES:
                shutil.copy(HERE / name, work)
            framac.compile_ocaml(["-I", str(tool.cache), *MODULES], made.name, Path(work))
            (Path(work) / made.name).replace(made)
    return [made, HERE / "marks.h"]


def source_clause(root: Path, file: str, line: int, printed: str) -> str:
    """Of the clauses on that line, the one that is most like Frama-C's print."""
    text = (root / file).read_text(encoding="utf-8") if (root / file).is_file() else ""
    found = [annotations.quoted(text, each) for each in annotations.on_line(text, line)]
    return max(found, key=lambda each: SequenceMatcher(None, each, printed).ratio(), default="")


def as_written(printed: str) -> str:
    """Frama-C prints what the source leaves implied: labels, casts of numbers, and that a parameter
    has its first value."""
    printed = re.sub(r"\([\w ]+\*\)0\b", "NULL", printed).replace(" == \\true", "")
    printed = re.sub(r"\{(?:L|Here)\}|\((?:unsigned |long |int|\w+_t)+\w*\)(?=[\dA-Z])", "",
                     printed)
    return re.sub(r"\\old\((\w+)\)|\\at\((\w+),Pre\)", r"\1\2", printed)


def evaluated(command: str, script: str, terms: dict[str, str]) -> list[str]:
    """Their values in the prover's model, if it has one."""
    said = smt.answer(command, script + "".join(
        f"(eval {term} :completion true)\n" for term in terms.values())) or ""
    numbers = re.findall(r"^(?:(\d+)|\(- (\d+)\)|#x(\w+))$", said, re.M)
    return [f"{name} = {f'-{minus}' if minus else plain or int(bits, 16)}"
            for name, (plain, minus, bits) in zip(terms, numbers) if len(numbers) == len(terms)]


def follow(script: str, choices: list[Any], path: list[Any]) -> str:
    """Takes at each choice the first way on which the prover fails, and adds its test."""
    for choice in choices:
        *ways, last = choice["ways"]
        way = next((each for each in ways if not smt.refutes(
            SEEKER, f"{script}{each['test']}(check-sat)\n")), last)
        if "text" in choice:
            path.append(choice | {"said": way["said"]})
        script = follow(script + way["test"], way["choices"], path)
    return script


def path_step(root: Path, step: Any) -> str:
    """Frama-C holds the result of a call in a variable of its own, so there the line is quoted."""
    test = as_written(step["text"])
    if TEMPORARY.search(test):
        line = (root / step["file"]).read_text(encoding="utf-8").splitlines()[step["line"] - 1]
        test = f"in `{line.strip()}`, {TEMPORARY.sub('the result', test)}"
    return f"line {step['line']}: {test} {step['said']}"


def opaque(unit: Unit, symbols: list[str], hints: list[str]) -> list[str]:
    """Those with a definition that the clause does not name, each with its axiomatic block."""
    found = []
    for name in dict.fromkeys(symbols):
        for each in unit.by_name.get(name, []):
            if each.kind != "logic" or len(each.names) < 2 or set(each.names) & set(hints):
                continue
            if each.logic["body"] is not None or any(
                    other.kind == "axiom" and name in other.uses and other.names[0] not in hints
                    for other in unit.by_name[each.names[1]]):
                found.append(f"{name} ({each.names[1]})")
    return found


def lemmas_about(unit: Unit, target: Target, own: list[str], others: list[str],
                 hints: list[str]) -> list[str]:
    """Those that share the most with the conjunct, and have the least that the goal lacks."""
    found = []
    for each in unit.definitions:
        if each.kind == "lemma" and each.names[0] == target.name:
            break
        if each.kind == "lemma" and not set(each.names) & set(hints):
            used = {one.names[0] for name in each.uses for one in unit.by_name.get(name, [])
                    if one.kind == "logic"}
            if shared := len(used & set(own)):
                found.append((len(used - {*own, *others}) - 2 * shared, each.names[0]))
    return [name for _, name in sorted(found)[:8]]


def placed(fact: Any) -> str:
    is_ours = fact["line"] and not Path(fact["file"]).is_absolute() and fact["file"]
    return as_written(fact["text"]) + (f"  ({fact['file']}:{fact['line']})" if is_ours else "")


def spelled(term: Term) -> str:
    parts = [spelled(each) if each[0] in ("number", "variable", "result", "member", "call", "read")
             else f"({spelled(each)})" for each in subterms(term)]
    forms = {"result": "\\result", "read": "*{0}", "old": "\\old({0})", "shift": "{0} + {1}",
             "?": "{0} ? {1} : {2}", "!": "!{0}"}
    match term:
        case ["number" | "variable", word]:
            return str(word).partition("#")[0]
        case ["member", _, name]:
            return f"{parts[0]}.{name}"
        case ["call", name, *_]:
            return f"{name}({', '.join(parts)})"
        case ["unsigned", bits, _]:
            return f"(uint{bits}_t){parts[0]}"
    return forms[term[0]].format(*parts) if term[0] in forms else f" {term[0]} ".join(parts)


class Explainer:
    def __init__(self, layer: Layer, target: Target, effort: str) -> None:
        self.tool, self.target, self.unit = layer.tool, target, layer.unit(target.file)
        self.provers = (smt if target.is_model else framac).EFFORTS[effort]
        self.clauses: Any = None

    def ask(self, task: str, **variables: str) -> Any:
        return self.tool.call(self.tool.root / self.target.file, self.target.is_model, task,
                              extension(self.tool), targets=self.target.name,
                              provers=",".join(self.provers), **variables)

    def of_instructions(self, goal: Goal, found: Explanation) -> None:
        text = (self.tool.root / goal.file).read_text(encoding="utf-8")
        name = goal.title.partition("'")[2].rstrip("'")
        start = next(each.start for each in source.functions(self.tool.root / goal.file)
                     if each.name == self.target.name)
        before = [each for each in annotations.clauses(text)
                  if each.text.startswith(f"ensures {name}:") and each.start < start]
        found.clause = annotations.quoted(text, before[-1]) if before else ""
        if goal.raw:
            claim = next(each for each in assembly.all_claims(self.tool, self.unit, self.target)
                         if each.script == goal.raw)
            found.conjunct = spelled(claim.conjunct) if claim.conjunct else ""
            read = sorted(free_variables(claim.conjunct or ["true"]) & claim.scope.keys())
            values = {name: claim.scope[name] for name in read} | claim.values
            found.values = evaluated(smt.PROVERS["z3-machine"], goal.raw, {
                re.sub(r"#\d+", "", name): value.term for name, value in values.items()
                if isinstance(value, Value)})

    def open_part(self, answer: Any) -> tuple[Any, str] | None:
        """The plug-in has already tried those of safety."""
        solver = smt.Solver(self.tool.verdicts, self.provers)
        for part in answer["parts"]:
            for denial in part["denials"]:
                if not (self.target.is_model and solver.prove(smt.script(answer, denial),
                                                              self.provers)):
                    return part, smt.prelude() + answer["given"] + denial
        return None

    def of_clause(self, goal: Goal, found: Explanation) -> None:
        self.clauses = self.clauses or self.ask("clauses")
        clause = self.clauses[goal.name]
        if clause["is_written"]:
            found.clause = source_clause(self.tool.root, clause["file"], clause["line"],
                                         clause["text"])
        found.clause = found.clause or as_written(clause["text"])
        if goal.reason or goal.status != "open":
            return
        answer = self.ask("explain", goal=goal.name, clause=clause["identity"],
                          is_own=str(clause["is_own"]), hints=",".join(clause["hints"]))
        if not (failure := self.open_part(answer)):
            found.reason = "Each conjunct proves alone, so assert the hardest first."
            return
        part, script = failure
        if "conjunct" in part and (part["calls"] or part["conjunct"]["text"] != clause["text"]):
            found.conjunct = placed(part["conjunct"])
            found.within = [placed(each) for each in part["calls"]]
            # The plug-in says so of a range of one cell.
            found.given = [as_written(each) for each in part["guards"] if each != "!(0 > 0)"]
        if self.target.is_model:
            found.opaque = opaque(self.unit, part["symbols"] + answer["symbols"], clause["hints"])
            found.lemmas = lemmas_about(self.unit, self.target, part["symbols"], answer["symbols"],
                                        clause["hints"])
        path = list(clause["cases"])
        script = follow(script, answer["choices"], path)
        found.path = [path_step(self.tool.root, each)
                      for each in sorted(path, key=lambda step: int(step["line"]))]
        terms = {as_written(name): term for name, term in part.get("values", [])}
        found.script = f"{script}(check-sat)\n"
        found.values = evaluated(SEEKER, found.script, terms) if terms else []

    def explain(self, goal: Goal) -> Explanation:
        found = Explanation(reason=goal.reason)
        try:
            (self.of_instructions if self.target.way in assembly.MACHINES else self.of_clause)(
                goal, found)
        except ToolError as problem:
            found.reason = f"It could not be taken apart: {' '.join(str(problem).split())[-200:]}"
        return found

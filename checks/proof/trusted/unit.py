"""What Frama-C sees in one file and its headers, and what each proof in it depends on."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .source import is_model
from .tools import digest

Term = list[Any]  # As plugin/terms.ml gives it.


@dataclass(frozen=True)
class Function:
    name: str
    file: str
    line: int
    signature: str
    contract: str  # Without its hints.
    contract_uses: list[str]  # The names that the signature and the contract need.
    lacks: list[str]  # Clauses that every contract must have.
    hypotheses: list[str]  # What WP's memory model assumes beyond the contract.
    body: str  # Empty when the unit only declares it.
    uses: list[str]
    hints: list[str]
    model_clauses: list[str]  # Their keywords.
    assumed: list[list[str]]  # The kind and the text of each assumption in it.
    checks: list[str]  # Claims that stand in its body.
    callees: list[str]


@dataclass(frozen=True)
class Definition:
    kind: str  # type, union, constant, global, logic, logic type, abstract type, lemma or axiom
    names: list[str]
    file: str
    line: int
    text: str  # Without its hints.
    defines: list[list[str]]  # A name space and a name, for each that gets its meaning here.
    uses: list[str]
    hints: list[str]
    logic: Any  # Of a logic function, a lemma or an axiom: its labels, parameters and body.


@dataclass(frozen=True)
class Target:
    """A function or a lemma to prove."""

    name: str
    file: str
    line: int
    way: str  # safety, model, or the machine whose instructions are proved
    key: str  # A digest of all that its proof depends on.
    context: str = ""  # A digest of the types, logic and lemmas that its goals can mention.
    size: int = 0
    names_coq: bool = False  # Then its proof depends on files of Coq too.

    @property
    def is_model(self) -> bool:
        return self.way == "model"

    @property
    def title(self) -> str:
        return self.name if self.way == "safety" else f"{self.name} ({self.way})"


def subterms(term: Term) -> list[Term]:
    return [part for part in term[1:] if isinstance(part, list)]


class Unit:
    """Each function and lemma is proved in the unit of the file that holds it, so exactly once."""

    def __init__(self, file: str, description: Any, is_model: bool = False) -> None:
        self.file, self.is_model = file, is_model
        self.functions = {each["name"]: Function(**each) for each in description["functions"]}
        self.definitions = [Definition(**each) for each in description["definitions"]]
        self.code: list[str] = description["code"]  # A digest of each declaration, less its ACSL.
        self.by_name: dict[str, list[Definition]] = {}
        for definition in self.definitions:
            for name in definition.names:
                self.by_name.setdefault(name, []).append(definition)

    def own_functions(self) -> list[Function]:
        own = [each for each in self.functions.values() if each.body and each.file == self.file]
        return sorted(own, key=lambda each: each.line)

    def own_definitions(self, *kinds: str) -> list[Definition]:
        return [each for each in self.definitions if each.file == self.file and each.kind in kinds]

    def reach(self, names: Iterable[str]) -> list[Definition]:
        """Follows names, not bindings: that can take in too much, and never too little."""
        pending, seen = list(names), set[str]()
        found: dict[str, Definition] = {}
        for name in pending:
            if name not in seen:
                seen.add(name)
                for each in self.by_name.get(name, []):
                    found[each.text] = each
                    pending += each.uses
        return [found[text] for text in sorted(found)]

    def target(self, name: str, line: int, text: str, uses: list[str], hints: list[str]) -> Target:
        # A goal of the model gets only the lemmas that it names.
        facts = [each for each in self.definitions
                 if each.kind in ("lemma", "axiom") and not self.is_model]
        reached = self.reach([*uses, *hints, *(name for each in facts for name in each.uses)])
        context = digest(*(f"{each.names[1:]} {each.text}" for each in [*facts, *reached]))
        way = "model" if self.is_model else "safety"
        return Target(name, self.file, line, way, digest(context, text, way, *hints), context,
                      len(text), "coq" in hints)

    def out_of_reach(self, lemma: Definition) -> str:
        """The later lemmas that it names, and so may not use: moving one changes its proof."""
        return "".join(f"\n{each.names[0]}"
                       for each in self.definitions[self.definitions.index(lemma) + 1:]
                       if self.is_model and each.kind == "lemma"
                       and set(lemma.hints) & set(each.names))

    def targets(self) -> list[Target]:
        found = [self.target(each.names[0], each.line, each.text + self.out_of_reach(each),
                             each.uses, each.hints)
                 for each in self.own_definitions("lemma")
                 if self.is_model == is_model(Path(self.file))]
        for function in self.own_functions():
            if self.is_model and not {"ensures", "assert"} & set(function.model_clauses):
                continue
            callees = [self.functions[name] for name in function.callees]
            texts = [f"{each.name} {each.signature} {each.contract}" for each in callees]
            uses = [name for each in callees for name in each.contract_uses]
            found.append(self.target(function.name, function.line,
                                     "\n".join([function.contract, function.body, *texts]),
                                     function.uses + uses, function.hints))
        return found

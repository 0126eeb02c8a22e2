"""What Frama-C sees in one file and its headers, and what each proof in it depends on."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from framac import digest
from source import is_model

WORD = re.compile(r"[A-Za-z_]\w*")
MODEL_GOAL = re.compile(r"\b(?:ensures|invariant|assert|check)\s+\(?model:")


@dataclass(frozen=True)
class Function:
    name: str
    file: str
    line: int
    signature: str
    contract: str
    lacks: list[str]  # Clauses that every contract must have.
    hypotheses: list[str]  # What WP's memory model assumes beyond the contract.
    body: str  # Empty when the unit only declares it.
    assumed: list[str]  # Kinds of assumption in it.
    callees: list[str]


@dataclass(frozen=True)
class Definition:
    kind: str  # type, constant, global, logic, lemma or axiom
    names: list[str]
    file: str
    line: int
    text: str


@dataclass(frozen=True)
class Target:
    """A function or a lemma to prove."""

    name: str
    file: str
    line: int
    context: str  # A digest of the types, logic and lemmas that its goals can mention.
    key: str  # A digest of all that its proof depends on.
    size: int
    is_model: bool
    names_coq: bool  # Then its proof depends on files of Coq too.

    @property
    def title(self) -> str:
        return f"{self.name} (model)" if self.is_model else self.name


class Unit:
    """Each function and lemma is proved in the unit of the file that holds it, so exactly once."""

    def __init__(self, file: str, description: Any, is_model: bool = False) -> None:
        self.file, self.is_model = file, is_model
        self.functions = {each["name"]: Function(**each) for each in description["functions"]}
        self.definitions = [Definition(**each) for each in description["definitions"]]
        self.by_name: dict[str, list[Definition]] = {}
        for definition in self.definitions:
            for name in definition.names:
                self.by_name.setdefault(name, []).append(definition)

    def own_functions(self) -> list[Function]:
        own = [each for each in self.functions.values() if each.body and each.file == self.file]
        return sorted(own, key=lambda each: each.line)

    def own_definitions(self, *kinds: str) -> list[Definition]:
        return [each for each in self.definitions if each.file == self.file and each.kind in kinds]

    def context(self, text: str) -> str:
        """Follows words, not bindings: that can take in too much, and never too little."""
        # A goal of the model gets only the lemmas that it names.
        facts = [each.text for each in self.definitions
                 if each.kind in ("lemma", "axiom") and not self.is_model]
        pending = [text, *facts]
        reached: set[str] = set()
        while pending:
            for word in set(WORD.findall(pending.pop())) & self.by_name.keys():
                fresh = {each.text for each in self.by_name[word]} - reached
                reached |= fresh
                pending += fresh
        return digest(*facts, *sorted(reached))

    def target(self, name: str, line: int, text: str) -> Target:
        context = self.context(text)
        return Target(name, self.file, line, context, digest(context, text, str(self.is_model)),
                      len(text), self.is_model, "coq" in WORD.findall(text))

    def out_of_reach(self, lemma: Definition) -> str:
        """The later lemmas that it names, and so may not use: moving one changes its proof."""
        words = set(WORD.findall(lemma.text))
        return "".join(f"\n{each.names[0]}"
                       for each in self.definitions[self.definitions.index(lemma) + 1:]
                       if self.is_model and each.kind == "lemma" and words & set(each.names))

    def targets(self) -> list[Target]:
        found = [self.target(lemma.names[0], lemma.line, lemma.text + self.out_of_reach(lemma))
                 for lemma in self.own_definitions("lemma")
                 if self.is_model == is_model(Path(self.file))]
        for function in self.own_functions():
            callees = [self.functions[name] for name in function.callees]
            if self.is_model and not MODEL_GOAL.search(function.contract + function.body):
                continue
            texts = [f"{each.name} {each.signature} {each.contract}" for each in callees]
            text = "\n".join([function.contract, function.body, *texts])
            found.append(self.target(function.name, function.line, text))
        return found

"""Checks that each axiom is a defining equation of a recursion that ends or has only tail calls.

The axioms then have a model, whatever the undefined numbers are. In it an abstract type is the set
of terms over its constructors: the functions into it that have no definition and no equation.
Where a chain of tail calls never ends, the model gives each call in it one fixed value (Manolios
and Moore, "Partial Functions in ACL2").
"""

import graphlib
import itertools
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from . import gallina
from .framac import FramaC
from .unit import Definition, Term, Unit, subterms

ONE = ["number", "1"]
Tests = list[Term]  # Comparisons that hold, each written with `<` or `<=`.


class Refused(Exception):
    pass


@dataclass(frozen=True)
class Rule:
    """An equation, or a definition that has a body."""

    function: str
    patterns: list[Term]
    body: Term
    origin: Definition

    def case(self) -> tuple[int, str] | None:
        """Where the constructor stands, and which it is."""
        return next(((at, each[1]) for at, each in enumerate(self.patterns) if each[0] == "call"),
                    None)


def complaint(origin: Definition, text: object) -> str:
    return f"{origin.file}:{origin.line}: {origin.kind} {origin.names[0]}: {text}"


def conjuncts(term: Term) -> list[Term]:
    return conjuncts(term[1]) + conjuncts(term[2]) if term[0] == "&&" else [term]


def free_variables(term: Term) -> set[str]:
    if term[0] == "variable":
        return {term[1]}
    bound = {"let": term[1:2], "forall": term[1:-1], "exists": term[1:-1]}.get(term[0], [])
    return set().union(*map(free_variables, subterms(term))) - {each[1] for each in bound}


def implied(test: Term, holds: bool) -> Tests:
    """A test that is missed can only cost a false alarm."""
    match test:
        case ["&&" | "||" as kind, a, b] if holds == (kind == "&&"):
            return implied(a, holds) + implied(b, holds)
        case [">" | ">=" as kind, a, b]:
            return implied([kind.replace(">", "<"), b, a], holds)
        case ["<" | "<=" as kind, a, b]:
            return [test if holds else ["<=" if kind == "<" else "<", b, a]]
    return []


def calls(term: Term, tests: Tests) -> Iterator[tuple[Term, Tests]]:
    """Each call, with what the tests above it say."""
    if term[0] == "call":
        yield term, tests
    for at, part in enumerate(subterms(term)):
        more = implied(term[1], at == 1) if term[0] == "?" and at > 0 else []
        yield from calls(part, tests + more)


def calls_any(term: Term, group: list[str]) -> bool:
    return any(call[1] in group for call, _ in calls(term, []))


def read_equations(axiom: Definition) -> list[Rule]:
    if axiom.logic is None or axiom.logic["labels"] > 1:
        raise Refused("only an equation, with at most one label, may be assumed")
    term = axiom.logic["body"]
    parts = conjuncts(term[-1] if term[0] == "forall" else term)
    if any(each[0] != "==" or each[1][0] != "call" for each in parts):
        raise Refused("it is not of the form `f(variables) == term`, or a conjunction of such")
    return [Rule(left[1], left[2:], right, axiom) for _, left, right in parts]


class Theory:
    def __init__(self, definitions: list[Definition]) -> None:
        self.problems: list[str] = []
        self.types = {each.names[0] for each in definitions if each.kind == "abstract type"}
        self.logic: dict[str, list[Definition]] = {}
        for each in definitions:
            if each.kind == "logic":
                self.logic.setdefault(each.names[0], []).append(each)
        self.rules: dict[str, list[Rule]] = {}
        self.recursive: set[str] = set()
        for axiom in (each for each in definitions if each.kind == "axiom"):
            try:
                for rule in read_equations(axiom):
                    self.rules.setdefault(rule.function, []).append(rule)
            except Refused as problem:
                self.problems.append(complaint(axiom, problem))

    def symbol(self, name: str) -> Any:
        if len(self.logic.get(name, [])) != 1:
            raise Refused(f"{name} is not the name of exactly one logic function")
        return self.logic[name][0].logic

    def check_left_side(self, rule: Rule) -> None:
        symbol = self.symbol(rule.function)
        if symbol["body"] is not None:
            raise Refused(f"{rule.function} is defined twice")
        if symbol["result"] not in ("integer", "boolean", *self.types):
            raise Refused(f"{rule.function} must give an integer, a boolean or an abstract type")
        leaves: list[Term] = []
        for at, pattern in enumerate(rule.patterns):
            if pattern[0] == "call" and rule.case() == (at, pattern[1]):
                maker = self.symbol(pattern[1])
                if (maker["result"] not in self.types or maker["body"] is not None
                        or maker["labels"] or pattern[1] in self.rules):
                    raise Refused(f"{pattern[1]} is not a constructor of an abstract type")
                leaves += pattern[2:]
            else:
                leaves.append(pattern)
        names = {leaf[1] for leaf in leaves if leaf[0] == "variable"}
        if len(names) < len(leaves):
            raise Refused(f"the arguments of {rule.function} must be distinct variables, which "
                          "one constructor may hold")
        if others := free_variables(rule.body) - names:
            raise Refused(f"{min(others).partition('#')[0]} is on the right of {rule.function}, "
                          "and not on the left")
        for other in itertools.takewhile(lambda each: each is not rule, self.rules[rule.function]):
            one, two = rule.case(), other.case()
            if not (one and two and one[0] == two[0] and one[1] != two[1]):
                raise Refused(f"{rule.function} is defined twice: see {other.origin.names[0]}")

    def add_definitions(self) -> None:
        """An equation may call itself through these. WP does not check their own recursion."""
        for name in self.logic.keys() - self.rules.keys():
            for origin in self.logic[name]:
                if origin.logic["body"] is not None:
                    patterns = [["variable", each] for each, _ in origin.logic["parameters"]]
                    self.rules.setdefault(name, []).append(
                        Rule(name, patterns, origin.logic["body"], origin))

    def groups(self) -> list[list[str]]:
        """Each holds functions that all call one another."""
        called = {name: {call[1] for rule in rules for call, _ in calls(rule.body, [])
                         if call[1] in self.rules} for name, rules in self.rules.items()}
        for middle, name in itertools.product(called, called):
            if middle in called[name]:
                called[name] |= called[middle]
        found = {tuple(sorted(other for other in called[name] if name in called[other]))
                 for name in called}
        return [list(group) for group in sorted(found) if group]

    def hands_back(self, name: str, at: int) -> bool:
        """Whether it is a plain definition that uses that argument only as its result."""
        if name in self.recursive or len(self.logic.get(name, [])) != 1:
            return False
        symbol = self.symbol(name)
        parameter, kind = symbol["parameters"][at]
        return symbol["body"] is not None and kind == symbol["result"] and not any(
            parameter in free_variables(part) for part in self.operands(symbol["body"]))

    def operands(self, term: Term) -> list[Term]:
        """All of a term but the calls and the variables that stand in tail position."""
        match term:
            case ["variable", _]:
                return []
            case ["?", test, a, b]:
                return [test, *self.operands(a), *self.operands(b)]
            # A call does not show whether a local function hides the one that it names.
            case ["let", [_, name], value, body] if name.partition("#")[0] not in self.logic:
                return [value, *self.operands(body)]
            case ["call", name, *arguments]:
                return [part for at, each in enumerate(arguments)
                        for part in (self.operands(each) if self.hands_back(name, at) else [each])]
        return [term]

    def has_only_tail_calls(self, group: list[str]) -> bool:
        """One value must do for all the calls that never end, so they must have one type."""
        result, *others = {self.symbol(name)["result"] for name in group}
        return not others and result in ("integer", "boolean", *self.types) and not any(
            calls_any(part, group) for name in group for rule in self.rules[name]
            for part in self.operands(rule.body))

    def inner_calls(self, group: list[str]) -> Iterator[tuple[Rule, str, list[Term], Tests]]:
        """Each call within the group: its caller, its callee, its arguments and its tests."""
        for rule in (rule for name in group for rule in self.rules[name]):
            for (_, name, *arguments), tests in calls(rule.body, []):
                if name in group:
                    yield rule, name, arguments, tests

    def steady(self, group: list[str]) -> dict[str, set[int]]:
        """The places of the arguments that are only handed on, and so take finitely many values."""
        places = {name: set(range(len(self.rules[name][0].patterns))) for name in group}
        while changed := [
                (name, at) for rule, name, arguments, _ in self.inner_calls(group)
                for at in places[name]
                if arguments[at] not in [rule.patterns[each] for each in places[rule.function]]]:
            for name, at in changed:
                places[name].discard(at)
        return places

    @staticmethod
    def lowers(measure: Term, argument: Term, tests: Tests, group: list[str],
               steady: set[str]) -> bool:
        if measure[0] == "call":
            return argument in measure[2:]
        if argument[:2] != ["-", measure]:
            return False
        step = argument[2]
        is_positive = step[0] == "number" and int(step[1]) > 0 or ["<=", ONE, step] in tests
        # A limit that held any other variable could fall as fast as the measure.
        return is_positive and any(
            low == step or free_variables(low) <= steady and not calls_any(low, group)
            for _, low, high in tests if high == measure)

    def faults(self, group: list[str], measured: dict[str, int],
               steady: dict[str, set[int]]) -> list[str]:
        """Why that argument of each function does not show that the recursion ends."""
        found, kept = [], {name: set[str]() for name in group}
        for rule, name, arguments, tests in self.inner_calls(group):
            measure = rule.patterns[measured[rule.function]]
            variables = {each for at in steady[rule.function]
                         for each in free_variables(rule.patterns[at])}
            if arguments[measured[name]] == measure:
                kept[rule.function].add(name)
            elif not self.lowers(measure, arguments[measured[name]], tests, group, variables):
                found.append(complaint(
                    rule.origin, f"the recursion is not seen to end: its call of {name} "
                    "neither keeps the argument, nor lowers it under a test against a limit"))
        try:
            graphlib.TopologicalSorter(kept).prepare()
        except graphlib.CycleError as cycle:
            found.append(complaint(self.rules[cycle.args[1][0]][0].origin,
                                   "the recursion is not seen to end: the argument stays the same "
                                   "in " + " <- ".join(cycle.args[1])))
        return found

    def check_group(self, group: list[str]) -> None:
        if self.has_only_tail_calls(group):
            return
        steady = self.steady(group)
        kinds = [[kind for _, kind in self.symbol(name)["parameters"]] for name in group]
        tries = [self.faults(group, dict(zip(group, choice)), steady)
                 for kind in ("integer", *sorted(self.types))
                 for choice in itertools.product(*(
                     [at for at, each in enumerate(types) if each == kind] for types in kinds))]
        if not tries:
            raise Refused(f"the recursion is not seen to end: {', '.join(group)} have no argument "
                          "to count down")
        self.problems.extend(sorted(tries, key=len)[0])

    def check(self) -> list[str]:
        for rule in (rule for rules in self.rules.values() for rule in rules):
            try:
                self.check_left_side(rule)
            except Refused as problem:
                self.problems.append(complaint(rule.origin, problem))
        self.add_definitions()
        groups = self.groups()
        self.recursive = {name for group in groups for name in group}
        for group in groups:
            try:
                self.check_group(group)
            except Refused as problem:
                self.problems.append(complaint(self.rules[group[0]][0].origin, problem))
        return self.problems


def hides_memory(tool: FramaC, axiom: Definition) -> bool:
    """WP passes a function only the kinds of memory that its `reads` names, so WP is asked."""
    with tempfile.NamedTemporaryFile("w", suffix=".c") as probe:
        probe.write(f'#include "{tool.root / axiom.file}"\n'
                    f"//@ lemma probe: coq: {axiom.names[0]}: \\false;\n")
        probe.flush()
        given = tool.goals(Path(probe.name), True, {"probe": ""})["probe"]["goals"][0]["given"]
    match [each[1] for each in given if each[0] == "assert"][-2]:
        case ["forall", variables, ["!", _, *patterns]]:
            return any(name not in gallina.atoms(pattern)
                       for name, _ in variables for pattern in patterns[1::2])
    return True


def ours(units: list[Unit]) -> list[Definition]:
    """Once each, and without those of Frama-C's own C library."""
    return list({(each.kind, each.text): each for unit in units for each in unit.definitions
                 if not Path(each.file).is_absolute()}.values())


def undefined(units: list[Unit]) -> list[Definition]:
    """The logic functions and predicates that have neither a body nor an equation."""
    theory = Theory(ours(units))
    return [each for name, found in theory.logic.items() for each in found
            if name not in theory.rules and each.logic["body"] is None]


def problems(tool: FramaC, units: list[Unit]) -> list[str]:
    definitions = ours(units)
    return list(dict.fromkeys(Theory(definitions).check())) or [
        complaint(each, "its right side reads memory that the function's `reads` does not name")
        for each in definitions
        if each.kind == "axiom" and each.logic["labels"] and hides_memory(tool, each)]

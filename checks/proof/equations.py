"""Checks that each axiom is a defining equation of a recursion that ends.

The axioms then have a model, whatever the undefined numbers are. In it an abstract type is the set
of terms over its constructors: the functions into it that have no definition and no equation.
"""

import graphlib
import itertools
import re
import tempfile
from dataclasses import dataclass
from pathlib import Path

import gallina
import terms
from framac import FramaC
from terms import Term, Use
from unit import Definition, Unit


class Refused(Exception):
    pass


@dataclass(frozen=True)
class Symbol:
    result: str
    parameters: dict[str, str]  # The type of each.
    body: Term | None
    has_labels: bool


@dataclass(frozen=True)
class Rule:
    """An equation, or a definition that has a body."""

    function: str
    patterns: tuple[Term, ...]
    variables: dict[str, str]
    body: Term
    origin: Definition

    def case(self) -> tuple[int, str] | None:
        """Where the constructor stands, and which it is."""
        return next(((at, each[0]) for at, each in enumerate(self.patterns)
                     if each[0] not in self.variables), None)


def complaint(origin: Definition, text: object) -> str:
    return f"{origin.file}:{origin.line}: {origin.kind} {origin.names[0]}: {text}"


def read_symbol(definition: Definition) -> Symbol:
    term = terms.parse(definition.text)[:-1]
    head = terms.split(term, "=", "reads")[0]
    at = len(head) - 1 - terms.is_bracket(head[-1])
    return Symbol(" ".join(terms.words(head[1:at])),
                  terms.variables(head[-1][1:]) if at < len(head) - 1 else {},
                  term[len(head) + 1:] if term[len(head):][:1] == ("=",) else None,
                  f"{definition.names[0]}{{" in definition.text)


def conjuncts(term: Term) -> list[Term]:
    parts = terms.split(terms.bare(term), "&&")
    return parts if len(parts) == 1 else [each for part in parts for each in conjuncts(part)]


def read_equations(axiom: Definition) -> list[Rule]:
    if not re.match(r"axiom \w+(\{\w+\})?:", axiom.text):
        raise Refused("only an equation, with at most one label, may be assumed")
    term = terms.parse(axiom.text)[3:-1]
    variables = {}
    if term[0] == "\\forall":
        variables, term = terms.variables(term[1:term.index(";")]), term[term.index(";") + 1:]
    rules = []
    for conjunct in conjuncts(term):
        sides = terms.split(conjunct, "==")
        left, others = terms.bare(sides[0]), sides[1:]
        if len(others) != 1 or not terms.is_operand(others[0]) or not is_call(left):
            raise Refused("it is not of the form `f(variables) == term`, or a conjunction of such")
        rules.append(Rule(left[0], terms.arguments(left[1:]), variables, others[0], axiom))
    return rules


def is_call(term: Term) -> bool:
    return (len(term) in (1, 2) and isinstance(term[0], str) and bool(terms.NAME.fullmatch(term[0]))
            and all(map(terms.is_bracket, term[1:])))


class Theory:
    def __init__(self, definitions: list[Definition]) -> None:
        self.problems: list[str] = []
        self.types = {each.names[0] for each in definitions
                      if re.fullmatch(r"type \w+;\s*", each.text)}
        self.logic: dict[str, list[Definition]] = {}
        for each in definitions:
            if each.kind == "logic" and not each.text.startswith("type "):
                self.logic.setdefault(each.names[0], []).append(each)
        self.rules: dict[str, list[Rule]] = {}
        for axiom in (each for each in definitions if each.kind == "axiom"):
            try:
                for rule in read_equations(axiom):
                    self.rules.setdefault(rule.function, []).append(rule)
            except Refused as problem:
                self.problems.append(complaint(axiom, problem))

    def symbol(self, name: str) -> Symbol:
        if len(self.logic.get(name, [])) != 1:
            raise Refused(f"{name} is not the name of exactly one logic function")
        return read_symbol(self.logic[name][0])

    def calls(self, rule: Rule) -> list[Use]:
        """A bare name is a variable, unless a constant has that name."""
        return [use for use in terms.uses(rule.body) if use.name in self.rules and (
            use.arguments or not all(each.patterns for each in self.rules[use.name]))]

    def check_left_side(self, rule: Rule) -> None:
        symbol = self.symbol(rule.function)
        if symbol.body is not None or rule.function in rule.variables:
            raise Refused(f"{rule.function} is defined twice")
        if symbol.result not in ("integer", "boolean", *self.types):
            raise Refused(f"{rule.function} must give an integer, a boolean or an abstract type")
        leaves: list[Term] = []
        for at, pattern in enumerate(rule.patterns):
            if is_call(pattern) and rule.case() == (at, pattern[0]):
                maker = self.symbol(pattern[0])
                if (maker.result not in self.types or maker.body is not None or maker.has_labels
                        or pattern[0] in self.rules):
                    raise Refused(f"{pattern[0]} is not a constructor of an abstract type")
                leaves += terms.arguments(pattern[1:])
            else:
                leaves.append(pattern)
        if len(set(leaves)) < len(leaves) or any(
                len(leaf) != 1 or leaf[0] not in rule.variables for leaf in leaves):
            raise Refused(f"the arguments of {rule.function} must be distinct variables, which "
                          "one constructor may hold")
        for use in terms.uses(rule.body):
            if use.name in rule.variables and (use.name,) not in leaves:
                raise Refused(f"{use.name} is on the right of {rule.function}, and not on the left")
        for other in itertools.takewhile(lambda each: each is not rule, self.rules[rule.function]):
            one, two = rule.case(), other.case()
            if not (one and two and one[0] == two[0] and one[1] != two[1]):
                raise Refused(f"{rule.function} is defined twice: see {other.origin.names[0]}")

    def add_definitions(self) -> None:
        """An equation may call itself through these. WP does not check their own recursion."""
        for name in self.logic.keys() - self.rules.keys():
            for origin in self.logic[name]:
                symbol = read_symbol(origin)
                if symbol.body is not None:
                    self.rules.setdefault(name, []).append(Rule(
                        name, tuple((each,) for each in symbol.parameters), symbol.parameters,
                        symbol.body, origin))

    def groups(self) -> list[list[str]]:
        """Each holds functions that all call one another."""
        calls = {name: {use.name for rule in rules for use in self.calls(rule)}
                 for name, rules in self.rules.items()}
        for middle, name in itertools.product(calls, calls):
            if middle in calls[name]:
                calls[name] |= calls[middle]
        found = {tuple(sorted(other for other in calls[name] if name in calls[other]))
                 for name in calls}
        return [list(group) for group in sorted(found) if group]

    def lowers(self, rule: Rule, measure: Term, use: Use, argument: Term, group: list[str]) -> bool:
        if measure[0] not in rule.variables:
            return argument in terms.arguments(measure[1:])
        if len(argument) != 3 or argument[:2] != (measure[0], "-"):
            return False
        n, _, step = argument
        if (("1", "<=", step, "<=", n), True) in use.tests:
            return True
        is_positive = re.fullmatch(r"[1-9]\d*", str(step)) or ((step, "<", "1"), False) in use.tests
        # A limit that held a variable could fall as fast as n.
        moving = {*group, *rule.variables, *terms.bound(rule.body)}
        return bool(is_positive) and any(
            test[:2] in ([(n, ">"), (n, ">=")] if holds else [(n, "<"), (n, "<=")])
            and terms.is_operand(test[2:]) and not moving & set(terms.words(test[2:]))
            for test, holds in use.tests)

    def faults(self, group: list[str], measured: dict[str, int]) -> list[str]:
        """Why that argument of each function does not show that the recursion ends."""
        found, kept = [], {name: set[str]() for name in group}
        for rule in (rule for name in group for rule in self.rules[name]):
            measure = rule.patterns[measured[rule.function]]
            for use in (use for use in self.calls(rule) if use.name in group):
                argument = use.arguments[measured[use.name]] if use.arguments else ()
                if argument == measure:
                    kept[rule.function].add(use.name)
                elif not self.lowers(rule, measure, use, argument, group):
                    found.append(complaint(
                        rule.origin, f"the recursion is not seen to end: its call of {use.name} "
                        "neither keeps the argument, nor lowers it under a test against a limit"))
        try:
            graphlib.TopologicalSorter(kept).prepare()
        except graphlib.CycleError as cycle:
            found.append(complaint(self.rules[cycle.args[1][0]][0].origin,
                                   "the recursion is not seen to end: the argument stays the same "
                                   "in " + " <- ".join(cycle.args[1])))
        return found

    def check_group(self, group: list[str]) -> None:
        for rule in (rule for name in group for rule in self.rules[name]):
            if hidden := terms.bound(rule.body) & {*rule.variables, *group}:
                raise Refused(f"{rule.function} binds {min(hidden)} anew")
        kinds = [list(self.symbol(name).parameters.values()) for name in group]
        tries = [self.faults(group, dict(zip(group, choice)))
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
        for group in self.groups():
            try:
                self.check_group(group)
            except Refused as problem:
                self.problems.append(complaint(self.rules[group[0]][0].origin, problem))
        return self.problems


def hides_memory(tool: FramaC, axiom: Definition) -> bool:
    """WP passes a function only the kinds of memory that its `reads` names, so WP is asked."""
    with tempfile.NamedTemporaryFile("w", suffix=".c") as probe:
        probe.write(f'#include "{tool.root / axiom.file}"\n'
                    f"//@ lemma probe: {axiom.names[0]}: \\false;\n")
        probe.flush()
        given = tool.state(Path(probe.name), "probe")[0]["given"]
    match [each[1] for each in gallina.parse(given) if each[0] == "assert"][-2]:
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
            if name not in theory.rules and read_symbol(each).body is None]


def problems(tool: FramaC, units: list[Unit]) -> list[str]:
    definitions = ours(units)
    labelled = [each for each in definitions
                if each.kind == "axiom" and re.match(r"axiom \w+\{", each.text)]
    return list(dict.fromkeys(Theory(definitions).check())) or [
        complaint(each, "its right side reads memory that the function's `reads` does not name")
        for each in labelled if hides_memory(tool, each)]

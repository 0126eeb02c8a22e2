#!/usr/bin/env python3
"""Copies source files, with each contract turned into run-time checks. See docs/contracts.md.

usage: instrument.py ROOT OUT FILE...

Each FILE is a path from ROOT, and its copy gets the same path from OUT. Lines keep their numbers.
"""

import json
import re
import sys
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import source
from acsl import Clause, Definition, Parser, Unsupported
from source import Function
from translate import Context, Unknown, context_of, is_recursive

KINDS = {"requires": "precondition", "ensures": "postcondition"}
# The functions that run for each bit.
BIT_STEPS = re.compile(r"range_(bound_of|refill|branch|decide|descend|follow|flag)(_\w+)?"
                       r"|is_match|select_32|only_if|literal_ancestor")
MACRO = re.compile(r"^#define (\w+)\(([\w, ]+)\)(.*)", re.M)
SPECIFIERS = re.compile(r"\b(?:static|inline|[A-Z][A-Z0-9_]+)\b")


@dataclass(frozen=True)
class Check:
    clause: Clause
    place: str


@cache
def definitions_in(path: Path) -> list[tuple[int, list[Definition]]]:
    """Those of each ACSL comment, with where it starts."""
    text = path.read_text(encoding="utf-8")
    return [(found.start(), Parser(found[0][3:].removesuffix("*/")).definitions())
            for found in source.LEXEME.finditer(text) if source.DEFINITIONS.match(found[0])]


@cache
def macros_in(path: Path) -> list[Definition]:
    """Those that take arguments and are terms. In a contract their sums are ACSL's, not C's."""
    found = []
    text = path.read_text(encoding="utf-8").replace("\\\n", " ")
    for name, parameters, body in MACRO.findall(text):
        parser = Parser(body)
        with suppress(Unsupported):
            term = parser.expression()
            if not parser.peek():
                names = tuple(("", each.strip()) for each in parameters.split(","))
                found.append(Definition(name, False, (), names, term, is_macro=True))
    return found


def parameter_names(function: Function) -> list[str]:
    listed = [] if function.parameters == "void" else function.parameters.split(",")
    return [re.findall(r"\w+", each)[-1] for each in listed]


def uses(names: list[str]) -> str:
    return "".join(f"(void){name};" for name in names)


class File:
    def __init__(self, root: Path, path: Path) -> None:
        self.root, self.path = root, path
        self.seen = [each for each in source.included(path, [root / "src"])
                     if not source.is_model(each)]
        # A definition that only the prover sees here is as good as abstract.
        compiled = source.included(path, [root / "src"], for_prover=False)
        self.definitions = {each.name: each if header in compiled else replace(each, body=None)
                            for header in self.seen
                            for _, group in definitions_in(header) for each in group}
        self.definitions |= {each.name: each for header in compiled for each in macros_in(header)}

    def checks(self, function: Function) -> list[Check]:
        found = []
        for header in self.seen:
            for each in source.functions(header):
                if each.name != function.name or not each.contract:
                    continue
                if parameter_names(each) != parameter_names(function):
                    raise Unsupported("its contract has other names for the parameters")
                for clause in Parser(each.contract).clauses():
                    line = each.contract_line + each.contract.count("\n", 0, clause.offset)
                    found.append(Check(clause, f"{header.relative_to(self.root)}:{line}"))
        return found

    def definition(self, definition: Definition) -> str:
        if definition.body is None or definition.is_expanded:
            return ""
        context = context_of(definition, self.definitions)
        parameters = ", ".join(
            f"contract_integer {name}" if kind == "integer" else f"const {kind} {name}"
            for kind, name in definition.parameters)
        head = f"_{definition.name}({parameters}) {{{uses([n for _, n in definition.parameters])}"
        if not definition.is_predicate:
            try:
                value = context.term(definition.body)
            except Unknown as problem:
                raise Unsupported(f"C cannot compute {definition.name}") from problem
            inline = "inline" if is_recursive(definition) else "ALWAYS_INLINE"
            return f"static UNUSED {inline} contract_integer acsl{head} return {value};}}"
        # The symbol loop tests the core's predicates inline. Only a false one is taken apart.
        is_hot = self.path.parent.name == "core"
        inline = "ALWAYS_INLINE" if is_hot or context.is_pure(definition.body) else "inline"
        with_site = head.replace("(", "(const struct contract_site *site, ", 1)
        value = context.condition(definition.body)
        return (f"static UNUSED {inline} bool acsl{head} return {value};}}"
                f"static UNUSED SELDOM void check{with_site}(void)site;"
                f"{context.checks(definition.body)}}}")

    def guard(self, function: Function, keyword: str, context: Context) -> str:
        """Statements that check the clauses of that kind."""
        code = ""
        for check in self.checks(function):
            clause = check.clause
            checks = context.checks(clause.condition) if clause.keyword == keyword else ""
            if checks:
                words = map(json.dumps, [check.place, function.name, KINDS[keyword], clause.name,
                                         clause.condition.text])
                code += (f'{keyword.upper()}("{function.name}", "{clause.name}") '
                         f"{{SITE({', '.join(words)});{checks}}}")
        is_optional = keyword == "ensures" and code and BIT_STEPS.fullmatch(function.name)
        return f"OF_ONE_BIT {{{code}}}" if is_optional else code

    def wrapper(self, function: Function) -> str:
        """A function of that name, which calls the renamed body between its checks."""
        names = parameter_names(function)
        parameters = " ".join(function.parameters.split())
        kind = SPECIFIERS.sub("", function.head).strip()
        context = Context(self.definitions, {})
        before, after = (self.guard(function, keyword, context) for keyword in KINDS)
        if not before + after:
            return ""
        saved = "".join(f"const contract_integer {name} = {value};(void){name};"
                        for value, name in context.saved.items())
        call = f"{function.name}_body({', '.join(names)});"
        rest = f"{kind} returned = {call}{after}return returned;"
        rest = call + after if kind == "void" else rest
        return f"{function.head} {function.name}({parameters}) {{{before}{saved}{rest}}}"

    def instrumented(self) -> str:
        text = self.path.read_text(encoding="utf-8")
        insertions = [(end, "".join(map(self.definition, group)))
                      for end, group in definitions_in(self.path)]
        for function in source.functions(self.path):
            try:
                wrapper = self.wrapper(function) if function.body and self.checks(function) else ""
            except Unsupported as problem:
                raise Unsupported(f"{function.name}: {problem}") from problem
            if wrapper:
                insertions += [(function.start, "" if function.is_static else "static "),
                               (function.name_end, "_body"), (function.end, wrapper)]
        for offset, more in sorted(insertions, key=lambda each: each[0], reverse=True):
            text = text[:offset] + more + text[offset:]
        if not insertions:
            return text
        return f'#include "contract/check.h"\n#line 1 "{self.path.relative_to(self.root)}"\n{text}'


def instrument(root: Path, out: Path, names: list[str]) -> None:
    for name in names:
        try:
            text = File(root, root / name).instrumented()
        except Unsupported as problem:
            raise Unsupported(f"{name}: {problem}") from problem
        target = out / name
        target.parent.mkdir(parents=True, exist_ok=True)
        if not target.exists() or target.read_text(encoding="utf-8") != text:
            target.write_text(text, encoding="utf-8")


def main() -> int:
    if len(sys.argv) < 4:
        print(__doc__, file=sys.stderr)
        return 2
    try:
        instrument(Path(sys.argv[1]).resolve(), Path(sys.argv[2]), sys.argv[3:])
    except (Unsupported, OSError) as problem:
        print(f"instrument.py: {problem}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())

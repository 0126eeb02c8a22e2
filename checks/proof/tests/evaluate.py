"""Runs the ACSL of src/definition/ as it is written, by turning each equation into Python.

It is slow, and its recursion is as deep as the stream has bits: use it on hundreds of bytes.
"""

import re
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import acsl
import source
from acsl import Node, Unsupported

Scope = dict[str, str]  # The Python for each variable.

PYTHON = {"&&": "({} and {})", "||": "({} or {})", "unary!": "(not {})", "unary-": "(-{})",
          "?": "({1} if {0} else {2})", "/": "quotient({}, {})", "%": "remainder({}, {})",
          "==>": "(not {} or {})", "<==>": "({} == {})"}
AS_IN_PYTHON = ["+", "-", "*", "&", "^", "<<", ">>", *acsl.COMPARISONS]


def quotient(a: int, b: int) -> int:
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)


class Made:
    """A value of an abstract type. Equal ones are made once, so they compare by identity."""

    def __init__(self, maker: str, *members: Any) -> None:
        self.maker, self.members = maker, members


def python(node: Node, scope: Scope) -> str:
    if node.kind == "let":  # By substitution, since a value that is not used may have no meaning.
        return python(node.parts[1], scope | {node.word: python(node.parts[0], scope)})
    parts = [python(part, scope) for part in node.parts]
    if node.kind == "number":
        return node.word
    if node.kind in ("name", "call"):
        return scope.get(node.word) or node.word.lstrip("\\") + f"({', '.join(parts)})"
    if node.kind == "cast" and node.word.startswith("uint"):
        return f"({parts[0]} % {2 ** int(node.word[4:-2])})"
    if node.kind in PYTHON:
        return PYTHON[node.kind].format(*parts)
    if node.kind in AS_IN_PYTHON:
        return f"({parts[0]} {node.kind} {parts[1]})"
    raise Unsupported(f"`{node.text}` cannot be run")


def equations(node: Node) -> list[Node]:
    if node.kind in ("forall", "&&"):
        return [each for part in node.parts for each in equations(part)]
    return [node]


def statement(left: Node, right: Node) -> str:
    """It returns the right side, if the arguments match the left."""
    scope: Scope = {}
    test = "True"
    for at, pattern in enumerate(left.parts):
        if pattern.word[0].isupper():  # A constructor.
            test = f"given[{at}].maker == {pattern.word!r}"
            scope |= {member.word: f"given[{at}].members[{place}]"
                      for place, member in enumerate(pattern.parts)}
        else:
            scope[pattern.word] = f"given[{at}]"
    return f"    if {test}: return {python(right, scope)}\n"


class Reader(acsl.Parser):
    token = re.compile(acsl.TOKEN.pattern.replace("|->|", "|->|<<|>>|"))
    levels = [*acsl.LEVELS[:4], ["^"], *acsl.LEVELS[4:6], ["<<", ">>"], *acsl.LEVELS[6:]]

    def head(self) -> Node:
        name, parameters = self.take(), []
        if self.accept("("):
            while not self.accept(")"):
                parameters.append(Node("name", word=self.until(",", ")")[-1]))
                self.accept(",")
        return Node("call", tuple(parameters), name)

    def read(self, bodies: dict[str, str]) -> None:
        """A predicate that quantifies is passed over."""
        while self.peek():
            word = self.take()
            if word == "logic":
                _, left = self.take(), self.head()
                bodies[left.word] = statement(left, self.expression()) if self.accept("=") else ""
            elif word == "predicate":
                with suppress(Unsupported):
                    left, _ = self.head(), self.take("=")
                    bodies[left.word] = statement(left, self.expression())
            elif word == "axiom":
                _, _ = self.take(), self.take(":")
                for left, right in (each.parts for each in equations(self.expression())):
                    bodies[left.word] += statement(left, right)


class Definition:
    def __init__(self, root: Path) -> None:
        bodies: dict[str, str] = {}
        for path in sorted(root.glob("src/definition/*.h")):
            for found in source.LEXEME.finditer(path.read_text(encoding="utf-8")):
                if found[0].startswith("/*@"):
                    Reader(re.sub(r"'(\w)'", lambda letter: str(ord(letter[1])),
                                  found[0][3:-2])).read(bodies)
        constants = [("VLZ_UNKNOWN", 2**64 - 1)]
        for path in (root / "src/vlz/status.h", root / "src/vlz/types.h"):
            constants += re.findall(r"(VLZ_\w+) = (\d+)", path.read_text(encoding="utf-8"))
        bodies |= {name: f"    return {value}\n" for name, value in constants}
        self.code = compile("".join(
            f"@cache\ndef {name}(*given):\n"
            + (f"{body}    raise LookupError('{name} has no equation for this')\n" if body
               else f"    return Made({name!r}, *given)\n")
            for name, body in bodies.items()), "src/definition", "exec")

    def of(self, **payload: Any) -> dict[str, Any]:
        """Its functions by name, given a value or a function for each name of payload.h."""
        functions: dict[str, Any] = {"cache": cache, "Made": Made, "quotient": quotient,
                                     "remainder": lambda a, b: a - quotient(a, b) * b}
        exec(self.code, functions)
        for name, value in payload.items():
            functions[name] = value if callable(value) else lambda value=value: value
        return functions

"""Runs the ACSL of src/definition/ as it is written, by turning each equation into Python.

It is slow, and its recursion is as deep as the stream has bits: use it on hundreds of bytes.
"""

import re
from collections import defaultdict
from dataclasses import dataclass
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


def parameters(count: int) -> str:
    return "".join(f"given{at}, " for at in range(count))


def returning(name: str, node: Node, scope: Scope, indent: str) -> str:
    """A function's tail call of itself becomes a turn of its loop, which spares the cache."""
    if node.kind == "?":
        test, chosen, other = node.parts
        return (f"{indent}if {python(test, scope)}:\n"
                + returning(name, chosen, scope, indent + " ")
                + returning(name, other, scope, indent))
    if node.kind == "call" and node.word == name:
        arguments = "".join(f"{python(part, scope)}, " for part in node.parts)
        return f"{indent}{parameters(len(node.parts))} = {arguments}; continue\n"
    return f"{indent}return {python(node, scope)}\n"


def statement(left: Node, right: Node) -> str:
    """It returns the right side, if the arguments match the left."""
    scope: Scope = {}
    test = "True"
    for at, pattern in enumerate(left.parts):
        if pattern.word[0].isupper():  # A constructor.
            test = f"given{at}.maker == {pattern.word!r}"
            scope |= {member.word: f"given{at}.members[{place}]"
                      for place, member in enumerate(pattern.parts)}
        else:
            scope[pattern.word] = f"given{at}"
    return f"  if {test}:\n" + returning(left.word, right, scope, "   ")


@dataclass
class Function:
    arity: int = 0
    is_abstract: bool = False  # Its result's type is.
    statements: str = ""

    def text(self, name: str) -> str:
        given = parameters(self.arity)
        last = (f"return Made({name!r}, {given})" if self.is_abstract and not self.statements
                else f"raise LookupError('{name} has no equation for this')")
        return f"@cache\ndef {name}({given}):\n while True:\n{self.statements}  {last}\n"


class Reader(acsl.Parser):
    token = re.compile(acsl.TOKEN.pattern.replace("|->|", "|->|<<|>>|"))
    levels = [*acsl.LEVELS[:4], ["^"], *acsl.LEVELS[4:6], ["<<", ">>"], *acsl.LEVELS[6:]]

    def head(self) -> Node:
        name, names = self.take(), []
        if self.accept("("):
            while not self.accept(")"):
                names.append(Node("name", word=self.until(",", ")")[-1]))
                self.accept(",")
        return Node("call", tuple(names), name)

    def read(self, functions: defaultdict[str, Function]) -> None:
        """Predicates are passed over: no function uses one."""
        while self.peek():
            word = self.take()
            if word == "logic":
                result, left = self.take(), self.head()
                function = functions[left.word]
                function.arity = len(left.parts)
                function.is_abstract = result not in ("integer", "boolean")
                if self.accept("="):
                    function.statements = statement(left, self.expression())
            elif word == "axiom":
                _, _ = self.take(), self.take(":")
                for left, right in (each.parts for each in equations(self.expression())):
                    functions[left.word].statements += statement(left, right)


class Definition:
    def __init__(self, root: Path) -> None:
        functions = defaultdict[str, Function](Function)
        for path in sorted(root.glob("src/definition/*.h")):
            for found in source.LEXEME.finditer(path.read_text(encoding="utf-8")):
                if found[0].startswith("/*@"):
                    Reader(re.sub(r"'(\w)'", lambda letter: str(ord(letter[1])),
                                  found[0][3:-2])).read(functions)
        constants = [("VLZ_UNKNOWN", 2**64 - 1), ("true", True), ("false", False)]
        for path in (root / "src/vlz/status.h", root / "src/vlz/types.h"):
            constants += re.findall(r"(VLZ_\w+) = (\d+)", path.read_text(encoding="utf-8"))
        for name, value in constants:
            functions[name].statements = f"  return {value}\n"
        self.code = compile("".join(each.text(name) for name, each in functions.items()),
                            "src/definition", "exec")

    def of(self, **undefined: Any) -> dict[str, Any]:
        """Its functions by name, given a value or a function for each undefined one in use."""
        functions: dict[str, Any] = {"cache": cache, "Made": Made, "quotient": quotient,
                                     "remainder": lambda a, b: a - quotient(a, b) * b}
        exec(self.code, functions)
        for name, value in undefined.items():
            functions[name] = value if callable(value) else lambda value=value: value
        return functions

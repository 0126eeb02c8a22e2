"""Parses the part of ACSL that our contracts and definitions use. Anything else is an error."""

import re
from dataclasses import dataclass, field

TOKEN = re.compile(r"\s+|//.*|(\\?[A-Za-z_]\w*|\d\w*|<==>|==>|->|\.\.|[<>=!]=|&&|\|\||\S)")
# From the loosest to the tightest.
LEVELS = [["<==>"], ["==>"], ["||"], ["&&"], ["&"], ["==", "!=", "<", "<=", ">", ">="], ["+", "-"],
          ["*", "/", "%"]]
COMPARISONS = LEVELS[5]
CASTS = re.compile(r"u?int\d+_t|size_t")


class Unsupported(Exception):
    pass


@dataclass(frozen=True)
class Node:
    """`kind` is an operator, or name, number, call, member, index, cast, range, forall or let."""

    kind: str
    parts: tuple["Node", ...] = ()
    word: str = ""  # A name, a number, a member with its operator, or a type.
    labels: tuple[str, ...] = ()  # Of a call; the type of what a forall binds.
    text: str = field(default="", compare=False)


@dataclass(frozen=True)
class Clause:
    keyword: str  # requires or ensures
    name: str
    condition: Node
    offset: int


@dataclass(frozen=True)
class Definition:
    name: str
    is_predicate: bool
    labels: tuple[str, ...]
    parameters: tuple[tuple[str, str], ...]  # Each a type and a name.
    body: Node | None  # None if it is abstract.
    is_macro: bool = False

    @property
    def is_expanded(self) -> bool:
        """A macro, or a definition that speaks of two states, is written out where it is used."""
        return self.body is not None and (self.is_macro or len(self.labels) > 1)


class Parser:
    token, levels = TOKEN, LEVELS

    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens = [found for found in self.token.finditer(text) if found[1]]
        self.at = 0

    def peek(self, ahead: int = 0) -> str:
        return self.tokens[self.at + ahead][1] if self.at + ahead < len(self.tokens) else ""

    def take(self, expected: str = "") -> str:
        word = self.peek()
        if not word or expected not in ("", word):
            raise Unsupported(f"expected `{expected or 'more'}`, and found `{word}`")
        self.at += 1
        return word

    def accept(self, word: str) -> bool:
        return self.peek() == word and bool(self.take())

    def until(self, *ends: str) -> list[str]:
        """The words before the first of those that is in no bracket."""
        words, depth = [], 0
        while depth > 0 or self.peek() not in ends:
            words.append(self.take())
            depth += (words[-1] in "([{") - (words[-1] in ")]}")
        return words

    def node(self, start: int, kind: str, *parts: Node, word: str = "",
             labels: tuple[str, ...] = ()) -> Node:
        text = self.text[self.tokens[start].start():self.tokens[self.at - 1].end()]
        return Node(kind, parts, word, labels, " ".join(re.sub("//.*", "", text).split()))

    def labels(self) -> tuple[str, ...]:
        if not self.accept("{"):
            return ()
        return tuple(word for word in [*self.until("}"), self.take()][:-1] if word != ",")

    def expression(self) -> Node:
        start = self.at
        first = self.binary(0)
        if self.accept(".."):
            return self.node(start, "range", first, self.binary(0))
        if not self.accept("?"):
            return first
        chosen = self.expression()
        self.take(":")
        return self.node(start, "?", first, chosen, self.expression())

    def binary(self, level: int) -> Node:
        if level == len(self.levels):
            return self.unary()
        start = previous = self.at
        left = last = self.binary(level + 1)
        while self.peek() in self.levels[level]:
            operator = self.take()
            here = self.at
            right = self.binary(level if operator == "==>" else level + 1)
            if operator in COMPARISONS and last is not left:  # a < b < c
                left = self.node(start, "&&", left, self.node(previous, operator, last, right))
            else:
                left = self.node(start, operator, left, right)
            last, previous = right, here
        return left

    def unary(self) -> Node:
        start = self.at
        if self.peek() in ("!", "-", "*", "&"):
            return self.node(start, "unary" + self.take(), self.unary())
        if self.peek() == "(" and CASTS.fullmatch(self.peek(1)):
            _, kind, _ = self.take(), self.take(), self.take(")")
            return self.node(start, "cast", self.unary(), word=kind)
        if self.accept("\\forall"):
            *bound, name = self.until(";")
            self.take()
            return self.node(start, "forall", self.expression(), word=name, labels=tuple(bound))
        if self.accept("\\let"):
            name, _, value, _ = self.take(), self.take("="), self.expression(), self.take(";")
            return self.node(start, "let", value, self.expression(), word=name)
        value = self.primary()
        while self.peek() in (".", "->", "["):
            operator = self.take()
            if operator == "[":
                index, _ = self.expression(), self.take("]")
                value = self.node(start, "index", value, index)
            else:
                value = self.node(start, "member", value, word=operator + self.take())
        return value

    def primary(self) -> Node:
        start = self.at
        word = self.take()
        if word == "(":
            inner, _ = self.expression(), self.take(")")
            return inner
        if word[0].isdigit():
            return self.node(start, "number", word=word)
        if not re.fullmatch(r"\\?\w+", word):
            raise Unsupported(f"`{word}` cannot start a term")
        labels = self.labels()
        if not self.accept("("):
            return self.node(start, "name", word=word)
        arguments = [self.expression()]
        while self.accept(","):
            arguments.append(self.expression())
        self.take(")")
        return self.node(start, "call", *arguments, word=word, labels=labels)

    def skip_clause(self) -> None:
        """Up to the semicolon that ends it. Each binder outside brackets has one of its own."""
        while {"\\forall", "\\exists", "\\let"} & set(self.outer_words()):
            self.take(";")

    def outer_words(self) -> list[str]:
        """Takes the words before the next semicolon, and gives those in no bracket."""
        outer, depth = [], 0
        for word in self.until(";"):
            depth += (word in "([{") - (word in ")]}")
            outer += [word] if depth == 0 else []
        return outer

    def clauses(self) -> list[Clause]:
        found = []
        while self.peek():
            offset = self.tokens[self.at].start()
            keyword = self.take()
            if keyword == "admit":  # What the proof takes on trust is checked like the rest.
                keyword = self.take()
            if self.peek() == "model":  # For the prover alone.
                self.skip_clause()
            elif keyword in ("requires", "ensures"):
                name, _ = self.take(), self.take(":")
                found.append(Clause(keyword, name, self.expression(), offset))
            elif keyword in ("assigns", "terminates"):
                self.until(";")
            else:
                raise Unsupported(f"`{keyword}` starts no clause that can be checked")
            self.take(";")
        return found

    def definition(self) -> Definition:
        is_predicate = self.take() == "predicate"
        while self.peek(1) not in ("(", "{"):  # The result's type.
            self.take()
        name, labels, _ = self.take(), self.labels(), self.take("(")
        parameters = []
        while not self.accept(")"):
            *kind, parameter = self.until(",", ")")
            parameters.append((" ".join(kind), parameter))
            self.accept(",")
        body = self.expression() if self.accept("=") else None
        self.take(";")
        return Definition(name, is_predicate, labels, tuple(parameters), body)

    def definitions(self) -> list[Definition]:
        found = []
        while self.peek():
            if self.peek() in ("predicate", "logic"):
                found.append(self.definition())
            elif self.accept("ghost"):
                found += [Definition(name, False, (), (), None)
                          for name in self.until(";")[1:] if name != ","]
                self.take()
            elif self.accept("axiomatic"):
                self.take()
                self.take("{")
            elif not self.accept("}"):
                raise Unsupported(f"`{self.peek()}` starts no definition that can be checked")
        return found

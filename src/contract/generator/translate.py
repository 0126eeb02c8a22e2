"""Turns an ACSL condition into C that evaluates all of it that C can, in constant time.

What C cannot evaluate counts as true, or as false under a negation. So the C is false only where
the condition is. src/contract/check.h defines the words that the C uses.
"""

import json
import re
from collections.abc import Callable
from dataclasses import dataclass, replace

from acsl import COMPARISONS, Definition, Node, Unsupported

ARITHMETIC = {"+": "ADD", "-": "SUB", "*": "MUL", "/": "DIV", "%": "MOD", "&": "AND"}
MEMORY = ("\\valid", "\\valid_read")
# No C can ask these.
UNKNOWABLE = ("\\initialized", "\\object_pointer", "\\base_addr")
# The symbol loop would test two probabilities many times a bit. It tests each one that it uses.
UNSAMPLED = ("probs_sane",)


class Unknown(Exception):
    """C cannot compute this term."""


def both(a: str, b: str, operator: str = "&&") -> str:
    return "0" if "0" in (a, b) else b if a == "1" else a if b == "1" else f"({a} {operator} {b})"


def either(a: str, b: str, operator: str = "||") -> str:
    return "1" if "1" in (a, b) else b if a == "0" else a if b == "0" else f"({a} {operator} {b})"


def negation(a: str) -> str:
    return {"0": "1", "1": "0"}.get(a, f"(!{a})")


def any_part(node: Node, test: Callable[[Node], bool]) -> bool:
    return test(node) or any(any_part(part, test) for part in node.parts)


def reads_memory(node: Node) -> bool:
    return any_part(node, lambda each: each.kind in ("index", "unary*", "call")
                    or each.word.startswith("->"))


def is_recursive(definition: Definition) -> bool:
    return bool(definition.body and any_part(definition.body,
                                             lambda each: each.word == definition.name))


def substituted(node: Node, values: dict[str, Node], labels: dict[str, str]) -> Node:
    if node.kind == "name" and node.word in values:
        return values[node.word]
    if node.kind == "name" and node.word in labels:
        return replace(node, word=labels[node.word])
    if node.kind in ("forall", "let") and any(
            any_part(value, lambda each: each == Node("name", word=node.word))
            for value in values.values()) | (node.word in values):
        raise Unsupported(f"`{node.word}` is bound twice")
    return replace(node, parts=tuple(substituted(part, values, labels) for part in node.parts),
                   labels=tuple(labels.get(label, label) for label in node.labels))


def at_label(node: Node, label: str) -> Node:
    return Node("call", (node, Node("name", word=label)), "\\at", text=node.text)


@dataclass(frozen=True)
class Context:
    """Translates a clause or a definition. `saved` gathers what must be evaluated on entry."""

    definitions: dict[str, Definition]
    saved: dict[str, str]
    integers: frozenset[str] = frozenset()  # The names that are of ACSL's own integer type.
    label: str = "Post"
    is_sampled: bool = True

    def saved_as(self, node: Node, value: Callable[["Context"], str]) -> str:
        """The name of a value that was computed on entry, where no pointer on its way was NULL."""
        if any_part(node, lambda each: each.kind == "sample" or each.word == "\\result"):
            raise Unknown
        now = replace(self, label="Post")
        roots: dict[str, None] = {}

        def note_root(each: Node) -> bool:
            pointers = each.parts[:1] if each.kind in ("index", "unary*") or \
                each.word.startswith("->") else ()
            if definition := self.definitions.get(each.word):
                pointers = tuple(part for (kind, _), part in zip(definition.parameters, each.parts)
                                 if "*" in kind)
            roots.update({part.word: None for part in pointers if part.kind == "name"})
            return False

        any_part(node, note_root)
        code = value(now)
        for root in roots:
            code = f"{root} != NULL ? {code} : INTEGER(0)"
        return self.saved.setdefault(code, f"on_entry_{len(self.saved)}")

    def unwrapped(self, node: Node) -> tuple["Context", Node] | None:
        """The same node with one binder, label or two-state definition less."""
        if node.kind == "let":
            return self, substituted(node.parts[1], {node.word: self.pinned(node.parts[0])}, {})
        if node.kind == "sample":
            return self, node.parts[0]
        if node.kind != "call":
            return None
        if node.word == "\\old":
            return replace(self, label="Pre"), node.parts[0]
        if node.word == "\\at":
            return self.at(node.parts[1].word), node.parts[0]
        definition = self.definitions.get(node.word)
        if definition and definition.is_expanded:
            return self, self.expanded(node)
        return None

    def at(self, label: str) -> "Context":
        if label not in ("Pre", "Post"):
            raise Unsupported(f"the label {label} is neither Pre nor Post")
        return replace(self, label=label)

    def pinned(self, node: Node) -> Node:
        is_place = node.kind == "unary&" or not reads_memory(node)
        return node if is_place else at_label(node, self.label)

    def expanded(self, call: Node) -> Node:
        definition = self.definitions[call.word]
        assert definition.body
        values = {name: self.pinned(value)
                  for (_, name), value in zip(definition.parameters, call.parts, strict=True)}
        labels = dict(zip(definition.labels, call.labels))
        return substituted(definition.body, values, labels)

    def place(self, node: Node) -> str:
        """A term with its own C type."""
        if inner := self.unwrapped(node):
            if inner[0].label == "Pre" and reads_memory(node):
                raise Unknown
            return inner[0].place(inner[1])
        if node.kind == "name" and node.word not in self.integers:
            if node.word in self.definitions:  # A ghost variable.
                raise Unknown
            return {"\\result": "returned", "\\null": "NULL"}.get(node.word, node.word)
        if node.kind == "member":
            return self.place(node.parts[0]) + node.word
        if node.kind == "index":
            return f"{self.place(node.parts[0])}[INDEX({self.term(node.parts[1])})]"
        if node.kind in ("unary*", "unary&"):
            return f"({node.kind[-1]}{self.place(node.parts[0])})"
        if node.word in UNKNOWABLE:
            raise Unknown
        raise Unsupported(f"`{node.text}` is no variable or part of one")

    def call(self, node: Node, prefix: str = "acsl", *first: str) -> str:
        definition = self.definitions.get(node.word)
        if definition is None and node.word not in UNKNOWABLE:
            raise Unsupported(f"`{node.word}` is unknown")
        if definition is None or definition.body is None:
            raise Unknown
        arguments = (self.term(value) if kind == "integer" else self.place(value)
                     for (kind, _), value in zip(definition.parameters, node.parts, strict=True))
        return f"{prefix}_{node.word}({', '.join([*first, *arguments])})"

    def is_old(self, node: Node) -> bool:
        """Whether this read or call is of the state on entry."""
        if node.kind == "call":
            definition = self.definitions.get(node.word)
            return bool(definition) and (self.at(*node.labels) if node.labels else self).label == \
                "Pre" and any("*" in kind for kind, _ in self.definitions[node.word].parameters)
        return self.label == "Pre" and reads_memory(node)

    def term(self, node: Node) -> str:
        """A term as an integer of any size. A pointer counts as its address."""
        if inner := self.unwrapped(node):
            return inner[0].term(inner[1])
        if node.kind == "number":
            return f"INTEGER({node.word}U)"
        if node.kind in ARITHMETIC:
            # NUMBER refuses a pointer, whose sums C would scale.
            a, b = (re.sub("^INTEGER", "NUMBER", self.term(part)) for part in node.parts)
            return f"{ARITHMETIC[node.kind]}({a}, {b})"
        if node.kind == "unary-":
            return f"SUB(INTEGER(0), {self.term(node.parts[0])})"
        if node.kind == "cast":
            return f"INTEGER(({node.word})LOW({self.term(node.parts[0])}))"
        if node.kind == "?":
            yes, no = map(self.term, node.parts[1:])
            return f"({self.exactly(node.parts[0])} ? {yes} : {no})"
        if node.word in ("\\min", "\\max"):
            return f"contract_{node.word[1:]}({', '.join(map(self.term, node.parts))})"
        if node.kind == "name" and node.word in self.integers:
            return node.word
        if self.is_old(node):
            return self.saved_as(node, lambda now: now.term(replace(node, labels=())))
        return self.call(node) if node.kind == "call" else f"INTEGER({self.place(node)})"

    def exactly(self, node: Node) -> str:
        code = self.condition(node, True)
        if code != self.condition(node, False):
            raise Unknown
        return code

    def span(self, node: Node) -> tuple[str, str, str]:
        """A set of places, as a pointer and the first and last index."""
        if node.kind == "unary&" and node.parts[0].kind == "index":
            node = Node("+", node.parts[0].parts)
        if node.kind != "+":
            return self.place(node), "INTEGER(0)", "INTEGER(0)"
        pointer, offset = node.parts
        first, last = offset.parts if offset.kind == "range" else (offset, offset)
        return self.place(pointer), self.term(first), self.term(last)

    def samples(self, node: Node) -> list[Node]:
        """A statement about each integer of a range, for the first and for the last."""
        guard = node.parts[0].parts[0] if node.parts[0].kind == "==>" else node
        while guard.kind == "&&" and guard.parts[0].kind == "&&":
            guard = guard.parts[0]
        bound, one = Node("name", word=node.word), Node("number", word="1")
        if node.labels != ("integer",):
            raise Unknown
        if guard.kind != "&&" or any(part.kind not in ("<", "<=") for part in guard.parts) or \
                (guard.parts[0].parts[1], guard.parts[1].parts[0]) != (bound, bound):
            raise Unsupported(f"`{node.text}` does not start with a range, such as a <= i < b ==>")
        lower, upper = guard.parts
        ends = [Node("+", (lower.parts[0], one)) if lower.kind == "<" else lower.parts[0],
                Node("-", (upper.parts[1], one)) if upper.kind == "<" else upper.parts[1]]
        values = [Node("sample", (at_label(end, self.label),), text=node.word) for end in ends]
        return [substituted(node.parts[0], {node.word: value}, {}) for value in values]

    def is_pure(self, node: Node) -> bool:
        """Whether it cannot fault, and so can be evaluated where it is not asked for."""
        def is_impure(each: Node) -> bool:
            definition = self.definitions.get(each.word)
            if each.kind in ("/", "%"):  # By what may be 0.
                return not re.fullmatch(r"[A-Z0-9]\w*", each.parts[1].word)
            if each.kind != "call":
                return each.kind in ("index", "unary*") or each.word.startswith("->")
            if definition is None or definition.body is None:
                return each.word not in ("\\min", "\\max", "\\old", "\\at")
            return not self.is_pure(definition.body) if not is_recursive(definition) else True

        return not any_part(node, is_impure)

    def condition(self, node: Node, positive: bool = True) -> str:
        try:
            return self.strictly(node, positive)
        except Unknown:
            return str(int(positive))

    def strictly(self, node: Node, positive: bool) -> str:
        if inner := self.unwrapped(node):
            return inner[0].condition(inner[1], positive)
        # A decoded bit is nearly random, so a test of values alone should not branch on one.
        conjoin, disjoin = ("&", "|") if self.is_pure(node) else ("&&", "||")
        if node.kind in ("&&", "||"):
            a, b = (self.condition(part, positive) for part in node.parts)
            return both(a, b, conjoin) if node.kind == "&&" else either(a, b, disjoin)
        if node.kind == "unary!":
            return negation(self.condition(node.parts[0], not positive))
        if node.kind == "==>":
            return either(negation(self.condition(node.parts[0], not positive)),
                          self.condition(node.parts[1], positive), disjoin)
        if node.kind == "<==>":
            return both(self.condition(Node("==>", node.parts), positive),
                        self.condition(Node("==>", node.parts[::-1]), positive), conjoin)
        if node.kind == "?":
            yes, no = (self.condition(part, positive) for part in node.parts[1:])
            if yes == no:
                return yes
            test = self.exactly(node.parts[0])
            return either(both(test, yes, conjoin), both(negation(test), no, conjoin), disjoin)
        if node.kind in COMPARISONS:
            a, b = map(self.term, node.parts)
            return f"COMPARE({a}, {node.kind}, {b})"
        if node.word == "\\separated":
            spans = [", ".join(self.span(part)) for part in node.parts]
            return "(" + " && ".join(f"APART({one}, {other})" for at, one in enumerate(spans)
                                     for other in spans[:at]) + ")"
        if node.kind == "call" and node.word in self.definitions:
            return self.predicate(node, positive)
        if node.kind == "forall" and positive and self.is_sampled:
            return both(*map(self.condition, self.samples(node)))
        if node.word in MEMORY and positive:
            return f"REACHABLE({', '.join(self.span(node.parts[0]))})"
        if node.kind == "forall" or node.word in MEMORY:
            raise Unknown
        return f"COMPARE({self.term(node)}, !=, INTEGER(0))"

    def predicate(self, node: Node, positive: bool) -> str:
        definition = self.definitions[node.word]
        if definition.body is None:
            raise Unknown
        own = context_of(definition, self.definitions)
        generous = own.condition(definition.body, True)
        if generous == "1" and positive:
            return generous
        if not positive and generous != own.condition(definition.body, False):
            return self.condition(self.expanded(node), False) if not self.is_old(node) else "0"
        if self.is_old(node):
            name = self.saved_as(node, lambda now: f"INTEGER({now.call(node)})")
            return f"COMPARE({name}, !=, INTEGER(0))"
        return self.call(node)

    def values(self, node: Node) -> str:
        """Statements that print what a term or a condition reads, as far as it is evaluated."""
        if node.kind == "sample":
            return self.show(node, self.term(node))
        if inner := self.unwrapped(node):
            return inner[0].values(inner[1])
        try:
            if node.kind in ("&&", "||", "==>", "?"):
                first, *others = map(self.values, node.parts)
                test = self.condition(node.parts[0], node.kind in ("&&", "||"))
                yes, no = ("", *others) if node.kind == "||" else (*others, "")[:2]
                return f"{first}if ({test}) {{{yes}}} else {{{no}}}"
            definition = self.definitions.get(node.word)
            is_read = node.kind in ("name", "member", "index", "unary*")
            if node.kind == "forall" or node.word in UNKNOWABLE or node.word == "\\null" or \
                    re.fullmatch("[A-Z][A-Z0-9_]*", node.word):
                return ""
            if node.kind == "unary&":
                return ""
            if definition:
                value = self.condition(node) if definition.is_predicate else ""
                shown = f"INTEGER({value})" if value else self.term(node)
                return self.show(node, shown) + "".join(
                    self.values(part) for (kind, _), part in zip(definition.parameters, node.parts)
                    if kind == "integer")
            if is_read:
                index = self.values(node.parts[1]) if node.kind == "index" else ""
                return index + self.show(node, self.term(node))
            return "".join(map(self.values, node.parts))
        except Unknown:
            return ""

    def show(self, node: Node, value: str) -> str:
        is_old = value.startswith("on_entry_") and not node.labels
        text = f"\\old({node.text})" if is_old else node.text
        return f"vlz_contract_show({json.dumps(text)}, {value});"

    def checks(self, node: Node) -> str:
        """Statements that report `site` and abort unless a condition holds. Each part has its own
        test, which keeps alive no values but its own."""
        if inner := self.unwrapped(node):
            return inner[0].checks(inner[1])
        value = self.condition(node)
        if value == "1":
            return ""
        if node.kind in ("&&", "forall"):
            parts = node.parts if node.kind == "&&" else self.samples(node)
            return "".join(map(self.checks, parts))
        if node.word in self.definitions and not self.is_old(node):
            return (f"if (BROKEN({value})) {{{self.call(node, 'check', 'site')};"
                    "vlz_contract_abort();}")
        if node.kind in ("||", "==>", "?") and any(any_part(part, self.is_invariant)
                                                   for part in node.parts[1:]):
            first, *others = node.parts
            yes, no = [*map(self.checks, others), ""][:2]
            test = negation(self.condition(first)) if node.kind == "||" else \
                self.condition(first, False)
            if node.kind != "?" or test == self.condition(first):
                return f"if ({test}) {{{yes}}} else {{{no}}}"
        return (f"if (BROKEN({value})) {{vlz_contract_begin(site, {json.dumps(node.text)});"
                f"{self.values(node)}vlz_contract_abort();}}")

    def is_invariant(self, node: Node) -> bool:
        definition = self.definitions.get(node.word)
        return bool(definition and definition.is_predicate and not self.is_pure(node))


def context_of(definition: Definition, definitions: dict[str, Definition]) -> Context:
    integers = frozenset(name for kind, name in definition.parameters if kind == "integer")
    return Context(definitions, {}, integers, is_sampled=definition.name not in UNSAMPLED)

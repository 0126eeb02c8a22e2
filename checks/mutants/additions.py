"""The statements that can be added to a function. The compiler later weeds out the senseless."""

import re
from collections import defaultdict
from collections.abc import Iterator

import neighbours  # noqa: F401
from trusted.source import Function

FORMS = ["repeat", "increment", "zeroing", "early return"]

# A statement or declaration that starts a line, and has no other statement in it.
SIMPLE = re.compile(r"^ +(?!(?:if|else|for|while|do|switch|case|default)\b|[A-Z_]+$)"
                    r"([\w*(](?:[^;{}]|\{[^;]*?\})*;)", re.M)
JUMP = re.compile(r"(?:return|break|continue|goto)\b")
DECLARATION = re.compile(r"(?:\w+ )+\**(?:const )?\w+(?:\[.*?\])?(?: =|;)")
POINTER = re.compile(r"\b(const )?(?:struct )?(\w+) \*(?:const |restrict )?(\w+)")
VARIABLE = re.compile(r"(?:^|[(,]) *(?!const |return )(?:struct |enum )?\w+ \**(\w+)(?= =|[,;)])",
                      re.M)

Edit = tuple[int, int, str]  # The offsets of a piece of text, and what replaces it.
Members = dict[str, set[str]]


def whole_text(function: Function) -> str:
    return f"({function.parameters})\n{function.body}"


def members_by_type(functions: list[Function]) -> Members:
    """For each struct, the members that any of the functions reaches through a pointer to it."""
    members: Members = defaultdict(set)
    for text in map(whole_text, functions):
        for _, struct, name in POINTER.findall(text):
            members[struct].update(re.findall(rf"\b{name}->(\w+(?:\.\w+)*)", text))
    return members


def places(text: str, end: int, members: Members) -> list[str]:
    """What the code at that offset could store to: a variable, or a member that it may not name."""
    found = set()
    for name in VARIABLE.findall(text[:end]):
        found |= {name, *re.findall(rf"(?<![\w.>]){name}(?:\.\w+)+", text)}
    for const, struct, name in POINTER.findall(text[:end]):
        if not const:
            found |= {f"{name}->{member}" for member in members.get(struct, ())}
    return sorted(found)


def added_statements(function: Function, members: Members) -> Iterator[tuple[str, Edit]]:
    """Each with its form. It goes after a statement, or before a jump, and on the same line."""
    body, text = function.body or "", whole_text(function)
    results = re.findall(r"\breturn\b[^;]*;", body)[-1:]
    exits = ["return;"] if function.head.endswith("void") else [*results, "return 0;"]
    for found in SIMPLE.finditer(body):
        before = body[:found.start()].rstrip()
        is_guarded = before.endswith((")", "else"))
        is_jump = JUMP.match(found[1])
        if not (is_guarded or before.endswith((";", "{", "}", ":"))):
            continue
        added = []
        for place in places(text, len(text) - len(body) + found.end(), members):
            added += [("increment", f"{place}++;"), ("zeroing", f"{place} = 0;")]
        if not is_jump:
            added += [("early return", each) for each in dict.fromkeys(exits)]
            added += [("repeat", found[1])] * (not DECLARATION.match(found[1]))
        for form, statement in added:
            statement = " ".join(statement.split())
            if is_guarded:
                both = f"{statement} {found[1]}" if is_jump else f"{found[1]} {statement}"
                yield form, (*found.span(1), f"{{ {both} }}")
            elif is_jump:
                yield form, (found.start(1), found.start(1), f"{statement} ")
            else:
                yield form, (found.end(), found.end(), f" {statement}")

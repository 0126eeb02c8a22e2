"""Checks that what one unit proves is what the others assume.

Each unit is preprocessed apart, so one header can give two of them different things.
"""

from collections.abc import Iterator
from pathlib import Path

from . import audit
from .unit import Unit

Name = tuple[str, str]  # A name space, and a name in it.


def proved_items(unit: Unit) -> Iterator[tuple[str, int, str, str]]:
    """The file, line, title and text of each lemma and body that the unit may rely on."""
    for each in unit.definitions:
        if each.kind == "lemma":
            yield each.file, each.line, f"lemma {each.names[0]}", each.text
    for function in [*unit.own_functions(), *audit.calls(unit)]:
        if function.body:
            yield function.file, function.line, f"function {function.name}", function.body


def unproved(units: list[Unit]) -> list[str]:
    """A lemma or a body is proved only as the unit of its own file sees it."""
    files = {unit.file for unit in units}
    items = {unit.file: list(proved_items(unit)) for unit in units}
    proved = {item for file in files for item in items[file] if item[0] == file}
    users = {item: file for file in sorted(files, reverse=True) for item in items[file]
             if item[0] in files and item not in proved}
    return sorted(f"{file}:{line}: {title} is not proved as {user} sees it: its own file, read "
                  "alone, lacks it or gives it another text"
                  for (file, line, title, _), user in users.items())


def meanings(unit: Unit) -> dict[Name, frozenset[str]]:
    """A name that is overloaded has several texts."""
    found: dict[Name, frozenset[str]] = {}
    for each in unit.definitions:
        if not Path(each.file).is_absolute():
            for space, name in each.defines:
                found[space, name] = found.get((space, name), frozenset()) | {each.text}
    return found


def claims(unit: Unit, exporters: dict[str, str]) -> Iterator[tuple[str, list[str]]]:
    """The title of each statement that the unit proves or assumes, and the names that it uses."""
    for each in unit.definitions:
        if each.kind in ("lemma", "axiom"):
            yield f"{each.kind} {each.names[0]} ({each.file})", each.uses
    for function in [*unit.own_functions(), *audit.calls(unit)]:
        title = f"function {function.name} ({exporters.get(function.name, function.file)})"
        yield title, function.uses


def ambiguous(units: list[Unit]) -> list[str]:
    """Two files may each have their own use for a name, if nothing that they share needs it."""
    exporters = {name: each.file for name, each in audit.exported(units).items()}
    seen = {unit.file: meanings(unit) for unit in units}
    texts: dict[Name, set[frozenset[str]]] = {}
    for own in seen.values():
        for name, meaning in own.items():
            texts.setdefault(name, set()).add(meaning)
    readings: dict[tuple[Name, str], dict[frozenset[str], str]] = {}
    for unit in units:
        for name, meaning in seen[unit.file].items():
            if len(texts[name]) > 1:
                for title, uses in claims(unit, exporters):
                    if any(list(name) in each.defines for each in unit.reach(uses)):
                        readings.setdefault((name, title), {}).setdefault(meaning, unit.file)
    problems = {name: f"{' and '.join(files.values())} define {name[1]} differently, and share "
                      f"{title}, which depends on it"
                for (name, title), files in readings.items() if len(files) > 1}
    return sorted(problems.values())

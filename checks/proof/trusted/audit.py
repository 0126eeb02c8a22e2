"""Finds all that the proof takes on trust, and holds it to the audit lists."""

import graphlib
import re
from collections.abc import Iterator
from pathlib import Path

from . import assembly, equations, lists, source
from .unit import Definition, Function, Unit

# What WP's typed model with -wp-rte, on the machine that we describe to it, takes for granted. A
# folder may list more of this kind, which no tool can find.
MODEL = ["typed-memory", "machine", "preprocessor", "given-structs", "members", "alignment",
         "restrict", "evaluation-order", "constant-tables", "returns", "stack", "bit-operations",
         "prelude", "instructions", "tools"]

SAFETY_CLAUSE = re.compile(r"\b(?:requires|ensures|assigns|terminates|exits|frees|allocates|"
                           r"behavior)\b(?!\s+model\s*:)")


def entries(root: Path) -> tuple[list[lists.Entry], list[str]]:
    paths = [*root.glob("checks/proof/audit.txt"), *sorted(root.glob("src/**/audit.txt"))]
    return lists.read(root, paths)


def trusted_functions(root: Path) -> list[str]:
    subjects = [each.partition(" ") for entry in entries(root)[0] for each in entry.subjects]
    return [name for kind, _, name in subjects if kind == "trusted"]


def exported(units: list[Unit]) -> dict[str, Function]:
    return {each.name: each for unit in units for each in unit.own_functions()
            if each.name.startswith("vlz_")}


def calls(unit: Unit) -> list[Function]:
    names = {name for function in unit.own_functions() for name in function.callees}
    return [unit.functions[name] for name in sorted(names)]


def assumed_by(definition: Definition, files: set[str]) -> str | None:
    if Path(definition.file).is_absolute():  # See macros.py, and `model tools`.
        return None
    if definition.kind == "lemma" and definition.file not in files:
        return None if source.is_model(Path(definition.file)) else "axiom"  # See misplaced().
    # WP takes the members of a union to be apart.
    return definition.kind if definition.kind in ("axiom", "global", "union") else None


def assumptions(root: Path, files: set[str], units: list[Unit]) -> Iterator[tuple[str, str]]:
    """Each as its subject in the lists, and a file where it is made."""
    yield from ((f"model {name}", "checks/proof/trusted/framac.py") for name in MODEL)
    proved = {*exported(units), *(each.name for each in assembly.steps(units))}
    yield from ((f"abstract {each.names[0]}", each.file) for each in equations.undefined(units))
    for unit in units:
        for callee in calls(unit):
            if not (callee.file in files if callee.body else callee.name in proved):
                yield f"trusted {callee.name}", unit.file
                if callee.model_clauses:
                    yield f"trusted-model {callee.name}", unit.file
        # The compiler may see a body that the prover does not: behind an #if, or dropped as unused.
        seen = {each.name: each.line for each in unit.own_functions()}
        written = [each.name for each in source.functions(root / unit.file) if each.body]
        for name in written:
            if (name not in seen or written.count(name) > 1) and unit.file not in assembly.BODIES:
                yield f"trusted {name}", unit.file
        for function in unit.own_functions():
            yield from ((f"{kind} {function.name}", unit.file) for kind, _ in function.assumed)
        for function in [*unit.own_functions(), *calls(unit)]:
            if function.hypotheses:
                clauses = "; ".join(function.hypotheses)
                yield f"hypotheses {function.name}", f"{unit.file} ({clauses})"
        for definition in unit.definitions:
            kind = assumed_by(definition, files)
            if kind:
                yield f"{kind} {definition.names[0]}", definition.file


def unlisted_and_stale(root: Path, files: set[str], units: list[Unit]) -> list[str]:
    listed, problems = entries(root)
    made = dict(assumptions(root, files, units))
    subjects = {each for entry in listed for each in entry.subjects}
    problems += [f"{file}: `{subject}` is in no audit.txt" for subject, file in made.items()
                 if subject not in subjects]
    problems += [f"{entry.place}: `{each}` is listed, but the proof does not assume it"
                 for entry in listed for each in entry.subjects
                 if each not in made and not each.startswith("model ")]
    return problems


def misplaced(root: Path, listed: set[str], units: list[Unit]) -> list[str]:
    """No build and no proof of safety sees a model's file, and a lemma is proved in its own."""
    files = {path.relative_to(root).as_posix() for path in root.glob("src/**/*.[ch]")}
    files |= {each.file for unit in units for each in unit.definitions}
    models = {file for file in files if source.is_model(Path(file))}
    problems = {f"{file}: no run proves what it holds; add it to MODEL_PROVED_SOURCES"
                for file in models - listed}
    problems |= {f"{file}:{each.line}: {each.name}: a model's file may hold no code, and no "
                 "contract of safety"
                 for file in models for each in source.functions(root / file)
                 if each.body or SAFETY_CLAUSE.search(each.contract)}
    problems |= {f"{each.file}:{each.line}: {each.names[0]}: a model's file may hold no variable"
                 for unit in units for each in unit.definitions
                 if each.file in models and each.kind in ("constant", "global")}
    return sorted(problems)


def circular_lemmas(units: list[Unit]) -> list[str]:
    """A lemma may use those before it, and two files could each come before the other."""
    earlier = {}
    for unit in units:
        files = [each.file for each in unit.definitions if each.kind == "lemma"]
        earlier[unit.file] = {file for at, file in enumerate(files)
                              if file != unit.file and unit.file in files[at:]}
    try:
        graphlib.TopologicalSorter(earlier).prepare()
    except graphlib.CycleError as cycle:
        return ["lemmas may rest on one another in a circle: " + " <- ".join(cycle.args[1])]
    return []


def assumed_of_model(units: list[Unit]) -> list[str]:
    """The model's pass has no smoke tests, so it would not see that such a clause is false."""
    return sorted({f"{each.file}:{each.line}: {each.name}: `{keyword} model:` is not allowed; "
                   "make it the guard of a postcondition"
                   for unit in units for each in [*unit.own_functions(), *calls(unit)]
                   for keyword in each.model_clauses if keyword == "requires"})


def missing_contracts(units: list[Unit], names: list[str]) -> list[str]:
    """Without `assigns` a callee would be guessed at; without `terminates` no loop need end."""
    problems = set()
    for unit in units:
        for function in unit.own_functions():
            if names and function.name not in names:
                continue
            for each in [function, *(unit.functions[name] for name in function.callees)]:
                if each.lacks:
                    problems.add(f"{each.file}:{each.line}: the contract of {each.name} lacks "
                                 + " and ".join(f"`{clause}`" for clause in each.lacks))
    return sorted(problems)


def broken_composition(units: list[Unit]) -> list[str]:
    """Units are proved apart, so they must agree on contracts, and must not call in a circle."""
    proved = exported(units)
    owned = {(each.file, each.name): each for unit in units for each in unit.own_functions()}
    problems = [f"{unit.file}: calls {callee.name} by another contract than the one that "
                f"{own.file} proves"
                for unit in units for callee in calls(unit)
                if (own := proved.get(callee.name) or owned.get((callee.file, callee.name)))
                and callee.contract != own.contract]
    problems += [f"{unit.file}:{each.line}: the function {each.names[0]} would be proved in place "
                 "of this lemma; rename one"
                 for unit in units for each in unit.own_definitions("lemma")
                 if each.names[0] in unit.functions]

    def node(function: Function) -> str:
        return f"{function.name} ({proved.get(function.name, function).file})"

    graph = {node(each): [node(unit.functions[name]) for name in each.callees]
             for unit in units for each in unit.own_functions()}
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as cycle:
        problems.append("recursion is not proved to end: " + " <- ".join(cycle.args[1]))
    return problems

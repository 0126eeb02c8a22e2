"""The results of a run, as text and as JSON."""

import textwrap
from collections import Counter
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from trusted.assembly import MACHINES
from trusted.layer import Layer
from trusted.lists import Entry
from trusted.results import Goal, Result
from trusted.tools import digest
from workbench.calls import ORIGIN
from workbench.explain import Explainer, Explanation, short_title

JSON_VERSION = 1
HEADING = f"{'function or lemma':<40} {'file':<32} goals proved seconds"


@dataclass(frozen=True)
class Failure:
    explanation: Explanation
    raw_file: str
    text: str


def line(result: Result) -> str:
    notes = ("" if result.passed else "  OPEN") + ("  (cached)" if result.cached else "")
    return (f"{result.target.title:<40} {result.target.file:<32} {len(result.goals):>5} "
            f"{result.proved:>6} {result.seconds:>7.1f}{notes}")


def source_line(root: Path, goal: Goal) -> str:
    path = root / goal.file
    lines = path.read_text(encoding="utf-8").splitlines() if path.is_file() else []
    return lines[goal.line - 1].strip() if 0 < goal.line <= len(lines) else ""


def keep_raw(folder: Path, result: Result, goal: Goal, script: str) -> str:
    """A goal that was explained is kept as the script that denies its conjunct. One of safety has
    WP's print of it above that, as a comment."""
    if not goal.raw:
        return ""
    name = f"{result.target.name}.{digest(result.target.key, goal.name)[:8]}"
    origin = f"{ORIGIN} {result.target.title} {result.target.key}"
    path, text = folder / f"{name}.smt2", f"; {origin}\n{script or goal.raw}"
    if goal.reason:
        path, text = folder / name / "Statement.v", f"(* {origin} *)\n{goal.raw}"
    elif result.target.way == "safety":
        text = f"; {origin}\n{textwrap.indent(goal.raw.rstrip(), '; ')}\n{script}"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")
    return str(path)


def failure(root: Path, result: Result, goal: Goal, explanation: Explanation,
            folder: Path) -> Failure:
    what = "open goal" if goal.status == "open" else "contradictory assumptions"
    code, raw_file = source_line(root, goal), keep_raw(folder, result, goal, explanation.script)
    is_in_clause = code.strip("/*@ ")[:40] in explanation.clause or result.target.way in MACHINES
    lines = [f"{goal.file}:{goal.line}: {result.target.title}: {what}: {short_title(goal)}",
             "" if is_in_clause else f"  at:     {code}", explanation.text(),
             raw_file and f"  raw:    {raw_file}"]
    return Failure(explanation, raw_file, "\n".join(filter(None, lines)))


def failures(layer: Layer, results: list[Result], effort: str, explained: int, wanted: str,
             folder: Path) -> dict[tuple[Result, str], Failure]:
    """By a goal's name. Explaining takes time, so only the first few are, or the one wanted."""
    found = {}
    for result in results:
        explainer = Explainer(layer, result.target, effort)
        for goal in result.goals:
            if goal.status in ("open", "contradiction"):
                is_explained = explained > 0 and wanted in ("", goal.name)
                explained -= is_explained
                found[result, goal.name] = failure(
                    layer.tool.root, result, goal,
                    explainer.explain(goal) if is_explained else Explanation(reason=goal.reason),
                    folder)
                print(f"\n{found[result, goal.name].text}", flush=True)
        if untried := sum(goal.status == "untried" for goal in result.goals):
            print(f"{result.target.title}: {untried} more goals were not tried (see --max-open)")
    return found


def slowest_files(results: list[Result], count: int | None) -> list[tuple[str, float]]:
    milliseconds = Counter[str]()
    for result in results:
        milliseconds[result.target.file] += round(1000 * result.seconds)
    return [(file, total / 1000) for file, total in milliseconds.most_common(count)]


def print_slowest(results: list[Result], count: int) -> None:
    print("\nSlowest files:")
    for file, seconds in slowest_files(results, count):
        print(f"{seconds:7.1f} s  {file}")
    goals = [(goal, result.target.title) for result in results for goal in result.goals]
    print("\nSlowest goals:")
    for goal, name in sorted(goals, key=lambda pair: -pair[0].seconds)[:count]:
        print(f"{goal.seconds:7.1f} s  {goal.prover or goal.status:<9} {name}: {goal.title}"
              f" ({goal.file}:{goal.line})")


def print_assumptions(assumptions: list[Entry]) -> None:
    print("\nTaken on trust:")
    for entry in assumptions:
        print(textwrap.fill(f"{entry.subject}: {entry.reason}", 100, initial_indent="  ",
                            subsequent_indent="      "))


def summary(results: list[Result]) -> str:
    return (f"{sum(result.proved for result in results)} of "
            f"{sum(len(result.goals) for result in results)} goals proved, in "
            f"{sum(result.passed for result in results)} of {len(results)} functions and lemmas; "
            f"{sum(result.smoke_tests for result in results)} smoke tests passed; "
            f"{sum(result.seconds for result in results):.0f} s of proving")


def goal_json(goal: Goal, found: Failure | None) -> Any:
    fields = {name: value for name, value in asdict(goal).items() if name not in ("raw", "reason")}
    if not found:
        return fields
    fields |= {name: value for name, value in asdict(found.explanation).items() if name != "script"}
    return fields | {"hypotheses": goal.raw, "raw_file": found.raw_file, "text": found.text}


def as_json(results: list[Result], found: dict[tuple[Result, str], Failure],
            assumptions: list[Entry], problems: list[str], passed: bool) -> Any:
    return {
        "version": JSON_VERSION,
        "passed": passed,
        "functions": [{"name": result.target.title, "file": result.target.file,
                       "line": result.target.line, "origin": result.target.key,
                       "passed": result.passed, "cached": result.cached,
                       "seconds": round(result.seconds, 3),
                       "goals": [goal_json(goal, found.get((result, goal.name)))
                                 for goal in result.goals]} for result in results],
        "assumptions": [asdict(entry) for entry in assumptions],
        "problems": problems,
    }

"""The results of a run, for people and as JSON."""

import textwrap
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from lists import Entry
from unit import Target

JSON_VERSION = 1


@dataclass(frozen=True)
class Goal:
    name: str
    title: str
    file: str
    line: int
    clause: str
    status: str  # proved, open or untried; for a smoke test, consistent or contradiction
    prover: str
    seconds: float
    hypotheses: str


def read_goal(answer: Any) -> Goal:
    fields = answer | {"title": " ".join(answer["title"].split())}
    seconds = fields.pop("microseconds") / 1e6
    return Goal(**fields, seconds=seconds)


class Result:
    def __init__(self, target: Target, answer: Any, cached: bool) -> None:
        self.target = target
        self.cached = cached
        everything = [read_goal(each) for each in answer["goals"]]
        self.goals = [goal for goal in everything if goal.status != "consistent"]
        self.smoke_tests = len(everything) - len(self.goals)
        self.proved = sum(goal.status == "proved" for goal in self.goals)
        self.seconds = answer["generation"] / 1e6 + sum(goal.seconds for goal in everything)
        self.warnings: list[str] = answer.get("warnings", [])
        self.passed = 0 < self.proved == len(self.goals) and not self.warnings

    def line(self) -> str:
        notes = ("" if self.passed else "  OPEN") + ("  (cached)" if self.cached else "")
        return (f"{self.target.title:<40} {self.target.file:<32} {len(self.goals):>5} "
                f"{self.proved:>6} {self.seconds:>7.1f}{notes}")


HEADING = f"{'function or lemma':<40} {'file':<32} goals proved seconds"


def source_line(root: Path, goal: Goal) -> str:
    path = root / goal.file
    lines = path.read_text(encoding="utf-8").splitlines() if path.is_file() else []
    return lines[goal.line - 1].strip() if 0 < goal.line <= len(lines) else ""


def print_failures(root: Path, result: Result, hypotheses: bool) -> None:
    for goal in result.goals:
        if goal.status not in ("open", "contradiction"):
            continue
        what = "open goal" if goal.status == "open" else "contradictory assumptions"
        print(f"\n{goal.file}:{goal.line}: {result.target.title}: {what}: {goal.title}")
        for text in (source_line(root, goal), " ".join(goal.clause.split())):
            if text:
                print(f"    {text}")
        if hypotheses:
            print(textwrap.indent(goal.hypotheses.rstrip(), "    | "))
    untried = sum(goal.status == "untried" for goal in result.goals)
    if untried:
        print(f"{result.target.title}: {untried} more goals were not tried (see --max-open)")


def print_slowest(results: list[Result], count: int) -> None:
    goals = [(goal, result.target.title) for result in results for goal in result.goals]
    print("\nSlowest goals:")
    for goal, name in sorted(goals, key=lambda pair: -pair[0].seconds)[:count]:
        print(f"{goal.seconds:7.2f} s  {goal.prover or goal.status:<9} {name}: {goal.title}"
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


def as_json(results: list[Result], assumptions: list[Entry], problems: list[str]) -> Any:
    return {
        "version": JSON_VERSION,
        "passed": all(result.passed for result in results) and not problems,
        "functions": [{"name": result.target.title, "file": result.target.file,
                       "line": result.target.line, "passed": result.passed,
                       "cached": result.cached, "seconds": round(result.seconds, 3),
                       "goals": [asdict(goal) for goal in result.goals]} for result in results],
        "assumptions": [asdict(entry) for entry in assumptions],
        "problems": problems,
    }

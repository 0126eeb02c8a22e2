"""What became of each goal, and when a function counts as proved."""

from dataclasses import dataclass
from typing import Any

from .unit import Target


@dataclass(frozen=True)
class Goal:
    name: str
    title: str
    file: str
    line: int
    status: str  # proved, open or untried; for a smoke test, consistent or contradiction
    prover: str
    seconds: float
    raw: str  # Of an open goal: what the prover was given.
    reason: str = ""  # What Coq, or the checker of the assembly, says of it.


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
        self.seconds: float = answer["generation"] / 1e6 + sum(each.seconds for each in everything)
        self.warnings: list[str] = answer["warnings"]
        self.passed = 0 < self.proved == len(self.goals) and not self.warnings

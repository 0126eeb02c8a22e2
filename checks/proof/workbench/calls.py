"""What the server offers. Each call that proves is one run of prove.py, and reads its report."""

import json
import shutil
import sys
import tempfile
from pathlib import Path
from typing import Any

from trusted import source
from trusted.tools import ToolError

from . import annotations, changes, command

SECONDS = 240
MOST_FOUND = 20
ORIGIN = "origin of"  # On the first line of a raw goal, before a target's title and its digest.


def open_goals(report: Any) -> list[tuple[Any, Any]]:
    return [(function, goal) for function in report["functions"] for goal in function["goals"]
            if goal["status"] in ("open", "contradiction")]


def verdict(report: Any, lines: list[str]) -> str:
    statuses = [goal["status"] for function in report["functions"] for goal in function["goals"]]
    seconds = sum(function["seconds"] for function in report["functions"])
    return "\n".join([*lines, *report["problems"],
                      f"{'PASSED' if report['passed'] else 'FAILED'}: {statuses.count('proved')} "
                      f"of {len(statuses)} goals proved, {statuses.count('untried')} not tried; "
                      f"{seconds:.1f} s of proving"])


def explained(report: Any) -> str:
    return verdict(report, [f"{goal['text']}\n  goal:   {goal['name']}\n"
                            for _, goal in open_goals(report)])


class Calls:
    def __init__(self, root: Path, cache: Path, jobs: int, cppflags: list[str]) -> None:
        self.root, self.cache, self.jobs, self.cppflags = root, cache, jobs, cppflags

    def prove(self, seconds: float, *arguments: str, root: Path | None = None) -> Any:
        with tempfile.TemporaryDirectory() as work, tempfile.TemporaryFile("w+") as log:
            report = Path(work) / "report.json"
            status = command.run_limited(
                [sys.executable, "-B", str(command.FOLDER / "prove.py"), f"--json={report}",
                 f"--root={root or self.root}", f"--cache={self.cache}", f"--jobs={self.jobs}",
                 "--patient", *arguments, "--", *self.cppflags], seconds, log)
            if status is None:
                raise ToolError(f"no answer in {seconds:g} s. The cache keeps each goal that was "
                                "decided, so the same call goes on from there.")
            if not report.exists():
                log.seek(0)
                raise ToolError(log.read()[-2000:])
            return json.loads(report.read_text(encoding="utf-8"))

    def list_goals(self, function: str = "", seconds: float = SECONDS) -> str:
        """Lists the open goals of a function or lemma, or of the whole proved layer."""
        report = self.prove(seconds, f"--function={function}", "--explain=0")
        return verdict(report, [f"{goal['text'].splitlines()[0]}\n  goal: {goal['name']}"
                                for _, goal in open_goals(report)])

    def find_goal(self, function: str, goal: str, seconds: float) -> tuple[Any, Any]:
        report = self.prove(seconds, f"--function={function}", f"--goal={goal}", "--explain=1")
        for owner, each in open_goals(report):
            if goal in ("", each["name"]):
                return owner, each
        raise ToolError(f"{function} has no open goal{goal and f' named {goal}'}")

    def show_goal(self, function: str, goal: str = "", seconds: float = SECONDS) -> str:
        """Explains one open goal, or the first: its clause, the conjunct that fails, the path, the
        definitions left opaque, and the values that the prover could not rule out."""
        return str(self.find_goal(function, goal, seconds)[1]["text"])

    def search(self, words: str) -> str:
        """Finds the lemmas, axioms and definitions that have all of these words in their text, or
        in the name of their axiomatic block. Those that have one as their name come first."""
        wanted, found = words.split(), []
        for path in source.proved_sources(self.root):
            text = path.read_text(encoding="utf-8")
            for each in annotations.clauses(text):
                if each.defines() and all(word in f"{each.block} {each.text}" for word in wanted):
                    place = f"{path.relative_to(self.root)}:{annotations.line_of(text, each.start)}"
                    found.append((each.defines() not in wanted, not each.text.startswith("lemma"),
                                  f"// {place}{each.block and f', in the block {each.block}'}\n"
                                  + annotations.quoted(text, each)))
        texts = [text for *_, text in sorted(found)[:MOST_FOUND]]
        return "\n\n".join([*texts, f"{len(texts)} of {len(found)} found"])

    def check(self, function: str, seconds: float = SECONDS) -> str:
        """Proves a function or lemma as the tree has it now, from the warm cache. Several names may
        be given, with commas between them."""
        return explained(self.prove(seconds, f"--function={function}", "--explain=2",
                                    "--max-open=2"))

    def try_edit(self, function: str, edits: list[dict[str, str]], seconds: float = SECONDS) -> str:
        """Checks a function in a copy of the tree that has these edits. Each is {"file": a path in
        src/, "old": text that the file has once, "new": what replaces it}. With no "old", "new" is
        the whole file."""
        with tempfile.TemporaryDirectory() as work:
            copy = Path(work).resolve()
            shutil.copytree(self.root / "src", copy / "src")
            for name in changes.INPUTS[1:]:
                (copy / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(self.root / name, copy / name)
            for edit in edits:
                path = (copy / edit.get("file", "")).resolve()
                if not path.is_relative_to(copy / "src") or "new" not in edit:
                    raise ToolError('an edit needs a "file" in src/, and a "new"')
                text = edit["new"]
                if old := edit.get("old"):
                    text = path.read_text(encoding="utf-8") if path.is_file() else ""
                    if text.count(old) != 1:
                        raise ToolError(f"{edit['file']} has this {text.count(old)} times: {old}")
                    text = text.replace(old, edit["new"])
                path.write_text(text, encoding="utf-8")
            return explained(self.prove(seconds, f"--function={function}", "--explain=2",
                                        "--max-open=2", root=copy))

    def extract_goal(self, function: str, goal: str = "", seconds: float = SECONDS) -> str:
        """Writes an open goal to a file of its own, for Z3 or Coq, with a hash of its origin: the
        function, and all that its proof depends on."""
        owner, found = self.find_goal(function, goal, seconds)
        if not found["raw_file"]:
            raise ToolError(f"no prover was given that goal: {found['reason']}")
        path = self.cache / "extracts" / owner["origin"] / Path(found["raw_file"]).name
        path.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(found["raw_file"], path)
        return f"file: {path}\norigin: {owner['origin']}"

    def check_extract(self, file: str, seconds: float = SECONDS) -> str:
        """Says whether the origin of an extracted goal has changed since."""
        with open(file, encoding="utf-8") as extract:
            words = extract.readline(500).partition(ORIGIN)[2].removesuffix(" *)\n").split()
        if len(words) < 2:
            raise ToolError(f"{file} is no extracted goal")
        report = self.prove(seconds, f"--function={words[0]}", "--max-open=0")
        is_same = any(each["origin"] == words[-1] for each in report["functions"])
        return f"{'current' if is_same else 'stale'}: {words[0]} has {'not ' * is_same}changed"

    def profile(self, file: str = "", cold: bool = False, seconds: float = SECONDS) -> str:
        """Lists the slowest functions and goals of a file, or of the whole proved layer. The times
        are those of the run that proved each, unless `cold` has them proved anew."""
        if file and self.root / file not in source.proved_sources(self.root):
            raise ToolError(f"{file} is not in the proved layer")
        report = self.prove(seconds, "--explain=0", *[file] * bool(file), *["--cold"] * cold)
        functions = sorted(report["functions"], key=lambda each: -float(each["seconds"]))
        goals = sorted(((goal, each["name"]) for each in functions for goal in each["goals"]),
                       key=lambda pair: -float(pair[0]["seconds"]))
        return verdict(report, [
            *(f"{each['seconds']:6.1f} s  {each['name']} ({each['file']})"
              for each in functions[:10]),
            "", *(f"{goal['seconds']:6.1f} s  {goal['prover'] or goal['status']:<9} {name}: "
                  f"{goal['title']}" for goal, name in goals[:10])])

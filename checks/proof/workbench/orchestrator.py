"""Gives each task to an agent, has the guard check what it leaves, and commits that on a branch."""

import argparse
import json
import shlex
import shutil
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass
from pathlib import Path
from string import Template
from threading import Lock

from trusted.tools import ToolError

from . import changes, command, guard
from .branch import Branch
from .guard import Refusal, Task

STATE_VERSION = 1
NOTE_SIZE = 20_000
BRIEF = Template(Path(__file__).with_name("brief.md").read_text(encoding="utf-8"))


@dataclass
class Record:
    outcome: str = "open"  # Or done, or proposed.
    tries: int = 0
    seconds: float = 0.0  # That its agents took.
    last: str = ""  # What became of the last try.
    proposal: str = ""  # Its name in git.


def written(path: Path) -> str:
    if not path.is_file():
        return ""
    with path.open(encoding="utf-8", errors="replace") as text:
        return text.read(NOTE_SIZE).replace("\0", "").strip()


def title(task: Task) -> str:
    return f"{task.name} in {task.file}" if task.name else task.file


class Orchestrator:
    def __init__(self, branch: Branch, options: argparse.Namespace) -> None:
        self.branch, self.options, self.folder = branch, options, Path(options.state)
        self.cache = self.folder / "cache"  # The agents' own. The guard never reads it.
        self.checking, self.saving = Lock(), Lock()
        self.records: dict[str, Record] = {}
        self.findings: dict[Task, str] = {}
        if (self.folder / "state.json").exists():
            state = json.loads((self.folder / "state.json").read_text(encoding="utf-8"))
            if (state["version"], state["head"]) == (STATE_VERSION, branch.head):
                self.records = {name: Record(**each) for name, each in state["tasks"].items()}
                # What was put on the branch while a run was cut short has not been checked.
                if state["is_running"] and branch.tip not in (state["tip"], branch.head):
                    print(f"Left out, since the guard has not passed it: {branch.tip}")
                    branch.tip = state["tip"]
                if branch.tip != state["tip"]:
                    self.records = {}
                for each in self.records.values():
                    self.reopen(each, state["agent"] != options.agent)
        for tree in self.folder.glob("*/tree-*"):
            branch.discard(tree)

    def reopen(self, record: Record, is_new_agent: bool) -> None:
        if record.outcome == "proposed" and not changes.git(self.branch.root, "for-each-ref",
                                                            record.proposal):
            record.outcome, record.tries, record.last = "open", 0, "Its proposal was rejected."
        elif record.outcome == "open" and is_new_agent:
            record.tries = 0

    def save(self, is_running: bool = True) -> None:
        with self.saving:
            draft = self.folder / "state.json.new"
            draft.write_text(json.dumps({
                "version": STATE_VERSION, "head": self.branch.head, "tip": self.branch.tip,
                "is_running": is_running, "agent": self.options.agent,
                "tasks": {name: asdict(each) for name, each in self.records.items()}}, indent=1))
            draft.replace(self.folder / "state.json")
            self.branch.publish()

    def brief(self, task: Task, folder: Path, tree: Path) -> dict[str, str]:
        """Writes it, and gives the agent's environment."""
        options = self.options
        server = [options.mcp_python, "-B", str(command.FOLDER / "serve.py"), f"--root={tree}",
                  f"--cache={self.cache}", "--", *options.cppflags]
        (folder / "mcp.json").write_text(json.dumps(
            {"mcpServers": {"proof": {"command": server[0], "args": server[1:]}}}, indent=1))
        told = {"server": shlex.join(server), "config": str(folder / "mcp.json"),
                "ask": shlex.join([options.mcp_python, "-B", str(command.FOLDER / "ask.py")]),
                "note": str(folder / "note.md"), "proposal": str(folder / "proposal.md"),
                "brief": str(folder / "brief.md"), "function": task.name, "file": task.file}
        tool, argument = ("check", "function") if task.name else ("profile", "file")
        Path(told["brief"]).write_text(BRIEF.substitute(
            told, files=", ".join(task.files(tree)), model=task.model(),
            minutes=f"{options.minutes:g}", findings=self.findings[task],
            purpose=f"Close the open goals of {title(task)}" if task.name
            else f"Make the proof of {task.file} shorter or sooner",
            example=shlex.join([tool, json.dumps({argument: told[argument]})]),
            last=self.records[title(task)].last or "There was none.",
            handed=written(folder / "note.md") or "There is none."), encoding="utf-8")
        return {"PROOF_CACHE": str(self.cache),
                **{f"VLZ_{name.upper()}": value for name, value in told.items()}}

    def propose(self, task: Task, base: str, tree: str, reasons: str, record: Record) -> str:
        commit = self.branch.commit(tree, base, f"Change a contract for {title(task)}\n\n{reasons}")
        root = self.branch.root
        with tempfile.TemporaryDirectory() as work:
            guard.check_code(changes.export(root, base, Path(work, "before")),
                             changes.export(root, commit, Path(work, "after")),
                             guard.changed_files(root, base, commit))
        record.outcome, record.proposal = "proposed", f"refs/proposals/{commit[:12]}"
        changes.git(root, "update-ref", record.proposal, commit)
        return (f"a contract is proposed. Read it with `git show {commit[:12]}`. Take it with "
                f"`make prove-repair APPROVE={commit[:12]} AGENT=...`, or reject it with "
                f"`git update-ref -d {record.proposal}`")

    def take(self, task: Task, base: str, tree: str, record: Record) -> str:
        branch = self.branch
        with self.checking:
            commit = branch.merged(branch.commit(tree, base, "Unchecked"))
            approval = guard.review(branch.root, branch.tip, commit, task, self.options.cppflags,
                                    self.options.jobs)
            said = approval.gain or f"{approval.goals_open or 'no'} goals of it are left open"
            verb = "Improve" if not task.name else "Advance" if approval.goals_open else "Repair"
            branch.advance(commit, branch.digests(branch.tip) | approval.digests,
                           f"{verb} the proof of {title(task)}\n\nProved anew: {said}.")
            record.outcome = "open" if approval.goals_open else "done"
            self.save()
            return f"committed: {said}"

    def attempt(self, task: Task, record: Record) -> str:
        """What an agent leaves is judged in the same way, however it ended."""
        folder = self.folder / f"{task.file.removeprefix('src/')}.{task.name}".replace(
            "/", "-").rstrip(".")
        folder.mkdir(exist_ok=True)
        (folder / "proposal.md").unlink(missing_ok=True)
        base, start = self.branch.tip, time.monotonic()
        with (self.branch.worktree(folder, base) as tree,
              (folder / f"try-{record.tries + 1}.log").open("w") as log):
            status = command.run_limited(
                ["sh", "-c", f'exec <"$VLZ_BRIEF"\n{self.options.agent}'],
                60 * self.options.minutes, log, tree, self.brief(task, folder, tree))
            record.seconds += time.monotonic() - start
            ending = ("its time ran out; " if status is None else
                      f"it ended with status {status} (see {log.name}); " if status else "")
            try:
                left = self.branch.tree_of(tree, base, ".")
            except ToolError as problem:
                return f"{ending}refused: {problem}"
        try:
            if left == changes.git(self.branch.root, "rev-parse", f"{base}^{{tree}}"):
                record.outcome = "open" if task.name or ending else "done"
                return f"{ending}nothing was changed"
            if reasons := written(folder / "proposal.md"):
                return ending + self.propose(task, base, left, reasons, record)
            return ending + self.take(task, base, left, record)
        except (Refusal, ToolError, UnicodeDecodeError) as problem:
            return f"{ending}refused: {problem}"

    def work(self, task: Task) -> None:
        record = self.records[title(task)]
        while record.outcome == "open" and record.tries < self.options.tries:
            record.last = self.attempt(task, record)
            record.tries += 1
            self.save()
            print(f"{title(task)}, try {record.tries}: {record.last}", flush=True)

    def run(self, tasks: dict[Task, str], warm: list[Path]) -> list[tuple[Task, Record]]:
        """Each task has what its brief says of it. The agents' cache starts as a copy of those
        folders."""
        self.findings = tasks
        shutil.rmtree(self.cache, ignore_errors=True)
        for each in warm:
            shutil.copytree(each, self.cache / each.name)
        for task in tasks:
            record = self.records.setdefault(title(task), Record())
            if task.name and record.outcome == "done":  # Something has opened it again.
                self.records[title(task)] = Record()
        self.save()
        with ThreadPoolExecutor(self.options.jobs) as pool:
            list(pool.map(self.work, tasks))
        self.save(is_running=False)
        shutil.rmtree(self.cache, ignore_errors=True)
        return [(task, self.records[title(task)]) for task in tasks]

"""Gives each function that has an open goal to an agent, and commits on a branch what the guard
passes. With --optimise, it gives each file, the slowest first. docs/proving.md is the manual.

Exit status 0: no work is left; 1: some is; 2: it could not be done.
"""

import argparse
import fcntl
import shlex
import signal
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import report
from trusted import assembly, audit, lock, source
from trusted.layer import Layer, open_tree
from trusted.results import Result
from trusted.tools import ToolError
from workbench import changes, command
from workbench.branch import Branch
from workbench.explain import short_title
from workbench.guard import Task
from workbench.orchestrator import Orchestrator, title


def parse_arguments() -> argparse.Namespace:
    parser = command.parser(__doc__)
    add = parser.add_argument
    add("--agent", default="", metavar="COMMAND", help="for the shell; it reads the brief")
    add("--optimise", action="store_true", help="the agent is prune.py, unless another is named")
    add("--files", type=int, metavar="N", help="optimise only the N slowest files")
    add("--approve", default="", metavar="COMMIT", help="first apply that proposal")
    add("--minutes", type=float, default=30, help="for each try (default: 30)")
    add("--tries", type=int, metavar="N", help="for each task (default: 3, or 1 to optimise)")
    add("--state", type=Path, metavar="DIR", help="for logs and notes (default: the branch's name)")
    add("--mcp-python", default=sys.executable, metavar="PYTHON", help="one that has the SDK")
    options = command.parse(parser)
    options.branch = "proof-optimise" if options.optimise else "proof-repair"
    options.state = (options.state or Path(options.branch)).resolve()
    options.tries = options.tries or (1 if options.optimise else 3)
    if options.optimise and not options.agent:
        options.agent = shlex.join([sys.executable, "-B", str(command.FOLDER / "prune.py"),
                                    "--root=.", "--", *options.cppflags])
    if not options.agent:
        parser.error("name the agent: make prove-repair AGENT=COMMAND")
    return options


def read_layer(commit: str, folder: Path, pool: ThreadPoolExecutor,
               options: argparse.Namespace) -> Layer:
    tree = changes.export(options.root, commit, folder)
    tool = open_tree(tree, options.cache, options.cppflags)
    return Layer(tool, source.proved_sources(tree), pool)


def slow_files(results: list[Result], count: int | None) -> dict[Task, str]:
    return {Task(file): f"- Its proof took {seconds:.1f} s."
            for file, seconds in report.slowest_files(results, count)}


def open_functions(failed: list[Result]) -> dict[Task, str]:
    lines: dict[Task, list[str]] = {}
    for each in failed:
        lines.setdefault(Task(each.target.file, each.target.name), []).extend(
            f"- The first open goal of {each.target.title} was at {goal.file}:{goal.line}: "
            + short_title(goal) for goal in each.goals if goal.status in ("open", "contradiction"))
    return {task: "\n".join(each) for task, each in lines.items()}


def survey(orchestrator: Orchestrator,
           options: argparse.Namespace) -> tuple[dict[Task, str], list[str], list[Path]]:
    """The tasks, what is wrong that no agent may mend, and the folders of the warm cache."""
    branch = orchestrator.branch
    with tempfile.TemporaryDirectory() as work, ThreadPoolExecutor(options.jobs) as pool:
        proposal = options.approve and changes.commit_of(options.root, options.approve)
        commit = branch.merged(proposal) if proposal else branch.tip
        layer = read_layer(commit, Path(work), pool, options)
        if lacking := audit.missing_contracts(layer.units, []):
            raise ToolError("\n".join(lacking))
        if proposal:
            digests = lock.current(layer.units)
            lock.write(layer.tool.root, digests)
            branch.advance(commit, digests,
                           changes.git(options.root, "show", "-s", "--format=%B", proposal))
            orchestrator.records = {name: each for name, each in orchestrator.records.items()
                                    if each.outcome == "done"}
            orchestrator.save()
        results, problems = list(layer.prove(layer.targets(), "patient", 1)), layer.problems(True)
    failed = sorted((each for each in results if not each.passed),
                    key=lambda each: (each.target.file, each.target.line))
    stuck = [each for each in failed if options.optimise or each.target.way in assembly.MACHINES]
    problems += [f"{each.target.file}: {each.target.title} has an open goal" for each in stuck]
    tasks = slow_files(results, options.files) if options.optimise else open_functions(
        [each for each in failed if each not in stuck])
    return tasks, problems, [layer.tool.cache, layer.tool.verdicts]


def run(options: argparse.Namespace) -> bool:
    branch = Branch(options.root, options.branch)
    options.state.mkdir(parents=True, exist_ok=True)
    git_folder = options.root / changes.git(options.root, "rev-parse", "--git-common-dir")
    with (git_folder / f"{options.branch}.running").open("w") as held:
        try:
            fcntl.flock(held, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise ToolError(f"another run is at work on {options.branch}") from None
        orchestrator = Orchestrator(branch, options)
        tasks, problems, warm = survey(orchestrator, options)
        print(f"{len(tasks)} tasks. Briefs, logs and notes are in {options.state}", flush=True)
        records = orchestrator.run(tasks, warm)
    print(f"\n{'task':<60} outcome  tries seconds")
    for task, record in records:
        print(f"{title(task):<60} {record.outcome:<8} {record.tries:>5} {record.seconds:>7.0f}")
    count = changes.git(options.root, "rev-list", "--count", f"{branch.head}..{branch.tip}")
    problems += [f"{title(task)}: {each.last}" for task, each in records if each.outcome != "done"]
    if any(each.outcome == "open" for _, each in records):
        problems.append("The open tasks have had their tries. Raise TRIES, or name another AGENT.")
    print(*problems, f"The branch {branch.name} is {count} commits ahead of HEAD.", sep="\n")
    return not problems


def main() -> int:
    # An interrupt is a kill like any other: the agents end with us, and the next run resumes.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        return 0 if run(parse_arguments()) else 1
    except (ToolError, OSError) as problem:
        print(f"repair.py: {problem}", file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())

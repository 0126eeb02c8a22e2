"""Has Coq check the written proof of a goal of the model that names `coq`.

NAME.v, in the model's folder, imports the generated Statement and ends in `proof : goal`. It may
import other files of that folder.
"""

import graphlib
import hashlib
import re
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from . import gallina, source

BACKSTOP_SECONDS = 600
REQUIRE = re.compile(r"\bRequire\b([\w\s]*)\.")
CHECK = """Require Statement {name}.
Definition checked : Statement.goal := {name}.proof.
Set Printing Width 1000000.
Print Assumptions checked.
"""


def folder_of(path: Path) -> Path:
    return path.parent if source.is_model(path) else path.parent / "model"


def proofs(folder: Path) -> dict[str, str]:
    return {path.stem: path.read_text(encoding="utf-8") for path in sorted(folder.glob("*.v"))}


def inputs(path: Path) -> list[str]:
    """All that a verdict of Coq on that file's goals depends on, beside the goals."""
    tools = [Path(each).read_text(encoding="utf-8") for each in (__file__, gallina.__file__)]
    return [*tools, repr(proofs(folder_of(path)))]


def in_order(name: str, texts: dict[str, str]) -> list[str]:
    """That file, after each that it needs."""
    needs: dict[str, list[str]] = {}
    pending = [name]
    for each in pending:
        needs[each] = [word for words in REQUIRE.findall(texts[each]) for word in words.split()
                       if word in texts and word != "Statement"]
        pending += [word for word in needs[each] if word not in pending]
    return list(graphlib.TopologicalSorter(needs).static_order())


def compile_all(files: dict[str, str], allowed: list[str]) -> str:
    """What is wrong, or nothing. The last file prints the assumptions."""
    with tempfile.TemporaryDirectory() as work:
        for name, text in files.items():
            (Path(work) / f"{name}.v").write_text(text, encoding="utf-8")
            try:
                done = subprocess.run(["coqc", "-q", "-noglob", f"{name}.v"], cwd=work, text=True,
                                      capture_output=True, timeout=BACKSTOP_SECONDS, check=False)
            except subprocess.TimeoutExpired:
                return f"Coq does not finish {name}.v"
            if done.returncode != 0:
                return f"Coq refuses {name}.v: {done.stdout[-2000:]}{done.stderr[-2000:]}"
    heading, *lines = done.stdout.splitlines() or [""]
    others = [line for line in lines if line.strip() and not line.startswith(" ")
              and line.split()[0] not in [f"Statement.{name}" for name in allowed]]
    if others or heading not in ("Closed under the global context", "Axioms:"):
        return f"the proof assumes more than its statement gives: {'; '.join(others) or heading}"
    return ""


def fault(goal: Any, name: str, path: Path, verdicts: Path) -> tuple[str, str]:
    """Statement.v for a goal of that file, and why it is not proved, or nothing."""
    try:
        statement = gallina.Statement(goal["given"], goal["whole"])
    except gallina.Untranslatable as reason:
        return "", str(reason)
    return statement.text, check(statement, name, folder_of(path), verdicts)


def check(statement: gallina.Statement, name: str, folder: Path, verdicts: Path) -> str:
    texts = proofs(folder)
    if name not in texts:
        return f"{folder.name}/{name}.v is missing"
    try:
        written = {each: texts[each] for each in in_order(name, texts)}
    except graphlib.CycleError:
        return f"the imports of {name}.v form a circle"
    if written.keys() & {"Statement", "Statement_check"}:
        return "no proof may be named Statement or Statement_check"
    files = {"Statement": statement.text, **written, "Statement_check": CHECK.format(name=name)}
    verdict = verdicts / hashlib.sha256(repr(files).encode()).hexdigest()[:32]
    if verdict.exists():
        return ""
    problem = compile_all(files, statement.assumed)
    if not problem:
        verdict.write_text("coq", encoding="utf-8")
    return problem

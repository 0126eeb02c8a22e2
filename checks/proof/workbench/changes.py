"""What differs between the tree and a git revision."""

import io
import subprocess
import tarfile
import tempfile
from pathlib import Path

from trusted import lock, source
from trusted.layer import Layer, open_tree
from trusted.tools import ToolError
from trusted.unit import Target

# All that the proof reads of a tree.
INPUTS = ["src", "checks/proof/audit.txt", lock.PATH]


def git_bytes(root: Path, *arguments: str, **variables: str) -> bytes:
    done = subprocess.run(["env", *(f"{name}={value}" for name, value in variables.items()),
                           "git", "-C", str(root), *arguments], capture_output=True, check=False,
                          stdin=subprocess.DEVNULL)
    if done.returncode != 0:
        said = (done.stderr or done.stdout).decode(errors="replace").strip()
        raise ToolError(f"git {arguments[0]} failed: {said}")
    return done.stdout


def git(root: Path, *arguments: str, **variables: str) -> str:
    return git_bytes(root, *arguments, **variables).decode(errors="replace").strip()


def commit_of(root: Path, revision: str) -> str:
    try:
        return git(root, "rev-parse", "--verify", "--end-of-options", f"{revision}^{{commit}}")
    except ToolError:
        raise ToolError(f"git knows no commit `{revision}` in {root}") from None


def export(root: Path, revision: str, folder: Path) -> Path:
    """Writes that revision's files into the folder. Links are left out."""
    with tarfile.open(fileobj=io.BytesIO(git_bytes(root, "archive", revision, *INPUTS))) as archive:
        archive.extractall(folder, [each for each in archive if each.isfile() or each.isdir()])
    return folder.resolve()


def changed_targets(layer: Layer, revision: str, cache: Path, cppflags: list[str]) -> list[Target]:
    tool = layer.tool
    with tempfile.TemporaryDirectory() as work:
        old = open_tree(export(tool.root, commit_of(tool.root, revision), Path(work)), cache,
                        cppflags)
        files = {unit.file for unit in layer.units}
        before = Layer(old, [path for path in source.proved_sources(old.root)
                             if str(path.relative_to(old.root)) in files], layer.pool, layer.only)
        return layer.changed_since(before)

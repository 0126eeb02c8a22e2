"""The branch on which checked changes are committed, and the agents' worktrees."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import Lock

from trusted import lock
from trusted.tools import ToolError

from .changes import INPUTS, commit_of, git


class Branch:
    """Its tip is kept here, since an agent can move any name in git."""

    def __init__(self, root: Path, name: str) -> None:
        self.root, self.name, self.worktrees = root, name, Lock()
        self.tip = self.head = commit_of(root, "HEAD")
        git(root, "var", "GIT_COMMITTER_IDENT")
        if git(root, "status", "--porcelain", "--", *INPUTS):
            raise ToolError("agents start from HEAD, so commit what has changed in the proof")
        if f"branch refs/heads/{name}" in git(root, "worktree", "list", "--porcelain").splitlines():
            raise ToolError(f"the branch {name} is checked out; switch to another, and merge it")
        if git(root, "branch", "--list", name, "--no-merged", self.head):
            self.tip = commit_of(root, f"refs/heads/{name}")
            if git(root, "merge-base", self.head, self.tip) != self.head:
                raise ToolError(f"the branch {name} has work on an old commit; merge or delete it")

    def publish(self) -> None:
        git(self.root, "update-ref", f"refs/heads/{self.name}", self.tip)

    def commit(self, tree: str, parent: str, message: str) -> str:
        return git(self.root, "commit-tree", tree, "-p", parent, "-m", message)

    @contextmanager
    def worktree(self, folder: Path, commit: str) -> Iterator[Path]:
        tree = Path(tempfile.mkdtemp(prefix="tree-", dir=folder))
        with self.worktrees:
            git(self.root, "worktree", "add", "--detach", str(tree), commit)
        try:
            yield tree
        finally:
            self.discard(tree)

    def discard(self, tree: Path) -> None:
        shutil.rmtree(tree, ignore_errors=True)
        with self.worktrees:
            git(self.root, "worktree", "prune")

    def tree_of(self, folder: Path, base: str, *paths: str) -> str:
        """That commit's tree, with the paths as the folder has them. It uses no agent's index."""
        with tempfile.TemporaryDirectory() as work:
            variables = {"GIT_INDEX_FILE": f"{work}/index", "GIT_WORK_TREE": str(folder),
                         "GIT_DIR": git(self.root, "rev-parse", "--absolute-git-dir")}
            git(folder, "read-tree", base, **variables)
            git(folder, "add", "--all", "--", *paths, **variables)
            return git(folder, "write-tree", **variables)

    def merged(self, commit: str) -> str:
        """A commit after the tip, with that one's change."""
        try:
            tree = git(self.root, "merge-tree", "--write-tree", self.tip, commit)
        except ToolError:
            raise ToolError(f"it conflicts with what {self.name} has gained since") from None
        return self.commit(tree, self.tip, "Merged")

    def digests(self, commit: str) -> dict[str, str]:
        return lock.parse(git(self.root, "show", f"{commit}:{lock.PATH}") + "\n")

    def advance(self, commit: str, digests: dict[str, str], message: str) -> None:
        """To that commit's files, with those digests as the lock."""
        with tempfile.TemporaryDirectory() as work:
            Path(work, lock.PATH).parent.mkdir(parents=True)
            lock.write(Path(work), digests)
            tree = self.tree_of(Path(work), commit, lock.PATH)
        if tree != git(self.root, "rev-parse", f"{self.tip}^{{tree}}"):
            self.tip = self.commit(tree, self.tip, message)
        self.publish()

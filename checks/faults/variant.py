"""One build of a copy of the tree, in which a changed file costs only the objects that it is in."""

import shlex
import subprocess
from collections.abc import Sequence
from pathlib import Path

COMMON_FLAGS = ["-std=c11", "-w", "-pthread", "-Isrc", "-Ichecks", "-D_GNU_SOURCE",
                "-D_FILE_OFFSET_BITS=64", '-DPACKAGE_VERSION="0"', "-DHAVE_LIBLZMA"]


class Variant:
    def __init__(self, tree: Path, name: str, compiler: str, flags: Sequence[str],
                 library: Sequence[str]) -> None:
        self.tree = tree
        self.folder = tree.parent / name
        self.folder.mkdir(exist_ok=True)
        self.compiler = [*shlex.split(compiler), *COMMON_FLAGS, *flags]
        self.library = sorted({source for source in library if source.endswith(".c")})
        self.sound: dict[str, Path] = {}
        self.faulty: dict[str, Path | None] = {}

    def compile(self, source: str, suffix: str) -> Path:
        target = self.folder / (source.replace("/", "-") + suffix)
        subprocess.run([*self.compiler, "-MMD", "-c", source, "-o", target],
                       cwd=self.tree, check=True)
        return target

    def includes(self, source: str, changed: str) -> bool:
        return changed in self.sound[source].with_suffix(".d").read_text(encoding="utf-8").split()

    def take_change(self, changed: str) -> None:
        """Only the changed file's folder and the unit tests call its decoding, and are rebuilt."""
        callers = Path(changed).parent, Path("checks/unit")
        self.faulty = {source: None for source in self.sound
                       if Path(source).parent in callers and self.includes(source, changed)}

    def object_of(self, source: str) -> Path:
        if source in self.faulty:
            path = self.faulty[source] or self.compile(source, ".faulty.o")
            self.faulty[source] = path
        else:
            path = self.sound.get(source) or self.compile(source, ".o")
            self.sound[source] = path
        return path

    def link(self, name: str, sources: Sequence[str], *libraries: str) -> Path:
        """The first link of each program must come before any change."""
        objects = [self.object_of(source) for source in [*sources, *self.library]
                   if source.endswith(".c")]
        subprocess.run([*self.compiler, *objects, *libraries, "-o", self.folder / name], check=True)
        return self.folder / name

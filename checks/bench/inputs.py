"""The benchmark's inputs: real files out of Debian packages, made once and kept in a cache."""

import hashlib
import lzma
import random
import shutil
import subprocess
import sys
import tarfile
from collections.abc import Callable, Iterable, Iterator
from fnmatch import fnmatch
from pathlib import Path
from typing import IO

MB = 1000 * 1000
XZ = ("xz", "-T1")
Chunks = Iterable[bytes]


class Trouble(Exception):
    """A reason to stop that the user can act on."""


def chunks_of(file: IO[bytes], limit: int = sys.maxsize) -> Iterator[bytes]:
    while chunk := file.read(min(limit, 1 << 20)):
        limit -= len(chunk)
        yield chunk


def digest(chunks: Chunks) -> str:
    state = hashlib.sha256()
    for chunk in chunks:
        state.update(chunk)
    return state.hexdigest()


def output_of(command: list[str]) -> Iterator[bytes]:
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE) as process:
        assert process.stdout
        yield from chunks_of(process.stdout)
    if process.returncode != 0:
        raise Trouble(f"{' '.join(command[:5])}: exit status {process.returncode}")


def store(path: Path, chunks: Chunks, encoder: tuple[str, ...]) -> None:
    """Writes through the encoder, under another name until the file is whole."""
    if not shutil.which(encoder[0]):
        raise Trouble(f"{encoder[0]} is needed to make {path.name}")
    partial = path.with_name(path.name + ".part")
    with partial.open("wb") as file:
        with subprocess.Popen(encoder, stdin=subprocess.PIPE, stdout=file) as process:
            assert process.stdin
            process.stdin.writelines(chunks)
    if process.returncode != 0:
        raise Trouble(f"{encoder[0]} failed to make {path.name}")
    partial.rename(path)


class Cache:
    """A folder with the packages in debs/ and the inputs in data/."""

    def __init__(self, folder: Path) -> None:
        self.debs = folder.resolve() / "debs"
        self.data = folder.resolve() / "data"
        self.debs.mkdir(parents=True, exist_ok=True)
        self.data.mkdir(exist_ok=True)

    def files(self, name: str) -> list[Path]:
        """The file of that name, or the files of that folder; made now if need be."""
        path = self.data / name
        if not path.exists():
            print(f"making {path}", file=sys.stderr)
            if name == "small":
                self._make_small_files(path)
            else:
                content, encoder = self._recipes()[name]
                store(path, content(), encoder)
        return sorted(path.iterdir()) if path.is_dir() else [path]

    def expected_digest(self, name: str) -> str:
        """The SHA-256 of what the system's xz makes of an input."""
        files = self.files(name)
        note = self.data / f"{name}.sha256"
        if not note.exists() or note.stat().st_mtime < files[0].stat().st_mtime:
            note.write_text(digest(output_of(["xz", "-dc", "-T0", *map(str, files)])))
        return note.read_text()

    def _package(self, name: str) -> Path:
        if not any(self.debs.glob(f"{name}_*.deb")):
            if not shutil.which("apt-get") or subprocess.run(
                    ["apt-get", "download", name], cwd=self.debs, stdout=sys.stderr).returncode:
                raise Trouble(f"cannot download Debian 12's package {name}: run `apt-get update`, "
                              f"or put the .deb file in {self.debs}")
        return max(self.debs.glob(f"{name}_*.deb"))

    def _member(self, package: str, pattern: str, limit: int = sys.maxsize) -> Iterator[bytes]:
        command = ["dpkg-deb", "--fsys-tarfile", str(self._package(package))]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as unpack:
            with tarfile.open(fileobj=unpack.stdout, mode="r|") as archive:
                for entry in archive:
                    if entry.isfile() and fnmatch(entry.name, f"*/{pattern}"):
                        file = archive.extractfile(entry)
                        assert file
                        yield from chunks_of(file, limit)
                        return
        raise Trouble(f"the package {package} has no {pattern}")

    def _source(self, size: int = 100 * MB) -> list[bytes]:
        with lzma.open(self.files("linux.tar.xz")[0]) as tarball:
            return [tarball.read(size)]

    def _recipes(self) -> dict[str, tuple[Callable[[], Chunks], tuple[str, ...]]]:
        def member(package: str, pattern: str, limit: int = sys.maxsize) -> Callable[[], Chunks]:
            return lambda: self._member(package, pattern, limit)

        # The scaling inputs repeat one slice that is longer than the dictionary, so that each
        # repeat costs what the first does.
        one_block = (*XZ, "-2")
        blocks = (*one_block, "--block-size=1MiB")
        return {
            "linux.tar.xz": (member("linux-source-6.1", "linux-source-*.tar.xz"), ("cat",)),
            "gcc.tar.xz": (member("gcc-12-source", "gcc-12*.tar.xz"), ("cat",)),
            "source.xz": (self._source, XZ),
            "executable.xz": (member("libllvm14", "libLLVM-14.so.1", 50 * MB), XZ),
            "font.xz": (member("fonts-noto-cjk", "NotoSansCJK-Regular.ttc"), XZ),
            "words.xz": (member("wamerican-insane", "american-english-insane"), XZ),
            "blocks.xz": (self._source, (*XZ, "--block-size=8MiB")),
            "members.lz": (self._source, ("plzip", "-n1")),
            "sha256.xz": (self._source, (*XZ, "--check=sha256")),
            "zeros.xz": (lambda: [bytes(MB)] * 1000, XZ),
            "stored.xz": (lambda: [random.Random(1).randbytes(100 * MB)],
                          (*XZ, "--lzma2=preset=0,dict=8MiB")),
            "tiny.xz": (lambda: [b"Hello, world!\n"], XZ),
            "block-x1.xz": (lambda: self._source(10 * MB), one_block),
            "block-x10.xz": (lambda: self._source(10 * MB) * 10, one_block),
            "blocks-x1.xz": (lambda: self._source(10 * MB), blocks),
            "blocks-x10.xz": (lambda: self._source(10 * MB) * 10, blocks),
        }

    def _make_small_files(self, folder: Path) -> None:
        size = 4096
        text = self._source(1000 * size)[0]
        partial = folder.with_name(folder.name + ".part")
        partial.mkdir(exist_ok=True)
        for n in range(1000):
            (partial / f"{n:03}.xz").write_bytes(lzma.compress(text[n * size:(n + 1) * size]))
        partial.rename(folder)

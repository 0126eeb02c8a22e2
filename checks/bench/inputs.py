"""The benchmark's inputs: real files out of Debian packages, made once and kept in a cache."""

import hashlib
import lzma
import random
import shutil
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Callable, Iterable, Iterator
from fnmatch import fnmatch
from pathlib import Path
from typing import IO

sys.path.append(str(Path(__file__).resolve().parents[1] / "kit"))
import kit  # noqa: E402

MB = 1000 * 1000
MIB = 1 << 20
XZ = ("xz", "-T1")
CAT = ("cat",)
Chunks = Iterable[bytes]
Recipe = tuple[Callable[[], Chunks], tuple[str, ...]]  # The content, and its encoder.

# By the names of xz's options.
BRANCH_FILTERS = {"x86": "x86", "powerpc": "PowerPC", "ia64": "IA-64", "arm": "ARM",
                  "armthumb": "ARM-Thumb", "sparc": "SPARC", "arm64": "ARM64", "riscv": "RISC-V"}

# Packages of different kinds, whose data.tar.xz is an input as it stands: NAME.tar.xz.
PAYLOADS = {"llvm": "libllvm14", "coreutils": "coreutils", "go": "golang-1.19-src",
            "locales": "locales", "words": "wamerican-insane", "fonts": "fonts-noto-cjk",
            "icons": "adwaita-icon-theme"}

# Folders of small files: how many, and of what size.
FOLDERS = {"small": (1000, 4096), "files": (2000, 8000)}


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


def encoded(chunks: Chunks, encoder: tuple[str, ...]) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "an input")
        store(path, chunks, encoder)
        return path.read_bytes()


def pieces(data: bytes, size: int) -> list[bytes]:
    return [data[at:at + size] for at in range(0, len(data), size)]


class Cache:
    """A folder with the packages in debs/ and the inputs in data/."""

    def __init__(self, folder: Path, xz: str = "xz") -> None:
        self.xz = xz  # May know more filters than the system's.
        self.debs = folder.resolve() / "debs"
        self.data = folder.resolve() / "data"
        self.debs.mkdir(parents=True, exist_ok=True)
        self.data.mkdir(exist_ok=True)

    def files(self, name: str) -> list[Path]:
        """The file of that name, or the files of that folder; made now if need be."""
        path = self.data / name
        if not path.exists():
            print(f"making {path}", file=sys.stderr)
            if name in FOLDERS:
                self._make_files(path, *FOLDERS[name])
            else:
                content, encoder = self._recipes()[name]
                store(path, content(), encoder)
        return sorted(path.iterdir()) if path.is_dir() else [path]

    def can_make(self, name: str) -> bool:
        """An xz before 5.6 lacks the RISC-V filter."""
        return "riscv" not in name or b"--riscv" in b"".join(output_of([self.xz, "--long-help"]))

    def expected_digest(self, name: str) -> str:
        """The SHA-256 of what xz makes of an input."""
        files = self.files(name)
        note = self.data / f"{name}.sha256"
        if not note.exists() or note.stat().st_mtime < files[0].stat().st_mtime:
            note.write_text(digest(output_of([self.xz, "-dc", "-T0", *map(str, files)])))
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

    def _recipes(self) -> dict[str, Recipe]:
        def member(package: str, pattern: str, limit: int = sys.maxsize) -> Callable[[], Chunks]:
            return lambda: self._member(package, pattern, limit)

        def payload(package: str) -> Callable[[], Chunks]:
            return lambda: output_of(["ar", "p", str(self._package(package)), "data.tar.xz"])

        # The scaling inputs repeat one slice that is longer than the dictionary, so that each
        # repeat costs what the first does.
        one_block = (*XZ, "-2")
        blocks = (*one_block, "--block-size=1MiB")
        return {
            "linux.tar.xz": (member("linux-source-6.1", "linux-source-*.tar.xz"), CAT),
            "gcc.tar.xz": (member("gcc-12-source", "gcc-12*.tar.xz"), CAT),
            "source.xz": (self._source, XZ),
            "executable.xz": (member("libllvm14", "libLLVM-14.so.1", 50 * MB), XZ),
            "font.xz": (member("fonts-noto-cjk", "NotoSansCJK-Regular.ttc"), XZ),
            "words.xz": (member("wamerican-insane", "american-english-insane"), XZ),
            "dictionary.xz": (self._source, (*XZ, "-9")),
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
            "llvm.deb": (lambda: [self._package("libllvm14").read_bytes()], CAT),
            "fonts.deb": (lambda: [self._package("fonts-noto-cjk").read_bytes()], CAT),
            "words.deb": (lambda: [self._package("wamerican-insane").read_bytes()], CAT),
            **{f"{name}.tar.xz": (payload(package), CAT) for name, package in PAYLOADS.items()},
            **self._interface_recipes(),
            **self._shape_recipes(),
            **self._caller_recipes(),
        }

    def _interface_recipes(self) -> dict[str, Recipe]:
        def streams(size: int, count: int, preset: int) -> Recipe:
            return lambda: [lzma.compress(piece, preset=preset)
                            for piece in pieces(self._source(count * size)[0], size)], CAT

        def tarball() -> Chunks:
            """Whole members, and the end of an archive."""
            with lzma.open(self.files("linux.tar.xz")[0]) as file:
                with tarfile.open(fileobj=file, mode="r|") as archive:
                    size = next(entry.offset for entry in archive if entry.offset > 160 * MB)
            return [*self._source(size), bytes(1024)]

        return {
            "text.xz": (lambda: self._source(10 * MB), XZ),
            "text-1.xz": (lambda: self._source(50 * MB), (*XZ, "-1")),
            "streams-128KiB.xz": streams(128 << 10, 400, 1),
            "streams-200.xz": streams(200, 50000, 0),
            "blocks-600.xz": (lambda: self._source(60 * MB), (*XZ, "-0", "--block-size=600")),
            "many.tar.xz": (tarball, ("xz", "-T2", "--block-size=6MiB")),
            "dna.xz": (lambda: [bytes(random.Random(1).choices(b"ACGT", k=10 * MB))], XZ),
        }

    def _shape_recipes(self) -> dict[str, Recipe]:
        """xz states the sizes in its block headers when it has threads."""
        def text(size: int, threads: int, *options: str) -> Recipe:
            return lambda: self._source(size), ("xz", f"-T{threads}", *options)

        def joined(size: int, repeats: int, encode: Callable[[bytes], bytes]) -> Recipe:
            return lambda: [*map(encode, pieces(self._source(2000 * size)[0], size))] * repeats, CAT

        return {
            "shape-one-block.xz": text(25 * MB, 1),
            "shape-8MiB-sized.xz": text(48 * MIB, 2, "--block-size=8MiB"),
            "shape-20000-sized.xz": text(20 * MB, 2, "--block-size=20000"),
            "shape-20000.xz": text(20 * MB, 1, "--block-size=20000"),
            "shape-100-sized.xz": text(5 * MB, 2, "-0", "--block-size=100"),
            "shape-100.xz": text(5 * MB, 1, "-0", "--block-size=100"),
            "shape-version-0.lz": joined(30, 100, lambda data: kit.member(data, 0, 4096)),
            "shape-version-1.lz": joined(30, 100, lambda data: kit.member(data, 1, 4096)),
            "shape-streams.xz": joined(1000, 10, lambda data: lzma.compress(data, preset=0)),
        }

    def _caller_recipes(self) -> dict[str, Recipe]:
        """Each repeats one compressed file 20 times. Branch filters get an executable."""
        def text() -> Chunks:
            return self._source(10 * MIB)

        def code() -> Chunks:
            with lzma.open(self.files("executable.xz")[0]) as executable:
                executable.seek(20 * MIB)  # Past its tables of symbols.
                return [executable.read(10 * MIB)]

        def repeated(content: Callable[[], Chunks], *encoder: str) -> Recipe:
            return lambda: [encoded(content(), encoder)] * 20, CAT

        xz = (self.xz, "-T2", "--block-size=1MiB")
        return {
            **{f"caller-{check}.xz": repeated(text, *xz, f"--check={check}")
               for check in ("none", "crc32", "crc64", "sha256")},
            **{f"caller-{option}.xz": repeated(code, *xz, f"--{option}", "--lzma2")
               for option in BRANCH_FILTERS},
            "caller.lz": repeated(text, "plzip", "-n1", "--data-size=1MiB"),
            "caller-delta.xz": repeated(text, *xz, "--delta", "--lzma2"),
            "caller-delta-sha256.xz": repeated(text, *xz, "--check=sha256", "--delta", "--lzma2"),
            "caller-unsized.xz": repeated(text, *xz, "-T1"),
            "caller-20000.xz": repeated(text, *xz, "--block-size=20000"),
        }

    def _make_files(self, folder: Path, count: int, size: int) -> None:
        partial = folder.with_name(folder.name + ".part")
        partial.mkdir(exist_ok=True)
        for n, piece in enumerate(pieces(self._source(count * size)[0], size)):
            (partial / f"{n:03}.xz").write_bytes(lzma.compress(piece))
        partial.rename(folder)

"""What the benchmark runs: the rows of its table, their targets, and the programs compared."""

import os
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from inputs import BRANCH_FILTERS, PAYLOADS, Trouble

SINKS = {"null": "/dev/null", "pipe": "a pipe", "file": "a file"}


@dataclass(frozen=True)
class Row:
    name: str
    title: str
    input: str
    threads: int  # 0 leaves the choice to each program.
    target: float  # Times as fast as the faster of xz 5.8 and 7-Zip with its assembly.
    long: bool = False  # Takes seconds, so it is steady enough with fewer repeats.
    launches: int = 1  # For work too short to time singly.
    options: tuple[str, ...] = ()  # For the timed runs alone.


# The rows of the headline figure, which is their geometric mean. All have an 8 MiB dictionary.
HEADLINE = tuple(f"{name}-deb" for name in PAYLOADS)
HEADLINE_TARGET = 1.25
HEADLINE_TARGET_XZ_5_4 = 1.3
HEADLINE_MEMORY_MIB = 8 + 8

ROWS = (
    *(Row(f"{name}-deb", f"{package}, one thread", f"{name}.tar.xz", 1, 1.15)
      for name, package in PAYLOADS.items()),
    Row("dictionary", "64 MiB dictionary, one thread", "dictionary.xz", 1, 1.15),
    Row("source", "source text, one thread", "source.xz", 1, 1.1),
    Row("executable", "executable, one thread", "executable.xz", 1, 1.1),
    Row("font", "font, one thread", "font.xz", 1, 1.1),
    Row("words", "word list, one thread", "words.xz", 1, 1.1),
    Row("gcc", "GCC tarball (one block), two threads", "gcc.tar.xz", 2, 1.25, long=True),
    Row("coreutils-deb-2", "coreutils (one block), two threads", "coreutils.tar.xz", 2, 1.25),
    Row("linux", "Linux tarball, two threads", "linux.tar.xz", 2, 1.3, long=True),
    Row("llvm-deb-2", "libllvm14 (5 blocks), two threads", "llvm.tar.xz", 2, 1.3),
    Row("blocks", "blocks without sizes, two threads", "blocks.xz", 2, 2.2),
    Row("lz", ".lz from plzip, two threads", "members.lz", 2, 2.2),
    Row("sha256", "SHA-256 check, one thread, against xz", "sha256.xz", 1, 1.5),
    Row("zeros", "1 GB of zeros, one thread", "zeros.xz", 1, 5, long=True),
    Row("stored", "stored chunks, one thread", "stored.xz", 1, 1.0, launches=3),
    Row("small", "1,000 small files", "small", 0, 1.0),
    Row("tiny", "one tiny file", "tiny.xz", 0, 1.0, launches=100),
)

# 7-Zip has the SHA extensions too, and this row's target is for having them.
AGAINST_XZ_ALONE = ("sha256",)

# Each is run on NAME-x1.xz and NAME-x10.xz.
SCALING = (
    ("one block, one thread", "block", 1),
    ("one block, two threads", "block", 2),
    ("many blocks, two threads", "blocks", 2),
)

# Threads must not cost much on any shape of file. Each input is run with each of SHAPE_THREADS.
SHAPES = {
    "shape-one-block.xz": "one block",
    "shape-8MiB-sized.xz": "blocks of 8 MiB, with sizes",
    "shape-20000-sized.xz": "blocks of 20 KB, with sizes",
    "shape-20000.xz": "blocks of 20 KB, without",
    "shape-100-sized.xz": "blocks of 100 bytes, with sizes",
    "shape-100.xz": "blocks of 100 bytes, without",
    "shape-version-0.lz": "200,000 .lz members of version 0",
    "shape-version-1.lz": "200,000 .lz members of version 1",
    "shape-streams.xz": "20,000 streams of 1 KB",
}
MANY_THREADS = 512
SHAPE_THREADS = (1, MANY_THREADS, 0)
DEFAULT_TIME_TARGET = 1.02  # At most, as a ratio to one thread's.
MANY_THREADS_CPU_TARGET = 1.5  # Under.

# The calling thread's share of the CPU time limits how many workers can be kept busy. Each input
# has at least 200 blocks: of 1 MiB, with sizes and CRC64, unless its title says otherwise.
CALLER = {
    "caller-none.xz": "no check",
    "caller-crc32.xz": "CRC32",
    "caller-crc64.xz": "CRC64",
    "caller-sha256.xz": "SHA-256",
    "caller.lz": ".lz",
    "caller-delta.xz": "Delta",
    "caller-delta-sha256.xz": "Delta and SHA-256",
    **{f"caller-{option}.xz": name for option, name in BRANCH_FILTERS.items()},
    "caller-unsized.xz": "blocks without sizes",
    "caller-20000.xz": "blocks of 20 KB",
}
CALLER_SHARE_TARGET = 0.03  # Under.

# Unchanged programs, on libvlz-lzma and on the system's liblzma. The inputs are Debian's packages,
# or the data.tar.xz in them.
PRELOADED_TARGET = 1.5
PRELOADED_MEMORY_FACTOR = 1.1
PRELOADED_MEMORY_EXTRA_MIB = 4
PRELOADED_PATHS = {"Python": "/usr/bin/python3", "bsdtar": "/usr/bin/bsdtar",
                   "apt-helper": "/usr/lib/apt/apt-helper", "dpkg-deb": "/usr/bin/dpkg-deb"}
PACKAGES = {"llvm": "libllvm14 (5 blocks)", "words": "wamerican-insane (1 block)",
            "fonts": "fonts-noto-cjk (4 blocks)"}
PRELOADED = (
    *((kind, Row(f"{kind}-{name}", f"{kind}, {PACKAGES[name]}", f"{name}.tar.xz", 0,
                 PRELOADED_TARGET, launches=launches))
      for kind in ("Python", "bsdtar", "apt-helper")
      for name, launches in (("llvm", 1), ("words", 3))),
    *(("dpkg-deb", Row(f"dpkg-deb-{name}", f"dpkg-deb on two threads, {PACKAGES[name]}",
                       f"{name}.deb", 2, PRELOADED_TARGET, launches=launches))
      for name, launches in (("llvm", 1), ("words", 3), ("fonts", 1))),
)

# lzma_code with input and output buffers of one size, on libvlz-lzma and on the first xz's liblzma.
BUFFERS = tuple(Row(f"buffers-{name}-{kib}", f"{title}, {kib} KiB", f"{name}.xz", 0, 1.0,
                    options=(str(kib * 1024),))
                for name, title in (("source", "source text"), ("executable", "executable"))
                for kib in (4, 16, 64, 1024))


@dataclass(frozen=True)
class Interface:
    """A way to the decoder, against the first xz or its liblzma."""
    kind: str  # Of the program. "plain" is that of buffers.c.
    row: Row
    xz_options: tuple[str, ...] = ()


def through_buffers(title: str, name: str, size: int, target: float) -> Interface:
    return Interface("plain", Row(f"{name}-{size}", title, name, 0, target, options=(str(size),)))


INTERFACES = (
    *(through_buffers(f"lzma_code, buffers of {size} B", "text.xz", size, target)
      for size, target in ((1, 0.8), (16, 1.0), (128, 1.1), (1024, 1.1))),
    *(through_buffers(f"lzma_code, text by xz -1, {kib} KiB", "text-1.xz", kib * 1024, 1.2)
      for kib in (4, 64)),
    through_buffers("one call for each stream of 128 KiB", "streams-128KiB.xz", 0, 1.2),
    through_buffers("one call for each stream of 200 B", "streams-200.xz", 0, 1.1),
    *(Interface(kind, Row(f"{kind}-all", f"{kind}, VLZ_THREADS=0", "many.tar.xz", 0, target))
      for kind, target in (("Python", 1.9), ("bsdtar", 2.2))),
    Interface("vlzcat", Row("streams-200", "streams of 200 B", "streams-200.xz", 1, 1.1)),
    Interface("vlzcat", Row("blocks-600", "100,000 blocks of 600 B", "blocks-600.xz", 1, 1.1)),
    Interface("vlzcat", Row("list", "--list on those", "blocks-600.xz", 1, 1.0, launches=10,
                            options=("-l",)), ("-l",)),
    Interface("vlzcat", Row("files", "-t on 2,000 files of 8 KB", "files", 2, 2.0,
                            options=("-t",)), ("-t",)),
    Interface("vlzcat", Row("salvage", "--salvage of a sound file", "many.tar.xz", 2, 1.2,
                            options=("-qq", "--salvage"))),
    Interface("vlzcat", Row("dna", "random DNA text", "dna.xz", 1, 1.2)),
)

# `true` ignores the file.
LOADING = Row("loading", "true, which never decodes", "tiny.xz", 0, 0, launches=200)
LOADING_TARGET_MS = 1  # Under.

# How much slower or larger than the baseline a row may measure, and still count as equal.
BASELINE_NOISE = 1.02
BASELINE_NOISE_KIB = 256

# For each kind of program: its arguments before the files, and its option for threads.
SYNTAX: dict[str, tuple[list[str], str]] = {
    "vlzcat": ([], "-T{}"),
    "xz": (["-dc"], "-T{}"),
    "7-Zip": (["e", "-so"], "-mmt={}"),
    "pixz": (["-d", "-t", "-i"], "-p{}"),
    "plzip": (["-dc"], "-n{}"),
    "Python": (["-I", "-c", "import lzma, shutil, sys; "
                "shutil.copyfileobj(lzma.open(sys.argv[1]), sys.stdout.buffer)"], ""),
    "bsdtar": (["-xOf"], ""),
    "apt-helper": (["cat-file"], ""),
    "dpkg-deb": (["--fsys-tarfile"], "--threads-max={}"),
    "plain": ([], ""),
}
USUAL_PEERS = {"xz": "xz", "7-Zip": "7zz", "pixz": "pixz", "plzip": "plzip"}
WITH_ASSEMBLY = " asm"  # Ends the name of a 7-Zip whose banner says that it has its assembly.


@dataclass(frozen=True)
class Program:
    name: str
    kind: str
    path: str
    preload: str | None = None  # An empty one loads nothing, but pays for `env` as its rival does.
    variables: tuple[str, ...] = ()  # Only with a preload.

    def takes(self, row: Row) -> bool:
        if self.kind in ("vlzcat", "xz"):
            return True
        if self.kind == "plzip":
            return row.input.endswith(".lz")
        # pixz is liblzma with threads, so on one thread it would only repeat xz's figure.
        return row.input.endswith(".xz") and (self.kind != "pixz" or row.threads > 1)

    def command(self, threads: int, files: list[str]) -> list[str]:
        arguments, option = SYNTAX[self.kind]
        start = [] if self.preload is None else ["env", f"LD_PRELOAD={self.preload}",
                                                 *self.variables]
        return [*start, self.path,
                *([option.format(threads)] if threads else []), *arguments, *files]

    def version(self) -> str:
        flag = {"7-Zip": "i", "pixz": "-h"}.get(self.kind, "--version")
        return subprocess.run([self.path, flag], stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                              text=True).stdout.strip()


def locate(program: str) -> str:
    path = shutil.which(program)
    if not path:
        raise Trouble(f"{program}: no such program")
    return os.path.realpath(path)


def liblzma_of(program: Program) -> str | None:
    listing = subprocess.run(["ldd", program.path], capture_output=True, text=True).stdout
    found = re.search(r"liblzma\.so\S* => (/.*) \(", listing)
    return found[1] if found else None


def conda_xz(folder: Path) -> list[tuple[str, str]]:
    """conda-forge's xz 5.8 as a peer, installed in the folder; none if there is no micromamba."""
    program = folder.resolve() / "bin/xz"
    if not program.exists():
        if not shutil.which("micromamba"):
            print("left out: xz 5.8, since there is no micromamba to install it", file=sys.stderr)
            return []
        if subprocess.run(["micromamba", "create", "-q", "-y", "-p", program.parents[1],
                           "-c", "conda-forge", "xz=5.8"], stdout=sys.stderr).returncode:
            raise Trouble("micromamba cannot install xz 5.8: give XZ=PATH")
    return [("xz", str(program))]


def find_peers(given: list[tuple[str, str]]) -> list[Program]:
    """The peers given as (kind, path), then those on the PATH. An xz comes first."""
    present = [(kind, name) for kind, name in USUAL_PEERS.items() if shutil.which(name)]
    peers: list[Program] = []
    for kind, program in given + present:
        if kind not in USUAL_PEERS:
            raise Trouble(f"{kind}: the kinds of peer are {', '.join(USUAL_PEERS)}")
        path = locate(program)
        if any(peer.path == path for peer in peers):
            continue
        version = Program(kind, kind, path).version()
        number = re.search(r"\d+\.\d+(\.\d+)?", version)
        name = f"{kind} {number[0]}" if number else kind
        if kind == "7-Zip" and re.search(r"\bASM\b", version):
            name += WITH_ASSEMBLY
        if any(peer.name == name for peer in peers):
            name += f" #{len(peers) + 1}"
        peers.append(Program(name, kind, path))
    if not any(peer.kind == "xz" for peer in peers):
        raise Trouble("xz is needed, as the peer to compare with")
    return sorted(peers, key=lambda peer: peer.kind != "xz")

"""What the tests of the command share: streams to decode, and a scratch folder to run in."""

import functools
import lzma
import os
import random
import select
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

from kit import LZMA1, LZMA2, Archive, index_offset, member

VLZCAT = os.path.abspath(os.environ.get("VLZCAT", "vlzcat"))
SOURCE = Path(os.environ.get("VLZ_SRCDIR", Path(__file__).resolve().parents[2]))
SANITIZED = os.environ.get("VLZ_SANITIZERS", "no") != "no"
ALIASES = ("vlzcat", "unvlz", "xz", "xzcat", "unxz", "lzma", "lzcat", "unlzma")

# Only a hang takes this many seconds, however loaded the machine is.
PATIENCE = 120

TEXT = b"".join(b"line %d of the sample\n" % number for number in range(200))


def noise(size, seed=1):
    return random.Random(seed).randbytes(size)


def prose(size, seed):
    """Text that compresses to about half, so that damage meets every kind of symbol."""
    return noise(size, seed).hex().encode()[:size]


def pieces(count, size=6000):
    return [prose(size, seed) for seed in range(count)]


def xz(data=TEXT, check=lzma.CHECK_CRC64):
    return lzma.compress(data, check=check, filters=[LZMA2])


def alone(data=TEXT):
    return lzma.compress(data, lzma.FORMAT_ALONE, filters=[LZMA1])


def lzip(data=TEXT):
    return member(data)


def with_wrong_check(stream):
    damaged = bytearray(stream)
    damaged[index_offset(stream) - 1] ^= 0xFF
    return bytes(damaged)


def xz_with_unknown_check(data=TEXT):
    return Archive().stream([data], check=2).bytes


def xz_with_dictionary(code, data=TEXT):
    return Archive().stream([data], code=code).bytes


@functools.lru_cache(maxsize=None)
def links_to(program):
    """A folder in which every name of the family is a link to the program."""
    folder = tempfile.TemporaryDirectory(prefix="vlz-links-")
    os.chmod(folder.name, 0o755)
    for name in ALIASES:
        # A dangling link would let the search go on, and find the real xz.
        os.symlink(Path(program).resolve(strict=True), os.path.join(folder.name, name))
    return folder


def environment(program=VLZCAT, **extra):
    variables = {name: value for name, value in os.environ.items()
                 if name not in ("XZ_OPT", "XZ_DEFAULTS", "POSIXLY_CORRECT")}
    path = links_to(program).name + os.pathsep + os.environ["PATH"]
    return {**variables, "PATH": path, "LC_ALL": "C", **extra}


def read_exactly(stream, size):
    """Reads from a pipe that stays open. Returns less only at its end, or after PATIENCE."""
    data = bytearray()
    while len(data) < size and select.select([stream], [], [], PATIENCE)[0]:
        piece = os.read(stream.fileno(), size - len(data))
        if not piece:
            break
        data += piece
    return bytes(data)


def read_line(stream):
    line = b""
    while not line.endswith(b"\n") and (byte := read_exactly(stream, 1)):
        line += byte
    return line


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError("the condition never came to hold")
        time.sleep(0.001)


class CommandTest(unittest.TestCase):
    """Each test runs in an empty folder, with our program on the PATH under all of its names."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="vlz-test-")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name, data):
        path = self.folder / name
        path.write_bytes(data)
        return path

    def names(self):
        return sorted(os.listdir(self.folder))

    def settings(self, overrides):
        return {"cwd": self.folder, "env": environment(), "stdout": subprocess.PIPE,
                "stderr": subprocess.PIPE, **overrides}

    def command(self, *words, **overrides):
        if "input" not in overrides:
            overrides.setdefault("stdin", subprocess.DEVNULL)
        return subprocess.run(words, timeout=PATIENCE, check=False, **self.settings(overrides))

    def shell(self, line, **overrides):
        return self.command("sh", "-c", line, **overrides)

    def start(self, *words, **overrides):
        overrides.setdefault("stdin", subprocess.PIPE)
        process = subprocess.Popen(words, bufsize=0, **self.settings(overrides))
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def assert_succeeds(self, result, output=b""):
        self.assertEqual((result.returncode, result.stderr), (0, b""))
        self.assertEqual(result.stdout, output)

    def assert_reports(self, result, *phrases, status=1):
        """The status is as given, and standard error is one line with all of the phrases."""
        message = result.stderr.decode()
        self.assertEqual(result.returncode, status, message)
        self.assertEqual(message.count("\n"), 1, message)
        for phrase in phrases:
            self.assertIn(phrase, message)

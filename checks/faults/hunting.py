"""What the tests of vlzhunt share."""

import os
import re
import shlex
import subprocess
import tempfile
import unittest
from pathlib import Path

SOURCE = Path(os.environ["VLZ_SRCDIR"]).resolve()
BUILD = Path(os.environ["VLZ_BUILDDIR"])
VLZHUNT = BUILD / "vlzhunt"
FAULTY = BUILD / "checks/faults/faulty-hunt"
HELLO = SOURCE / "testdata/hello.txt.lzma"
SEEDS = SOURCE / "testdata/seeds"
SANITIZERS = os.environ.get("VLZ_SANITIZERS", "no")
CONTRACTS = os.environ.get("VLZ_CONTRACTS") == "yes"
PATIENCE = 300
FAULTY_CALLS = ["-Dvlz_decode=faulty_decode", "-Dvlz_decoder_free=faulty_free",
                "-Dvlz_decode_source=faulty_decode_source"]


def has_liblzma() -> bool:
    return b"liblzma" in subprocess.check_output([VLZHUNT, "--version"])


def calls_in(case: Path) -> list[str]:
    return re.findall(r"^call .*", case.read_text(), re.MULTILINE)


def data_in(case: Path) -> bytes:
    return bytes.fromhex("".join(re.findall(r"^data (.*)", case.read_text(), re.MULTILINE)))


def cc(*words: str | Path) -> None:
    """With this build's compiler and sanitizers. A warning is an error, so nothing is unused."""
    flags = [] if SANITIZERS == "no" else [f"-fsanitize={SANITIZERS}"]
    subprocess.run([*shlex.split(os.environ["CC"]), "-std=c11", "-D_GNU_SOURCE", "-pthread",
                    "-Wall", "-Wextra", "-Werror", *flags, f"-I{SOURCE}/src", *words,
                    *shlex.split(os.environ["VLZ_LDFLAGS"])], check=True)


class HuntTest(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory(prefix="vlz-hunt-")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.environment = dict(os.environ)

    def run_program(self, *words: str | Path, fault: str = "") -> subprocess.CompletedProcess[str]:
        return subprocess.run(words, cwd=self.folder, env={**self.environment, "FAULT": fault},
                              capture_output=True, text=True, timeout=PATIENCE, check=False)

    def compile(self, reproducer: Path, *libraries: str | Path) -> Path:
        cc(*FAULTY_CALLS, reproducer, BUILD / "checks/faults/faulty_hunt-faulty.o",
           BUILD / ".libs/libinternal.a", *libraries, "-o", self.folder / "a.out")
        return self.folder / "a.out"

    def find(self, fault: str, *options: str | Path) -> tuple[str, Path]:
        """Hunts until the first finding; returns the report and the case file."""
        result = self.run_program(FAULTY, "--target=vlz", "--findings=1", "--cases=500",
                                  f"--time={PATIENCE}", f"--shrink-time={PATIENCE}",
                                  f"--out={fault}", *options, HELLO, fault=fault)
        self.assertEqual(result.returncode, 1, result.stdout + result.stderr)
        return result.stdout, self.folder / fault / "finding-1.case"

    def assert_trouble(self, result: subprocess.CompletedProcess[str], words: str) -> None:
        self.assertEqual(result.returncode, 2)
        self.assertEqual(result.stderr.count("\n"), 1, result.stderr)
        self.assertIn(words, result.stderr)

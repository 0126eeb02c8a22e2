"""Runs other people's programs with and without libvlz-lzma, and tells which decoders ran."""

import os
import re
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

LIBRARY = Path(os.environ.get("VLZ_BUILDDIR", "."), ".libs", "libvlz-lzma.so").resolve()

# Only a hang takes this many seconds, however loaded the machine is.
PATIENCE = 600


@dataclass(frozen=True)
class Outcome:
    status: int
    output: bytes
    messages: str


def environment() -> dict[str, str]:
    """The system's own programs come first, ahead of any that a user has installed."""
    return {"PATH": f"/usr/bin:/usr/sbin:/bin:/sbin:{os.environ['PATH']}", "LC_ALL": "C",
            "PYTHONDONTWRITEBYTECODE": "1"}


def run(line: str, folder: Path, **variables: str) -> Outcome:
    """Runs a line of shell in the folder, which is also its home."""
    result = subprocess.run(["sh", "-ec", line], cwd=folder, stdin=subprocess.DEVNULL,
                            env={**environment(), "HOME": str(folder), **variables},
                            capture_output=True, timeout=PATIENCE, check=False)
    return Outcome(result.returncode, result.stdout, result.stderr.decode(errors="replace"))


def run_preloaded(line: str, folder: Path, threads: str = "") -> tuple[Outcome, set[str]]:
    """Also returns the names of our decoders that were started and then called with data."""
    with tempfile.TemporaryDirectory(prefix="vlz-record-") as records:
        outcome = run(line, folder, LD_PRELOAD=str(LIBRARY), VLZ_RECORD=records,
                      VLZ_THREADS=threads)
        found = (re.search(rb"^decoder (\S+)$.*?^data ", case.read_bytes(), re.M | re.S)
                 for case in Path(records).glob("*.case"))
        return outcome, {match[1].decode() for match in found if match}

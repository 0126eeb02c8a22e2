"""Valid files that hold look-alikes of framing, from the generator of src/hunt/lookalike.h."""

import os
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

KINDS = ("xz", "lz", "lz-trailing")


class Block(NamedTuple):
    """A true .xz block or .lz member."""
    offset: int
    size: int
    decoded_offset: int
    decoded_size: int
    check: int


class Lookalike(NamedTuple):
    file: bytes
    data: bytes
    blocks: list[Block]


def make(kind: str, seed: int, size: int, program: Path | None = None) -> Lookalike:
    program = program or Path(os.environ["VLZ_BUILDDIR"], "checks/fuzz/lookalike")
    with tempfile.TemporaryDirectory(prefix="vlz-lookalike-") as folder:
        file, data = Path(folder, "file"), Path(folder, "data")
        table = subprocess.check_output([program, kind, str(seed), str(size), file, data])
        return Lookalike(file.read_bytes(), data.read_bytes(),
                         [Block(*map(int, line.split())) for line in table.splitlines()])

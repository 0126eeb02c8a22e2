"""Compiles the tests' own programs of liblzma's, with the compiler of the build."""

import os
import shlex
import subprocess
from pathlib import Path

from preload import LIBRARY

SOURCE = Path(os.environ["VLZ_SRCDIR"]).resolve()
CC = shlex.split(os.environ["CC"])
OURS = [f"-L{LIBRARY.parent}", f"-Wl,-rpath,{LIBRARY.parent}", "-lvlz-lzma"]
PRELOAD = {"LD_PRELOAD": str(LIBRARY)}
IS_CROSS = "--dynamic-linker" in os.environ["VLZ_LDFLAGS"]


def build(source: str, target: Path, *flags: str | Path) -> None:
    subprocess.run([*CC, SOURCE / "checks/liblzma" / source, *flags, "-pthread", "-ldl",
                    *shlex.split(os.environ["VLZ_LDFLAGS"]), "-o", target], check=True)


def preprocess(text: str) -> str:
    return subprocess.run([*CC, "-E", "-P", "-xc", "-"], input=text, stdout=subprocess.PIPE,
                          text=True, check=True).stdout

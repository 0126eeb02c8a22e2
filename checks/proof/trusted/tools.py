"""Runs the programs that the proof trusts, and refuses other versions of them."""

import hashlib
import os
import re
import shutil
import subprocess
from functools import cache
from pathlib import Path

# The plug-in uses names that are private to this Frama-C, and the limits are these provers' steps.
VERSIONS = {
    "frama-c": ("25.0", "-no-autoload-plugins -version"),
    "why3": ("1.5.1", "--version"),
    "z3": ("4.8.12", "--version"),
    "cvc4": ("1.8", "--version"),
    "coqc": ("8.16.1", "--version"),
}
ADVICE = "On Debian 12, ./quickstart prove installs it"


class ToolError(Exception):
    """A tool is missing, or could not read the sources: there is no verdict."""


def digest(*parts: str) -> str:
    return hashlib.sha256("\0".join(parts).encode()).hexdigest()[:32]


def run(command: list[str], folder: Path, variables: dict[str, str] | None = None) -> str:
    if shutil.which(command[0]) is None:
        raise ToolError(f"{command[0]} is not installed. {ADVICE}")
    done = subprocess.run(command, cwd=folder, env={**os.environ, "PWD": str(folder),
                                                    **(variables or {})},
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
                          errors="replace", check=False)
    if done.returncode != 0:
        raise ToolError(f"{command[0]} failed:\n{done.stdout.rstrip()}")
    return done.stdout


@cache
def check_versions() -> None:
    for tool, (wanted, options) in VERSIONS.items():
        found = re.search(r"\d+(\.\d+)+", run([tool, *options.split()], Path("/")))
        if not found or found[0] != wanted:
            raise ToolError(f"the proof needs {tool} {wanted}, but {shutil.which(tool)} is "
                            f"{found[0] if found else 'of no known version'}. {ADVICE}")

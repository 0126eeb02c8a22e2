"""The options that the proof's commands share, and how one runs another within a limit of time."""

import argparse
import gc
import os
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

FOLDER = Path(__file__).resolve().parents[1]
# Once nobody holds the other end of the pipe on standard input, this ends its own process group.
WATCHED = 'exec 3<&0 </dev/null; { read -r _ <&3; kill -KILL 0; } & exec "$@" 3<&-'


def parser(description: str) -> argparse.ArgumentParser:
    home = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    found = argparse.ArgumentParser(description=description,
                                    epilog="After --, give the -D and -I flags of the build.")
    add = found.add_argument
    add("--root", type=Path, default=FOLDER.parents[1], help="the top of the tree to prove")
    add("--cache", type=Path, default=os.environ.get("PROOF_CACHE") or home / "vlzcat-proof",
        metavar="DIR", help="default: %(default)s")
    add("--jobs", type=int, default=1, metavar="N", help="processes at once; 0 is one a core")
    return found


def parse(arguments: argparse.ArgumentParser) -> argparse.Namespace:
    words = sys.argv[1:]
    end = words.index("--") if "--" in words else len(words)
    options = arguments.parse_intermixed_args(words[:end])
    options.cppflags = [f"-I{Path(flag[2:]).resolve()}" if flag.startswith("-I") else flag
                        for flag in words[end + 1:]]
    options.root, options.cache = options.root.resolve(), options.cache.resolve()
    gc.set_threshold(1_000_000)  # Descriptions are millions of small lists, with no cycles.
    options.jobs = options.jobs or os.cpu_count()
    return options


def run_limited(words: list[str], seconds: float, log: IO[Any], folder: Path | None = None,
                variables: dict[str, str] | None = None) -> int | None:
    """The exit status, or None if the time ran out. Its process group ends with it, or with us."""
    with subprocess.Popen(["sh", "-c", WATCHED, "sh", *words], stdin=subprocess.PIPE, stdout=log,
                          stderr=log, cwd=folder, env={**os.environ, **(variables or {})},
                          start_new_session=True) as child:
        try:
            return child.wait(seconds)
        except subprocess.TimeoutExpired:
            return None
        finally:
            with suppress(ProcessLookupError):
                os.killpg(child.pid, signal.SIGKILL)

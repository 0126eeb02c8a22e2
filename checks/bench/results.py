"""What a run of the benchmark measured, and its stored form."""

import json
import statistics
from dataclasses import asdict, dataclass, field

from plan import HEADLINE

OURS = "vlzcat"
BASELINE = "baseline"
OUR_LIBRARY = "libvlz-lzma"
LIBLZMA = "liblzma"


@dataclass
class Timing:
    row: str
    sink: str
    program: str
    seconds: list[float] = field(default_factory=list)
    peak_kib: int = 0
    cpu_seconds: list[float] = field(default_factory=list)
    caller_seconds: list[float] = field(default_factory=list)  # The first thread's CPU time.

    @property
    def best(self) -> float:
        return min(self.seconds)

    @property
    def caller_share(self) -> float:
        return statistics.median(caller / cpu for caller, cpu
                                 in zip(self.caller_seconds, self.cpu_seconds))

    @property
    def peak_mib(self) -> float:
        return self.peak_kib / 1024


@dataclass
class Results:
    machine: str
    peers: list[str]  # The first is the reference.
    builds: list[str]  # Other builds of vlzcat.
    versions: dict[str, str]
    timings: list[Timing] = field(default_factory=list)

    @property
    def reference(self) -> str:
        return self.peers[0]

    def find(self, row: str, sink: str, program: str) -> Timing | None:
        return next((timing for timing in self.timings
                     if (timing.row, timing.sink, timing.program) == (row, sink, program)), None)

    def speedup(self, row: str, sink: str, program: str, over: str) -> float | None:
        """How many times as fast one program is as another. The row "mean" is the headline."""
        if row == "mean":
            ratios = [ratio for name in HEADLINE
                      if (ratio := self.speedup(name, sink, program, over))]
            return statistics.geometric_mean(ratios) if len(ratios) == len(HEADLINE) else None
        first, second = self.find(row, sink, program), self.find(row, sink, over)
        return second.best / first.best if first and second else None

    def to_json(self) -> str:
        return json.dumps({"version": 1, **asdict(self)}, indent=1) + "\n"

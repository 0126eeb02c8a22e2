"""What a run of the benchmark measured, and its stored form."""

import json
import math
import statistics
from dataclasses import asdict, dataclass, field

from plan import AGAINST_XZ_ALONE, HEADLINE, WITH_ASSEMBLY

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
class Ratio:
    """The ratios of two programs' times, one for each lap in which both ran."""
    laps: list[float]

    @property
    def mean(self) -> float:
        return statistics.geometric_mean(self.laps)

    @property
    def margin(self) -> float | None:
        """Half the width of the mean's 95% interval, from four laps up."""
        freedom = len(self.laps) - 1
        if freedom < 3:
            return None
        t = 1.96 + (2.37 + (2.82 + 2.56 / freedom) / freedom) / freedom  # Student's, within 2%.
        return self.mean * t * statistics.stdev(map(math.log, self.laps)) / math.sqrt(freedom + 1)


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

    @property
    def rivals(self) -> list[str]:
        """The targets are set against the first xz, and 7-Zip with its assembly."""
        return [name for name in self.peers if name == self.reference or WITH_ASSEMBLY in name]

    def speedup(self, row: str, sink: str, program: str, *over: str) -> Ratio | None:
        """How many times as fast one program is as the fastest of the others that ran this row.
        The row "mean" is the headline."""
        if row == "mean":
            rows = [ratio.laps for name in HEADLINE
                    if (ratio := self.speedup(name, sink, program, *over))]
            laps = [statistics.geometric_mean(lap) for lap in zip(*rows)]
            return Ratio(laps) if len(rows) == len(HEADLINE) else None
        ours = self.find(row, sink, program)
        ratios = [Ratio([their / our for their, our in zip(theirs.seconds, ours.seconds)])
                  for name in over if ours and (theirs := self.find(row, sink, name))]
        return min(ratios, key=lambda ratio: ratio.mean) if ratios else None

    def lead(self, row: str, sink: str) -> Ratio | None:
        rivals = [self.reference] if row in AGAINST_XZ_ALONE else self.rivals
        return self.speedup(row, sink, OURS, *rivals)

    def to_json(self) -> str:
        return json.dumps({"version": 1, **asdict(self)}, indent=1) + "\n"

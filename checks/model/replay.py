#!/usr/bin/env python3
"""Runs the model over a trace, and names the first call and field that differ.

usage: replay.py TRACE
Exit status 0: they agree; 1: they differ; 2: the trace cannot be read, or holds no call.
"""

import json
import sys
from collections.abc import Iterable
from typing import Any

import lzma2_model
import lzma_model
from lzma2_model import Lzma2
from lzma_model import Lzma, Outcome
from symbol_model import PROB_ONE, Properties
from verdict import Verdict
from window import Window

TRACE_VERSION = 1
Record = dict[str, Any]

# How a trace numbers the tables of probabilities. From the last on, each 0x300 count as one.
TABLES = ["is_match", "is_rep", "is_rep0", "is_rep1", "is_rep2", "is_rep0_long", "slot", "special",
          "align", "match_length", "rep_length", "literal"]
DIGEST_FACTOR = 0x9E3779B97F4A7C15


class Difference(Exception):
    pass


def digest(lzma: Lzma) -> int:
    keys = (2048 * (TABLES.index(table) + index // 0x300) + prob
            for (table, index), prob in lzma.probs.items() if prob != PROB_ONE // 2)
    return sum(key**3 * DIGEST_FACTOR >> 32 for key in keys) % 2**32


def lzma_fields(lzma: Lzma | None) -> Record:
    """Only the fields that mean something at the stage."""
    if lzma is None:
        return {"lzma_stage": "unset"}
    fields: Record = {"lzma_stage": lzma.stage}
    if lzma.stage != "idle":
        fields |= {"range": lzma.range, "code": lzma.code, "left": lzma.left,
                   "carried": len(lzma.held)}
    if lzma.stage != "marked":
        fields |= {"state": lzma.state, "distances": list(lzma.reps), "pending": lzma.pending,
                   "probs": digest(lzma)}
    return fields


class Decoder:
    """The model's side of one traced stream."""

    def __init__(self, start: Record) -> None:
        preset = bytes.fromhex(start.get("preset", ""))
        self.state: Lzma | Lzma2 = Lzma2(reset_owed=not preset)
        if start["format"] == "lzma1":
            self.state = lzma_model.begin(Lzma(Properties(start["lc"], start["lp"], start["pb"])),
                                          start["size"], start.get("marker_allowed", True))
        self.window = Window(start["dictionary_size"]).write(preset)
        self.window_pos = len(preset)
        self.verdict = Verdict.OK
        self.entry: Record = {}
        self.fields: Record = {"window_pos": self.window_pos}

    def observe(self) -> Record:
        fields: Record = {"window_pos": self.window_pos, "history": len(self.window.history),
                          "position_low_bits": self.window.position % 16}
        if self.verdict != Verdict.OK:
            return fields | {"stage": "stopped"}
        if isinstance(self.state, Lzma):
            return fields | {"stage": "lzma1"} | lzma_fields(self.state)
        return fields | {"stage": "lzma2", "lzma2_stage": self.state.stage,
                         "chunk_left": self.state.chunk_left, "reset_owed": self.state.reset_owed,
                         "properties_owed": self.state.lzma is None} | lzma_fields(self.state.lzma)

    def room(self) -> int:
        """The capacity is the caller's choice. A full ring wraps, if it holds the dictionary."""
        capacity, room = int(self.entry["capacity"]), int(self.entry["room"])
        if self.window_pos == capacity >= self.window.dictionary_size and room > 0:
            self.window_pos = 0
        return min(room, capacity - self.window_pos)

    def call(self, record: Record) -> Record:
        """What the return record of the call that was entered last should say."""
        outcome: Outcome[Any]
        if record["need"] != "nothing" or self.verdict != Verdict.OK:
            return {"status": int(self.verdict), "consumed": 0, "output": ""} | self.fields
        data = bytes.fromhex(record["input"])
        if isinstance(self.state, Lzma):
            outcome = lzma_model.decode(self.state, self.window, data, self.room())
        else:
            outcome = lzma2_model.decode(self.state, self.window, data, self.room())
        self.state, self.window, self.verdict = outcome.state, outcome.window, outcome.verdict
        self.window_pos += len(outcome.output)
        self.fields = self.observe()
        return {"output": outcome.output.hex(), "status": int(outcome.verdict),
                "consumed": outcome.consumed} | self.fields


def describe(field: str, traced: Any, expected: Any) -> str:
    if field == "output":
        at = next(i for i in range(0, len(traced) + 2, 2) if traced[i:i + 2] != expected[i:i + 2])
        field = f"output, from byte {at // 2}"
        traced, expected = (text[at:at + 16] or "nothing" for text in (traced, expected))
    return f"{field}: the trace has {traced}, the model {expected}"


def replay(lines: Iterable[str]) -> int:
    """Returns the number of calls, which are counted from 1 in the order that they return."""
    decoders: dict[str, Decoder] = {}
    calls = 0
    for number, line in enumerate(lines, 1):
        record = json.loads(line)
        if record["version"] != TRACE_VERSION:
            raise ValueError(f"line {number} is of version {record['version']}")
        if record["event"] == "start":
            decoders[record["decoder"]] = Decoder(record)
        elif record["event"] == "violation":
            raise Difference(f"line {number}: {record['function']} violated {record['clause']}")
        elif record["event"] in ("entry", "return"):
            decoder = decoders[record["decoder"]]
            if record["event"] == "entry":
                decoder.entry, expected = record, decoder.fields
            else:
                expected = decoder.call(record)
            for field, value in expected.items():
                if record[field] != value:
                    raise Difference(f"call {calls + 1}, at its {record['event']} (line {number}): "
                                     + describe(field, record[field], value))
            calls += record["event"] == "return"
    return calls


def main() -> int:
    if len(sys.argv) != 2 or sys.argv[1].startswith("-"):
        print(__doc__, end="", file=sys.stderr)
        return 2
    try:
        with open(sys.argv[1], encoding="utf-8") as trace:
            calls = replay(trace)
        if calls == 0:
            raise ValueError("it holds no call")
    except Difference as difference:
        print(f"{sys.argv[1]}: {difference}")
        return 1
    except (OSError, ValueError, KeyError, TypeError) as problem:
        cause = f"{problem} is missing" if isinstance(problem, KeyError) else problem
        print(f"replay.py: {sys.argv[1]}: cannot replay: {cause}", file=sys.stderr)
        return 2
    print(f"{sys.argv[1]}: {calls} calls agree with the model")
    return 0


if __name__ == "__main__":
    sys.exit(main())

"""An LZMA stream, as a pure function from (state, input, room) to (state, output, verdict)."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Generic, TypeVar

import symbol_model
from symbol_model import END_MARKER, RANGE_TOP, OutOfInput, Probabilities, Properties, RangeDecoder
from verdict import Verdict
from window import Window

State = TypeVar("State")
LONGEST_SYMBOL = 22 + 26  # Bits, each of which takes at most one byte.


@dataclass(frozen=True)
class Outcome(Generic[State]):
    state: State
    window: Window
    consumed: int = 0
    output: bytes = b""
    verdict: Verdict = Verdict.OK
    waits_for: str | None = None  # "input" or "room"


def repeat(step: Callable[[State, Window, bytes, int], Outcome[State]], state: State,
           window: Window, data: bytes, room: int) -> Outcome[State]:
    """Takes steps until one waits or gives a verdict."""
    total = Outcome(state, window)
    while total.verdict == Verdict.OK and total.waits_for is None:
        last = step(total.state, total.window, data[total.consumed:], room - len(total.output))
        total = replace(last, consumed=total.consumed + last.consumed,
                        output=total.output + last.output)
    return total


@dataclass(frozen=True)
class Lzma:
    """Lzma(properties) is the state just after a reset."""

    properties: Properties
    stage: str = "idle"  # Then prefix, symbols, and marked once past an end marker.
    probs: Probabilities = field(default_factory=dict)
    state: int = 0
    reps: tuple[int, ...] = (0, 0, 0, 0)
    pending: int = 0  # What is left to copy of the last match.
    range: int = 0
    code: int = 0
    prefix_left: int = 0
    left: int | None = None  # Bytes to go, if that is known.
    marker_allowed: bool = False
    held: bytes = b""  # The start of a symbol whose end has not come.


def begin(lzma: Lzma, size: int | None, marker_allowed: bool) -> Lzma:
    return replace(lzma, stage="prefix", range=2**32 - 1, code=0, prefix_left=5, left=size,
                   marker_allowed=marker_allowed)


def emit(lzma: Lzma, window: Window, output: bytes, consumed: int = 0) -> Outcome[Lzma]:
    left = None if lzma.left is None else lzma.left - len(output)
    return Outcome(replace(lzma, left=left), window.write(output), consumed, output)


def take_prefix(lzma: Lzma, window: Window, data: bytes) -> Outcome[Lzma]:
    if not data:
        return Outcome(lzma, window, waits_for="input")
    if lzma.prefix_left == 5 and data[0] != 0:
        return Outcome(lzma, window, 1, verdict=Verdict.RANGE_PREFIX)
    return Outcome(replace(lzma, code=lzma.code * 256 + data[0], prefix_left=lzma.prefix_left - 1,
                           stage="prefix" if lzma.prefix_left > 1 else "symbols"), window, 1)


def copy_pending(lzma: Lzma, window: Window, room: int) -> Outcome[Lzma]:
    if lzma.left == 0:
        return Outcome(lzma, window, verdict=Verdict.MATCH_OVERRUN)
    if room == 0:
        return Outcome(lzma, window, waits_for="room")
    count = min(lzma.pending, room, lzma.left or room)
    return emit(replace(lzma, pending=lzma.pending - count), window,
                window.match(lzma.reps[0] + 1, count))


def take_end(lzma: Lzma, window: Window, data: bytes) -> Outcome[Lzma]:
    """After its last normalisation, the code of a range coder that ends well is 0."""
    if lzma.range >= RANGE_TOP:
        return Outcome(replace(lzma, stage="idle"), window,
                       verdict=Verdict.END if lzma.code == 0 else Verdict.RANGE_END)
    if not data:
        return Outcome(lzma, window, waits_for="input")
    return Outcome(replace(lzma, range=lzma.range * 256,
                           code=(lzma.code * 256 + data[0]) % 2**32), window, 1)


def take_symbol(lzma: Lzma, window: Window, data: bytes, room: int) -> Outcome[Lzma]:
    """A symbol is decoded whole or not at all. An end marker needs no room."""
    rc = RangeDecoder(lzma.range, lzma.code, lzma.probs, lzma.held + data[:LONGEST_SYMBOL])
    try:
        symbol = symbol_model.decode(rc, lzma.properties, window, lzma.state, lzma.reps)
    except OutOfInput:
        return Outcome(replace(lzma, held=lzma.held + data), window, len(data), waits_for="input")
    consumed = rc.used - len(lzma.held)
    after = replace(lzma, range=rc.range, code=rc.code, probs={**lzma.probs, **rc.changes},
                    state=symbol.state, reps=symbol.reps, held=b"")
    if symbol.reps[0] == END_MARKER:
        verdict = (Verdict.STRAY_END_MARKER if not lzma.marker_allowed
                   else Verdict.EARLY_END_MARKER if lzma.left else Verdict.OK)
        return Outcome(replace(after, stage="marked"), window, consumed, verdict=verdict)
    if lzma.left == 0:
        return Outcome(after, window, consumed, verdict=Verdict.DATA_OVERRUN)
    if room == 0:
        return Outcome(lzma, window, waits_for="room")
    if symbol.literal is not None:
        return emit(after, window, bytes([symbol.literal]), consumed)
    if not window.reaches(symbol.reps[0] + 1):
        return Outcome(after, window, consumed, verdict=Verdict.DISTANCE)
    return Outcome(replace(after, pending=symbol.length), window, consumed)


def step(lzma: Lzma, window: Window, data: bytes, room: int) -> Outcome[Lzma]:
    if lzma.stage == "prefix":
        return take_prefix(lzma, window, data)
    if lzma.pending:
        return copy_pending(lzma, window, room)
    # At a known size, a normalised code other than 0 says that a marker follows.
    marker_follows = lzma.marker_allowed and lzma.range >= RANGE_TOP and lzma.code != 0
    if lzma.stage == "marked" or (lzma.left == 0 and not marker_follows):
        return take_end(lzma, window, data)
    return take_symbol(lzma, window, data, room)


def decode(lzma: Lzma, window: Window, data: bytes, room: int) -> Outcome[Lzma]:
    return repeat(step, lzma, window, data, room)

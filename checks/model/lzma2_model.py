"""LZMA2, as a pure function from (state, input, room) to (state, output, verdict)."""

from dataclasses import dataclass, replace

import lzma_model
from lzma_model import Lzma, Outcome
from symbol_model import properties_of
from verdict import Verdict
from window import Window


@dataclass(frozen=True)
class Lzma2:
    stage: str = "control"  # Then header, and stored or compressed.
    header: bytes = b""  # From the control byte on.
    chunk_left: int = 0  # Bytes of input.
    reset_owed: bool = True
    lzma: Lzma | None = None  # None while properties are owed.


def take_control(state: Lzma2, window: Window, control: int) -> Outcome[Lzma2]:
    resets_window = control == 1 or control >= 0xE0
    if control == 0:
        return Outcome(state, window, 1, verdict=Verdict.END)
    if 2 < control < 0x80:
        return Outcome(state, window, 1, verdict=Verdict.CHUNK_CONTROL)
    if state.reset_owed and not resets_window:
        return Outcome(state, window, 1, verdict=Verdict.CHUNK_NO_RESET)
    if state.lzma is None and 0x80 <= control < 0xC0:
        return Outcome(state, window, 1, verdict=Verdict.CHUNK_NO_PROPERTIES)
    if resets_window:
        state, window = Lzma2(reset_owed=False), window.reset()
    return Outcome(replace(state, stage="header", header=bytes([control])), window, 1)


def take_header(state: Lzma2, window: Window, byte: int) -> Outcome[Lzma2]:
    header = state.header + bytes([byte])
    control = header[0]
    if len(header) < (3 if control < 0x80 else 5 if control < 0xC0 else 6):
        return Outcome(replace(state, header=header), window, 1)
    size = int.from_bytes(header[1:3], "big") + 1
    if control < 0x80:
        return Outcome(replace(state, stage="stored", chunk_left=size), window, 1)
    lzma = state.lzma
    if control >= 0xC0:
        properties = properties_of(header[5])
        if properties is None or properties.lc + properties.lp > 4:
            return Outcome(state, window, 1, verdict=Verdict.CHUNK_PROPERTIES)
        lzma = Lzma(properties)
    assert lzma is not None
    if control >= 0xA0:
        lzma = Lzma(lzma.properties)
    lzma = lzma_model.begin(lzma, (control % 32 << 16) + size, marker_allowed=False)
    return Outcome(replace(state, stage="compressed", lzma=lzma,
                           chunk_left=int.from_bytes(header[3:5], "big") + 1), window, 1)


def take_stored(state: Lzma2, window: Window, data: bytes, room: int) -> Outcome[Lzma2]:
    if room == 0:
        return Outcome(state, window, waits_for="room")
    output = data[:min(room, state.chunk_left)]
    left = state.chunk_left - len(output)
    return Outcome(replace(state, stage="stored" if left else "control", chunk_left=left),
                   window.write(output), len(output), output)


def take_compressed(state: Lzma2, window: Window, data: bytes, room: int) -> Outcome[Lzma2]:
    """The LZMA stream of a chunk must end exactly at both of the chunk's sizes."""
    assert state.lzma is not None
    inner = lzma_model.decode(state.lzma, window, data[:state.chunk_left], room)
    state = replace(state, lzma=inner.state, chunk_left=state.chunk_left - inner.consumed)
    verdict = inner.verdict
    if verdict == Verdict.END:
        state = replace(state, stage="control")
        verdict = Verdict.CHUNK_TOO_LONG if state.chunk_left else Verdict.OK
    elif inner.waits_for == "input" and state.chunk_left == 0:
        verdict = Verdict.CHUNK_TOO_SHORT
    return Outcome(state, inner.window, inner.consumed, inner.output, verdict, inner.waits_for)


def step(state: Lzma2, window: Window, data: bytes, room: int) -> Outcome[Lzma2]:
    if state.stage == "compressed":
        return take_compressed(state, window, data, room)
    if not data:
        return Outcome(state, window, waits_for="input")
    if state.stage == "stored":
        return take_stored(state, window, data, room)
    if state.stage == "header":
        return take_header(state, window, data[0])
    return take_control(state, window, data[0])


def decode(state: Lzma2, window: Window, data: bytes, room: int) -> Outcome[Lzma2]:
    return lzma_model.repeat(step, state, window, data, room)

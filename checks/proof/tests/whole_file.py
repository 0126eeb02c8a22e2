"""What the definition makes of a file, and what the built library does, in one form."""

import ctypes as c
import gc
import hashlib
import sys
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from evaluate import Definition, Made

DEFINITION = Definition(Path(__file__).resolve().parents[3])
OK, END, DELTA = 0, 1, 3
# The definition's name for each vlz_option that applies to a file with a header.
OPTIONS = {"Format": 1, "SingleStream": 4, "IgnoresCheck": 5, "IgnoresTrailing": 6,
           "ScansTrailing": 7}
TOTAL_IN, TRAILING_IN, FINISH = 1, 6, 1
T = TypeVar("T")


class Outcome(NamedTuple):
    output: bytes
    status: int
    offset: int  # Of the fault, or of the end of the data.


def message_bytes(message: Made) -> bytes:
    backwards = bytearray()
    while message.maker == "Append":
        message, byte = message.members
        backwards.append(byte)
    return bytes(backwards[::-1])


def functions_of(file: bytes, preset: bytes = b"", **options: Any) -> dict[str, Any]:
    """The definition's functions. Of the filters, which it leaves open, Delta alone is given."""
    def undone(block: Made, chain: Made, at: int) -> int:
        if chain.maker == "Unfiltered":
            payload = functions["PayloadOf"](block)
            return int(functions["Out"](payload, functions["PresetSize"](payload) + at))
        kind, distance, rest = chain.members
        if kind != DELTA:
            raise NotImplementedError(f"filter {kind}")
        if (block, chain, at) not in known:
            earlier = undone(block, chain, at - distance) if at >= distance else 0
            known[block, chain, at] = (undone(block, rest, at) + earlier) % 256
        return known[block, chain, at]

    known: dict[tuple[Made, Made, int], int] = {}
    functions: dict[str, Any] = DEFINITION.of(
        FileSize=len(file), AnyPreset=preset.__getitem__, RawPresetSize=len(preset),
        # No outcome may depend on what lies past the end.
        AnyFile=lambda at: file[at] if at < len(file) else 0xA5,
        Filtered=lambda block, at: undone(block, functions["Filters"](block), at), Undecided=0,
        Sha256Byte=lambda message, i: hashlib.sha256(message_bytes(message)).digest()[i],
        # These hashes are only compared, so any function without collisions will do.
        CompressedWord=lambda state, *rest: int.from_bytes(
            hashlib.sha256(repr((state.members, rest)).encode()).digest()[:4], "big"),
        **dict.fromkeys([*OPTIONS, "RawFilterCount", "RawFilter", "RawParameter"], 0) | options)
    return functions


def deeply(work: Callable[[], T]) -> T:
    """With a stack for the definition's recursion. The collector would double its time."""
    sys.setrecursionlimit(100_000)
    threading.stack_size(128 << 20)
    gc.disable()
    try:
        with ThreadPoolExecutor(1) as thread:
            return thread.submit(work).result()
    finally:
        gc.enable()


def defined(file: bytes, preset: bytes = b"", **options: Any) -> Outcome:
    """FileOutcome(n), for each n up to the first verdict."""
    functions = functions_of(file, preset, **options)

    def run() -> Outcome:
        output = bytearray()
        while functions["Status"](part := functions["FileOutcome"](len(output))) == OK:
            output.append(functions["ByteIn"](part))
        return Outcome(bytes(output), functions["Status"](part), functions["Offset"](part))

    return deeply(run)


class Buffer(c.Structure):
    """A vlz_input or a vlz_output."""
    _fields_ = [("bytes", c.c_char_p), ("size", c.c_size_t), ("pos", c.c_size_t)]


class Error(c.Structure):
    _fields_ = [("status", c.c_int), ("offset", c.c_uint64)]


class Library:
    ROOM = 1 << 16

    def __init__(self, path: Path) -> None:
        self.vlz = c.CDLL(str(path))
        self.vlz.vlz_decoder_new.restype = c.c_void_p
        self.vlz.vlz_decoder_get.restype = c.c_uint64
        self.vlz.vlz_decoder_error.restype = c.POINTER(Error)

    def decoded(self, file: bytes, **options: int) -> Outcome:
        vlz, room = self.vlz, c.create_string_buffer(self.ROOM)
        decoder = c.c_void_p(vlz.vlz_decoder_new(None))
        for name, value in options.items():
            if vlz.vlz_decoder_set(decoder, OPTIONS[name], c.c_uint64(value)) != OK:
                raise ValueError(f"{name} cannot be {value}")
        output = Buffer(c.cast(room, c.c_char_p), self.ROOM, 0)
        status = vlz.vlz_decode(decoder, c.byref(Buffer(file, len(file), 0)), c.byref(output),
                                FINISH)
        end = vlz.vlz_decoder_get(decoder, TOTAL_IN) - vlz.vlz_decoder_get(decoder, TRAILING_IN)
        offset = end if status == END else vlz.vlz_decoder_error(decoder).contents.offset
        vlz.vlz_decoder_free(decoder)
        return Outcome(room.raw[:output.pos], status, offset)

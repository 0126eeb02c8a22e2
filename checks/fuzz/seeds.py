#!/usr/bin/env python3
"""Small valid streams that between them use every feature of the formats.

usage: seeds.py FOLDER        writes them there. Those in testdata/seeds/ are built into vlzhunt
"""

import lzma
import random
import struct
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "kit"))
import kit  # noqa: E402

DICTIONARY = 4096  # The smallest there is, so that the window wraps soon.
BRANCH_FILTERS = range(4, 12)
DELTA = 3


def text(size: int, seed: int = 0) -> bytes:
    """Words that recur at many distances, which gives matches and repeats of every kind."""
    chance = random.Random(seed)
    words = [chance.randbytes(chance.randint(1, 9)) for _ in range(12)]
    return b"".join(chance.choice(words) * chance.choice((1, 1, 1, 2, 7))
                    for _ in range(size))[:size]


def wrapping() -> bytes:
    """Output that laps the window, with matches from its far end, in few compressed bytes."""
    marks = random.Random(1).randbytes(60)
    lap = marks + bytes(1500) + b"abc" * 400 + marks[::-1] + b"0123456789abcdefg" * 75
    return lap + lap[:2000] + text(90) + lap[2090:] + lap


def code() -> bytes:
    """Bytes that look like branch instructions to each of the filters."""
    opcodes = b"\xe8\xe9\x00\xff\x48\x01\xeb\xf0\xf8\x40\x7f\xc0\x94\x90\x17\xef\x97\x10\x50"
    return bytes(random.Random(2).choices(opcodes, k=160))


def encode(data: bytes, coder: int, lc: int = 3, lp: int = 0, pb: int = 2) -> bytes:
    return kit.raw(data, {"id": coder, "dict_size": DICTIONARY, "lc": lc, "lp": lp, "pb": pb})


def every_chunk() -> tuple[bytes, bytes]:
    """LZMA2 with stored chunks and each kind of reset, and what it decodes to.

    With no context bits, a chunk is coded the same wherever it stands, so chunks can be joined.
    """
    stream = plain = b""
    for seed, control in enumerate((0x01, 0xC0, 0xA0, 0x02, 0xA0, 0xC0, 0xE0)):
        data = text(12, seed) * 5
        plain += data
        chunk = encode(data, lzma.FILTER_LZMA2, 0, 0, 0)[1:-1]
        if control < 0x80:
            chunk = kit.stored_chunk(data, control == 1)[1:]
        elif control < 0xC0:
            chunk = chunk[:4] + chunk[5:]
        stream += bytes([control]) + chunk
    return stream + b"\0", plain


def stored_across_wrap() -> tuple[bytes, bytes]:
    """LZMA2 whose stored chunk starts in the window's first lap and ends in its second."""
    first, stored = bytes(DICTIONARY - 30), text(240)
    stream = encode(first, lzma.FILTER_LZMA2)[:-1] + kit.stored_chunk(stored, reset=False)
    return stream + b"\0", first + stored


def xz(blocks: Sequence[tuple[bytes, bytes]], check: int = 1, sizes: bool = False,
       filters: Sequence[bytes] = ()) -> bytes:
    """One stream, from blocks given as LZMA2 data and what that decodes to."""
    return kit.Archive().stream(blocks, check, sizes, filters=filters, code=0).bytes


def block(data: bytes, *properties: int) -> tuple[bytes, bytes]:
    return encode(data, lzma.FILTER_LZMA2, *properties), data


def xz_files() -> Iterator[tuple[str, bytes]]:
    several = [block(text(150, seed)) for seed in range(3)]
    yield "empty", xz([])
    yield "crc64", lzma.compress(text(700), preset=0)
    yield "sha256", xz([block(text(200), 1, 2, 4)], check=10)
    yield "unknown-check", xz(several[:1], check=2)
    yield "chunks", xz([every_chunk()])
    yield "wrapping", xz([block(wrapping()), stored_across_wrap()])
    yield "blocks", xz(several)
    yield "sized-blocks", xz([*several, block(b"")], sizes=True)
    yield "streams", xz(several[:2], sizes=True) + bytes(8) + xz([]) + xz(several[2:], check=0)
    # With no check, any bytes will do as a filter's input.
    for branch in BRANCH_FILTERS:
        yield f"filter-{branch}", xz([block(code())], check=0, filters=[bytes([branch, 0])])
    chain = [bytes([4, 4, 0, 1, 0, 0]), bytes([DELTA, 1, 2]), bytes([10, 0])]
    yield "chain", xz([block(code())] * 2, check=0, sizes=True, filters=chain)


def alone(data: bytes, lc: int = 3, lp: int = 0, pb: int = 2, size: int = -1) -> bytes:
    header = kit.lzma_header(lc, lp, pb, DICTIONARY, size)
    return header + encode(data, lzma.FILTER_LZMA1, lc, lp, pb)


def lzma_files() -> Iterator[tuple[str, bytes]]:
    yield "empty", alone(b"")
    yield "text", alone(text(700))
    yield "wrapping", alone(wrapping())
    yield "sized", alone(text(300), size=300)
    yield "positions", alone(text(400), 0, 4, 4)
    yield "contexts", alone(text(400), 4, 0, 0)
    # A chunk of LZMA2 holds LZMA1 data that has no end marker.
    chunk = encode(text(300), lzma.FILTER_LZMA2)
    yield "no-marker", alone(b"", size=300)[:13] + chunk[6:-1]


def lzip(data: bytes, version: int = 1) -> bytes:
    return kit.member(data, version, DICTIONARY)


def lz_files() -> Iterator[tuple[str, bytes]]:
    yield "empty", lzip(b"")
    yield "text", lzip(text(700))
    yield "wrapping", lzip(wrapping())
    yield "members", b"".join(lzip(text(150, seed)) for seed in range(3))
    yield "dictionaries", lzip(text(40)) + kit.member(text(40, 1), dictionary=2 * DICTIONARY)
    yield "versions", lzip(text(80), 0) + lzip(text(80, 1))
    yield "trailing", lzip(text(80)) + b"trailing data"
    yield "flipped-magic", lzip(text(80)) + b"LYIP" + lzip(text(80, 1))[4:-21]


def files() -> dict[str, bytes]:
    makers = {"xz": xz_files, "lzma": lzma_files, "lz": lz_files}
    return {f"{name}.{suffix}": data for suffix, make in makers.items() for name, data in make()}


def raw_inputs() -> Iterator[bytes]:
    """Raw streams, each after the choices that choose_raw_settings() in harness.c reads."""
    def choices(lzma2: bool, properties: int = 93, size: int = -1, filters: bytes = b"") -> bytes:
        flags = lzma2 | (size >= 0) << 1
        return struct.pack("<BBBH3s", flags, properties, 62, max(size, 0), filters)

    for _, data in lzma_files():
        properties, _, size = struct.unpack("<BIq", data[:13])
        yield choices(False, properties, size) + data[13:]
    for payload, _ in every_chunk(), stored_across_wrap(), block(wrapping()), block(text(500)):
        yield choices(True) + payload
    for first in DELTA, *BRANCH_FILTERS:
        yield choices(True, filters=bytes([first])) + block(code())[0]
    yield choices(False, filters=b"\x14\x23\x18") + encode(code(), lzma.FILTER_LZMA1)


def inputs(harness: str, more_files: dict[str, bytes]) -> Iterator[bytes]:
    """The starting corpus of one harness."""
    chance = random.Random(0)
    whole = files() | more_files
    if harness in ("xz", "lzma", "lz"):
        yield from (data for name, data in whole.items() if name.endswith("." + harness))
    elif harness in ("raw", "assembly"):
        yield from raw_inputs()
    elif harness == "schedule":
        yield from (data[:8] + b"\1" + chance.randbytes(27) + data[8:] for data in raw_inputs())
        yield from (bytes(9) + chance.randbytes(27) + data for data in whole.values())
    else:
        size = {"threads": 4, "seek": 6, "salvage": 3, "liblzma": 4}[harness]
        yield from (chance.randbytes(size) + data for data in whole.values() for _ in range(3))


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    for name, data in files().items():
        (folder / name).write_bytes(data)


if __name__ == "__main__":
    main()

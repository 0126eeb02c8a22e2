"""Small streams for the model and for the replay, made by Python's own lzma module."""

import lzma
import random

from kit import raw, stored_chunk

DICTIONARY_SIZE = 4096  # The least, so that the window wraps.


def text(size: int, seed: int = 1) -> bytes:
    """Noise, runs and copies from near and far, so that every kind of symbol turns up."""
    rng = random.Random(seed)
    data = bytearray(rng.randbytes(8))
    distances = [1, 2, 3, 4]
    while len(data) < size:
        data += rng.randbytes(rng.choice([0, 1, 1, 2, 5]))
        if rng.random() < 0.5:
            reach = min(len(data), rng.choice([8, 128, DICTIONARY_SIZE]))
            distances = [rng.randint(1, reach), *distances[:3]]
        distance = rng.choice(distances)
        for _ in range(rng.choice([1, 2, 3, 5, 8, 12, 17, 40] * 4 + [280])):
            data.append(data[-distance])
    return bytes(data[:size])


def encode(filter_id: int, data: bytes, lc: int = 3, lp: int = 0, pb: int = 2) -> bytes:
    return raw(data, {"id": filter_id, "dict_size": DICTIONARY_SIZE, "lc": lc, "lp": lp, "pb": pb})


def lzma1(data: bytes, lc: int = 3, lp: int = 0, pb: int = 2) -> bytes:
    """It ends with a marker."""
    return encode(lzma.FILTER_LZMA1, data, lc, lp, pb)


def lzma2(data: bytes, lc: int = 3, lp: int = 0, pb: int = 2) -> bytes:
    return encode(lzma.FILTER_LZMA2, data, lc, lp, pb)


def mixed_chunks() -> tuple[bytes, bytes]:
    """An LZMA2 stream and its content. The window is reset at places that are not round."""
    first, second = text(301, 2), text(200, 3)
    stream = (lzma2(first)[:-1] + stored_chunk(b"kept", reset=False)
              + stored_chunk(b"fresh start", reset=True) + lzma2(second, 1, 2, 4))
    return stream, first + b"kept" + b"fresh start" + second


def changed(stream: bytes, at: int, byte: int) -> bytes:
    return stream[:at] + bytes([byte]) + stream[at + 1:]

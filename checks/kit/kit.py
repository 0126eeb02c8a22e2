"""Writes .xz, .lzma and .lz files field by field, right or wrong, for each test and tool in Python.

The LZMA data inside them comes from Python's lzma module. src/hunt/kit/ is the same for C.
"""

import hashlib
import lzma
import struct
import zlib
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

NONE, CRC32, CRC64, SHA256 = 0, 1, 4, 10
UNKNOWN = 2 ** 64 - 1
DICTIONARY = 1 << 16
XZ_HEADER_SIZE = XZ_FOOTER_SIZE = 12

Filter = Mapping[str, int]
LZMA1: Filter = {"id": lzma.FILTER_LZMA1, "dict_size": DICTIONARY}
LZMA2: Filter = {"id": lzma.FILTER_LZMA2, "dict_size": DICTIONARY}


def raw(data: bytes, *filters: Filter) -> bytes:
    """LZMA1 ends with a marker."""
    return lzma.compress(data, lzma.FORMAT_RAW, filters=filters)


def stored_chunk(data: bytes, reset: bool) -> bytes:
    return struct.pack(">BH", 1 if reset else 2, len(data) - 1) + data


def crc32(data: bytes) -> bytes:
    return struct.pack("<I", zlib.crc32(data))


def vli(value: int) -> bytes:
    return bytes([value]) if value < 0x80 else bytes([value & 0x7F | 0x80]) + vli(value >> 7)


def padded(data: bytes) -> bytes:
    return data + bytes(-len(data) % 4)


def sealed(data: bytes) -> bytes:
    return padded(data) + crc32(padded(data))


def index_offset(stream: bytes) -> int:
    """Where the index of a single .xz stream starts, which is where its last check ends."""
    return len(stream) - XZ_FOOTER_SIZE - 4 * (int.from_bytes(stream[-8:-4], "little") + 1)


def check_value(check: int, data: bytes) -> bytes:
    """The reserved IDs 2 and 3 have the size of a CRC32, and get one."""
    if check == CRC64:
        stream = lzma.compress(data, check=lzma.CHECK_CRC64, preset=0)
        return stream[index_offset(stream) - 8:index_offset(stream)] if data else bytes(8)
    return {NONE: b"", SHA256: hashlib.sha256(data).digest()}.get(check, crc32(data))


def stream_header(check: int) -> bytes:
    flags = bytes([0, check])
    return b"\xfd7zXZ\0" + flags + crc32(flags)


def block_header(sizes: Sequence[int] = (), filters: Sequence[bytes] = (), code: int = 8,
                 size: int = 0) -> bytes:
    """sizes is the compressed and the decoded one, each of which may be UNKNOWN; or it is empty.
    Each filter before LZMA2 is its ID, the size of its properties, and those. The dictionary's code
    is 0 for 4 KiB, 8 for 64 KiB, and 40 for 4 GiB - 1. The header is padded to the size."""
    stated = {flag: value for flag, value in zip((0x40, 0x80), sizes) if value != UNKNOWN}
    fields = (bytes([len(filters) + sum(stated)]) + b"".join(map(vli, stated.values()))
              + b"".join(filters) + bytes([0x21, 1, code])).ljust(size - 5, b"\0")
    return sealed(bytes([(len(fields) + 4) // 4]) + fields)


def stream_tail(records: Sequence[tuple[int, int]], check: int) -> bytes:
    """The index and the footer."""
    index = sealed(b"\0" + vli(len(records))
                   + b"".join(vli(size) for record in records for size in record))
    fields = struct.pack("<I", len(index) // 4 - 1) + bytes([0, check])
    return index + crc32(fields) + fields + b"YZ"


def lzma_header(lc: int = 3, lp: int = 0, pb: int = 2, dictionary: int = DICTIONARY,
                size: int = -1) -> bytes:
    return struct.pack("<BIq", (pb * 5 + lp) * 9 + lc, dictionary, size)


def member(data: bytes, version: int = 1, dictionary: int = DICTIONARY,
           stream: bytes | None = None) -> bytes:
    """An .lz member. Its LZMA stream is that of the data, unless one is given."""
    if stream is None:
        stream = raw(data, {**LZMA1, "dict_size": dictionary})
    body = (b"LZIP" + bytes([version, dictionary.bit_length() - 1]) + stream + crc32(data)
            + struct.pack("<Q", len(data)))
    return body + struct.pack("<Q", len(body) + 8) * version


class Block(NamedTuple):
    """Where a block or member lies in the file, and its data in the output."""
    offset: int
    size: int
    decoded_offset: int
    data: bytes


class Archive:
    """A file of streams or members, with what it decodes to and the place of each block."""

    def __init__(self) -> None:
        self.bytes = self.data = b""
        self.blocks: list[Block] = []

    def add(self, encoded: bytes, data: bytes) -> None:
        self.blocks.append(Block(len(self.bytes), len(encoded), len(self.data), data))
        self.bytes += encoded
        self.data += data

    def stream(self, parts: Iterable[bytes | tuple[bytes, bytes]], check: int = CRC64,
               sizes: bool = False, claims: Sequence[int] = (), filters: Sequence[bytes] = (),
               code: int = 8) -> "Archive":
        """A part is a block's data, or its LZMA2 stream and its data. claims replaces the decoded
        sizes in the index."""
        self.bytes += stream_header(check)
        records = []
        for number, part in enumerate(parts):
            body, data = part if isinstance(part, tuple) else (raw(part, LZMA2), part)
            value = check_value(check, data)
            body = block_header((len(body), len(data)) if sizes else (), filters, code) + body
            self.add(padded(body) + value, data)
            records.append((len(body) + len(value), claims[number] if claims else len(data)))
        self.bytes += stream_tail(records, check)
        return self

    def members(self, parts: Iterable[bytes]) -> "Archive":
        for data in parts:
            self.add(member(data), data)
        return self

    def then(self, extra: bytes) -> "Archive":
        self.bytes += extra
        return self

    def middle(self, number: int) -> int:
        return self.blocks[number].offset + self.blocks[number].size // 2

    def end(self, number: int) -> int:
        return self.blocks[number].offset + self.blocks[number].size


def replaced(data: bytes, offset: int, new: bytes) -> bytes:
    return data[:offset] + new + data[offset + len(new):]


def zeroed(data: bytes, offset: int, size: int) -> bytes:
    return replaced(data, offset, bytes(min(size, len(data) - offset)))


def flipped(data: bytes, offset: int) -> bytes:
    return replaced(data, offset, bytes([data[offset] ^ 0x10]))

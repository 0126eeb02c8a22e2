"""Files of several blocks, streams or members, and ways to damage them."""

import hashlib
import lzma
import struct
from collections import namedtuple

from harness import LZMA2, crc32, lzip, noise, raw, xz, index_offset

NONE, CRC32, CRC64, SHA256 = 0, 1, 4, 10

# Where a block or member lies in the file, and its data in the output.
Block = namedtuple("Block", "offset size decoded_offset data")


def prose(size, seed):
    """Text that compresses to about half, so that damage meets every kind of symbol."""
    return noise(size, seed).hex().encode()[:size]


def pieces(count, size=6000):
    return [prose(size, seed) for seed in range(count)]


def integer(value):
    rest = value >> 7
    return bytes([value & 0x7F | 0x80]) + integer(rest) if rest else bytes([value])


def padded(data):
    return data + bytes(-len(data) % 4)


def check_value(check, data):
    if check == CRC64:
        stream = xz(data, lzma.CHECK_CRC64)
        return stream[index_offset(stream) - 8:index_offset(stream)] if data else bytes(8)
    return {NONE: b"", CRC32: crc32(data), SHA256: hashlib.sha256(data).digest()}[check]


def block_header(sizes=()):
    """LZMA2 with a 64 KiB dictionary; sizes is the compressed and the decoded one, or empty."""
    fields = bytes([0xC0 if sizes else 0]) + b"".join(map(integer, sizes)) + b"\x21\x01\x08"
    header = padded(bytes([(len(fields) + 4) // 4]) + fields)
    return header + crc32(header)


def stream_header(check):
    flags = bytes([0, check])
    return b"\xfd7zXZ\0" + flags + crc32(flags)


def stream_footer(index_size, check):
    fields = struct.pack("<I", index_size // 4 - 1) + bytes([0, check])
    return crc32(fields) + fields + b"YZ"


def stream_tail(records, check):
    index = padded(b"\0" + integer(len(records)) +
                   b"".join(integer(size) for record in records for size in record))
    return index + crc32(index) + stream_footer(len(index) + 4, check)


class Archive:
    def __init__(self):
        self.bytes = self.data = b""
        self.blocks = []

    def add(self, encoded, data):
        self.blocks.append(Block(len(self.bytes), len(encoded), len(self.data), data))
        self.bytes += encoded
        self.data += data

    def stream(self, parts, check=CRC64, sizes=False, claims=None):
        """claims replaces the decoded sizes in the index."""
        self.bytes += stream_header(check)
        records = []
        for data, claim in zip(parts, claims or map(len, parts)):
            body, value = raw(data, LZMA2), check_value(check, data)
            body = block_header((len(body), len(data)) if sizes else ()) + body
            self.add(padded(body) + value, data)
            records.append((len(body) + len(value), claim))
        self.bytes += stream_tail(records, check)
        return self

    def members(self, parts):
        for data in parts:
            self.add(lzip(data), data)
        return self

    def then(self, extra):
        self.bytes += extra
        return self

    def middle(self, number):
        return self.blocks[number].offset + self.blocks[number].size // 2

    def end(self, number):
        return self.blocks[number].offset + self.blocks[number].size


def replaced(data, offset, new):
    return data[:offset] + new + data[offset + len(new):]


def zeroed(data, offset, size):
    return replaced(data, offset, bytes(min(size, len(data) - offset)))


def flipped(data, offset):
    return replaced(data, offset, bytes([data[offset] ^ 0x10]))

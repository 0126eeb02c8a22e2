"""The generator's files are valid, its tables are true, and the look-alikes are there."""

import lzma
import re
import shutil
import struct
import subprocess
import tempfile
import unittest
import zlib

import lookalikes

SHAPES = [(seed, (0, 1500, 6000)[seed % 3]) for seed in range(30)] + [(30, 400_000)]
SAMPLES = {kind: [lookalikes.make(kind, *shape) for shape in SHAPES]
           for kind in lookalikes.KINDS}
LZ_SAMPLES = SAMPLES["lz"] + SAMPLES["lz-trailing"]
XZ_MAGIC = b"\xfd7zXZ\0"
LZ_HEADER = re.compile(rb"LZIP[\0\1][\x0c-\x1d]\0")


def part(sample, block):
    return sample.file[block.offset:block.offset + block.size]


def data_of(sample, block):
    return sample.data[block.decoded_offset:block.decoded_offset + block.decoded_size]


def sealed(data, start, end):
    """Whether the CRC32 of data[start:end] follows it."""
    return data[end:end + 4] == struct.pack("<I", zlib.crc32(data[start:end]))


def member_data(data):
    """What the valid .lz member at the start decodes to, or None."""
    decoder = lzma.LZMADecompressor(lzma.FORMAT_RAW, filters=[{"id": lzma.FILTER_LZMA1}])
    try:
        decoded = decoder.decompress(data[6:])
    except lzma.LZMAError:
        return None
    trailer = struct.pack("<IQ", zlib.crc32(decoded), len(decoded))
    return decoded if decoder.unused_data.startswith(trailer) else None


def starts_with_stream(data):
    decoder = lzma.LZMADecompressor(lzma.FORMAT_XZ)
    try:
        decoder.decompress(data)
    except lzma.LZMAError:
        return False
    return decoder.eof


def xz_lookalikes(sample, block):
    """The name and the offset in the block of each look-alike."""
    inside = part(sample, block)
    for at in range(12, len(inside) - 12):
        if inside.startswith(XZ_MAGIC, at) and sealed(inside, at + 6, at + 8):
            yield "whole .xz" if starts_with_stream(inside[at:]) else "stream header", at
        if inside[at] in (2, 4) and sealed(inside, at, at + 4 * inside[at]):
            yield "block header", at
        if inside[at] == 0 and any(sealed(inside, at, at + size) for size in (4, 8, 12)):
            yield "index", at
        if inside[at + 10:at + 12] == b"YZ" and sealed(
                inside[at + 4:at + 10] + inside[at:at + 4], 0, 6):
            yield "footer", at
        if LZ_HEADER.match(inside, at) and member_data(inside[at:]) is not None:
            yield "whole .lz", at


def lz_lookalikes(sample, block):
    inside = part(sample, block)
    headers = [match.start() for match in LZ_HEADER.finditer(inside)]
    for at in headers[1:]:
        yield "false header"
        if member_data(inside[at:]) is not None:
            yield "whole member"
        target = at - int.from_bytes(inside[at - 8:at], "little")
        if target in headers:
            yield "trailer for a false header" if target else "trailer for the member"
            if int.from_bytes(inside[at - 16:at - 8], "little") > block.decoded_size:
                yield "inflated size"
        crc, size = struct.unpack("<IQ", inside[at - 12:at])
        if zlib.crc32(data_of(sample, block)[:size]) == crc:
            yield "trailer of version 0"


class Validity(unittest.TestCase):
    def assert_decodes(self, command, samples):
        if not shutil.which(command[0]):
            self.skipTest(f"no {command[0]}")
        self.assertTrue(samples)
        for sample in samples:
            self.assertEqual(subprocess.check_output(command, input=sample.file), sample.data)

    def test_xz_decodes_the_xz_files(self):
        self.assert_decodes(["xz", "-dc"], SAMPLES["xz"])

    def test_xz_decodes_the_lz_files(self):
        if not shutil.which("xz") or b"lzip" not in subprocess.check_output(["xz", "-H"]):
            self.skipTest("no xz that reads .lz")
        self.assert_decodes(["xz", "-dc"], LZ_SAMPLES)

    def test_lzip_decodes_the_files_of_version_1(self):
        # lzip may stand for plzip, which searches for trailers and so is misled.
        program = shutil.which("lzip.lzip") or "lzip"
        self.assert_decodes([program, "-dc"], [
            sample for sample in LZ_SAMPLES
            if all(part(sample, block)[4] == 1 for block in sample.blocks)])

    def test_the_table_of_blocks_is_that_of_xz(self):
        if not shutil.which("xz"):
            self.skipTest("no xz")
        for sample in SAMPLES["xz"]:
            with tempfile.NamedTemporaryFile(suffix=".xz") as file:
                file.write(sample.file)
                file.flush()
                listing = subprocess.check_output(["xz", "--robot", "-lv", file.name], text=True)
            rows = [line.split() for line in listing.splitlines() if line.startswith("block")]
            self.assertEqual([tuple(int(row[i]) for i in (4, 6, 5, 7)) for row in rows],
                             [block[:4] for block in sample.blocks])

    def test_each_member_in_the_table_decodes_to_its_data(self):
        for sample in LZ_SAMPLES:
            members = [part(sample, block) for block in sample.blocks]
            self.assertTrue(sample.file.startswith(b"".join(members)))
            self.assertEqual([member_data(member) for member in members],
                             [data_of(sample, block) for block in sample.blocks])

    def test_a_seed_gives_one_file_of_roughly_the_size(self):
        for kind, samples in SAMPLES.items():
            self.assertEqual(lookalikes.make(kind, *SHAPES[-1]), samples[-1])
            self.assertEqual(len({sample.file for sample in samples}), len(SHAPES))
            self.assertAlmostEqual(len(samples[-1].file), SHAPES[-1][1], delta=SHAPES[-1][1] / 2)


class Content(unittest.TestCase):
    def test_xz_blocks_hold_each_lookalike_aligned_and_not(self):
        found = {(name, at % 4 == 0) for sample in SAMPLES["xz"][:-1] for block in sample.blocks
                 for name, at in xz_lookalikes(sample, block)}
        names = "stream header", "block header", "index", "footer", "whole .xz", "whole .lz"
        self.assertEqual(found, {(name, aligned) for name in names for aligned in (False, True)})

    def test_xz_files_have_each_check_and_each_kind_of_header(self):
        found = {(block.check, part(sample, block)[1])
                 for sample in SAMPLES["xz"] for block in sample.blocks}
        self.assertEqual({check for check, _ in found}, {0, 1, 4, 10})
        self.assertEqual({flags for _, flags in found}, {0, 0x40, 0x80, 0xC0})

    def test_each_lz_file_holds_lookalikes_and_together_they_hold_all(self):
        found = [{name for block in sample.blocks for name in lz_lookalikes(sample, block)}
                 for sample in LZ_SAMPLES]
        self.assertTrue(all(found))
        self.assertEqual(set().union(*found), {
            "false header", "whole member", "trailer for a false header", "trailer for the member",
            "trailer of version 0", "inflated size"})

    def test_lz_files_have_each_version_alone_and_among_others(self):
        found = {(part(sample, block)[4], len(sample.blocks) > 1)
                 for sample in SAMPLES["lz"] for block in sample.blocks}
        self.assertEqual(found, {(0, False), (0, True), (1, False), (1, True)})

    def test_trailing_data_ends_with_a_trailer_that_points_at_a_header(self):
        for sample in SAMPLES["lz-trailing"]:
            self.assertGreater(len(sample.file), sum(block.size for block in sample.blocks))
            size = int.from_bytes(sample.file[-8:], "little")
            self.assertTrue(LZ_HEADER.match(sample.file[-size:]))


if __name__ == "__main__":
    unittest.main()

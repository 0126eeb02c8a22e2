"""--range: the same bytes as a slice of the whole output."""

import random
import re
import shutil
import struct
import unittest

from harness import SOURCE, CommandTest, alone, lzip, pieces, xz, xz_with_unknown_check
from kit import CRC32, LZMA2, NONE, SHA256, Archive, flipped, member, raw, replaced

PARTS = pieces(7)
DATA = b"".join(PARTS)
PART = len(PARTS[0])
BLOCKS = Archive().stream(PARTS)
MEMBERS = Archive().members(PARTS)
FILES = {
    "blocks": BLOCKS.bytes,
    "streams": Archive().stream(PARTS[:2], SHA256, sizes=True).then(bytes(8)).stream([])
    .stream([PARTS[2], b""], NONE).stream(PARTS[3:4]).stream(PARTS[4:], CRC32).bytes,
    "one block": xz(DATA),
    "members": MEMBERS.bytes + bytes(13),
    "version 0": b"".join(member(part, 0) for part in PARTS),
    "lzma": alone(DATA),
}


class Ranges(CommandTest):
    def from_file(self, data, text, *words):
        self.write("file", data)
        return self.command("vlzcat", f"--range={text}", *words, "file")

    def from_pipe(self, data, text):
        return self.command("vlzcat", f"--range={text}", input=data)

    def test_ranges_are_slices_from_a_file_and_from_a_pipe(self):
        chance = random.Random(7)
        for label, data in FILES.items():
            starts = [chance.randrange(len(DATA)) for _ in range(3)]
            for start, length in [(0, 0), (PART, PART), (PART - 1, 2), (5, len(DATA) - 10),
                                  *((at, chance.randint(1, len(DATA) - at)) for at in starts)]:
                for run in (self.from_file, self.from_pipe):
                    with self.subTest(label, start=start, length=length, run=run.__name__):
                        self.assert_succeeds(run(data, f"{start}:{length}"),
                                             DATA[start:start + length])

    def test_with_no_check_wanted_a_range_stops_at_its_end(self):
        for label, data in FILES.items():
            for start, length in (5, 100), (PART - 1, PART + 2), (len(DATA) - 9, 9):
                with self.subTest(label, start=start):
                    self.assert_succeeds(
                        self.from_file(data, f"{start}:{length}", "--ignore-check"),
                        DATA[start:start + length])
        damaged = flipped(FILES["one block"], len(FILES["one block"]) * 3 // 4)
        self.assertEqual(self.from_file(damaged, "5:100").returncode, 1)
        self.assert_succeeds(self.from_file(damaged, "5:100", "--ignore-check"), DATA[5:105])
        self.assertEqual(self.from_file(damaged, "5:", "--ignore-check").returncode, 1)

    def test_suffixes_open_ends_and_negative_starts(self):
        for label, data in FILES.items():
            for text, expected in (("7KiB:1k", DATA[7168:8192]), ("20000:", DATA[20000:]),
                                   ("-100:", DATA[-100:]), ("-8KiB:10", DATA[-8192:-8182])):
                with self.subTest(label, text=text):
                    self.assert_succeeds(self.from_file(data, text), expected)

    def test_a_range_outside_the_data_gives_what_exists_and_a_warning(self):
        size = len(DATA)
        cases = [(run, text, expected) for run in (self.from_file, self.from_pipe)
                 for text, expected in ((f"{size - 5}:6", DATA[-5:]), (f"{size + 1}:", b""))]
        for run, text, expected in cases + [(self.from_file, f"-{size + 1}:4", DATA[:4])]:
            for label in ("streams", "members", "lzma"):
                with self.subTest(label, text=text):
                    result = run(FILES[label], text)
                    self.assert_reports(result, "reaches past", status=2)
                    self.assertEqual(result.stdout, expected)

    def test_trailing_data_is_told_of_where_the_range_reaches_it(self):
        data = MEMBERS.bytes + b"trailing data"
        self.assert_succeeds(self.from_file(data, "20000:9"), DATA[20000:20009])
        for text in f"{len(DATA) - 100}:", "-100:":
            result = self.from_file(data, text)
            self.assert_reports(result, "Passed over 13 bytes", status=0)
            self.assertEqual(result.stdout, DATA[-100:])

    def test_a_negative_start_needs_a_file(self):
        self.assert_reports(self.from_pipe(BLOCKS.bytes, "-1:"), "negative START", "pipe")

    def test_only_the_blocks_concerned_are_decoded(self):
        for archive, words in (BLOCKS, []), (MEMBERS, ["--trust-trailers"]):
            data = flipped(flipped(archive.bytes, archive.middle(1)), archive.middle(4))
            self.assert_succeeds(self.from_file(data, f"{2 * PART}:{2 * PART}", *words),
                                 DATA[2 * PART:4 * PART])

    def test_members_beyond_the_range_are_not_decoded(self):
        data = flipped(MEMBERS.bytes, MEMBERS.middle(3))
        self.assert_succeeds(self.from_file(data, f"{2 * PART}:9"), PARTS[2][:9])
        self.assert_succeeds(self.from_file(data, f"-{3 * PART}:9"), PARTS[4][:9])
        self.assert_reports(self.from_file(data, f"{5 * PART}:9"), "stream 4", "--trust-trailers")

    def test_a_size_that_one_bit_makes_equal_to_its_neighbours_shifts_nothing(self):
        members = Archive().members([b"A" * 1024, b"B" * 1040, b"C" * 1024, b"D" * 1024])
        self.assertEqual(self.from_file(members.bytes, "2048:4").stdout, b"BBBB")
        for text in "2048:4", "3072:4", "-2052:4":
            result = self.from_file(flipped(members.bytes, members.end(1) - 16), text)
            self.assert_reports(result, "wrong data size")
            self.assertIn(result.stdout, (b"", b"BBBB"))

    def test_the_last_block_is_verified_to_its_end_and_no_further(self):
        for archive, check, place in ((BLOCKS, 1, "block 4"), (MEMBERS, 20, " 4")):
            data = flipped(archive.bytes, archive.end(3) - check)
            results = [run(data, f"{3 * PART}:1") for run in (self.from_file, self.from_pipe)]
            self.assert_reports(results[0], place)
            self.assertEqual(*(re.findall(rb"offset \d+", result.stderr) for result in results))
            self.assert_succeeds(self.from_pipe(data, f"{3 * PART - 1}:1"),
                                 DATA[3 * PART - 1:3 * PART])

    def test_a_block_must_confirm_its_index(self):
        claims = [PART, PART - 10, PART + 10]
        data = Archive().stream(PARTS[:3], claims=claims).bytes
        for text in (f"{PART}:1", f"{2 * PART}:1", f"{PART}:"):
            self.assert_reports(self.from_file(data, text), "Index")

    def test_a_wrong_size_in_another_trailer_does_not_shift_the_range(self):
        for number, text in ((0, f"{5 * PART}:1"), (3, f"{5 * PART}:1"), (5, f"-{4 * PART}:1")):
            data = replaced(MEMBERS.bytes, MEMBERS.end(number) - 16, struct.pack("<Q", PART + 4))
            self.assert_reports(self.from_file(data, text), "size")

    def test_a_burst_over_a_crc_and_a_size_does_not_shift_the_range(self):
        for count in range(2, len(PARTS) + 1):
            members = Archive().members(PARTS[:count])
            data = flipped(flipped(members.bytes, members.end(0) - 17), members.end(0) - 16)
            self.assert_reports(self.from_file(data, f"{(count - 1) * PART + 300}:14"), "check")

    def test_the_memory_limit_that_decodes_a_file_allows_its_ranges(self):
        line = b"one of many streams\n"
        for unit in (xz(line), lzip(line)):
            self.write("many", unit * 12000)
            needed = next(limit for limit in ("1MiB", "9MiB")
                          if self.command("vlzcat", "-t", "-M", limit, "many").returncode == 0)
            for text in (f"{6000 * len(line)}:3", f"-{len(line)}:3"):
                result = self.command("vlzcat", "-M", needed, f"--range={text}", "many")
                self.assert_succeeds(result, line[:3])

    def test_without_an_index_it_skips(self):
        for archive in (BLOCKS, MEMBERS):
            data = archive.bytes[:archive.middle(5)]
            self.assert_succeeds(self.from_file(data, f"{PART}:9"), PARTS[1][:9])
            self.assert_reports(self.from_file(data, f"{5 * PART}:9"), "runcated")
            self.assert_reports(self.from_file(data, "-1:"), "runcated")

    def test_other_options_apply(self):
        self.assert_succeeds(self.from_file(FILES["streams"], "-3:", "--single-stream"),
                             PARTS[1][-3:])
        self.assert_succeeds(self.from_file(raw(DATA, LZMA2), "-9:2", "-Fraw", "--lzma2=dict=64k"),
                             DATA[-9:-7])
        self.assert_succeeds(self.from_file(FILES["lzma"], "9000:9", "--max-output=9"),
                             DATA[9000:9009])
        self.assert_reports(self.from_file(BLOCKS.bytes, "0:10", "--max-output=9"), "--max-output")
        self.assert_reports(self.from_file(xz_with_unknown_check(), "0:1"), "check", status=2)
        self.assert_reports(self.from_file(DATA, "0:1"), "not recognized")

    @unittest.skipUnless(shutil.which("parallel"), "needs GNU parallel")
    def test_the_documented_example_spreads_a_file_over_jobs(self):
        page = (SOURCE / "docs" / "random-access.md").read_text()
        (script,) = re.findall(r"```sh\n(.*?)```", page, re.S)
        lines = [b"a line\n" * 300 * (number + 1) for number in range(4)]
        self.write("big.xz", Archive().stream(lines[:3]).stream(lines[3:]).bytes)
        self.assert_succeeds(self.shell(f"export HOME=$PWD\n{script}"), b"3000\n")


class Several(CommandTest):
    def run_on(self, data, spans, *words, piped=False):
        words += tuple(f"--range={start}:{length}" for start, length in spans)
        self.write("file", data)
        return (self.command("vlzcat", *words, input=data) if piped
                else self.command("vlzcat", *words, "file"))

    def test_they_are_written_in_order(self):
        chance = random.Random(8)
        for label, data in FILES.items():
            for _ in range(4):
                cuts = sorted(chance.choice((0, PART, len(DATA), chance.randrange(len(DATA)),
                                             chance.randrange(PART))) for _ in range(10))
                rising = [(start, end - start) for start, end in zip(cuts[::2], cuts[1::2])]
                mixed = chance.sample([*rising, (-9, 4), (5, 3 * PART), (len(DATA) - 2, "")], 8)
                for spans, piped in (rising, False), (rising, True), (mixed, False):
                    with self.subTest(label, spans=spans, piped=piped):
                        self.assert_succeeds(self.run_on(data, spans, piped=piped), b"".join(
                            DATA[start:][:None if size == "" else size] for start, size in spans))

    def test_a_pipe_cannot_go_back(self):
        result = self.run_on(BLOCKS.bytes, [(0, 1), (10, 5), (14, 1)], piped=True)
        self.assert_reports(result, "Range 3", "seekable")
        self.assertEqual(result.stdout, b"")

    def test_the_blocks_between_are_not_decoded_and_a_fault_ends_the_output(self):
        damaged = flipped(BLOCKS.bytes, BLOCKS.end(2) - 1)
        self.assert_succeeds(self.run_on(damaged, [(PART, 1), (3 * PART, 1)]),
                             PARTS[1][:1] + PARTS[3][:1])
        result = self.run_on(damaged, [(0, 2), (2 * PART, 3), (6 * PART, 1)])
        self.assert_reports(result, "check failed", "5 bytes written")

    def test_the_output_limit_counts_what_is_written(self):
        spans = [(0, 4), (100, 4), (5 * PART, 4)]
        expected = DATA[:4] + DATA[100:104] + DATA[5 * PART:][:4]
        self.assert_succeeds(self.run_on(BLOCKS.bytes, spans, "--max-output=12"), expected)
        result = self.run_on(BLOCKS.bytes, spans, "--max-output=11")
        self.assert_reports(result, "--max-output")
        self.assertEqual(result.stdout, expected[:11])

    def test_one_past_the_end_is_a_warning(self):
        result = self.run_on(BLOCKS.bytes, [(len(DATA) - 1, 5), (0, 1)])
        self.assert_reports(result, "reaches past", "2 bytes written", status=2)
        for label, data in FILES.items():
            for spans in [(0, 2), (len(DATA) + 1, "")], [(0, 2), ("-0", 1)]:
                with self.subTest(label, spans=spans):
                    self.assert_reports(self.run_on(data, spans), "reaches past", status=2)
            self.assert_succeeds(self.run_on(data, [(0, 2), (len(DATA), "")]), DATA[:2])


if __name__ == "__main__":
    unittest.main()

"""--salvage: what survives each kind of damage, and what is said about the rest."""

import lzma
import os
import re
import struct
import unittest
from pathlib import Path

from harness import TEXT, CommandTest, alone, noise, pieces, prose, xz, xz_with_unknown_check
from kit import (CRC32, CRC64, LZMA2, NONE, SHA256, Archive, block_header, flipped, raw, replaced,
                 stream_header, zeroed)

CONFORMANCE = Path(os.environ.get("VLZ_CONFORMANCE") or "/nonexistent")

PARTS = pieces(5, 20000)
PLAIN = Archive().stream(PARTS)
SIZED = Archive().stream(PARTS, sizes=True)
STREAMS = Archive().stream(PARTS[:2], CRC32).then(bytes(8)).stream(PARTS[2:], SHA256)
MEMBERS = Archive().members(PARTS)
SECTOR = 4096


def without_index(archive, data):
    return data[:archive.end(-1)]


class Salvage(CommandTest):
    def salvage(self, data, option="--salvage", pipe=False, status=1):
        """Returns the output, and the kind and the bytes of each range, which must tile it."""
        path = self.write("file", data)
        result = (self.command("vlzcat", option, input=data) if pipe
                  else self.command("vlzcat", option, "file"))
        self.assertEqual(result.returncode, status, result.stderr)
        self.assertEqual(path.read_bytes(), data)
        ranges, offset = [], 0
        for kind, start, size in re.findall(r": (\w+): output (\d+):(\d+)", result.stderr.decode()):
            self.assertEqual(int(start), offset)
            ranges.append((kind, result.stdout[offset:offset + int(size)]))
            offset += int(size)
        self.assertEqual(offset, len(result.stdout))
        return result.stdout, ranges

    def assert_verifies(self, data, numbers, lost=True, **how):
        _, ranges = self.salvage(data, **how)
        self.assertEqual(b"".join(part for kind, part in ranges if kind == "verified"),
                         b"".join(PARTS[number] for number in numbers))
        self.assertEqual("lost" in dict(ranges), lost)

    def assert_keeps_offsets(self, archive, data, damaged, pipe=False):
        output, _ = self.salvage(data, "--salvage=zero", pipe)
        self.assertEqual(len(output), len(archive.data))
        self.assertEqual([number for number, block in enumerate(archive.blocks)
                          if not output.startswith(block.data, block.decoded_offset)], damaged)

    def test_an_undamaged_file_gives_its_ordinary_output(self):
        data = b"".join(PARTS)
        for file, kind in ((STREAMS.bytes + bytes(4), "verified"), (alone(data), "unverified"),
                           (MEMBERS.bytes + TEXT, "verified"),
                           (Archive().stream(PARTS, NONE).bytes, "unverified")):
            for pipe in (False, True):
                self.assertEqual(self.salvage(file, "--salvage=zero", pipe, status=0),
                                 (data, [(kind, data)]))
        self.assertEqual(self.salvage(xz_with_unknown_check(), status=2)[1], [("unverified", TEXT)])

    def test_it_takes_what_follows_a_stream_as_ordinary_decoding_does(self):
        for data in (xz() + b"size", xz() + bytes(3), xz() + b"\xfd7", alone() + alone() + bytes(9),
                     alone() + b"size", flipped(MEMBERS.bytes, MEMBERS.blocks[4].offset)):
            for options in ([], ["--ignore-trailing"]):
                ordinary = self.command("vlzcat", *options, input=data)
                salvaged = self.command("vlzcat", "--salvage", *options, input=data)
                self.assertEqual((salvaged.returncode, salvaged.stdout),
                                 (ordinary.returncode, ordinary.stdout))

    def test_a_zeroed_sector_costs_only_its_blocks(self):
        for archive in (PLAIN, SIZED, STREAMS, MEMBERS):
            for offset, rest in ((archive.middle(2), [0, 1, 3, 4]), (0, [1, 2, 3, 4]),
                                 (archive.end(2) - 2000, [0, 1, 4]),
                                 (archive.blocks[3].offset, [0, 1, 2, 4]),
                                 (archive.end(1) - 2000, [0, 3, 4])):
                data = zeroed(archive.bytes, offset, SECTOR)
                with self.subTest(offset=offset):
                    self.assert_verifies(data, rest)
                    self.assert_verifies(data, rest, pipe=True)
                    if archive is not MEMBERS:
                        self.assert_verifies(without_index(archive, data), rest)

    def test_zeros_keep_the_offsets_through_the_index(self):
        for archive in (PLAIN, STREAMS):
            for offset, damaged in ((archive.middle(2), [2]), (0, [0]), (archive.middle(4), [4]),
                                    (archive.end(2) - 2000, [2, 3])):
                self.assert_keeps_offsets(archive, zeroed(archive.bytes, offset, SECTOR), damaged)
        second_header = STREAMS.blocks[2].offset - 12
        self.assert_keeps_offsets(STREAMS, zeroed(STREAMS.bytes, second_header, SECTOR), [2])

    def test_zeros_keep_the_offsets_through_headers_and_trailers(self):
        for archive in (SIZED, MEMBERS):
            data = zeroed(zeroed(archive.bytes, archive.middle(1), SECTOR), archive.middle(4), 99)
            self.assert_keeps_offsets(archive, without_index(archive, data), [1, 4])
            self.assert_keeps_offsets(archive, data, [1, 4], pipe=True)
        data = zeroed(MEMBERS.bytes, MEMBERS.blocks[4].offset, SECTOR)
        for pipe in (False, True):
            self.assert_keeps_offsets(MEMBERS, data, [4], pipe)

    def test_damage_that_decodes_to_more_does_not_shift_the_rest(self):
        archive = Archive().stream([noise(3000), *PARTS[:2]])
        size_of_stored_chunk = archive.blocks[0].offset + 13
        data = replaced(archive.bytes, size_of_stored_chunk, b"\x20")
        self.assert_keeps_offsets(archive, data, [])

    def test_a_shift_that_a_pipe_cannot_prevent_is_reported(self):
        data = replaced(MEMBERS.bytes, MEMBERS.end(0) - 30, noise(10))
        data = replaced(data, MEMBERS.end(0) - 16, struct.pack("<Q", 19000))
        result = self.command("vlzcat", "--salvage=zero", input=data)
        self.assertRegex(result.stderr, rb"lost: output \d+:0 \(size unknown\)")

    def test_a_burst_in_a_trailer_does_not_change_the_size(self):
        for size in (19000, 20004):
            data = replaced(MEMBERS.bytes, MEMBERS.end(0) - 17, struct.pack("<BQ", 0, size))
            for pipe in (False, True):
                self.assert_keeps_offsets(MEMBERS, data, [], pipe)

    def test_a_cut_around_an_inner_file_gives_only_what_precedes_it(self):
        data = noise(3000) + xz(TEXT) + noise(6000, 7)
        for sizes in (False, True):
            archive = Archive().stream([data], sizes=sizes)
            kept = 5000 - archive.bytes.index(data[:16])
            for pipe in (False, True):
                output, ranges = self.salvage(archive.bytes[:5000], pipe=pipe)
                self.assertEqual(output, data[:kept])
                self.assertNotIn("verified", dict(ranges))

    def test_a_cut_in_the_zeros_after_an_inner_file_verifies_none_of_it(self):
        data = noise(3000) + xz(PARTS[0]) + bytes(100) + noise(50_000, 2)
        chunk = b"\1" + struct.pack(">H", len(data) - 1)
        head = stream_header(CRC64) + block_header() + chunk
        kept = data[:data.index(bytes(100)) + 40]
        for pipe in False, True:
            for start in head, bytes(len(head)):
                self.assertNotIn("verified", dict(self.salvage(start + kept, pipe=pipe)[1]))

    def test_a_last_member_that_ordinary_decoding_calls_damaged_is_lost(self):
        start = MEMBERS.end(-2)
        for data in (flipped(MEMBERS.bytes, start)[:-1],
                     zeroed(MEMBERS.bytes, start, 6) + b"notes" + noise(300_000)):
            self.assertEqual(self.command("vlzcat", "-t", input=data).returncode, 1)
            self.assert_verifies(data, range(4), pipe=True)

    def test_an_inner_file_is_not_verified_when_the_outer_header_is_gone(self):
        archive = Archive().stream([noise(900) + xz(TEXT) + noise(5000, 7), *PARTS[1:]])
        data = zeroed(archive.bytes, 12, 100)
        for file, pipe in ((data, False), (data, True), (without_index(archive, data), False)):
            self.assert_verifies(file, [1, 2, 3, 4], pipe=pipe)

    def test_an_inner_file_is_not_verified_after_a_hole_that_passes_for_padding(self):
        inner = xz(TEXT)
        archive = Archive().stream(PARTS[:1])
        start = len(archive.bytes)
        archive.stream([noise(901) + inner + noise(50_000, 7), PARTS[1]])
        data = zeroed(archive.bytes, start, archive.bytes.index(inner) - start)
        self.assert_verifies(data, [0, 1], pipe=True)
        self.assert_verifies(data, [0, 1])

    def test_a_restarted_download_gives_all_of_the_second_file(self):
        first = Archive().stream([prose(700000, 1)], sizes=True)
        second = Archive().stream([prose(400000, 2), prose(400000, 3)], sizes=True)
        for pipe in (False, True):
            output, ranges = self.salvage(first.bytes[:20000] + second.bytes, pipe=pipe)
            self.assertEqual(ranges[-1], ("verified", second.data))
            self.assertTrue(first.data.startswith(output[:-len(second.data)]))

    def test_a_claimed_end_on_a_zero_byte_hides_no_block(self):
        second = Archive().stream([TEXT, noise(30000)])
        like_an_index = re.compile(rb"\0[\2-\177]")
        zero = like_an_index.search(second.bytes, second.blocks[1].offset + 99).start()
        for pipe in (False, True):
            output, _ = self.salvage(SIZED.bytes[:SIZED.end(0) - zero] + second.bytes, pipe=pipe)
            self.assertTrue(output.endswith(second.data))

    def test_a_killed_writers_log_that_was_appended_to(self):
        def unfinished(data):
            return stream_header(CRC64) + block_header() + raw(data, LZMA2)[:-1]

        stored = noise(3000)
        for label, data, expected in (
                ("between chunks", unfinished(PARTS[0]) + xz(TEXT), PARTS[0] + TEXT),
                ("twice", unfinished(PARTS[0]) + unfinished(PARTS[1]) + xz(TEXT),
                 PARTS[0] + PARTS[1] + TEXT),
                ("in a stored chunk", unfinished(stored)[:-2000] + xz(PARTS[1]),
                 stored[:1000] + PARTS[1]),
                ("between blocks", PLAIN.bytes[:PLAIN.end(0)] + xz(TEXT), PARTS[0] + TEXT)):
            with self.subTest(label):
                for pipe in (True, False):
                    self.assertEqual(self.salvage(data, pipe=pipe)[0], expected)
                self.assertIn(b"--salvage", self.command("vlzcat", "file").stderr)

    def test_a_stream_that_ends_within_a_cut_chunk_comes_out_in_a_second_run(self):
        data = Archive().stream([noise(3000)]).bytes[:1000] + xz(TEXT)
        first = self.command("vlzcat", "--salvage", input=data)
        self.assertEqual(first.stdout, self.command("vlzcat", input=data).stdout)
        start = int(re.search(rb"unverified: output \S+ input (\d+):", first.stderr)[1])
        second = self.command("vlzcat", "--salvage", f"--offset={start + 1}", input=data)
        self.assertEqual(second.stdout, TEXT)

    def test_a_memory_limit_costs_one_member_and_names_the_remedy(self):
        self.write("file", replaced(MEMBERS.bytes, MEMBERS.blocks[1].offset + 5, b"\x1c"))
        result = self.command("vlzcat", "--salvage", "-M64MiB", "file")
        self.assertEqual((result.returncode, result.stdout), (1, b"".join(PARTS[:1] + PARTS[2:])))
        remedy = re.search(r"--memlimit=\w+", result.stderr.decode())[0]
        self.assertEqual(self.command("vlzcat", "--salvage", remedy, "file").stdout, MEMBERS.data)

    def test_a_pipe_finds_a_long_member_after_a_destroyed_header(self):
        archive = Archive().members([TEXT, TEXT, noise(700_000)])
        output, _ = self.salvage(zeroed(archive.bytes, archive.end(0), archive.blocks[1].size),
                                 pipe=True)
        self.assertEqual(output, TEXT + archive.blocks[2].data)

    def test_what_decodes_under_a_memory_limit_salvages_under_it(self):
        stream = lzma.compress(b"line\n")
        self.write("file", stream * 12000)
        for mode in ("-T1", "--salvage", "--salvage=zero"):
            result = self.command("vlzcat", "-M", "9MiB", mode, "file")
            self.assertEqual((result.returncode, result.stdout), (0, b"line\n" * 12000))

    def test_the_check_is_found_without_the_stream_header(self):
        for check in (CRC32, CRC64, SHA256, NONE):
            archive = Archive().stream([b"", *PARTS[:2]], check)
            data = zeroed(archive.bytes, 0, 12)
            kind = "unverified" if check == NONE else "verified"
            for file, pipe in ((data, False), (data, True), (data[12:-12], False)):
                _, ranges = self.salvage(file, pipe=pipe)
                self.assertEqual([each for each in ranges if each[0] != "framing"],
                                 [(kind, archive.data)])
        self.assert_verifies(flipped(zeroed(PLAIN.bytes, 0, 12), PLAIN.end(0) - 1), [1, 2, 3, 4],
                             lost=False, pipe=True)

    def test_damaged_framing_loses_nothing(self):
        first_index, size = STREAMS.end(1), len(STREAMS.bytes)
        for label, data in {
                "index": flipped(STREAMS.bytes, first_index + 3),
                "indicator": flipped(STREAMS.bytes, first_index),
                "all between": zeroed(PLAIN.bytes, PLAIN.end(4), SECTOR) + xz(b""),
                "footer": flipped(STREAMS.bytes, size - 1), "no footer": STREAMS.bytes[:-12],
                "half an index": STREAMS.bytes[:-20], "padding": STREAMS.bytes + bytes(3),
                "garbage": STREAMS.bytes + b"garbage",
                "second header": flipped(STREAMS.bytes, STREAMS.blocks[2].offset - 9),
                "lying index": Archive().stream(PARTS, claims=[1] * 5).bytes,
                "member size": flipped(MEMBERS.bytes, MEMBERS.end(1) - 8),
                "data size": replaced(MEMBERS.bytes, MEMBERS.end(1) - 16, struct.pack("<Q", 9999)),
        }.items():
            for pipe in (False, True):
                with self.subTest(label, pipe=pipe):
                    self.assert_verifies(data, range(5), False, option="--salvage=zero", pipe=pipe)
        for number in (0, 2, 4):
            self.assert_verifies(zeroed(MEMBERS.bytes, MEMBERS.blocks[number].offset, 6), range(5),
                                 lost=False)

    def test_a_wrong_check_leaves_the_data_unverified(self):
        for archive, check in ((PLAIN, 1), (MEMBERS, 20)):
            for pipe in (False, True):
                _, ranges = self.salvage(flipped(archive.bytes, archive.end(0) - check), pipe=pipe)
                self.assertEqual(ranges, [("unverified", PARTS[0]),
                                          ("verified", b"".join(PARTS[1:]))])

    def test_a_missing_tail_gives_all_before_it(self):
        for data in (PLAIN.bytes, SIZED.bytes, MEMBERS.bytes, alone(PLAIN.data)):
            output, ranges = self.salvage(data[:len(data) // 2])
            self.assertTrue(PLAIN.data.startswith(output) and len(output) > 45000)
            self.assertEqual(ranges[-1][0], "lost")

    def test_bytes_cut_out_or_put_in_and_a_restarted_download(self):
        for archive in (PLAIN, SIZED, MEMBERS):
            head, tail = archive.bytes[:archive.middle(1)], archive.bytes[archive.middle(1):]
            self.assert_verifies(head + tail[333:], [0, 2, 3, 4])
            self.assert_verifies(head + noise(333) + tail, [0, 2, 3, 4])
            self.assert_verifies(head + archive.bytes, [0, 0, 1, 2, 3, 4])
        self.assert_verifies(PLAIN.bytes[:PLAIN.end(0)] + PLAIN.bytes[PLAIN.end(1):], [0, 2, 3, 4])

    def test_an_archive_stored_inside_a_damaged_block_is_not_taken_for_data(self):
        archive = Archive().stream([noise(900) + xz(prose(9000, 9)), *PARTS[1:]], sizes=True)
        data = flipped(archive.bytes, archive.blocks[0].offset + 16)
        for pipe in (False, True):
            self.assert_verifies(data, [1, 2, 3, 4], pipe=pipe)

    def test_an_absurd_size_is_not_filled(self):
        archive = Archive().stream(PARTS[:2], claims=[1 << 60, 20000])
        output, _ = self.salvage(flipped(archive.bytes, 14), "--salvage=zero")
        self.assertEqual(output, PARTS[1])

    def test_another_kind_of_file_is_named(self):
        self.write("file", b"\x1f\x8b\x08" + noise(500))
        result = self.command("vlzcat", "--salvage", "file")
        self.assertEqual((result.returncode, result.stdout), (1, b""))
        self.assertIn(b"gzip", result.stderr)

    def test_an_error_suggests_salvage_only_when_there_is_more(self):
        far = Archive().stream([noise(1200000), TEXT])
        for label, data, helps in (
                ("block", flipped(PLAIN.bytes, PLAIN.middle(1)), True),
                ("member", flipped(MEMBERS.bytes, MEMBERS.middle(1)), True),
                ("header", zeroed(PLAIN.bytes, 0, SECTOR), True),
                ("next block far off", flipped(far.bytes, 14), True),
                ("last block", flipped(PLAIN.bytes, PLAIN.middle(4)), False),
                ("truncated", PLAIN.bytes[:PLAIN.middle(1)], False),
                ("lzma", flipped(alone(), 99), False), ("text", TEXT * 300, False)):
            with self.subTest(label):
                self.write("file", data)
                result = self.command("vlzcat", "file")
                self.assertEqual((result.returncode, b"--salvage" in result.stderr), (1, helps))

    @unittest.skipUnless(CONFORMANCE.is_dir(), "needs the conformance files")
    def test_conformance_files_keep_their_verdicts_and_all_their_output(self):
        for path in sorted(CONFORMANCE.glob("*.*z*")):
            with self.subTest(path.name):
                ordinary = self.command("vlzcat", path)
                output, _ = self.salvage(path.read_bytes(), status=ordinary.returncode)
                self.assertEqual(output[:len(ordinary.stdout)], ordinary.stdout)


if __name__ == "__main__":
    unittest.main()

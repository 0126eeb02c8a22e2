"""LZMA behind other headers, and files that were split or sent as text: each message has a remedy,
and each remedy is run."""

import io
import json
import lzma
import re
import shutil
import struct
import sys
import unittest
import zipfile

from harness import SOURCE, CommandTest, alone, environment, lzip, noise, pieces, prose, xz
from kit import LZMA1, LZMA2, Archive, flipped, raw, replaced

X86 = {"id": lzma.FILTER_X86}
PROPERTIES = struct.pack("<BI", 0x5D, LZMA1["dict_size"])
TEXT = prose(9000, 1) + b"\n"
CODE = b"".join(b"\x55\x48\xe8" + struct.pack("<i", 64 - 7 * at) for at in range(900))
# A match reaches back over more than 4 KiB.
REPEATED = TEXT * 2


def marked(data):
    return raw(data, LZMA1)


def unmarked(data):
    """The first chunk of LZMA2 is LZMA1 with no end marker."""
    return raw(data, LZMA2)[6:-1]


def filtered(code):
    return lzma.decompress(raw(code, X86, LZMA2), lzma.FORMAT_RAW, filters=[LZMA2])


def sized(data, encode=unmarked, properties=PROPERTIES):
    return properties + struct.pack("<Q", len(data)) + encode(data)


def with_lengths(magic, size, body):
    return magic + struct.pack("<II", size, len(body)) + PROPERTIES + body


def wrappers(data, encode):
    """Each with a word of its name."""
    body = encode(data)
    return {
        "lzma86;": b"\0" + sized(data, encode),
        "lzma86, with the x86 filter": b"\1" + sized(filtered(data), encode),
        "5 bytes": PROPERTIES + body,
        "9 bytes": PROPERTIES + struct.pack("<I", len(data)) + body,
        "Source engine": with_lengths(b"LZMA", len(data), body),
        "SWF": with_lengths(b"ZWS\x0d", len(data) + 8, body),
    }


class Remedies(CommandTest):
    def remedy(self, result, *phrases):
        self.assert_reports(result, *phrases)
        return re.search(r"try ([^;\n]*)", result.stderr.decode())[1]

    def assert_remedied(self, file, data, phrase, *options, first=b""):
        """From a file and from a pipe, nothing but `first` comes out, and the options work."""
        self.write("a", file)
        for words, source in (["a"], {}), ([], {"input": file}):
            result = self.command("vlzcat", *options, *words, **source)
            remedy = self.remedy(result, phrase).split()
            self.assertTrue(first.startswith(result.stdout), remedy)
            self.assert_succeeds(self.command("vlzcat", *options, *remedy, *words, **source), data)


class Layouts(Remedies):
    def test_each_is_named_with_or_without_an_end_marker(self):
        for data in TEXT, CODE + b"\xc3", b"a few words " * 4:
            for encode in marked, unmarked:
                for phrase, file in wrappers(data, encode).items():
                    with self.subTest(phrase, data=data[:9], encode=encode.__name__):
                        self.assert_remedied(file, data, phrase)

    def test_a_named_format_writes_no_junk_either(self):
        for phrase, file in wrappers(TEXT, unmarked).items():
            with self.subTest(phrase):
                self.assert_remedied(file, TEXT, phrase, "--format=lzma")

    def test_long_streams_with_other_data_after_them(self):
        data = prose(200_000, 2)
        for phrase, file in wrappers(data, marked).items():
            with self.subTest(phrase):
                self.assert_remedied(file + b"\xff" * 99, data, phrase)

    def test_other_properties(self):
        body = raw(TEXT, {**LZMA1, "lc": 0, "lp": 2, "pb": 1})
        self.assert_remedied(struct.pack("<BI", 63, 100_000) + body, TEXT, "5 bytes")
        body = raw(TEXT, {**LZMA1, "lc": 0, "lp": 0, "pb": 0})
        self.assert_remedied(b"\0" + struct.pack("<BIQ", 0, 1 << 16, len(TEXT)) + body, TEXT,
                             "lzma86")

    def test_a_size_that_is_in_doubt_is_called_that(self):
        # A zero follows each high byte, and nothing else does: so it costs almost nothing.
        data = re.sub(b"[\xe0-\xff]", lambda high: high[0] + b"\0", noise(6000))
        doubts = 0
        for size in range(5000, 5060):
            result = self.command("vlzcat", input=PROPERTIES + unmarked(data[:size]))
            least = int(re.search(r"size=(\d+)", self.remedy(result))[1])
            more = re.search(rb"up to (\d+) zeros", result.stderr)
            doubts += bool(more)
            self.assertIn(size, range(least, least + int(more[1] if more else 0) + 1))
        self.assertGreater(doubts, 0)

    def test_a_size_that_cannot_be_found_is_asked_for(self):
        for tail in noise(900), bytes(900):
            result = self.command("vlzcat", input=PROPERTIES + unmarked(TEXT) + tail)
            self.assert_reports(result, "5 bytes", "size=N")

    def test_a_little_padding_is_not_taken_for_data(self):
        self.assert_remedied(PROPERTIES + unmarked(TEXT) + bytes(2), TEXT, "5 bytes")
        self.assert_remedied(wrappers(b"tiny", marked)["SWF"] + bytes(99), b"tiny", "SWF")

    def test_damage_further_on_is_told(self):
        file = wrappers(TEXT, unmarked)["SWF"]
        self.assert_reports(self.command("vlzcat", input=file[:3000]), "SWF", "cut short")

    def test_unvlz_and_list_name_them_too(self):
        for phrase, file in wrappers(TEXT, marked).items():
            with self.subTest(phrase):
                self.write("a.bin", file)
                self.assert_reports(self.command("vlzcat", "-l", "a.bin"), phrase)
                remedy = self.remedy(self.command("unvlz", "a.bin"), phrase).split()
                self.assert_succeeds(self.command("unvlz", *remedy, "a.bin"), TEXT)
                self.assertEqual(self.names(), ["a.bin"])

    def test_salvage_names_a_wrapper_but_goes_on_past_damage_that_looks_like_lzma(self):
        result = self.command("vlzcat", "--salvage", input=b"\0" + sized(TEXT))
        self.assert_reports(result, "lzma86")
        header = struct.pack("<BIq", 0x5D, 100_000, -1) + b"\0\x10\x55"
        parts = pieces(3)
        for archive in Archive().stream(parts), Archive().members(parts):
            self.write("a", replaced(archive.bytes, 0, header))
            result = self.command("vlzcat", "--salvage", "a")
            self.assertEqual(result.returncode, 1)
            self.assertTrue(result.stdout.endswith(parts[1] + parts[2]))

    def test_a_header_within_the_first_64_kib(self):
        streams = {".xz": xz(TEXT), ".lz ": lzip(TEXT), ".lzma": alone(TEXT),
                   "5 bytes": PROPERTIES + marked(TEXT),
                   "Source": wrappers(TEXT, unmarked)["Source engine"]}
        starts = [b"\xff" * 4, b"#!/bin/sh\nexit\n" * 50, bytes(600), noise(65534) + b"\1"]
        for phrase, stream in streams.items():
            for start in starts:
                with self.subTest(phrase, start=start[:9]):
                    self.assert_remedied(start + stream + noise(100), TEXT, phrase)
        self.assert_reports(self.command("vlzcat", input=noise(65536) + xz()), "no .xz, .lzma")

    def test_the_offset_counts_from_the_first_byte_whatever_was_given(self):
        self.assert_remedied(noise(100_000) + xz(TEXT), TEXT, "offset 100000", "--offset=90000")

    def test_other_data_fits_no_layout(self):
        table = b"".join(struct.pack("<BIQ", at % 7, 1 << at % 20, at % 5) for at in range(6000))
        one_byte = b"\xff" + PROPERTIES + struct.pack("<I", 1) + bytes(5) + noise(99)
        passes_for_lzma = struct.pack("<BIQ", 0x43, 100_000, 900) + b"\0\x10" + noise(999)
        for data in noise(70_000, 3), b"\xff" + table, b"\xff" + CODE, one_byte, passes_for_lzma:
            result = self.command("vlzcat", input=data)
            self.assert_reports(result, "no .xz, .lzma or .lz header")
            self.assertEqual(result.stdout, b"")


class Dictionaries(Remedies):
    SMALL = struct.pack("<BI", 0x5D, 4096)

    def test_one_that_is_too_small_is_named(self):
        unsized = self.SMALL + b"\xff" * 8 + marked(REPEATED)
        for file in unsized, sized(REPEATED, unmarked, self.SMALL):
            self.assert_remedied(file, REPEATED, "larger dictionary than the 4096", first=REPEATED)

    def test_in_another_wrapper_too(self):
        for file in b"\0" + sized(REPEATED, marked, self.SMALL), self.SMALL + marked(REPEATED):
            self.assert_remedied(file, REPEATED, "larger dictionary")

    def test_far_into_a_file(self):
        data = noise(300_000) + noise(2000, 2) + noise(9000) + noise(100_000, 3)
        body = raw(data, {**LZMA1, "dict_size": 1 << 20})
        file = struct.pack("<BIq", 0x5D, 1 << 18, -1) + body
        self.write("a", file)
        remedy = self.remedy(self.command("vlzcat", "a"), "larger dictionary").split()
        self.assert_succeeds(self.command("vlzcat", "-M2MiB", *remedy, "a"), data)
        self.assert_reports(self.command("vlzcat", input=file), "--lzma1=dict=SIZE")

    def test_damage_is_not_blamed_on_it(self):
        file = alone(prose(300_000, 4))
        for at in range(100_000, 150_000, 2500):
            result = self.command("vlzcat", "-t", self.write("a", flipped(file, at)))
            self.assertEqual(result.returncode, 1)
            self.assertNotIn(b"dictionary", result.stderr)


class Filters(CommandTest):
    FILE = sized(filtered(CODE))

    def test_those_on_the_command_line_are_honoured(self):
        self.write("a.lzma", self.FILE)
        for words in (["--x86"], ["--x86", "--lzma1=dict=1MiB"], ["--filters=x86 lzma1"],
                      ["--x86", "-T2", "-f"], ["--x86", "-9e"], ["-9", "--x86"],
                      ["--x86", "-6", "--lzma1=dict=2MiB"]):
            with self.subTest(words):
                self.assert_succeeds(self.command("vlzcat", "-Flzma", *words, "a.lzma", "a.lzma"),
                                     CODE * 2)
                self.assert_succeeds(self.command("lzcat", *words, input=self.FILE), CODE)
        self.assert_succeeds(self.command("lzcat", "--x86", "--range=-9:", "a.lzma"), CODE[-9:])
        self.assert_succeeds(self.command("unlzma", "--x86", "a.lzma"))
        self.assertEqual((self.folder / "a").read_bytes(), CODE)

    def test_those_in_the_environment_are_for_compressing(self):
        for variable in "XZ_OPT", "XZ_DEFAULTS":
            settings = environment(**{variable: "--x86 --lzma1=dict=4KiB"})
            self.assert_succeeds(self.command("lzcat", input=alone(CODE + REPEATED), env=settings),
                                 CODE + REPEATED)
            self.assert_succeeds(self.command("lzcat", "--x86", input=self.FILE, env=settings),
                                 CODE)

    def test_options_that_change_nothing_leave_the_header_alone(self):
        for words in ["-0"], ["--lzma1=preset=0,lc=0"], ["--lzma1=dict=64KiB"]:
            self.assert_succeeds(self.command("lzcat", *words, input=alone(TEXT) * 2), TEXT * 2)

    def test_without_the_format_it_says_that_they_are_ignored(self):
        self.assert_reports(self.command("vlzcat", "--x86", input=self.FILE), "--format=lzma",
                            status=0)
        self.assert_succeeds(self.command("vlzcat", "--x86", input=xz(TEXT)), TEXT)

    def test_a_second_stream_is_not_lost_in_silence(self):
        self.write("a", self.FILE * 2)
        self.assert_reports(self.command("lzcat", "--x86", "a"), f"offset {len(self.FILE)}",
                            "--offset reads the next")
        self.assert_reports(self.command("lzcat", "--x86", "--ignore-trailing", "a"),
                            f"--offset={len(self.FILE)} reads the next", status=2)
        result = self.command("vlzcat", input=b"\1" + self.FILE * 2)
        self.assert_reports(result, "try --offset=1 --format=lzma --x86\n")

    def test_a_fault_has_its_place_in_the_file(self):
        self.assert_reports(self.command("lzcat", "--x86", input=self.FILE[:-9]), "truncated",
                            f"offset {len(self.FILE) - 9}")
        self.assert_reports(self.command("lzcat", "--x86", input=xz()), "an .xz file")


class Offsets(CommandTest):
    START = noise(200_000)

    def test_reading_starts_there_in_a_file_or_a_pipe(self):
        for stream in xz(TEXT), alone(TEXT), lzip(TEXT):
            self.write("a", self.START + stream)
            for line in ("vlzcat --offset=200000 a", "vlzcat --offset=0x30D40 <a",
                         "cat a | vlzcat --offset 200000", "vlzcat --offset=200000 --salvage -q a",
                         "vlzcat --offset=200000 --range=-9001: a"):
                with self.subTest(line):
                    self.assert_succeeds(self.shell(line), TEXT)

    def test_each_of_several_files_is_read_from_there(self):
        first, second = prose(600_000, 1), prose(600_000, 2)
        self.write("a", xz(first) + xz(second))
        self.assert_succeeds(
            self.command("vlzcat", "-T2", f"--offset={len(xz(first))}", "a", "a", "a"), second * 3)

    def test_a_copy_starts_there(self):
        self.write("a", b"some text")
        self.assert_succeeds(self.shell("vlzcat -f --offset=5 a; cat a | vlzcat -f --offset=5"),
                             b"texttext")

    def test_places_are_those_of_the_file(self):
        self.write("a", self.START + xz(TEXT))
        listing = self.command("vlzcat", "--offset=200000", "-l", "--json", "a").stdout
        (file,) = json.loads(listing)["files"]
        self.assertEqual([file[part][0]["compressed_offset"] for part in ("streams", "blocks")],
                         [200_000, 200_012])
        self.write("a", self.START + xz(TEXT)[:50])
        self.assert_reports(self.command("vlzcat", "--offset=200000", "a"), "offset 200050")
        self.assertIn(b"input 200012:",
                      self.command("vlzcat", "--offset=200000", "--salvage", "a").stderr)

    def test_unvlz_keeps_the_input(self):
        self.write("a.xz", b"more" + xz(TEXT))
        self.assert_succeeds(self.command("unvlz", "--offset=4", "a.xz"))
        self.assertEqual(self.names(), ["a", "a.xz"])

    def test_mistakes_are_explained(self):
        self.write("a", self.START)
        for line, phrase in [("vlzcat --offset=200000 a", "a: --offset=200000 is not within"),
                             ("cat a | vlzcat --offset=1GiB", "its 200000 bytes"),
                             ("vlzcat --offset=-1 a", "not a whole number"),
                             ("vlzcat --offset=0x a", "hexadecimal"),
                             ("vlzcat --offset=0x8000000000000000 a", "hexadecimal")]:
            with self.subTest(line):
                self.assert_reports(self.shell(line), phrase)


class Mishaps(Remedies):
    def split(self, names):
        file = xz(TEXT)
        size = -(-len(file) // len(names))
        for number, name in enumerate(names):
            self.write(name, file[number * size:][:size])

    def test_the_parts_of_a_split_file(self):
        for names in (["a.xz.00", "a.xz.01"], ["xaa", "xab", "xac"], ["p1", "p2"],
                      [f"part{number}" for number in range(1, 13)],
                      [f"b.xz.{number:03}" for number in range(1, 13)],
                      [f"-it's a $(file)\n\x9b é.a{letter}" for letter in "ab"]):
            with self.subTest(names[0]):
                self.split(names)
                self.write("xyz", b"no part")
                lines = self.command("vlzcat", "--", *names).stderr.splitlines()
                self.assertEqual([b"split file" in line for line in lines], [True] * len(names))
                remedy = self.remedy(self.command("vlzcat", "--", names[0]), "truncated")
                self.assertTrue(all(line.decode().endswith(remedy) for line in lines))
                self.assert_succeeds(self.command("bash", "-c", remedy), TEXT)

    @unittest.skipUnless(sys.platform == "linux", "needs GNU split")
    def test_the_ways_of_split(self):
        self.write("whole", xz(TEXT))
        for number, (options, first) in enumerate([("-n 7", "aa"), ("-b 100", "aa"), ("-b 7", "aa"),
                                                   ("-d -b 40", "00"), ("-x -b 200", "00")]):
            with self.subTest(options):
                self.assert_succeeds(self.shell(f"split {options} whole {number}part."))
                remedy = self.remedy(self.command("vlzcat", f"{number}part.{first}"), "split file")
                self.assert_succeeds(self.shell(remedy), TEXT)

    def test_numbered_files_that_are_no_parts(self):
        files = {"a.01": xz()[:50], "a.02": xz(TEXT), "b.1": xz()[:50], "b.2": xz(),
                 "image1": b"\xff" * 99 + xz(), "image2": b"\xff" * 99 + xz()}
        for name, data in files.items():
            self.write(name, data)
        self.assertNotIn(b"split", self.command("vlzcat", "a.01", "b.1").stderr)
        self.assert_reports(self.command("vlzcat", "image2"), "--offset=99")

    @unittest.skipUnless(shutil.which("perl"), "needs perl")
    def test_a_transfer_in_text_mode(self):
        data = prose(200_000, 5)
        for file in xz(data), xz(data, lzma.CHECK_SHA256), alone(data), lzip(data):
            self.write("a b", file.replace(b"\n", b"\r\n"))
            for words in ["vlzcat"], ["vlzcat", "-t"]:
                remedy = self.remedy(self.command(*words, "a b"), "text mode", "as binary")
                self.assert_succeeds(self.shell(remedy), data)

    def test_a_transfer_that_cannot_be_undone(self):
        file = next(file for seed in range(99) if b"\r\n" in (file := xz(prose(40_000, seed))))
        result = self.command("vlzcat", self.write("a", re.sub(b"\r?\n", b"\r\n", file)))
        self.assert_reports(result, "text mode", "as binary\n")

    @unittest.skipUnless(shutil.which("bsdtar"), "needs bsdtar")
    def test_a_zip_file_with_lzma(self):
        with zipfile.ZipFile(archive := io.BytesIO(), "w") as members:
            members.writestr("folder/", b"")
            members.writestr("folder/text", TEXT, zipfile.ZIP_LZMA)
        self.write("a.zip", archive.getvalue())
        remedy = self.remedy(self.command("vlzcat", "a.zip"), "zip archive with LZMA")
        self.assert_succeeds(self.shell(f"{remedy} a.zip"))
        self.assertEqual((self.folder / "folder/text").read_bytes(), TEXT)


class Recipes(CommandTest):
    """Runs the commands under each heading of the recipes in docs/usage.md."""

    def follow(self, heading, name, data, output, expected=TEXT):
        page = (SOURCE / "docs/usage.md").read_text()
        recipe = re.search(rf"^### {heading}\n.*?^```sh\n(.*?)^```", page, re.M | re.S)[1]
        self.write(name, data)
        self.assert_succeeds(self.command("bash", "-e", "-c", recipe))
        self.assertEqual((self.folder / output).read_bytes(), expected)

    def test_data_at_an_offset(self):
        self.follow("Data at an offset", "firmware.bin",
                    noise(0x20000) + alone(TEXT) + b"\xff" * 99, "part")

    def test_an_initramfs(self):
        early = b"070701" + noise(90_000) + b"TRAILER!!!\0"
        self.follow("Data far into a file", "initrd.img", early + xz(TEXT) + bytes(3),
                    "initrd.cpio")

    def test_filters(self):
        self.follow("Filters and dictionary sizes", "section.lzma", sized(filtered(CODE)),
                    "section", CODE)


if __name__ == "__main__":
    unittest.main()

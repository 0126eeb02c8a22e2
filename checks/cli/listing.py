"""--list: the same as xz's, and as JSON."""

import json
import lzma
import os
import re
import shutil
import struct
import subprocess
import unittest
from pathlib import Path

from harness import TEXT, CommandTest, alone, lzip, pieces, xz, xz_with_unknown_check
from kit import (CRC32, LZMA2, NONE, SHA256, Archive, flipped, index_offset, replaced,
                 stream_header, stream_tail)

# VLZ_XZ may name a newer xz than the installed one.
XZ = os.environ.get("VLZ_XZ") or shutil.which("xz")
CONFORMANCE = Path(os.environ.get("VLZ_CONFORMANCE") or "/nonexistent")

MIXED = (Archive().stream(pieces(3), SHA256, sizes=True).then(bytes(8)).stream([], CRC32)
         .stream([b"a", b"", TEXT], NONE).then(bytes(12000)))
FILTERS = [{"id": lzma.FILTER_X86, "start_offset": 2048}, {"id": lzma.FILTER_DELTA, "dist": 7},
           {"id": lzma.FILTER_ARMTHUMB}, LZMA2]
SAMPLES = {
    "plain.xz": xz(),
    "mixed.xz": MIXED.bytes,
    "sized.xz": Archive().stream(pieces(2), sizes=True).bytes,
    "filters.xz": lzma.compress(TEXT, filters=FILTERS),
    "nothing.xz": xz(b""),
    "unknown.xz": xz_with_unknown_check(),
    "huge.xz": Archive().stream([TEXT], claims=[1 << 62]).bytes,
}
BAD = {"cut.xz": xz()[:-20], "header.xz": flipped(xz(), 14), "text": TEXT}


def xz_version():
    if XZ is None:
        return ()
    words = subprocess.run([XZ, "--version"], capture_output=True, check=True, text=True).stdout
    return tuple(int(number) for number in re.search(r"(\d+)\.(\d+)", words).groups())


def without_memory(listing):
    """Each program states its own need of memory."""
    listing = re.sub(rb" +\d+ MiB(  --|\n  Sizes)", rb" MEMORY\1", listing)
    return re.sub(rb"\t\d+\t(--[a-z]|yes\t|no\t)", rb"\tMEMORY\t\1", listing)


@unittest.skipIf(xz_version() < (5, 4), "needs xz 5.4 or later")
class SameAsXz(CommandTest):
    def compare(self, *words, **overrides):
        ours = self.command("vlzcat", "--list", *words, **overrides)
        theirs = self.command(XZ, "--list", *words, **overrides)
        with self.subTest(words=words):
            self.assertEqual(without_memory(ours.stdout).decode(),
                             without_memory(theirs.stdout).decode())
            self.assertEqual(ours.returncode, theirs.returncode)

    def compare_forms(self, *names):
        for form in (["--robot"], []):
            for verbosity in ([], ["-v"], ["-vv"]):
                self.compare(*form, *verbosity, *names)

    def test_files_alone_and_together(self):
        for name, data in {**SAMPLES, **BAD}.items():
            self.write(name, data)
        self.compare_forms("mixed.xz")
        self.compare_forms("missing")
        self.compare_forms(*SAMPLES)
        self.compare_forms("missing", "plain.xz", *BAD, "sized.xz")
        self.compare("-v", "--files", "plain.xz", input=b"sized.xz\nmissing\n")

    @unittest.skipUnless(CONFORMANCE.is_dir(), "needs the conformance files")
    def test_conformance_files(self):
        # xz describes these two chains of filters, which nothing can decode; we refuse them.
        names = [str(path) for path in sorted(CONFORMANCE.glob("*.xz"))
                 if not re.search("unsupported-filter_flags-[23]", path.name)]
        self.compare_forms(*names)


class Listing(CommandTest):
    def listed(self, data, *words):
        self.write("file", data)
        result = self.command("vlzcat", "--list", "--json", *words, "file")
        self.assertEqual((result.returncode, result.stderr), (0, b""))
        document = json.loads(result.stdout)
        self.assertEqual(document["version"], 1)
        return document["files"][0]

    def test_json_gives_the_place_of_each_block(self):
        members = Archive().members(pieces(3) + [b""])
        for archive, name in ((MIXED, "xz"), (members, "lzip")):
            listed = self.listed(archive.bytes)
            self.assertEqual((listed["format"], listed["uncompressed_size"]),
                             (name, len(archive.data)))
            self.assertEqual(
                [(block["compressed_offset"], block["compressed_size"],
                  block["uncompressed_offset"], block["uncompressed_size"])
                 for block in listed["blocks"]],
                [(*block[:3], len(block.data)) for block in archive.blocks])
        self.assertEqual([(stream["check"], stream["padding"])
                          for stream in self.listed(MIXED.bytes)["streams"]],
                         [("SHA-256", 8), ("CRC32", 0), ("None", 12000)])

    def test_lzma_and_lzip_have_their_true_sizes(self):
        old = replaced(lzip(), 4, b"\0")[:-8]
        known = replaced(alone(), 5, struct.pack("<Q", len(TEXT)))
        for label, data, streams, padding in (
                ("unknown size", alone(), 1, 0), ("known size", known, 1, 0),
                ("version 0", old, 1, 0), ("both versions", lzip() + old + lzip(), 3, 0),
                ("version 0 last", lzip() + old + b"end", 2, 3),
                ("trailing data", lzip() * 2 + TEXT, 2, len(TEXT))):
            with self.subTest(label):
                listed = self.listed(data, "-vv")
                self.assertEqual(
                    (listed["stream_count"], listed["uncompressed_size"], listed["padding"]),
                    (streams, streams * len(TEXT), padding))
                self.assertEqual(listed["blocks"][-1]["filters"],
                                 "--lzma1=dict=64KiB,lc=3,lp=0,pb=2")

    def test_all_lzma_streams_of_stated_size_are_counted(self):
        known = replaced(alone(), 5, struct.pack("<Q", len(TEXT)))
        self.assertEqual(self.listed(known * 3)["uncompressed_size"], 3 * len(TEXT))

    def test_trailing_data_can_be_ignored(self):
        known = replaced(alone(), 5, struct.pack("<Q", len(TEXT)))
        for streams in xz() + bytes(4) + xz(), known + alone():
            for tail in b"\0\0signature", b"sig" * 400_000, b"another file: " + xz() + b"end":
                with self.subTest(start=streams[:2], tail=tail[:16]):
                    listed = self.listed(streams + tail, "--ignore-trailing")
                    self.assertEqual(listed["uncompressed_size"], 2 * len(TEXT))
                    self.assertGreaterEqual(listed["padding"], len(tail.lstrip(b"\0")))
                    self.assertEqual(sum(stream["compressed_size"] + stream["padding"]
                                         for stream in listed["streams"]), len(streams + tail))
        self.write("cut", xz() + xz()[:40])
        self.assert_reports(self.command("vlzcat", "-l", "--ignore-trailing", "cut"), "truncated")

    def test_an_error_gives_only_numbers_that_are_known(self):
        stream = xz(check=lzma.CHECK_NONE)
        index = index_offset(stream)
        short = stream[:index] + stream_tail([(index - 24, len(TEXT))], NONE)
        for data, ending in [(short, f"compressed sizes at offset {index}\n"),
                             (xz() + bytes(3), f"(3) at offset {len(xz())}")]:
            self.write("file", data)
            self.assert_reports(self.command("vlzcat", "--list", "file"), ending)

    def test_standard_input_is_listed_if_it_is_a_file(self):
        self.write("a.xz", xz())
        named = self.shell("vlzcat -l a.xz").stdout
        self.assert_succeeds(self.shell("vlzcat -l <a.xz"), named.replace(b"a.xz", b"(stdin)"))
        self.assert_reports(self.shell("cat a.xz | vlzcat -l"), "(stdin)", "regular file")

    def test_compressed_data_is_not_read(self):
        for archive in (Archive().stream(pieces(2)), Archive().members(pieces(2)).then(b"end")):
            listed = self.listed(flipped(archive.bytes, archive.middle(1)), "-vv")
            self.assertEqual(listed["uncompressed_size"], len(archive.data))

    def test_any_name_is_valid_json_and_harmless_to_a_terminal(self):
        names = [b'quote"back\\slash', b"new\nline\x1b[2J\x7f", "é€\x9b".encode(), b"bad\xff\xc3"]
        for name in names:
            self.write(os.fsdecode(name), xz())
        output = self.command("vlzcat", "--list", "--json", *names).stdout.decode("utf-8")
        self.assertNotRegex(output, "[\0-\t\v-\x1f\x7f-\x9f]")
        self.assertEqual([bytes.fromhex(file["name_hex"]) if "name_hex" in file
                          else file["name"].encode() for file in json.loads(output)["files"]],
                         names)

    def test_json_stays_whole_after_errors(self):
        for name, data in {**BAD, "plain.xz": xz()}.items():
            self.write(name, data)
        result = self.command("vlzcat", "-lvv", "--json", *BAD, "plain.xz")
        document = json.loads(result.stdout)
        self.assertEqual((result.returncode, document["totals"]["file_count"]), (1, 1))
        self.assertEqual([file.get("error") for file in document["files"]],
                         ["VLZ_ERROR_BLOCK_HEADER_CRC", None])
        result = self.command("vlzcat", "--list", "--json", "missing")
        self.assertEqual(json.loads(result.stdout)["files"], [])

    def test_a_bad_file_has_its_cause_named(self):
        for data, phrase in (
                (xz()[:-5], "truncated"), (xz() + xz()[:40], "truncated"), (xz() + TEXT, "arbage"),
                (xz() + bytes(3), "padding"), (flipped(xz(), len(xz()) - 13), "CRC"),
                (stream_header(NONE) + stream_tail([(1 << 40, 1)], NONE), "index"),
                (lzip() + lzip()[:-30], "truncated"), (alone()[:-9], "truncated")):
            with self.subTest(phrase):
                self.write("file", data)
                result = self.command("vlzcat", "--list", "file")
                result.stderr = result.stderr.lower()
                self.assert_reports(result, "file: ", phrase.lower())


if __name__ == "__main__":
    unittest.main()

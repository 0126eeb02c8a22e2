"""Each error is one line that names the file and says what is wrong."""

import base64
import bz2
import codecs
import gzip
import io
import lzma
import os
import tarfile
import unittest
import zipfile
import zlib

import harness
from harness import TEXT, CommandTest, environment, xz
from kit import index_offset


def zip_archive():
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr("member", TEXT)
    return data.getvalue()


def redirected(encoding, mark):
    """What a shell that takes a program's output for text makes of an .xz stream."""
    return mark + xz().decode("cp437").encode(encoding)


IMPOSTORS = [
    (b"", "empty"),
    (gzip.compress(TEXT), "gzip -d"),
    (bz2.compress(TEXT), "bzip2 -d"),
    (b"\x28\xb5\x2f\xfd" + bytes(20), "zstd -d"),
    (b"\x04\x22\x4d\x18" + bytes(20), "lz4 -d"),
    (zip_archive(), "unzip"),
    (b"7z\xbc\xaf\x27\x1c" + bytes(26), "7z x"),
    (tarfile.TarInfo("member").tobuf(), "tar -xf"),
    (b"\n  <!DOCTYPE HTML>\n<title>404</title>", "web page"),
    (codecs.BOM_UTF8 + b"<html><body>Forbidden", "web page"),
    (b"version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 1\n", "git lfs pull"),
    (redirected("utf-16-le", codecs.BOM_UTF16_LE), "UTF-16"),
    (redirected("utf-16-be", codecs.BOM_UTF16_BE), "UTF-16"),
    (redirected("utf-16-le", b""), "UTF-16"),
    (redirected("utf-8", b""), "UTF-8"),
    (xz().decode(errors="replace").encode(), "UTF-8"),
    (base64.encodebytes(xz()), "base64 -d"),
    (bytes(600), "zeros"),
    (TEXT, "text"),
    (b"\xff\x01 nothing that is known", "no .xz, .lzma or .lz header"),
]


class BadInput(CommandTest):
    def test_other_kinds_of_file_are_named(self):
        for data, phrase in IMPOSTORS:
            with self.subTest(phrase):
                self.write("a.xz", data)
                self.assert_reports(self.command("vlzcat", "a.xz"), "a.xz: ", phrase)
                self.assert_reports(self.command("vlzcat", input=data), "(stdin): ", phrase)
                self.assert_reports(self.command("unvlz", "a.xz"), "a.xz: ", phrase)

    def test_a_format_that_the_options_exclude_is_named(self):
        self.assert_reports(self.command("lzcat", input=xz()), "an .xz file", "--format")

    def test_a_wrong_check_gives_its_place_and_both_values(self):
        good = xz(check=lzma.CHECK_CRC32)
        self.write("a.xz", good + harness.with_wrong_check(good))
        result = self.command("vlzcat", "a.xz")
        crc = zlib.crc32(TEXT)
        self.assert_reports(result, "vlzcat: a.xz: ", "stream 2", "block 1",
                            f"offset {len(good) + index_offset(good) - 4}",
                            f"{crc:08x}", f"{crc ^ 0xFF000000:08x}", f"{2 * len(TEXT)} bytes")
        self.assertEqual(result.stdout, TEXT * 2)

    def test_truncation_and_garbage_are_called_that(self):
        for data, phrase in (xz()[:-1], "truncated"), (xz() + b"something else", "garbage"):
            with self.subTest(phrase):
                result = self.command("vlzcat", input=data)
                self.assert_reports(result, "offset")
                self.assertIn(phrase, result.stderr.decode().lower())
                self.assertEqual(result.stdout, TEXT)

    def test_a_failed_unvlz_says_that_it_kept_nothing(self):
        for data, phrase in [
            (harness.with_wrong_check(xz(b"abc")), "no output was kept, but -c gives the 3 bytes"),
            (xz()[:20], "no output was kept\n"),
        ]:
            with self.subTest(phrase):
                self.write("a.xz", data)
                result = self.command("unvlz", "a.xz")
                self.assert_reports(result, phrase)
                self.assertNotIn(b"written", result.stderr)

    def test_the_remaining_files_are_still_decoded(self):
        self.write("bad.xz", harness.with_wrong_check(xz(b"first\n")))
        self.write("good.xz", xz())
        result = self.command("vlzcat", "bad.xz", "good.xz")
        self.assert_reports(result, "bad.xz")
        self.assertEqual(result.stdout, b"first\n" + TEXT)

    def test_salvage_is_suggested_only_when_more_follows(self):
        bad = harness.with_wrong_check(xz())
        for data, suggested in (bad + xz(), True), (xz()[:100], False):
            self.write("a.xz", data)
            self.assertEqual(b"--salvage" in self.command("vlzcat", "a.xz").stderr, suggested)

    def test_quiet_hides_warnings_and_then_errors(self):
        self.assert_reports(self.command("vlzcat", "-q", ".", "missing"), "missing")
        result = self.command("vlzcat", "-qq", ".", "missing")
        self.assertEqual((result.returncode, result.stderr), (1, b""))


class FailingMachine(CommandTest):
    @unittest.skipUnless(os.path.exists("/dev/full"), "needs /dev/full")
    def test_a_full_disk_is_an_error(self):
        self.write("a.xz", xz())
        self.write("plain", TEXT)
        for arguments in "a.xz", "-f plain", "-l a.xz", "--range=0:9 a.xz", "--help":
            with self.subTest(arguments):
                self.assert_reports(self.shell(f"vlzcat {arguments} >/dev/full"),
                                    "(stdout)", "No space left")

    def test_a_failed_read_is_an_error(self):
        self.write("a.xz", xz())
        for line, cause in [("vlzcat <.", "Is a directory"), ("vlzcat -f <.", "Is a directory"),
                            ("vlzcat 0>>a.xz", "Bad file descriptor")]:
            with self.subTest(line):
                self.assert_reports(self.shell(line), "(stdin): Read error", cause)


class Usage(CommandTest):
    def test_mistakes_are_explained(self):
        for line, phrase in [
            ("vlzcat -z", "use xz"),
            ("unvlz -z a", "use xz"),
            ("vlzcat --mem=1G", "Ambiguous"),
            ("vlzcat --bogus", "--bogus: Unknown option"),
            ("vlzcat --keep=1", "takes no value"),
            ("vlzcat -T", "needs a value"),
            ("vlzcat -M 1TB", "KiB, MiB or GiB"),
            ("vlzcat -F zip", "auto, xz, lzma, alone, lzip, raw"),
            ("vlzcat --max-output=-1", "--max-output: '-1'"),
            ("vlzcat '--bogus!.!'", "--bogus!.!: Unknown option"),
            ("vlzcat --lzma2=size=1", "Not a setting of lzma2"),
            ("vlzcat --json", "--list"),
            ("vlzcat --range=5", "START:LENGTH"),
            ("vlzcat --range=0:1 --salvage", "Only one"),
            ("vlzcat --salvage=ones", "zero"),
        ]:
            with self.subTest(line):
                self.assert_reports(self.shell(line), phrase)


class OddNames(CommandTest):
    def test_control_characters_never_reach_the_terminal(self):
        for name, locale, shown in [
            (b"a\x1b[2Jb", "C.UTF-8", r"a\x1b[2Jb"),
            (b"two\nlines\r", "C.UTF-8", r"two\x0alines\x0d"),
            ("c1\u009b".encode(), "C.UTF-8", r"c1\xc2\x9b"),
            ("flip\u202e".encode(), "C.UTF-8", r"flip\xe2\x80\xae"),
            (b"bad\xff\xc0\x9b\xe2\x80", "C.UTF-8", r"bad\xff\xc0\x9b\xe2\x80"),
            ("caf\u00e9".encode(), "C.UTF-8", "caf\u00e9"),
            ("caf\u00e9".encode(), "C", r"caf\xc3\xa9"),
            (b"%s%n", "C", "%s%n"),
        ]:
            with self.subTest(shown):
                variables = environment(LC_ALL=locale)
                self.assert_reports(self.command("vlzcat", name, env=variables), f" {shown}: ")
                self.assert_reports(self.command("vlzcat", b"-F" + name, env=variables), shown)
                self.write(os.fsdecode(name + b".xz"), xz())
                self.assert_reports(self.command("vlzcat", "-tv", name + b".xz", env=variables),
                                    f"{shown}.xz: ", status=0)

    def test_odd_names_decode_to_files(self):
        stems = ["with space", "two\nlines", "-k", "*", "\udcff", "!#:+", "n" * 252]
        for stem in stems:
            self.write(stem + ".xz", xz())
        self.assert_succeeds(self.command("unvlz", "--no-sync", "--", *self.names()))
        self.assertEqual(self.names(), sorted(stems))


class Lists(CommandTest):
    def decode_list(self, content):
        self.write("a.xz", xz(b"a"))
        self.write("b.xz", xz(b"b"))
        self.write("list", content)
        return self.command("vlzcat", "--files=list")

    def test_windows_line_ends_and_a_byte_order_mark_work(self):
        for content in [b"a.xz\r\nb.xz\r\n", codecs.BOM_UTF8 + b"a.xz\nb.xz\n",
                        codecs.BOM_UTF8 + b"\r\na.xz\r\n\r\nb.xz\r\n"]:
            with self.subTest(content):
                self.assert_succeeds(self.decode_list(content), b"ab")

    def test_only_a_regular_file_may_lack_its_last_newline(self):
        for content in b"a.xz\nb.xz", b"a.xz\r\nb.xz", b"a.xz\r\nb.xz\r":
            with self.subTest(content):
                self.assert_succeeds(self.decode_list(content), b"ab")
                self.assert_succeeds(self.shell("vlzcat --files <list"), b"ab")
                result = self.command("vlzcat", "--files", input=content)
                self.assert_reports(result, "Entry 2: The last name has no newline")
                self.assertEqual(result.stdout, b"a")

    def test_lines_of_white_space_are_skipped(self):
        content = b" \na.xz\n\t \r\nb.xz\n  "
        self.assert_succeeds(self.decode_list(content), b"ab")
        self.assert_succeeds(self.command("vlzcat", "--files", input=content), b"ab")

    def test_a_name_that_really_ends_in_cr_is_taken_as_it_is(self):
        self.write("a.xz\r", xz(b"odd"))
        self.assert_succeeds(self.decode_list(b"a.xz\r\n"), b"odd")

    def test_other_forms_get_their_cause(self):
        for content, phrase in [
            ("a.xz\r\n".encode("utf-16"), "UTF-16"),
            ("a.xz\n".encode("utf-16-be"), "UTF-16"),
            (b"a.xz\0", "--files0"),
            (b"a.xz\rb.xz\r", "CR alone"),
        ]:
            with self.subTest(content):
                self.assert_reports(self.decode_list(content), "list: ", phrase)

    def test_a_stray_space_is_pointed_out(self):
        self.assert_reports(self.decode_list(b"a.xz \n"), "ends with white space")


if __name__ == "__main__":
    unittest.main()

"""Files that people really have: each opens, or the message names the remedy."""

import hashlib
import itertools
import json
import struct
import unittest

from harness import SOURCE, TEXT, CommandTest, alone, lzip, noise, xz
from kit import LZMA1, Archive, flipped, raw

DATA = SOURCE / "checks/cli/data"
ONE, TWO = b"one\n", b"two\n"
UNKNOWN = 2**64 - 1


def lzma_header(dictionary, size, properties=0x5D):
    return struct.pack("<BIQ", properties, dictionary, size)


def odd_alone(data, dictionary=100_000):
    """As the LZMA SDK writes it: with its size, and a dictionary that xz does not recognize."""
    return lzma_header(dictionary, len(data)) + raw(data, LZMA1)


def alone_without_contexts(data):
    """Its property byte is zero, like padding."""
    return lzma_header(1 << 24, UNKNOWN, 0) + raw(data, {**LZMA1, "lc": 0, "lp": 0, "pb": 0})


def icon():
    """The directory of a Windows icon with one image of 16 by 16 pixels, and then its bitmap."""
    return (struct.pack("<3H4B2H2I", 0, 1, 1, 16, 16, 16, 0, 0, 0, 296, 22)
            + struct.pack("<3I2H", 40, 16, 32, 1, 4) + bytes(280))


def digest(data):
    return len(data), hashlib.sha256(data).hexdigest()[:16]


class OrdinaryTest(CommandTest):
    def results(self, data, *options):
        """From a file, on one thread and on two, and from a pipe."""
        self.write("a", data)
        return [self.command("vlzcat", *options, "-T1", "a"),
                self.command("vlzcat", *options, "-T2", "a"),
                self.command("vlzcat", *options, input=data)]

    def assert_gives(self, data, output, *options):
        for result in self.results(data, *options):
            self.assert_succeeds(result, output)

    def assert_stops(self, data, output, phrases, *options):
        for result in self.results(data, *options):
            self.assert_reports(result, *phrases)
            self.assertEqual(result.stdout, output)


class Force(OrdinaryTest):
    def test_what_only_looks_like_lzma_is_copied(self):
        for name, data in {
            "an icon": icon(),
            "noise": lzma_header(100_000, UNKNOWN) + b"\0" + noise(9000),
            "zeros": lzma_header(20480, 50) + bytes(9000) + b"more",
            "nothing, and zeros": lzma_header(20480, 0) + bytes(100),
            "wide contexts": lzma_header(1 << 16, UNKNOWN, 8) + b"\0" + noise(100),
            "cut short": odd_alone(TEXT)[:100],
        }.items():
            for options in ["-f"], ["-f", "-Flzma"]:
                with self.subTest(name, options=options):
                    self.assert_gives(data, data, *options)

    def test_what_really_decodes_is_decoded(self):
        for data in TEXT, noise(20_000), b"x" * (1 << 20):
            self.assert_gives(odd_alone(data), data, "-f")

    def test_what_xz_takes_for_lzma_is_not_copied(self):
        self.assert_stops(alone()[:15], b"", ["truncated"], "-f")

    def test_a_named_format_is_honoured(self):
        content = b"\0\1 makes the LZMA data start with three zeros"
        data = odd_alone(content)
        self.assert_stops(data, b"", ["not recognized", "try --format=lzma"])
        self.assert_gives(data, content, "-f", "-Flzma")
        self.write("b.lzma", data)
        self.assert_succeeds(self.command("unvlz", "-Flzma", "b.lzma"))
        self.assertEqual((self.folder / "b").read_bytes(), content)
        self.write("cut.lzma", data[:-9])
        self.assert_reports(self.command("unvlz", "-Flzma", "cut.lzma"), "truncated")


class LzmaStreams(OrdinaryTest):
    def test_streams_follow_one_another_with_or_without_zeros(self):
        kinds = alone, odd_alone, alone_without_contexts
        for first, second in itertools.product(kinds, kinds):
            for zeros in 0, 1, 5, 100:
                with self.subTest(first=first.__name__, second=second.__name__, zeros=zeros):
                    data = first(ONE) + bytes(zeros) + second(TWO) + bytes(zeros)
                    result = self.command("vlzcat", input=data)
                    if zeros:
                        self.assert_reports(result, "Zeros follow", "--ignore-trailing")
                        result = self.command("vlzcat", "--ignore-trailing", input=data)
                    self.assert_succeeds(result, ONE + TWO)

    def test_zeros_in_place_of_the_data_are_an_error(self):
        data = lzma_header(1 << 18, 2000) + bytes(2046)
        for result in self.results(data):
            self.assert_reports(result, "unfinished download")
            self.assertNotIn(b"is complete", result.stderr)
        self.write("b.lzma", data)
        self.assert_reports(self.command("unvlz", "b.lzma"), "unfinished download")
        self.assertEqual(self.names(), ["a", "b.lzma"])
        self.assert_stops(alone(ONE) + bytes(len(alone(TWO))), ONE, ["unfinished download"])
        for size in 18, 19, 5000:
            self.assert_stops(bytes(size), b"", ["starts with zeros"], "-Flzma")

    def test_many_empty_streams_with_the_widest_contexts_are_refused(self):
        empty = lzma_header(1 << 16, UNKNOWN, (2 * 5 + 4) * 9 + 8) + raw(b"", LZMA1)
        self.assert_gives(empty * 50, b"")
        self.assert_stops(empty * 40_000, b"", ["Too many short", "stream 87"])
        self.assert_gives(alone(b"") * 30_000, b"")

    def test_padding_does_not_shift_the_header_of_a_stream_with_a_size(self):
        for lc, lp, pb in (3, 0, 0), (4, 0, 0), (1, 2, 1), (3, 0, 2):
            second = (lzma_header(1 << 23, len(TEXT), (pb * 5 + lp) * 9 + lc)
                      + raw(TEXT, {**LZMA1, "lc": lc, "lp": lp, "pb": pb}))
            for zeros in range(6):
                data = alone(ONE) + bytes(zeros) + second
                self.assert_succeeds(self.command("vlzcat", "--ignore-trailing", input=data),
                                     ONE + TEXT)

    def test_stray_bytes_among_zeros_are_no_stream(self):
        for stray in b"\1\2", b"\1\xff", b"\1\0\0\1\0\5", icon():
            data = alone(ONE) + bytes(64) + stray + bytes(4000)
            self.assert_stops(data, ONE, ["--ignore-trailing"])
            self.assert_gives(data, ONE, "--ignore-trailing")

    def test_long_streams_and_long_padding(self):
        content = noise(700_000)
        self.assert_gives(alone(content) * 2 + bytes(1 << 20), content * 2, "--ignore-trailing")

    def test_a_stream_may_follow_an_empty_one_with_an_unusual_header(self):
        self.assert_gives(lzma_header(20480, 0) + bytes(5) + alone(TEXT), TEXT)

    def test_a_single_stream_is_the_first(self):
        self.assert_gives(alone(ONE) + alone(TWO), ONE, "--single-stream")

    def test_a_later_stream_that_is_cut_short_is_an_error_whatever_is_ignored(self):
        for options in [], ["--ignore-trailing"]:
            self.assert_stops(alone(ONE) + alone(TWO)[:-1], ONE + TWO, ["truncated", "stream 2"],
                              *options)

    def test_direct_bits_that_no_encoder_writes(self):
        for result in self.results((DATA / "direct-bits.lzma").read_bytes()):
            self.assertEqual((result.returncode, digest(result.stdout)),
                             (0, (77_323, "78f2b3809e216f59")))

    def test_raw_data_with_no_end_marker_needs_its_size(self):
        data = (DATA / "no-marker.raw").read_bytes()
        for chain in "--lzma1=dict=64KiB,size=1842", "--filters=lzma1:size=1842,preset=0":
            result = self.command("vlzcat", "-Fraw", chain, input=data)
            self.assertEqual((result.returncode, digest(result.stdout)),
                             (0, (1842, "9d071c680acce324")))
        self.assert_reports(self.command("vlzcat", "-Fraw", "--lzma1", input=data), "size=N")


class TrailingData(OrdinaryTest):
    TAILS = [struct.pack("<I", 8), b"\0\0\0\xfd", b"\0", b"\0\0signature" * 9, b"\xfd7zip"]

    def test_it_is_an_error_that_names_the_flag_that_ignores_it(self):
        for streams in xz(ONE) + xz(TWO), alone(ONE) + alone(TWO):
            for tail in self.TAILS:
                with self.subTest(start=streams[:2], tail=tail):
                    self.assert_gives(streams + tail, ONE + TWO, "--ignore-trailing")
                    is_doubtful = tail[0] == 0 and not streams.startswith(b"\xfd")
                    self.assert_stops(streams + tail, ONE + TWO,
                                      ["Zeros follow" if is_doubtful else "is complete",
                                       "--ignore-trailing"])

    def test_raw_data_may_have_it_too(self):
        self.assert_gives(raw(ONE, LZMA1) + b"more", ONE, "-Fraw", "--lzma1", "--ignore-trailing")

    def test_damage_is_not_trailing_data(self):
        for data, phrase in [(xz(ONE) + xz(TWO)[:20], "truncated"),
                             (xz(ONE) + b"\0" + xz(TWO), "padding"),
                             (lzip(ONE) + lzip(TWO)[:7], "truncated")]:
            with self.subTest(phrase):
                self.assert_stops(data, ONE, [phrase], "--ignore-trailing")
                self.assertNotIn(b"--ignore-trailing", self.command("vlzcat", "a").stderr)

    def test_unvlz_keeps_the_input(self):
        self.write("a.xz", xz() + b"signature")
        self.assert_succeeds(self.command("unvlz", "--ignore-trailing", "a.xz"))
        self.assertEqual((self.names(), (self.folder / "a").read_bytes()), (["a", "a.xz"], TEXT))

    def test_standard_input_is_left_at_its_start(self):
        tail = b"LZ, or 7z, or neither of them"
        for streams, options in [(xz(ONE) + bytes(4), "--ignore-trailing"),
                                 (alone(ONE), "--ignore-trailing"), (lzip(ONE), "-q")]:
            with self.subTest(streams[:2]):
                self.write("a", streams + tail)
                self.assert_succeeds(self.shell(f"(vlzcat {options} && cat) <a"), ONE + tail)

    def test_a_range_ignores_it_too(self):
        self.assert_gives(xz(ONE) + xz(TWO) + b"size", b"wo\n", "--ignore-trailing", "--range=5:")


class LzipMembers(OrdinaryTest):
    def test_a_member_with_a_damaged_header_is_not_trailing_data(self):
        second = lzip(TWO)
        for name, rest in {
            **{f"byte {at}": flipped(second, at) for at in range(4)},
            **{f"byte {at}, and cut": flipped(second, at)[:-3] for at in range(4)},
            "zeroed": bytes(12) + second[12:],
            "overwritten": b"\xff" * 12 + second[12:],
            "with trailing data": flipped(second, 0) + b"notes",
            "a gap before it": bytes(3) + second,
            "before another": noise(70_000) + second,
        }.items():
            with self.subTest(name):
                data = lzip(ONE) + rest
                self.assert_stops(data, ONE, ["damaged header", f"offset {len(lzip(ONE))}"])
                self.assert_gives(data, ONE, "--ignore-trailing")
                self.write("b.lz", data)
                self.assert_reports(self.command("unvlz", "b.lz"), "b.lz: ", "damaged header")
                self.assertEqual(self.names(), ["a", "b.lz"])
                self.assert_reports(self.command("vlzcat", "-l", "b.lz"), "damaged header")

    def test_other_data_after_the_last_member_is_counted_and_its_file_is_kept(self):
        second = lzip(noise(300))
        for name, tail in {
            "a cut magic": b"L",
            "most of a magic": b"LZI and more",
            "a magic": b"about LZIP files",
            "a header alone": b"about " + second[:7] + b" headers",
            "noise": noise(200_000),
            "a hole over a header": bytes(len(second) + 9) + second[9:],
            "an .xz stream": xz(TWO),
            "its own length": b"a signature of the file goes here" + struct.pack("<Q", 41),
        }.items():
            with self.subTest(name):
                data = lzip(ONE) + tail
                phrases = [f"{len(tail)} byte", f"offset {len(lzip(ONE))}"]
                for result in self.results(data) + self.results(data, "--range=0:"):
                    self.assert_reports(result, *phrases, status=0)
                    self.assertEqual(result.stdout, ONE)
                self.assert_gives(data, ONE, "--ignore-trailing")
                self.write("b.lz", data)
                self.assert_reports(self.command("unvlz", "-kf", "b.lz"), *phrases, status=0)
                self.assert_reports(self.command("unvlz", "-f", "b.lz"), "Not removed", *phrases,
                                    status=2)
                self.assertEqual([(self.folder / name).read_bytes() for name in ("b", "b.lz")],
                                 [ONE, data])

    def test_zeros_after_the_last_member_are_padding(self):
        self.assert_gives(lzip(ONE) + bytes(5000), ONE)
        self.write("b.lz", lzip(ONE) + bytes(5000))
        self.assert_succeeds(self.command("unvlz", "b.lz"))
        self.assertEqual(self.names(), ["a", "b"])

    def test_a_sync_flush_marker_is_named(self):
        whole = (DATA / "sync-flush.lz").read_bytes()
        # Near the end of the input, symbols are decoded by another path.
        for data, options in itertools.product([whole, whole[:22]], [[], ["--ignore-check"]]):
            self.assert_stops(data, ONE, ["sync flush marker", "lzip -d"], *options)

    def test_trailers_are_believed_only_when_asked(self):
        first = lzip(b"abc")
        self.write("a.lz", flipped(first, 8) + lzip(TWO))
        self.assert_succeeds(self.command("vlzcat", "--trust-trailers", "--range=3:", "a.lz"), TWO)
        self.assertEqual(self.command("vlzcat", "--range=3:", "a.lz").returncode, 1)

    def test_in_lzma_that_marker_is_an_end_like_any_other(self):
        data = lzma_header(1 << 16, UNKNOWN) + (DATA / "sync-flush.lz").read_bytes()[6:]
        self.assert_gives(data, ONE, "--single-stream")


class Totals(CommandTest):
    def test_they_never_wrap(self):
        largest = 2**63 - 1
        self.write("a.xz", Archive().stream([TEXT], claims=[largest]).bytes)
        result = self.command("vlzcat", "--robot", "-l", "a.xz", "a.xz", "a.xz")
        self.assert_reports(result, "a.xz: Left out of the totals")
        totals = result.stdout.splitlines()[-1].split(b"\t")
        self.assertEqual((int(totals[4]), int(totals[8])), (2 * largest, 2))
        document = json.loads(self.command("vlzcat", "--json", "-l", *["a.xz"] * 3).stdout)
        self.assertEqual(document["totals"]["uncompressed_size"], 2 * largest)


if __name__ == "__main__":
    unittest.main()

"""--recursive, --output and --output-dir."""

import os
import stat
import unittest

from harness import TEXT, CommandTest, alone, lzip, pieces, with_wrong_check, xz
from kit import Archive, flipped


class TreeTest(CommandTest):
    def setUp(self):
        super().setUp()
        self.addCleanup(os.umask, os.umask(0o022))

    def plant(self, files):
        for name, data in files.items():
            (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
            self.write(name, data)

    def files(self, top="."):
        top = self.folder / top
        return {str(path.relative_to(top)): path.read_bytes() for path in top.rglob("*")
                if path.is_file() and not path.is_symlink()}

    def mode(self, name):
        return stat.S_IMODE((self.folder / name).stat().st_mode)


TREE = {"t/b.xz": xz(b"b"), "t/a/z.lzma": alone(b"z"), "t/a/.y.lz": lzip(b"y"),
        "t/c.txz": xz(b"c"), "t/notes": xz(b"no suffix"), "t/d.gz": b"other"}
DECODED = {"b": b"b", "a/z": b"z", "a/.y": b"y", "c.tar": b"c"}


class Recursive(TreeTest):
    def test_files_with_our_suffixes_are_taken_in_order(self):
        self.plant(TREE)
        for line in "vlzcat -r t", "vlzcat -r t//", "echo t | vlzcat -r --files":
            self.assert_succeeds(self.shell(line), b"yzbc")
        self.assert_succeeds(self.command("vlzcat", "-r", "t/notes", "t/a"), b"no suffixyz")
        self.assert_reports(self.command("vlzcat", "t"), "Is a directory", "-r", status=2)

    def test_unvlz_decodes_each_in_its_place_and_only_once(self):
        self.plant({**TREE, "t/twice.xz.xz": xz(xz()), "t/e.own": xz(b"e")})
        self.assert_succeeds(self.command("unvlz", "-r", "-S.own", "t"))
        self.assertEqual(self.files("t"), {**DECODED, "notes": TREE["t/notes"], "d.gz": b"other",
                                           "twice.xz": xz(), "e": b"e"})

    def test_no_link_is_followed_and_no_fifo_is_opened(self):
        self.plant({"t/a.xz": xz(b"a"), "outside/b.xz": xz(b"b")})
        for name, to in ("t/file.xz", "../outside/b.xz"), ("t/up", ".."), ("link", "outside"):
            (self.folder / name).symlink_to(to)
        os.mkfifo(self.folder / "t/pipe.xz")
        self.assert_succeeds(self.command("vlzcat", "-rf", "t"), b"a")
        for name in "unvlz", "vlzcat":
            self.assert_reports(self.command(name, "-r", "link"), "Is a symbolic link", status=2)
        self.assertEqual(self.files("outside"), {"b.xz": xz(b"b")})

    def test_two_inputs_that_decode_to_one_name_lose_nothing(self):
        self.plant({"t/a.xz": xz(b"one"), "t/a.lz": lzip(b"two"), "t/a": b"old"})
        self.assert_reports(self.command("unvlz", "-rf", "t"), "t/a: Not replaced")
        self.assertEqual(self.files("t"), {"a": b"two", "a.xz": xz(b"one")})

    def test_a_bad_file_does_not_stop_the_rest(self):
        self.plant({"t/a.xz": b"junk, and no more than that", "t/b.xz": xz()})
        result = self.command("vlzcat", "-r", "t")
        self.assert_reports(result, "t/a.xz")
        self.assertEqual(result.stdout, TEXT)

    def test_a_listing_counts_the_files(self):
        self.plant(TREE)
        self.assertIn(b"t/b.xz (3/4)\n", self.command("vlzcat", "-rlv", "t").stdout)


class Output(TreeTest):
    def test_one_input_gives_its_mode_and_times_and_stays(self):
        path = self.write("a.any", xz())
        path.chmod(0o640)
        os.utime(path, (1, 1_200_000_000))
        for name in "vlzcat", "unvlz":
            self.assert_succeeds(self.command(name, "-o", name, "a.any"))
            self.assertEqual((self.mode(name), (self.folder / name).stat().st_mtime),
                             (0o640, 1_200_000_000))
        self.assertEqual(self.files(), {"a.any": xz(), "vlzcat": TEXT, "unvlz": TEXT})

    def test_several_inputs_are_joined_and_private_if_one_is(self):
        self.plant({"a.xz": xz(b"a"), "b.xz": xz(b"b")})
        self.assert_succeeds(self.shell("cat a.xz | vlzcat -o out a.xz - b.xz"))
        self.assertEqual((self.files()["out"], self.mode("out")), (b"aab", 0o644))
        (self.folder / "a.xz").chmod(0o640)
        self.assert_succeeds(self.shell("vlzcat -fo out b.xz a.xz b.xz"))
        self.assertEqual((self.files()["out"], self.mode("out")), (b"bab", 0o600))

    def test_a_private_tree_or_a_private_old_file_makes_it_private(self):
        self.plant({"t/in/a.xz": xz(), "a.xz": xz()})
        (self.folder / "t").chmod(0o750)
        for words in "-r t", "-f a.xz a.xz":
            self.assert_succeeds(self.shell("vlzcat -o out " + words))
            self.assertEqual(self.mode("out"), 0o600)

    def test_any_failure_leaves_all_as_it_was(self):
        self.plant({"a.xz": xz(), "bad.xz": with_wrong_check(xz()), "text": TEXT, "out": b"old",
                    "empty/notes": b""})
        (self.folder / "link").symlink_to("out")
        before = self.files()
        for words, cause in [("-o out a.xz", "File exists"), ("-fo out bad.xz", "check failed"),
                             ("-o new a.xz bad.xz a.xz", "new: Not written"),
                             ("-fo out a.xz missing", "out: Not written"),
                             ("-fo out a.xz empty", "out: Not written"),
                             ("-fo out empty", "out: Not written"),
                             ("-fro out empty", "no input"),
                             ("-fo out --range=0:9 bad.xz", "check failed"),
                             ("-fo out --salvage text", "not recognized"),
                             ("-fo out text", "not recognized"), ("-fo a.xz a.xz", "also the"),
                             ("-fo a.xz <a.xz", "also the"), ("-fo link a.xz", "symbolic link"),
                             ("-fo empty a.xz", "directory"), ("-o no/out a.xz", "Cannot create"),
                             ("-co new a.xz", "Only one"), ("-to new a.xz", "for decoding"),
                             ("-o new -o out a.xz", "only once"), ("-o '' a.xz", "empty")]:
            with self.subTest(words):
                result = self.shell("vlzcat " + words)
                self.assertEqual((result.returncode, result.stdout), (1, b""))
                self.assertIn(cause, result.stderr.decode())
                self.assertEqual(self.files(), before)

    def test_ranges_and_salvaged_data_are_kept(self):
        archive = Archive().stream(pieces(3))
        self.write("a.xz", flipped(archive.bytes, archive.middle(1)))
        self.assert_succeeds(self.shell("vlzcat -o part --range=1:2 --range=-1: a.xz"))
        self.assertEqual(self.files()["part"], archive.data[1:3] + archive.data[-1:])
        self.assertEqual(self.shell("vlzcat -o saved --salvage a.xz").returncode, 1)
        self.assertEqual(self.files()["saved"], self.shell("vlzcat --salvage a.xz").stdout)

    def test_a_fifo_is_written_and_not_replaced(self):
        self.write("a.xz", xz())
        os.mkfifo(self.folder / "pipe")
        self.assert_succeeds(self.shell("cat pipe & vlzcat -fo pipe a.xz; wait"), TEXT)
        self.assertTrue((self.folder / "pipe").is_fifo())
        self.assert_succeeds(self.shell("unvlz -o - a.xz"), TEXT)
        self.assertEqual(self.names(), ["a.xz", "pipe"])


class OutputDirectory(TreeTest):
    def test_each_operand_goes_where_cp_would_put_it(self):
        self.plant(TREE)
        nested = {"t/" + name: data for name, data in DECODED.items()}
        for number, (operands, expected) in enumerate([
            ("t", nested), ("./t//", nested), (f"{self.folder}/t", nested), ("t/.", DECODED),
            ("t/a/..", DECODED), ("t/a t/b.xz", {"a/z": b"z", "a/.y": b"y", "b": b"b"}),
            ("t/a/z.lzma", {"z": b"z"}),
        ]):
            with self.subTest(operands):
                self.assert_succeeds(self.shell(f"unvlz -r --output-dir=out/{number} {operands}"))
                self.assertEqual(self.files(f"out/{number}"), expected)
        self.assertEqual(len(self.files("t")), len(TREE))

    def test_a_private_directory_stays_private(self):
        self.plant(TREE)
        (self.folder / "t/a").chmod(0o700)
        self.assert_succeeds(self.shell("vlzcat -r --output-dir out t"))
        self.assertEqual((self.mode("out/t"), self.mode("out/t/a")), (0o755, 0o700))

    def test_the_files_of_a_private_directory_are_private_wherever_they_go(self):
        self.plant({**TREE, "out/a/other": b""})
        (self.folder / "t/a").chmod(0o750)
        for line, name in [("vlzcat -r --output-dir=new t/a/.", "new/z"),
                           ("echo t/a | vlzcat -r --output-dir=out --files", "out/a/z")]:
            self.assert_succeeds(self.shell(line))
            self.assertEqual(self.mode(name), 0o600)

    def test_a_sticky_directory_stays_so_under_the_umask(self):
        self.plant(TREE)
        (self.folder / "t").chmod(0o1777)
        self.assert_succeeds(self.shell("vlzcat -r --output-dir=out t"))
        self.assertEqual((self.mode("out/t"), self.mode("out/t/b")), (0o1755, 0o644))

    def test_no_input_is_replaced(self):
        inputs = {"d/a.xz": xz(b"one"), "d/a.xz.xz": xz(xz())}
        self.plant(inputs)
        for line in ("vlzcat -f --output-dir=d d/a.xz.xz d/a.xz", "unvlz -kf d/a.xz.xz d/a.xz",
                     "ls -r d/*.xz | vlzcat -f --output-dir=d --files"):
            with self.subTest(line):
                self.assert_reports(self.shell(line), "an input")
                self.assertEqual(self.files(), {**inputs, "d/a": b"one"})

    def test_nothing_is_replaced_unasked_or_by_another_input(self):
        self.plant({"x/a.xz": xz(b"x"), "y/a.xz": xz(b"y"), "out/a": b"old"})
        self.assert_reports(self.shell("vlzcat --output-dir=out x/a.xz"), "File exists")
        self.assertEqual(self.files("out"), {"a": b"old"})
        self.assert_reports(self.shell("vlzcat -f --output-dir=out x/a.xz y/a.xz"), "earlier")
        self.assertEqual(self.files("out"), {"a": b"x"})

    def test_a_link_beneath_it_leads_nowhere(self):
        self.plant({"t/a.xz": xz(), "out/other": b"", "outside/other": b""})
        (self.folder / "out/t").symlink_to("../outside")
        self.assert_reports(self.shell("vlzcat -rf --output-dir=out t"), "out/t", "link")
        self.assertEqual(self.files("outside"), {"other": b""})

    def test_refusals(self):
        self.plant({"a.xz": xz(), "bad.xz": with_wrong_check(xz())})
        for words, cause in [("out <a.xz", "--output"), ("a.xz/out a.xz", "Not a directory"),
                             ("out --salvage a.xz", "--salvage"), ("out bad.xz", "check failed")]:
            with self.subTest(words):
                self.assert_reports(self.shell("vlzcat --output-dir=" + words), cause)
                self.assertEqual(self.files("out"), {})


if __name__ == "__main__":
    unittest.main()

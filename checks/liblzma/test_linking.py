"""libvlz-lzma as programs meet it: linked or preloaded, beside liblzma, recording, and checking."""

import os
import re
import shutil
import signal
import stat
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from building import CC, IS_CROSS, OURS, PRELOAD, SOURCE, build
from preload import LIBRARY

BUILD = Path(os.environ["VLZ_BUILDDIR"])
DATA = (SOURCE / "testdata/prose.txt.xz").read_bytes()
DECODED = f"1 {len(DATA)} {(SOURCE / 'testdata/prose.txt').stat().st_size} "
RULES = re.findall(r"requires (\w+):", (SOURCE / "src/liblzma/rules.h").read_text())


def output(*command, **options):
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True, **options).stdout


def setUpModule():
    global programs
    folder = tempfile.TemporaryDirectory(prefix="vlz-linking-")
    unittest.addModuleCleanup(folder.cleanup)
    programs = Path(folder.name)
    # Some distributions bind this version, which liblzma keeps for them.
    (programs / "old.h").write_text(
        '__asm__(".symver lzma_get_progress,lzma_get_progress@XZ_5.2.2");\n')
    for name, flags in [("plain", ["-llzma"]), ("instead", OURS), ("before", [*OURS, "-llzma"]),
                        ("old", ["-include", programs / "old.h", "-llzma"])]:
        build("caller.c", programs / name, *flags)


class LinkingTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="vlz-linking-")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def run_program(self, *words, data=DATA, **variables):
        """Returns the exit status, the output, the messages, and the cases that it recorded."""
        shutil.rmtree(self.folder / "cases", ignore_errors=True)
        done = subprocess.run([programs / words[0], *words[1:]], input=data, capture_output=True,
                              cwd=self.folder, timeout=60, check=False,
                              env={**os.environ, "VLZ_RECORD": "cases", **variables})
        return (done.returncode, done.stdout.decode(), done.stderr.decode(),
                sorted(self.folder.glob("cases/*")))


class Ways(LinkingTest):
    def test_a_stream_passes_between_our_decoders_and_liblzmas_coders(self):
        *expected, cases = self.run_program("plain", "alternate")
        self.assertEqual((expected[1].count(DECODED), cases), (3, []))
        for name, variables in [("plain", PRELOAD), ("old", PRELOAD), ("instead", {}),
                                ("before", {})]:
            with self.subTest(name):
                *result, cases = self.run_program(name, "alternate", **variables)
                self.assertEqual((result, len(cases)), (expected, 3))

    def test_a_program_that_only_decodes_loads_no_liblzma(self):
        self.assertEqual(self.run_program("instead", "decode")[:3], (0, DECODED + "alone", ""))
        self.assertEqual(self.run_program("plain", "decode")[1], DECODED + "liblzma")

    @unittest.skipIf(IS_CROSS, "the path to its liblzma is linked in")
    def test_without_liblzma_a_call_that_needs_it_says_so(self):
        (self.folder / "liblzma.so.5").write_text("not a library")
        hidden = {"LD_LIBRARY_PATH": str(self.folder)}
        self.assertEqual(self.run_program("instead", "decode", **hidden)[0], 0)
        status, _, messages, _ = self.run_program("instead", "alternate", **hidden)
        self.assertEqual(status, 127)
        self.assertIn("lzma_easy_encoder needs liblzma", messages)

    @unittest.skipIf(IS_CROSS, "the path to its liblzma is linked in")
    def test_under_the_name_of_liblzma_it_decodes_and_says_why_it_cannot_encode(self):
        soname = b"libvlz-lzma.so.0\0"
        library = LIBRARY.read_bytes()
        renamed = library.replace(soname, b"liblzma.so.5".ljust(len(soname), b"\0"))
        self.assertNotEqual(renamed, library)
        hidden = {"LD_LIBRARY_PATH": str(self.folder)}
        for way, content, variables in [("copied", library, hidden), ("renamed", renamed, hidden),
                                        ("also preloaded", library, hidden | PRELOAD)]:
            with self.subTest(way):
                (self.folder / "liblzma.so.5").write_bytes(content)
                self.assertEqual(self.run_program("plain", "decode", **variables)[:2],
                                 (0, DECODED + "liblzma"))
                status, _, messages, _ = self.run_program("plain", "alternate", **variables)
                self.assertEqual(status, 127)
                self.assertIn("liblzma.so.5 is libvlz-lzma itself", messages)

    @unittest.skipUnless(shutil.which("xz"), "needs xz")
    def test_the_child_of_a_fork_can_end_a_finished_threaded_stream(self):
        blocks = subprocess.run(["xz", "-0", "-T2", "--block-size=300000"], input=bytes(1000000),
                                stdout=subprocess.PIPE, check=True).stdout
        status, text, _, (case,) = self.run_program("instead", "fork", data=blocks)
        self.assertEqual((status, text), (0, "0 1 0 "))
        self.assertTrue(case.read_text().endswith("loop\ncall in all out 65536\n"))

    @unittest.skipIf(IS_CROSS, "Python is of another machine")
    def test_liblzma_may_come_late_with_a_module(self):
        script = "import lzma; print(lzma.decompress(lzma.compress(b'late')))"
        status, text, messages, cases = self.run_program(sys.executable, "-c", script, **PRELOAD)
        self.assertEqual((status, text, messages, len(cases)), (0, "b'late'\n", "", 1))


class Symbols(unittest.TestCase):
    declared = set(re.findall(r"extern [\w *]+?\b(lzma_\w+)\s*\(",
                              output(*CC, "-E", "-xc", "-", input="#include <lzma.h>")))

    def test_it_exports_all_of_lzma_h_and_only_its_own_mark_besides(self):
        self.assertIn("lzma_code", self.declared)
        self.assertEqual(set(output("nm", "-Dj", "--defined-only", LIBRARY).split()),
                         self.declared | {"vlz_lzma_mark"})

    def test_the_manual_says_which_calls_are_ours(self):
        page = SOURCE / "man/libvlz-lzma.3"
        parts = re.search(r"\.Ss Calls that are ours(.*)\.Ss Calls that go on(.*?)\.S[sh]",
                          page.read_text(), re.S).groups()
        ours, theirs = (set(re.findall(r"^\.Fn (lzma_\w+)", part, re.M)) for part in parts)
        forwarded = set(re.findall(r"^(?:START|FORWARD\w*)\([^(]*?\b(lzma_\w+)[,)](?<!lzma_ret,)",
                                   (SOURCE / "src/liblzma/forwarded.c").read_text(), re.M))
        self.assertEqual(ours, self.declared - theirs)
        self.assertEqual(ours & forwarded, set())
        self.assertLessEqual(forwarded & self.declared, theirs)
        if shutil.which("mandoc"):
            self.assertEqual(output("mandoc", "-Tlint", "-Wwarning", page), "")


class Recording(LinkingTest):
    def test_a_case_is_private_and_replays_the_programs_calls(self):
        for data, verdict in (DATA, "LZMA_STREAM_END"), (DATA[:3000], "LZMA_OK"):
            case, = self.run_program("instead", "decode", data=data)[3]
            self.assertEqual([stat.S_IMODE(each.stat().st_mode) for each in (case, case.parent)],
                             [0o600, 0o700])
            text = case.read_text()
            self.assertEqual(bytes.fromhex("".join(re.findall(r"^data (.*)", text, re.M))), data)
            self.assertGreaterEqual(text.count("\ncall "), len(data) // 7)
            for target in "liblzma", "vlz-lzma":
                with self.subTest(verdict=verdict, target=target):
                    report = output(BUILD / "vlzhunt", f"--target={target}", "--replay", case)
                    self.assertIn("nothing found", report)

    def test_a_folder_that_cannot_be_used_is_reported_once_and_decoding_goes_on(self):
        status, text, messages, _ = self.run_program("instead", "alternate",
                                                     VLZ_RECORD="/dev/null/cases")
        self.assertEqual((status, text.count(DECODED), messages.count("VLZ_RECORD")), (0, 3, 1))

    def test_a_folder_that_cannot_be_made_is_reported_with_the_cause(self):
        (self.folder / "closed").mkdir(0o500)
        # Root may write anywhere but in the kernel's own folders.
        folder = Path("/sys/cases") if os.geteuid() == 0 else self.folder / "closed/cases"
        with self.assertRaises(OSError) as refusal:
            folder.mkdir()
        cause = refusal.exception.strerror
        self.assertEqual(self.run_program("instead", "decode", VLZ_RECORD=str(folder))[2],
                         f"libvlz-lzma: cannot record in VLZ_RECORD: {cause}\n")

    def test_a_program_that_closes_its_descriptors_moves_and_forks_leaves_one_whole_case(self):
        _, text, messages, (case,) = self.run_program("instead", "daemon")
        self.assertEqual((text, messages), ("0 1 0 ", ""))
        self.assertEqual(case.read_text().count("\ncall "), 1)

    def test_a_limit_on_the_size_of_files_leaves_whole_lines(self):
        status, text, messages, (case,) = self.run_program(
            "/bin/sh", "-c", f"ulimit -f 16; exec {programs}/instead decode")
        self.assertEqual((status, text), (0, DECODED + "alone"))
        self.assertIn("File too large", messages)
        self.assertIn("nothing found", output(BUILD / "vlzhunt", "--replay", case))

    @unittest.skipUnless(os.geteuid() == 0, "needs root, to give a program another group")
    def test_a_set_id_program_records_nothing(self):
        program = shutil.copy(programs / "instead", self.folder)
        os.chown(program, -1, os.getgid() + 1)
        os.chmod(program, 0o2755)
        if os.statvfs(program).f_flag & os.ST_NOSUID or re.search(
                r"NoNewPrivs:\s*1", Path("/proc/self/status").read_text()):
            self.skipTest("set-ID has no effect here")
        self.assertEqual(self.run_program(program, "decode"), (0, DECODED + "alone", "", []))


class Rules(LinkingTest):
    def test_a_broken_rule_is_named_by_the_contract_build_and_else_answered_as_by_liblzma(self):
        self.assertIn("input_kept_after_finish", RULES)
        for rule in RULES:
            with self.subTest(rule):
                status, text, messages, _ = self.run_program("instead", rule)
                if os.environ["VLZ_CONTRACTS"] == "yes":
                    self.assertEqual(status, -signal.SIGABRT)
                    self.assertIn(f"precondition '{rule}' violated", messages)
                else:
                    self.assertEqual((status, text, messages), self.run_program("plain", rule)[:3])


if __name__ == "__main__":
    if os.environ.get("VLZ_EMULATOR") or not LIBRARY.exists():
        sys.exit(77)
    unittest.main()

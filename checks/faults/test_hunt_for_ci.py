"""What a maintainer needs of vlzhunt: their own library or plug-in, known faults, and JSON."""

import json
import os
import random
import re
import shutil
import stat
import subprocess
import sys
import unittest
from pathlib import Path

from hunting import (BUILD, FAULTY, FAULTY_CALLS, HELLO, PATIENCE, SANITIZERS, SEEDS, SOURCE,
                     VLZHUNT, HuntTest, calls_in, cc, has_liblzma)

WRAPPED = SOURCE / "checks/faults/wrapped_liblzma.c"
QUICKLY = ["--findings=1", "--cases=3000", f"--time={PATIENCE}"]
IS_NATIVE = VLZHUNT.read_bytes()[18:20] == Path(sys.executable).read_bytes()[18:20]


def has_clangs_runtime():
    return shutil.which("clang") and subprocess.run(
        ["clang", "-fsanitize=undefined", "-xc", "-", "-o", os.devnull], input=b"int main(){}",
        capture_output=True).returncode == 0


class Inputs(HuntTest):
    def test_with_no_file_the_seeds_are_built_in_and_a_folder_stands_for_its_files(self):
        def covered(*operands):
            result = self.run_program(VLZHUNT, "--target=vlz", "--cases=1", *operands)
            self.assertEqual((result.returncode, result.stderr), (0, ""))
            return re.findall(r"on \d+ streams| of \d+\n", result.stdout)
        self.assertEqual(covered(SEEDS)[0], covered()[0])
        self.assertEqual(covered(SEEDS), covered(*sorted(SEEDS.iterdir())))

    def test_the_seeds_are_those_of_the_fuzzers(self):
        subprocess.run([sys.executable, SOURCE / "checks/fuzz/seeds.py", self.folder], check=True)
        self.assertEqual(sorted(os.listdir(SEEDS)), sorted(os.listdir(self.folder)))


@unittest.skipUnless(has_liblzma() and SANITIZERS == "no" and IS_NATIVE,
                     "needs liblzma, and a plain vlzhunt for the machine that cc builds for")
class Library(HuntTest):
    def build(self, *flags, compiler="clang"):
        library = self.folder / "it's here/own.so"
        library.parent.mkdir(exist_ok=True)
        subprocess.run([compiler, "-g", "-shared", "-fPIC", *flags, WRAPPED, "-o", library,
                        f"-I{SOURCE}/src", "-Wl,--no-as-needed", "-llzma"], check=True)
        return library

    @unittest.skipUnless(has_clangs_runtime(), "needs clang and its run-time libraries")
    def test_one_command_finds_null_plus_zero_and_leaves_a_report_that_reproduces_it(self):
        options = [f"{name}_OPTIONS=log_path=log:color=always" for name in ("ASAN", "UBSAN")]
        for number, flags in enumerate([["-fsanitize=undefined"], ["-fsanitize=address,undefined"],
                                        ["-fsanitize=undefined", "-shared-libsan"]]):
            with self.subTest(flags):
                library = self.build(*flags)
                result = self.run_program("env", *options, VLZHUNT,
                                          f"--library={library}", f"--out={number}", *QUICKLY)
                self.assertEqual(result.returncode, 1, result.stderr)
                self.assertIn(f"{library}, instrumented with {flags[0]}\n", result.stdout)
                stem = self.folder / f"{number}/finding-1"
                self.assertEqual(len(calls_in(stem.with_suffix(".case"))), 2)
                program, report = (stem.with_suffix(end).read_text() for end in (".c", ".md"))
                self.assertLess(program.count("\n"), 50)
                self.assertIn("runtime error: applying zero offset", report)
                self.assertIn(program, report)
                commands = re.search(r"and run:\n(.*?)```", report, re.S)[1]
                again = self.run_program("sh", "-ec", f"cd {number}; {commands}")
                self.assertEqual(again.returncode, 1, again.stderr)
                self.assertIn("applying zero offset", again.stderr)

    def test_each_run_names_its_library_and_says_if_it_is_not_instrumented(self):
        library = self.build(compiler="cc")
        for words in ["--cases=1"], ["--version"]:
            self.assertIn(f"{library}, not instrumented\n",
                          self.run_program(VLZHUNT, f"--library={library}", *words).stdout)
        self.environment["LD_LIBRARY_PATH"] = "mistyped"
        self.assertRegex(self.run_program(VLZHUNT, "--cases=1").stdout,
                         r"Target liblzma \(5\.\S+\): /\S+/liblzma\.so\S+, not instrumented")

    def test_a_library_that_is_not_hunted_is_trouble(self):
        library = self.build(compiler="cc")
        for words, message in [(["--library=mistyped"], "mistyped: No such file"),
                               (["--library=."], "liblzma.so.5: No such file"),
                               ([f"--library={HELLO}"], "cannot load"),
                               ([f"--library={BUILD}/.libs/libvlz.so"], "does not define"),
                               ([f"--plugin={library}"], "does not define"),
                               (["--target=plugin"], "--plugin"),
                               ([f"--library={library}", "--target=vlz"], "was not run")]:
            with self.subTest(words):
                self.assert_trouble(self.run_program(VLZHUNT, *words), message)

    @unittest.skipUnless(has_clangs_runtime(), "needs clang and its run-time libraries")
    def test_a_missing_runtime_is_named(self):
        library = self.build("-fsanitize=undefined")
        self.environment["PATH"] = str(self.folder)
        self.assert_trouble(self.run_program(VLZHUNT, f"--library={library}"), "ubsan_standalone")

    def test_a_reproducer_makes_the_calls_of_its_case(self):
        library, chance = self.build(compiler="cc"), random.Random(3)
        self.environment["TRACE"] = "1"
        for number in range(25):
            lines = chance.sample(["flags 4", "memlimit 9000", "single-stream 1", "decoder auto",
                                   "fail-allocation 2", "system-allocator 1"], chance.randrange(3))
            flags = chance.sample(["null-in", "null-out", "offset", "finish"], chance.randrange(5))
            for _ in range(chance.randrange(1, 8)):
                lines += chance.choices([
                    f"call {chance.choice(['in', 'upto'])} {chance.choice([0, 7, 40, 'all'])} out "
                    f"{chance.choice([0, 1, 99])} "
                    + " ".join(flag for flag in flags if chance.random() < 0.4),
                    "reset", "limit 9000000"], [8, 1, 1])
            lines += chance.choice([[], ["loop", "call in 0 out 0 null-in", "call in 9 out 50"]])
            data = (SEEDS / chance.choice(["text.lzma", "blocks.xz", "members.lz"])).read_bytes()
            (self.folder / "case").write_text("\n".join(
                ["vlzhunt-case 2", "target liblzma", *lines, f"data {data.hex(' ')}"]))
            with self.subTest(lines):
                replay = self.run_program(VLZHUNT, f"--library={library}", "--replay=case",
                                          f"--out={number}", "--shrink-time=0")
                cc(self.folder / f"{number}/finding-1.c", library, "-llzma",
                   "-o", self.folder / "a.out")
                self.assertEqual(self.run_program("./a.out").stderr.partition("end.c")[0],
                                 replay.stderr.partition("end.c")[0])


class Recorded(HuntTest):
    def test_a_replay_shrinks_it_and_writes_a_private_reproducer_once_for_each_fault(self):
        data = (SOURCE / "testdata/prose.txt.lzma").read_bytes()
        calls = "".join(f"call upto {end} out 99\n" for end in range(1, 600))
        (self.folder / "calls").mkdir()
        for name in "1.case", "2.case":
            (self.folder / "calls" / name).write_text(
                f"vlzhunt-case 2\n# Recorded by libvlz-lzma.\ntarget vlz\n{calls}"
                f"call upto 599 out 9999\ncall upto 599 out 9 null-in\ndata {data.hex(' ')}\n")
        result = self.run_program(FAULTY, "--replay", "calls", f"--shrink-time={PATIENCE}",
                                  fault="crash")
        self.assertEqual(result.returncode, 1, result.stderr)
        saved = sorted((self.folder / "vlzhunt-findings").iterdir())
        self.assertEqual([(path.name, stat.S_IMODE(path.stat().st_mode)) for path in saved],
                         [(f"finding-1.{suffix}", 0o600) for suffix in ("c", "case", "md")])
        self.assertEqual(calls_in(saved[1]), ["call in 5 out 0", "call in 0 out 0 null-in"])
        self.assertLess(self.run_program(self.compile(saved[0]), fault="crash").returncode, 0)


class ForCI(HuntTest):
    def hunt(self, fault, *words):
        result = self.run_program(FAULTY, "--target=vlz", "--json", "--cases=150",
                                  f"--time={PATIENCE}", "--shrink-time=0", *words, fault=fault)
        return result.returncode, json.loads(result.stdout), result.stderr

    def test_json_has_the_targets_and_the_findings(self):
        status, report, text = self.hunt("report", '--out=new/a"b', HELLO)
        finding, = report["findings"]
        self.assertEqual((status, report["version"], report["cases"], report["new_count"]),
                         (1, 1, 150, 1))
        self.assertEqual([(each["name"], each["path"]) for each in report["targets"]],
                         [("vlz", str(FAULTY.resolve()))])
        self.assertEqual([finding[key] for key in ("kind", "target", "what", "known")],
                         ["sanitizer report", "vlz", "undefined behaviour at range.c:7:3", False])
        for key in "case", "reproducer", "report":
            self.assertTrue((self.folder / finding[key]).is_file())
        self.assertIn("Finding 1", text)

    def test_a_known_fault_is_reported_and_passes_wherever_its_line_has_moved(self):
        self.hunt("report", "--out=known", HELLO)
        case = self.folder / "known/finding-1.case"
        for words in [HELLO], ["--replay", case], ["--cases=1", HELLO]:
            status, report, text = self.hunt("report", "--known=known", *words)
            self.assertEqual((status, report["new_count"], report["known_count"]), (0, 0, 1))
            self.assertEqual([(each["known"], each["case"]) for each in report["findings"]],
                             [(True, "known/finding-1.case")])
            self.assertIn("Known: sanitizer report", text)
            case.write_text(case.read_text().replace("range.c:7:3", "range.c:99:1"))
        self.assertFalse((self.folder / "vlzhunt-findings").exists())

    def test_another_fault_still_fails_even_on_a_known_case(self):
        self.hunt("report", "--out=known", HELLO)
        for fault in "crash", "other":
            status, report, text = self.hunt(fault, "--known=known", HELLO)
            self.assertEqual((status, report["new_count"], report["known_count"], report["mended"]),
                             (1, 1, 0, ["known/finding-1.case"]))
            self.assertIn("no longer shows", text)
        case = self.folder / "known/finding-1.case"
        case.write_text(case.read_text().replace("range.c", "range2.c"))
        self.assertEqual(self.hunt("report", "--known=known", HELLO)[0], 1)
        self.assert_trouble(self.run_program(VLZHUNT, "--known=mistyped"), "mistyped: No such")


@unittest.skipUnless((BUILD / ".libs/libvlz.so").exists(), "needs the shared library")
class Plugin(HuntTest):
    def setUp(self):
        super().setUp()
        self.plugin = self.folder / "plugin.so"
        cc("-shared", "-fPIC", *FAULTY_CALLS, SOURCE / "docs/examples/plugin.c",
           SOURCE / "checks/faults/faulty.c", "-o", self.plugin, f"-L{BUILD}/.libs", "-lvlz",
           f"-Wl,-rpath,{BUILD}/.libs")

    def test_the_example_agrees_with_vlz(self):
        result = self.run_program(VLZHUNT, "--plugin=plugin.so", "--cases=400",
                                  f"--time={PATIENCE}", *(SEEDS / name for name in
                                                          ("chain.xz", "sized.lzma", "members.lz")))
        self.assertEqual((result.returncode, result.stderr), (0, ""), result.stdout)
        for words in "libvlz, as an example", "VLZHUNT_END", "VLZHUNT_BAD_DATA", "VLZ_END":
            self.assertIn(words, result.stdout)

    def test_one_that_decodes_nothing_does_not_pass(self):
        result = self.run_program(VLZHUNT, "--plugin=plugin.so", "--target=plugin", "--cases=9",
                                  fault="refuse")
        self.assert_trouble(result, "decoded no case")

    def test_it_replays_a_case_of_another_target(self):
        result = self.run_program(VLZHUNT, "--plugin=plugin.so", "--replay",
                                  SOURCE / "checks/faults/stored/version-1.case", fault="crash")
        self.assertIn("crash in plugin", result.stdout)

    def test_each_kind_of_fault_is_found_and_has_a_reproducer(self):
        for fault, words in [("crash", "crash in plugin"), ("leak", "leak in plugin"),
                             ("lazy", "hang in plugin"), ("split", "schedule difference in plugin"),
                             ("bytes", "target difference in vlz against plugin")]:
            with self.subTest(fault):
                result = self.run_program(VLZHUNT, "--plugin=plugin.so", f"--out={fault}",
                                          *QUICKLY, "--shrink-time=0", HELLO, fault=fault)
                self.assertIn(words, result.stdout)
                cc(self.folder / fault / "finding-1.c", self.plugin, f"-L{BUILD}/.libs", "-lvlz",
                   f"-Wl,-rpath,{BUILD}/.libs", "-o", self.folder / "a.out")
                self.assertNotEqual(self.run_program("./a.out", fault=fault).returncode, 0)
                self.assertEqual(self.run_program("./a.out").returncode, 0)


if __name__ == "__main__":
    if os.environ.get("VLZ_EMULATOR"):
        sys.exit(77)
    unittest.main()

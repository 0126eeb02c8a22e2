"""vlzhunt finds each kind of fault, and nothing in our decoder."""

import os
import platform
import pty
import re
import signal
import subprocess
import sys
import unittest

import kit
from hunting import (CONTRACTS, FAULTY, HELLO, PATIENCE, SANITIZERS, SEEDS, SOURCE, VLZHUNT,
                     HuntTest, calls_in, data_in, has_liblzma)


class Findings(HuntTest):
    def test_each_kind_is_found_and_replays_only_with_its_fault(self):
        table = [("crash", "crash in vlz: User defined signal 2", []),
                 ("exit", "crash in vlz: ends the process", []),
                 ("quit", "crash in vlz: ends the process", []),
                 ("report", "sanitizer report in vlz: undefined behaviour at range.c:7:3", []),
                 ("leak", "leak in vlz", []),
                 ("lazy", "interface violation in vlz: returned early", []),
                 ("split", "schedule difference in vlz: the bytes differ", []),
                 ("pipe", "schedule difference in vlz: the amount of output differs", []),
                 ("block", "schedule difference in vlz: the error's stream or block differs", [])]
        if has_liblzma():
            table.append(("bytes", "target difference", ["--target=both"]))
        if CONTRACTS:
            table.append(("contract", "contract violation in vlz: faulty.c", []))
        if "address" in SANITIZERS:
            table.append(("overrun", "AddressSanitizer: heap-buffer-overflow", []))
        for fault, words, options in table:
            with self.subTest(fault):
                report, case = self.find(fault, "--shrink-time=0", *options)
                self.assertIn(words, report)
                replay = self.run_program(FAULTY, "--replay", case, fault=fault)
                self.assertEqual(replay.returncode, 1)
                self.assertIn(words, replay.stdout)
                self.assertEqual(self.run_program(VLZHUNT, "--replay", case).returncode, 0)

    def test_a_hunt_brings_its_own_files_with_lookalikes(self):
        report, _ = self.find("nested", "--shrink-time=0", "--cases=3000")
        self.assertIn("in a generated xz file with look-alikes", report)

    def test_a_call_that_spins_or_sleeps_for_ever_is_a_hang(self):
        case = self.folder / "null.case"
        case.write_text(f"vlzhunt-case 1\ncall in 9 out 9\ncall in 0 out 9 null-in\n"
                        f"data {HELLO.read_bytes().hex(' ')}\n")
        for fault in "spin", "deadlock":
            with self.subTest(fault):
                result = self.run_program(FAULTY, "--timeout=0.05", "--replay", case, fault=fault)
                self.assertEqual(result.returncode, 1)
                self.assertIn("hang in vlz", result.stdout)

    def test_a_finding_is_shrunk_to_the_fewest_calls_and_bytes(self):
        _, case = self.find("crash")
        self.assertEqual(calls_in(case), ["call in 5 out 0", "call in 0 out 0 null-in"])
        self.assertEqual(data_in(case), bytes(5))

    def test_a_fault_is_reported_once_and_earlier_findings_are_kept(self):
        for _ in range(2):
            report, case = self.find("crash", "--findings=9", "--cases=60", "--shrink-time=0")
            self.assertTrue(report.endswith("\n1 finding\n"), report)
        self.assertEqual(sorted(os.listdir(case.parent)),
                         [f"finding-{n}.{end}" for n in (1, 2) for end in ("c", "case", "md")])

    def test_a_reproducer_fails_with_its_fault_and_passes_without(self):
        table = [("crash", -signal.SIGUSR2, []), ("leak", 1, []), ("split", 1, []), ("pipe", 1, []),
                 ("block", 1, [])]
        if has_liblzma():
            table += [("bytes", 1, ["--target=both"]),
                      ("raw", 1, ["--target=both", SEEDS / "chain.xz"])]
        for fault, status, options in table:
            with self.subTest(fault):
                _, case = self.find(fault, "--shrink-time=0", *options)
                program = self.compile(case.with_suffix(".c"), *(["-llzma"] if options else []))
                failed = self.run_program(program, fault=fault)
                # A sanitizer's own leak check replaces the exit status.
                self.assertIn(failed.returncode, (status, 23) if fault == "leak" else (status,))
                self.assertEqual(self.run_program(program).returncode, 0)


@unittest.skipUnless(platform.libc_ver()[0] == "glibc" and "musl" not in os.environ["CC"]
                     and not platform.machine().startswith("arm")
                     and "-static" not in os.environ["VLZ_LDFLAGS"].split(), "needs stack traces")
class Places(HuntTest):
    def test_a_crash_is_keyed_by_its_first_frame_in_the_target(self):
        table = [("libc", "crash_in_libc", 1), ("sink", "faulty_decode_source", 2)]
        for symbolize in (0, 1) if SANITIZERS != "no" else (0,):
            for name in "ASAN", "MSAN", "TSAN", "UBSAN":
                self.environment[f"{name}_OPTIONS"] = f"symbolize={symbolize}"
            for fault, function, count in table:
                with self.subTest(fault, symbolize=symbolize):
                    if fault == "sink" and re.search("i.86", os.environ["CC"] + platform.machine()):
                        self.skipTest("on 32-bit x86, this crash's trace sometimes goes astray")
                    report, _ = self.find(fault, "--findings=9", "--cases=40", "--shrink-time=0")
                    places = re.findall(r"^Finding .*? at (.*)", report, re.MULTILINE)
                    self.assertEqual((report.count("Finding "), len(set(places))), (count, count),
                                     report)
                    for place in places:
                        self.assertRegex(place, rf"^(faulty-hunt\+0x|{function} faulty\.c:)")


class Timing(HuntTest):
    def replay(self, case, fault):
        (self.folder / "runs").unlink(missing_ok=True)
        return self.run_program(FAULTY, f"--time={PATIENCE}", "--replay", case, fault=fault)

    def test_an_intermittent_fault_is_shrunk_and_has_its_rate(self):
        for fault, rate in ("seldom", 1 / 4), ("mostly", 3 / 4):
            with self.subTest(fault):
                (self.folder / "runs").unlink(missing_ok=True)
                report, case = self.find(fault)
                self.assertEqual(calls_in(case), ["call in 5 out 0", "call in 0 out 0 null-in"])
                self.assertEqual(data_in(case), bytes(5))
                line = re.search(r"reproduces in (\d+) of (\d+) runs\n", report)
                self.assertAlmostEqual(int(line[1]) / int(line[2]), rate, delta=0.1)
                self.assertIn(f"\n# {line[0]}", case.read_text())

    def test_a_steady_fault_has_no_rate_and_is_replayed_once(self):
        report, case = self.find("crash")
        self.assertNotIn("reproduces", report + case.read_text())
        self.assertEqual(self.replay(case, "seldom").returncode, 0)
        self.assertEqual((self.folder / "runs").read_text(), ".")

    def test_a_fault_that_never_recurs_is_saved_as_it_was_found(self):
        report, case = self.find("once", "--shrink-time=0.3")
        self.assertRegex(report, r"reproduces in 0 of \d+ runs")
        self.assertEqual(data_in(case), HELLO.read_bytes())
        self.assertEqual(self.replay(case, "once").returncode, 1)

    def test_a_replay_retries_until_the_fault_shows_or_it_gives_up(self):
        case = self.folder / "null.case"
        case.write_text("vlzhunt-case 1\n# reproduces in 9 of 10 runs\ntarget vlz\n"
                        "call in 5 out 0\ncall in 0 out 0 null-in\ndata 00 00 00 00 00\n")
        for fault, status, words in ("seldom", 1, "1 of 4 runs"), ("", 0, "0 of 112 runs"):
            with self.subTest(fault):
                result = self.replay(case, fault)
                self.assertEqual(result.returncode, status)
                self.assertIn(f"showed in {words}", result.stdout)


@unittest.skipUnless(has_liblzma(), "built without liblzma")
@unittest.skipIf(CONTRACTS or SANITIZERS != "no", "tests the comparison, which no mode changes")
class Lockstep(HuntTest):
    def find_difference(self, fault, sample):
        return self.find(fault, "--target=vlz-lzma", "--shrink-time=0", "--cases=9000", sample)

    def test_each_kind_of_difference_from_liblzma_is_found(self):
        for fault, words in [("total", "total_in differs"), ("code", "the return codes differ"),
                             ("cut", "the return codes differ"),
                             ("room", "the return codes differ"),
                             ("accepts", "the return codes differ"),
                             ("silent", "vlz-lzma against liblzma")]:
            with self.subTest(fault):
                self.assertIn(words, self.find_difference(fault, HELLO.with_suffix(".xz"))[0])

    def test_a_hunt_drives_each_decoder_and_so_does_its_reproducer(self):
        table = {"xz": "stream stream-mt auto block stream-buffer block-buffer", "lz": "lzip",
                 "lzma": "alone raw microlzma raw-buffer"}
        for suffix, decoders in table.items():
            for decoder in decoders.split():
                with self.subTest(decoder):
                    report, case = self.find_difference(decoder, HELLO.with_suffix("." + suffix))
                    self.assertIn("the bytes differ", report)
                    self.assertIn(f"\ndecoder {decoder}\n", case.read_text())
                    self.assertEqual(self.run_program(VLZHUNT, "--replay", case).returncode, 0)
                    program = self.compile(case.with_suffix(".c"), "-llzma")
                    self.assertRegex(self.run_program(program).stdout,
                                     r"status [01],.*\n(?s:.*)verdicts 1 and 1,.*\n"
                                     r"hashes ([1-9a-f]\w+) and \1\n")


class OurDecoder(HuntTest):
    def hunt(self, *words):
        result = self.run_program(VLZHUNT, f"--time={PATIENCE}", *words)
        self.assertEqual((result.returncode, result.stderr), (0, ""), result.stdout)
        self.assertFalse((self.folder / "vlzhunt-findings").exists())
        return result.stdout

    def test_nothing_is_found_in_any_format_or_family(self):
        files = [SOURCE / f"testdata/hello.txt.{suffix}" for suffix in ("lzma", "xz", "lz")]
        report = self.hunt("--cases=300", *files)
        self.assertIn("300 cases", report)
        self.assertIn("on 6 streams", report)
        self.assertNotRegex(report, r" 0( of \d+)?\n")

    def test_nothing_is_found_in_threads_or_filters(self):
        self.hunt("--target=vlz", "--cases=350", SEEDS / "sized-blocks.xz", SEEDS / "members.lz",
                  SEEDS / "chain.xz")

    @unittest.skipUnless(has_liblzma(), "built without liblzma")
    def test_a_member_that_ends_in_a_sync_flush_is_a_deliberate_difference(self):
        member = kit.member(b"", stream=bytes.fromhex("0087fffbffffc0000000"))
        (self.folder / "case").write_text("vlzhunt-case 1\ntarget both\nloop\n"
                                          f"call in all out 9 finish\ndata {member.hex(' ')}\n")
        result = self.run_program(VLZHUNT, "--replay", "case")
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)

    @unittest.skipUnless(has_liblzma(), "built without liblzma")
    def test_one_call_may_name_either_fault_of_a_block_header(self):
        header = bytes.fromhex("02 01 7f 00 ff ff ff 09")  # An unknown filter, and too short.
        riscv = header.replace(b"\x7f", b"\x0b")
        for fields in header, riscv:
            data = kit.stream_header(kit.CRC64) + kit.sealed(fields)
            (self.folder / "case").write_text(
                "vlzhunt-case 2\ntarget vlz-lzma\ndecoder stream-buffer\n"
                f"call in all out 9 finish\ndata {data.hex(' ')}\n")
            result = self.run_program(VLZHUNT, "--replay", "case")
            self.assertEqual(result.returncode, 0, result.stdout + result.stderr)

    @unittest.skipUnless(has_liblzma(), "built without liblzma")
    def test_libvlz_lzma_agrees_with_liblzma_call_by_call(self):
        report = self.hunt("--target=vlz-lzma", "--cases=400", SEEDS / "sized-blocks.xz",
                           SEEDS / "members.lz", SEEDS / "no-marker.lzma")
        self.assertIn("Against liblzma", report)
        listed = self.run_program(VLZHUNT, "--target=vlz-lzma", "--differences").stdout.splitlines()
        met = re.findall(r"deliberate: (.*)", report)
        self.assertTrue(met and set(met) <= set(listed), report)

    def test_a_seed_repeats_its_hunt(self):
        def covered(seed):
            report = self.hunt("--target=vlz", "--cases=40", f"--seed={seed}", HELLO)
            return re.sub(r"in \S+ s, seed \d+", "", report)
        self.assertEqual(covered(5), covered(5))
        self.assertNotEqual(covered(5), covered(6))

    def test_a_terminal_shows_progress_and_an_interrupt_ends_with_the_summary(self):
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        with subprocess.Popen([VLZHUNT, "--target=vlz", f"--time={PATIENCE}", HELLO], text=True,
                              cwd=self.folder, stdout=subprocess.PIPE, stderr=theirs) as process:
            os.close(theirs)
            shown = b""
            while b"found" not in shown:
                shown += os.read(ours, 100)
            process.send_signal(signal.SIGINT)
            self.assertIn("0 findings", process.communicate(timeout=PATIENCE)[0])
        self.assertEqual(process.returncode, 0)


class Trouble(HuntTest):
    def test_bad_command_lines(self):
        table = [(["missing\x1b"], "missing?: No such file"),
                 (["."], "has no file"), (["--target=zip", HELLO], "unknown target"),
                 (["--time=soon", HELLO], "--time"), (["--time=nan", HELLO], "--time"),
                 (["--seed=-1", HELLO], "--seed"), (["--frobnicate"], "unknown option"),
                 (["--replay", HELLO], "not a case file"), (["--replay=a", "b"], "a: No such file")]
        for words, message in table:
            with self.subTest(words):
                self.assert_trouble(self.run_program(VLZHUNT, *words), message)

    def test_bad_case_files(self):
        head = "vlzhunt-case 1\n"
        table = [("", "not a case file"), ("vlzhunt-case 3\n", "only versions 1 and 2"),
                 (head + "lc 9", "line 2: bad or missing number"),
                 (head + "format zip", "unknown or missing word"),
                 (head + "colour red", "unknown keyword"), (head + "data 1", "hexadecimal"),
                 (head + "call in 1", "expected"), (head + "reset now", "too many words"),
                 (head + "reset\n" * 257, "too many steps"),
                 (head + "filter 4 0\n" * 4, "too many filters"),
                 ("vlzhunt-case 2\nflags 64", "flags"),
                 (head + "loop\ncall in 0 out 1", "the loop needs")]
        for text, message in table:
            with self.subTest(text):
                (self.folder / "case").write_text(text)
                self.assert_trouble(self.run_program(VLZHUNT, "--replay", "case"), message)

    def test_a_finding_that_cannot_be_saved(self):
        result = self.run_program(FAULTY, "--target=vlz", "--shrink-time=0", f"--time={PATIENCE}",
                                  f"--out={HELLO}/folder", HELLO, fault="crash")
        self.assert_trouble(result, "/folder: Not a directory")
        self.assertIn("crash in vlz", result.stdout)

    def test_the_manual_has_each_option(self):
        manual = (SOURCE / "man/vlzhunt.1").read_text()
        options = re.findall(r"--([a-z-]+)", self.run_program(VLZHUNT, "--help").stdout)
        self.assertEqual(set(options), set(re.findall(r"^\.It .*Fl -([a-z-]+)", manual, re.M)))


if __name__ == "__main__":
    if os.environ.get("VLZ_EMULATOR"):
        sys.exit(77)
    unittest.main()

"""The command with threads: on real pipes, under real limits, and over several files."""

import lzma
import os
import resource
import select
import signal
import subprocess
import unittest

from harness import (PATIENCE, SANITIZED, VLZCAT, CommandTest, alone, lzip, noise, read_exactly,
                     read_line, wait_until, with_wrong_check, xz, xz_with_dictionary)

# Enough for threads to start, and for a pipe to fill.
DATA = b"".join(b"%d squared is %d\n" % (number, number * number) for number in range(2000)) * 30
STREAM = xz(DATA)


def thread_count(process):
    return len(os.listdir(f"/proc/{process.pid}/task"))


class Threads(CommandTest):
    def assert_as_one_thread(self, *words, **overrides):
        one, several = (self.command(VLZCAT, threads, *words, **overrides)
                        for threads in ("-T1", "-T3"))
        self.assertEqual((several.returncode, several.stderr), (one.returncode, one.stderr))
        self.assertTrue(several.stdout == one.stdout)
        return several

    def test_several_files_keep_their_order_and_their_messages(self):
        files = {"a.xz": STREAM, "b.lz": lzip(DATA[1:]), "wrong.xz": with_wrong_check(STREAM),
                 "c.lzma": alone(DATA[2:]), "tiny.xz": xz(), "cut.xz": STREAM[:-99], "empty": b"",
                 "text": DATA[:999]}
        for name, content in files.items():
            self.write(name, content)
        result = self.assert_as_one_thread(*files, "a.xz", "absent", "b.lz", "-", ".", "a.xz",
                                           input=STREAM)
        self.assertEqual(result.returncode, 1)
        self.assertEqual(result.stderr.count(b"\n"), 6)
        self.assertTrue(result.stdout.startswith(DATA + DATA[1:] + DATA + DATA[2:]))

    def test_a_file_that_changes_before_its_turn_is_read_anew(self):
        self.write("first.xz", STREAM * 4)
        self.write("second.xz", STREAM)
        process = self.start(VLZCAT, "-T8", "first.xz", "second.xz")
        head = read_exactly(process.stdout, 2 * len(DATA))
        os.replace(self.write("new", with_wrong_check(STREAM)), self.folder / "second.xz")
        rest, errors = process.communicate(timeout=PATIENCE)
        self.assertTrue(head + rest == DATA * 5)
        self.assertEqual(process.returncode, 1)
        self.assertIn(b"second.xz", errors)

    def test_decoding_to_files_keeps_the_access_times(self):
        names = ["a", "b", "c"]
        for name in names:
            os.utime(self.write(name + ".xz", STREAM), (1000, 2000))
        self.assert_succeeds(self.command("unvlz", "-T2", *(name + ".xz" for name in names)))
        for name in names:
            self.assertEqual((self.folder / name).stat().st_atime, 1000)
            self.assertTrue((self.folder / name).read_bytes() == DATA)

    def test_output_does_not_wait_for_a_silent_pipe(self):
        process = self.start(VLZCAT, "-T2")
        for _ in range(3):
            process.stdin.write(STREAM * 2)
            self.assertTrue(read_exactly(process.stdout, 2 * len(DATA)) == DATA * 2)
        process.stdin.close()
        self.assertEqual(process.wait(PATIENCE), 0)

    @unittest.skipUnless(os.path.isdir("/proc/self/task"), "threads cannot be counted")
    def test_the_option_sets_the_number_of_workers(self):
        self.write("many.xz", STREAM * 20)
        counts = []
        for threads in ("-T1", "-T2"):
            process = self.start(VLZCAT, threads, "many.xz")
            read_exactly(process.stdout, 2 * len(DATA))
            counts.append(thread_count(process))
        # ThreadSanitizer adds a thread of its own to the first that is started.
        self.assertIn(counts[1] - counts[0], (2, 3) if SANITIZED else (2,))

    @unittest.skipUnless(os.path.isdir("/proc/self/task"), "threads cannot be counted")
    def test_salvage_has_workers_and_the_same_report(self):
        self.write("many.xz", STREAM * 5 + with_wrong_check(STREAM) + STREAM * 5)
        self.assertEqual(self.assert_as_one_thread("--salvage", "many.xz").returncode, 1)
        self.assert_as_one_thread("--salvage", f"--max-output={len(DATA) * 5 // 2}", "many.xz")
        process = self.start(VLZCAT, "-T2", "--salvage", "many.xz")
        read_exactly(process.stdout, len(DATA))
        self.assertGreater(thread_count(process), 2)

    @unittest.skipUnless(os.path.isdir("/proc/self/task"), "threads cannot be counted")
    def test_many_small_files_have_a_worker_and_keep_their_order(self):
        names = [f"{number}.xz" for number in range(150)]
        for number, name in enumerate(names):
            stream = xz(DATA[number:number + (8000 if number % 50 < 49 else 10)])
            self.write(name, with_wrong_check(stream) if number % 40 == 39 else stream)
        self.assertEqual(self.assert_as_one_thread(*names).stderr.count(b"\n"), 3)
        process = self.start(VLZCAT, "-T2", *names[:39] * 8)
        read_exactly(process.stdout, 150 * 8000)
        self.assertGreater(thread_count(process), 1)

    @unittest.skipUnless(os.path.isdir("/proc/self/task"), "threads cannot be counted")
    def test_tiny_files_among_the_others_do_not_keep_the_worker_away(self):
        self.write("tiny.xz", xz(DATA[:900]))
        self.write("other.xz", xz(DATA[:12000]))
        process = self.start(VLZCAT, "-T2", *["tiny.xz", "other.xz"] * 150)
        self.assertEqual(read_exactly(process.stdout, 100 * 12900),
                         (DATA[:900] + DATA[:12000]) * 100)
        self.assertGreater(thread_count(process), 1)

    def peak(self, *words, piped=b""):
        """In MiB. It is never less than the size of this process, which the child starts as."""
        process = self.start(VLZCAT, *words, stdout=subprocess.DEVNULL)
        process.stdin.write(piped)
        process.stdin.close()
        _, status, usage = os.wait4(process.pid, 0)
        self.assertEqual((status, process.stderr.read()), (0, b""))
        return usage.ru_maxrss >> 10

    def test_long_runs_of_zeros_take_the_memory_of_one_thread(self):
        stream = xz(bytes(40 << 20))
        self.write("one.xz", stream)
        self.write("three.xz", stream * 3)
        most = self.peak("-T1", "one.xz") + 24
        for words, piped in ((["three.xz"], b""), ([], stream * 3), (["one.xz"] * 3, b""),
                             (["--range=1:", "three.xz"], b"")):
            self.assertLess(self.peak("-T8", *words, piped=piped), most, words)

    def test_testing_holds_no_output(self):
        self.write("one.xz", xz(bytes(20 << 20)))
        self.write("five.xz", (self.folder / "one.xz").read_bytes() * 5)
        most = self.peak("-T1", "-t", "one.xz") + 24
        for words in ["one.xz"] * 5, ["--range=1:", "five.xz"]:
            self.assertLess(self.peak("-T8", "-t", *words), most, words)

    def test_testing_reports_the_sizes_that_one_thread_does(self):
        self.write("good.xz", STREAM * 4)
        self.write("wrong.xz", STREAM * 2 + with_wrong_check(STREAM) + STREAM)
        limit = 3 * len(DATA) - 7
        self.assert_reports(self.assert_as_one_thread("-t", "wrong.xz"),
                            f"{3 * len(DATA)} bytes written")
        self.assert_reports(self.assert_as_one_thread("-t", f"--max-output={limit}", "good.xz"),
                            f"{limit} bytes written")
        self.assert_reports(self.command(VLZCAT, "-T3", "-tv", "good.xz"),
                            f" / {4 * len(DATA) / 1024:.1f} KiB = ", status=0)

    def test_sigusr1_shows_how_much_has_been_tested(self):
        process = self.start(VLZCAT, "-T3", "-tv", self.write("first.xz", xz()), "-")
        read_line(process.stderr)  # By now the signal has its handler.
        process.stdin.write(STREAM * 4)

        def shows_all():
            process.send_signal(signal.SIGUSR1)
            return (select.select([process.stderr], [], [], 0.1)[0] and
                    b" / %.1f KiB = " % (4 * len(DATA) / 1024) in read_line(process.stderr))
        wait_until(shows_all)

    def within(self, kibibytes, *words, **overrides):
        def limit():
            resource.setrlimit(resource.RLIMIT_AS, (kibibytes << 10, kibibytes << 10))
        return self.command(VLZCAT, *words, preexec_fn=limit, **overrides)

    def least_address_space(self, *words):
        """In KiB, with 256 to spare."""
        if os.environ.get("VLZ_EMULATOR"):
            self.skipTest("the emulator's own address space would be measured")
        low, high = 0, 1 << 20
        if self.within(high, "-T1", "-t", *words).returncode != 0:
            self.skipTest("the program does not start under a limit")
        while high - low > 16:
            middle = (low + high) // 2
            passes = self.within(middle, "-T1", "-t", *words).returncode == 0
            low, high = (low, middle) if passes else (middle, high)
        return high + 256

    @unittest.skipIf(SANITIZED, "a sanitizer needs more address space")
    def test_a_window_that_grows_under_one_limit_grows_under_each_higher_one(self):
        self.write("large.xz", xz_with_dictionary(24, bytes(18 << 20)))  # 16 MiB
        least = self.least_address_space("large.xz")
        for more in range(0, 30 << 10, 2 << 10):
            for threads in ("-T1", "-T64"):
                result = self.within(least + more, threads, "-t", "large.xz")
                self.assertEqual((result.returncode, result.stderr), (0, b""), (more, threads))

    @unittest.skipIf(SANITIZED, "a sanitizer needs more address space")
    def test_threads_give_back_all_that_a_later_block_needs(self):
        # Large enough to swell a pipe's buffer, and with a dictionary of 256 KiB.
        bulk = lzma.compress(noise(200_000).hex().encode() * 3, preset=0)
        data = bulk * 12 + xz_with_dictionary(24, bytes(18 << 20)) + STREAM
        self.write("mixed.xz", data)
        least = self.least_address_space("mixed.xz")
        for more in (0, 1 << 10, 4 << 10, 16 << 10, 64 << 10):
            for words, piped in ((["-t", "mixed.xz"], b""), (["-t"], data),
                                 (["--range=-9:", "mixed.xz"], b"")):
                result = self.within(least + more, "-T64", *words, input=piped)
                self.assertEqual((result.returncode, result.stderr), (0, b""), (more, words))

    @unittest.skipIf(SANITIZED, "a sanitizer needs threads of its own")
    def test_it_decodes_where_no_thread_can_be_started(self):
        def forbid_threads():
            if os.getuid() == 0:
                os.setuid(65534)  # The limit does not hold for root.
            resource.setrlimit(resource.RLIMIT_NPROC, (0, 0))
        try:
            self.command(VLZCAT, "-V", preexec_fn=forbid_threads, cwd="/").check_returncode()
        except (OSError, subprocess.SubprocessError):
            self.skipTest("the program cannot be run under that limit")
        result = self.command(VLZCAT, "-T4", input=STREAM * 3, preexec_fn=forbid_threads, cwd="/")
        self.assertEqual((result.returncode, result.stderr), (0, b""))
        self.assertTrue(result.stdout == DATA * 3)


if __name__ == "__main__":
    unittest.main()

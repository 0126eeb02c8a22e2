"""Pipes, terminals, signals and limits, when decoding to standard output."""

import concurrent.futures
import fcntl
import io
import os
import pty
import re
import shutil
import signal
import struct
import sys
import tarfile
import termios
import time
import unittest

import harness
from harness import PATIENCE, TEXT, CommandTest, alone, lzip, noise, read_exactly, read_line, xz


def unread_bytes(pipe):
    return struct.unpack("i", fcntl.ioctl(pipe, termios.FIONREAD, bytes(4)))[0]


class Pipes(CommandTest):
    def test_a_byte_at_a_time_with_prompt_output(self):
        data = TEXT[:300]
        # The last byte of each is held back: the end of a footer, a range coder or a trailer.
        for stream in xz(data), alone(data), lzip(data):
            for options in ["-T1"], ["-T2"], ["-f"]:
                with self.subTest(start=stream[:4], options=options):
                    process = self.start("vlzcat", *options)
                    for byte in stream[:-1]:
                        process.stdin.write(bytes([byte]))
                        harness.wait_until(lambda: unread_bytes(process.stdin) == 0)
                    self.assertEqual(read_exactly(process.stdout, len(data)), data)
                    self.assertEqual(process.communicate(stream[-1:], PATIENCE), (b"", b""))
                    self.assertEqual(process.returncode, 0)

    def test_descriptors_that_do_not_block(self):
        def unblock():
            os.set_blocking(0, False)
            os.set_blocking(1, False)

        data = TEXT * 1000
        process = self.start("vlzcat", preexec_fn=unblock)
        process.stdin.write(xz())
        self.assertEqual(read_exactly(process.stdout, len(TEXT)), TEXT)
        self.assertEqual(process.communicate(xz(data), PATIENCE), (data, b""))
        self.assertEqual(process.returncode, 0)

    def test_a_closed_pipe_ends_it_quietly(self):
        self.write("a.xz", xz())
        for line, status in ("", -signal.SIGPIPE), ("trap '' PIPE;", 1):
            with self.subTest(line):
                reader, writer = os.pipe()
                os.close(reader)
                result = self.shell(line + "exec vlzcat a.xz missing.xz", stdout=writer)
                os.close(writer)
                self.assertEqual((result.returncode, result.stderr), (status, b""))

    def test_standard_input_is_read_from_its_offset_and_left_past_the_stream(self):
        with open(self.write("a", b"before" + xz() + b"after"), "rb", buffering=0) as file:
            file.seek(len(b"before"))
            self.assert_succeeds(self.command("vlzcat", "--single-stream", stdin=file), TEXT)
            self.assertEqual(file.read(), b"after")

    @unittest.skipUnless(sys.platform == "linux", "only Linux resizes pipes")
    def test_only_a_long_output_enlarges_its_pipe(self):
        def capacity(pipe):
            return fcntl.fcntl(pipe, fcntl.F_GETPIPE_SZ)

        mib = 1 << 20
        for data, count, least in [(noise(mib // 2), 1, 0), (b"x" * mib, 10, 256 << 10),
                                   (bytes(mib), 10, 512 << 10)]:
            with self.subTest(least):
                process = self.start("vlzcat")
                usual, stream = capacity(process.stdout), xz(data) * count
                with concurrent.futures.ThreadPoolExecutor() as pool:
                    pool.submit(process.stdin.write, stream)
                    self.assertEqual(len(read_exactly(process.stdout, count * len(data))),
                                     count * len(data))
                self.assertEqual((capacity(process.stdin), capacity(process.stdout)),
                                 (usual, max(usual, least)))

    def test_a_stream_that_is_appended_meanwhile_is_decoded(self):
        data = noise(1 << 20)
        stream = xz(data)
        for threads in "-T1", "-T2":
            with self.subTest(threads):
                path = self.write("a.xz", stream * 24)
                process = self.start("vlzcat", threads, "--memlimit-mt-decompress=12MiB", "a.xz")
                # It now knows the size, and waits on the pipe long before it can read to the end.
                first = read_exactly(process.stdout, 1)
                with open(path, "ab") as file:
                    file.write(xz())
                rest, errors = process.communicate(timeout=PATIENCE)
                self.assertEqual((process.returncode, errors), (0, b""))
                self.assertTrue(first + rest == data * 24 + TEXT)

    def test_force_copies_a_large_input_whole(self):
        data = b"plain" + noise(400_000)
        self.write("plain", data)
        self.assert_succeeds(self.command("vlzcat", "-f", "plain", "-", input=data), data * 2)


class Terminals(CommandTest):
    def open_terminal(self):
        near, far = (os.fdopen(fd, "r+b", buffering=0) for fd in pty.openpty())
        self.addCleanup(near.close)
        self.addCleanup(far.close)
        return near, far

    def test_compressed_data_is_not_read_from_a_terminal(self):
        self.assert_reports(self.command("vlzcat", stdin=self.open_terminal()[1]), "terminal")

    def test_verbose_shows_progress_on_a_terminal(self):
        screen, terminal = self.open_terminal()
        data = TEXT * 250
        self.write("a.xz", xz(data) * 8)
        process = self.start("vlzcat", "-v", "-T1", "a.xz", stderr=terminal)
        read_exactly(process.stdout, len(data))
        time.sleep(0.6)  # Longer than the display's period, while the full pipe holds it up.
        process.communicate(timeout=PATIENCE)
        shown = read_line(screen).decode()
        self.assertRegex(shown, r"^\d+\.\d %, .+ / .+ = 0\.\d+, .+/s, \d+:\d\d, \d+:\d\d left\r")
        self.assertRegex(shown, r" \ra\.xz: .+ / 8\d\d\d\.\d KiB = 0\.\d+, [^%]+\n$")

    def test_verbose_prints_one_line_elsewhere(self):
        size = self.write("a.xz", xz()).stat().st_size
        self.assert_reports(self.command("vlzcat", "-tv", "a.xz"),
                            f"a.xz: {size} B / {len(TEXT)} B = {size / len(TEXT):.3f}", status=0)

    def test_sigusr1_prints_progress_once(self):
        process = self.start("vlzcat")
        process.stdin.write(xz())
        read_exactly(process.stdout, len(TEXT))
        process.send_signal(signal.SIGUSR1)
        rest, errors = process.communicate(xz(), PATIENCE)
        self.assertRegex(errors, rb"^\(stdin\): \d+ B / \d+ B [^\n]+\n$")
        self.assertEqual((process.returncode, rest), (0, TEXT))

    def test_progress_counts_the_files(self):
        self.write("a.xz", xz())
        for line, counts in [("vlzcat -tv a.xz a.xz", [b"(1/2)", b"(2/2)"]),
                             ("vlzcat -tv a.xz", []),
                             ("echo a.xz | vlzcat -tv --files a.xz", [b"(1)", b"(2)"])]:
            self.assertEqual(re.findall(rb"a\.xz: (\(\S+) ", self.shell(line).stderr), counts)


class Limits(CommandTest):
    def test_max_output_stops_a_bomb(self):
        data = b"\xff" * (1 << 20)
        for content in xz(data), data:
            self.write("bomb.xz", content)
            result = self.command("vlzcat", "-f", "--max-output=4KiB", "bomb.xz")
            self.assert_reports(result, "bomb.xz", "4096", "--max-output")
            self.assertEqual(result.stdout, data[:4096])

    def test_max_output_allows_exactly_that_much_from_each_file(self):
        self.write("a.xz", xz())
        result = self.command("vlzcat", f"--max-output={len(TEXT)}", "a.xz", "a.xz")
        self.assert_succeeds(result, TEXT * 2)

    def test_a_memory_refusal_names_a_limit_that_is_enough(self):
        data = TEXT * 1000
        self.write("a.xz", harness.xz_with_dictionary(22, data))
        refused = self.command("vlzcat", "-M", "100KiB", "a.xz")
        self.assert_reports(refused, "a.xz", "--memlimit=")
        advice = refused.stderr.split()[-1]
        self.assert_succeeds(self.command("vlzcat", advice, "a.xz"), data)

    @unittest.skipIf(harness.SANITIZED, "sanitizers reserve terabytes of address space")
    def test_a_4_gib_dictionary_costs_only_what_the_data_needs(self):
        if self.shell("ulimit -v 200000 && vlzcat --version").returncode != 0:
            self.skipTest("the program cannot start under this limit, as under an emulator")
        self.write("a.xz", harness.xz_with_dictionary(40))
        self.write("a.lzma", alone()[:1] + b"\xff" * 4 + alone()[5:])
        result = self.shell("ulimit -v 200000 && vlzcat a.xz a.lzma && cat a.xz | vlzcat")
        self.assert_succeeds(result, TEXT * 3)


class OtherPrograms(CommandTest):
    @unittest.skipUnless(sys.platform == "linux" and shutil.which("tar"), "needs GNU tar")
    def test_tar_unpacks_through_it(self):
        archive = io.BytesIO()
        with tarfile.open(fileobj=archive, mode="w") as tar:
            tar.add(__file__, "member")
        self.write("a.tar.xz", xz(archive.getvalue()))
        self.assert_succeeds(self.shell(f"tar -I vlzcat -xf a.tar.xz && cmp member '{__file__}'"))

    @unittest.skipUnless(shutil.which("xzgrep") and shutil.which("xzdiff"), "needs xz's scripts")
    def test_xzgrep_and_xzdiff_work_with_it_as_xz(self):
        self.write("a.xz", xz())
        self.write("b.lzma", alone(TEXT + b"more\n"))
        self.write("plain", TEXT)
        self.assert_succeeds(self.shell("xzgrep -c sample a.xz plain"), b"a.xz:200\nplain:200\n")
        self.assert_succeeds(self.shell("xzdiff a.xz plain"))
        result = self.shell("xzdiff a.xz b.lzma")
        self.assertEqual((result.returncode, result.stdout), (1, b"200a201\n> more\n"))


if __name__ == "__main__":
    unittest.main()

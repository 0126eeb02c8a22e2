"""libvlz-lzma in a program with little stack, few system calls, or much thread-local storage."""

import lzma
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from building import OURS, SOURCE, build, preprocess
from preload import LIBRARY, PATIENCE

PROSE = (SOURCE / "testdata/prose.txt").read_bytes()
# What each way of confined.c returns when all is well.
WAYS = {"one": 1, "two": 1, "buffer": 0, "helper": 0}


def setUpModule():
    global folder, blocks
    temporary = tempfile.TemporaryDirectory(prefix="vlz-confined-")
    unittest.addModuleCleanup(temporary.cleanup)
    folder = Path(temporary.name)
    # The window grows into huge pages, and the blocks are worth threads.
    data = PROSE * ((7 << 20) // len(PROSE))
    blocks = subprocess.run(["xz", "-T2", "--block-size=3MiB", "--check=sha256", "--x86",
                             "--lzma2=preset=0,dict=4MiB"], input=data, stdout=subprocess.PIPE,
                            check=True).stdout
    # Binding a function at its first call takes stack too, but not ours.
    build("confined.c", folder / "program", *OURS, "-Wl,-z,now,--no-as-needed", "-llzma")
    build("confined.c", folder / "alone", *OURS, "-Wl,-z,now")


def run(*words, program="program", data=None, **variables):
    done = subprocess.run([folder / program, *words], input=data or blocks, capture_output=True,
                          cwd=folder, timeout=PATIENCE, check=False,
                          env={**os.environ, **variables})
    return (done.returncode, *map(int, done.stdout.split()))


@unittest.skipIf(os.environ["VLZ_CONTRACTS"] == "yes", "the checks have frames of their own")
class Stack(unittest.TestCase):
    def assert_is_small(self, way, result, **options):
        status, ret, depth = run("stack", way, **options)
        self.assertEqual((status, ret), (0, result))
        self.assertIn(depth, range(1, 4096))

    def test_no_call_takes_4_kib_even_if_it_records_or_cannot(self):
        for way, result in WAYS.items():
            for record in "", "cases", "/dev/null/cases":
                with self.subTest(way=way, record=record):
                    self.assert_is_small(way, result, VLZ_RECORD=record)

    def test_the_call_that_loads_liblzma_fits_the_smallest_thread(self):
        status, ret, depth = run("stack", "helper", program="alone")
        self.assertEqual((status, ret), (0, 0))
        self.assertIn(depth, range(1, 8192))

    def test_nor_does_another_format_or_a_fault(self):
        for name, data, result in [
                ("lzma", lzma.compress(PROSE, lzma.FORMAT_ALONE, preset=0), 1),
                ("lz", next(SOURCE.glob("testdata/*.lz")).read_bytes(), 1),
                ("damaged", blocks[:-30] + bytes(30), 9), ("cut", blocks[:-100], 10)]:
            with self.subTest(name):
                self.assert_is_small("one", result, data=data)


class SystemCalls(unittest.TestCase):
    def run_with_only(self, way, names, **variables):
        numbers = re.findall(r"^number (\d+)$", preprocess("#include <sys/syscall.h>\n" + "".join(
            f"number SYS_{name}\n" for name in [*names, "write", "exit_group"])), re.M)
        if len(numbers) < 2:
            self.skipTest("the numbers of system calls are sums here")
        result = run("sandbox", way, *numbers, **variables)
        if result[0] == 77:
            self.skipTest("no seccomp")
        return result

    def test_decoding_makes_only_those_that_the_manual_lists(self):
        page = (SOURCE / "man/libvlz-lzma.3").read_text()
        part = re.search(r"\.Ss System calls(.*?)\n\.El", page, re.S)[1]
        always, threaded = (re.findall(r"^\.Sy (\w+)", item, re.M)
                            for item in part.split("\n.It ")[1:])
        self.assertFalse([name for name in always + threaded if "open" in name])
        self.assertEqual(self.run_with_only("two", always), (-signal.SIGSYS,))
        for way, result in WAYS.items():
            with self.subTest(way):
                names = always + threaded if way == "two" else always
                self.assertEqual(self.run_with_only(way, names), (0, result, 0))
        more = re.findall(r"^\.Sy (\w+)", re.search(r"VLZ_THREADS\nneeds(.*?)\.Sh", page, re.S)[1],
                          re.M)
        self.assertEqual(self.run_with_only("one", always + threaded + more, VLZ_THREADS="0"),
                         (0, 1, 0))


class Storage(unittest.TestCase):
    def test_workers_start_and_have_stack_however_much_the_program_keeps_for_each_thread(self):
        for size in 250 << 10, 256 << 10, 4 << 20:
            with self.subTest(size):
                build("confined.c", folder / "large", f"-DSTORAGE={size}", *OURS)
                self.assertEqual(run("workers", program="large"), (0, 1, 2))


class Variable(unittest.TestCase):
    def test_it_sets_the_number_of_workers(self):
        for value, workers in ("", 0), ("1", 0), ("2", 2), (" 2\r", 2), ("9" * 30, 3):
            with self.subTest(value):
                self.assertEqual(run("workers", "one", VLZ_THREADS=value), (0, 1, workers))

    def test_what_is_no_number_is_reported_and_ignored(self):
        for value in "two", "-1", "2x", "1.5", " ":
            with self.subTest(value):
                done = subprocess.run([folder / "program", "workers", "one"], input=blocks,
                                      capture_output=True, env={**os.environ, "VLZ_THREADS": value})
                self.assertEqual(done.stdout, b"1 0")
                self.assertRegex(done.stderr, b"^libvlz-lzma: VLZ_THREADS is ignored: .*\n$")

    @unittest.skipIf(os.environ["VLZ_CONTRACTS"] == "yes", "the checks have frames of their own")
    def test_it_takes_under_12_kib_of_stack(self):
        self.assertIn(run("stack", "one", VLZ_THREADS="2")[2], range(4096, 12 << 10))

    @unittest.skipUnless(os.geteuid() == 0, "needs root, to give a program another group")
    def test_a_set_id_program_ignores_it(self):
        program = shutil.copy(folder / "program", folder / "set-id")
        os.chown(program, -1, os.getgid() + 1)
        os.chmod(program, 0o2755)
        if os.statvfs(program).f_flag & os.ST_NOSUID or re.search(
                r"NoNewPrivs:\s*1", Path("/proc/self/status").read_text()):
            self.skipTest("set-ID has no effect here")
        self.assertEqual(run("workers", "one", program="set-id", VLZ_THREADS="2"), (0, 1, 0))


if __name__ == "__main__":
    if (os.environ.get("VLZ_EMULATOR") or not LIBRARY.exists() or sys.platform != "linux"
            or not shutil.which("xz")):
        sys.exit(77)
    unittest.main()

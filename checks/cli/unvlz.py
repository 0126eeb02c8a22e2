"""Decoding to a file loses nothing, and leaves nothing half done."""

import os
import resource
import shutil
import signal
import sys
import unittest

import harness
import tracing
from harness import PATIENCE, TEXT, CommandTest, noise, xz

MIB = 1 << 20
NOBODY = 65534


def file_size_limit(ignore_signal):
    """Settings for a command. Under `make coverage`, its profile would meet the limit too."""
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN if ignore_signal else signal.SIG_DFL)
    return {"preexec_fn": limit, "env": harness.environment(LLVM_PROFILE_FILE=os.devnull)}


class Success(CommandTest):
    def test_mode_and_times_are_copied(self):
        path = self.write("a.xz", xz())
        path.chmod(0o640)
        os.utime(path, (1_000_000_000, 1_200_000_000))
        self.assert_succeeds(self.command("unvlz", "a.xz"))
        status = (self.folder / "a").stat()
        self.assertEqual((status.st_mode & 0o7777, status.st_atime, status.st_mtime),
                         (0o640, 1_000_000_000, 1_200_000_000))
        self.assertEqual((self.names(), (self.folder / "a").read_bytes()), (["a"], TEXT))

    def test_the_owner_is_copied(self):
        try:
            os.chown(self.write("a.xz", xz()), NOBODY, NOBODY - 1)
        except OSError:
            self.skipTest("needs root")
        self.assert_succeeds(self.command("unvlz", "a.xz"))
        status = (self.folder / "a").stat()
        self.assertEqual((status.st_uid, status.st_gid), (NOBODY, NOBODY - 1))

    def test_the_right_to_change_owners_is_enough(self):
        confined = ["setpriv", "--bounding-set=-all,+chown", "--inh-caps=-all"]
        if os.geteuid() != 0 or self.shell(" ".join(confined) + " unvlz -V").returncode != 0:
            self.skipTest("needs root, and setpriv")
        for options in [], ["-f"]:
            os.chown(self.write("a.xz", xz()), NOBODY, NOBODY)
            self.assert_succeeds(self.command(*confined, "unvlz", *options, "a.xz"))
            path = self.folder / "a"
            self.assertEqual((path.stat().st_uid, path.read_bytes()), (NOBODY, TEXT))
            self.assertEqual(self.names(), ["a"])

    def test_zeros_become_holes(self):
        os.truncate(self.write("probe", b""), MIB)
        if (self.folder / "probe").stat().st_blocks * 512 >= MIB:
            self.skipTest("this file system has no holes")
        data = b"start" + bytes(MIB) + noise(10_000) + bytes(MIB)
        self.write("a.xz", xz(data))
        for line in "unvlz -fk a.xz", "vlzcat a.xz >a":
            with self.subTest(line):
                self.assert_succeeds(self.shell(line))
                self.assertEqual((self.folder / "a").read_bytes(), data)
                self.assertLess((self.folder / "a").stat().st_blocks * 512, MIB // 2)

        self.assert_succeeds(self.shell("unvlz -f --no-sparse a.xz"))
        with open(self.folder / "a", "rb") as file:
            self.assertEqual(os.lseek(file.fileno(), 0, os.SEEK_HOLE), len(data))

    def test_the_input_stays_when_the_output_is_partial_or_unverified(self):
        for options, data, status, names in [
            (["--range=0:1"], xz(), 0, ["a.xz"]),
            (["--salvage"], xz(), 0, ["a.xz"]),
            (["--single-stream"], xz() * 2, 0, ["a", "a.xz"]),
            (["-f"], harness.xz_with_unknown_check(), 2, ["a", "a.xz"]),
        ]:
            with self.subTest(options):
                self.write("a.xz", data)
                self.assertEqual(self.command("unvlz", *options, "a.xz").returncode, status)
                self.assertEqual(self.names(), names)


class Failure(CommandTest):
    """In all of these, the output has no name until it is complete."""

    prefix = ()
    signals = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGKILL)

    def prepare(self):
        """Runs in the child that is going to be signalled."""
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        for number in set(self.signals) - {signal.SIGKILL}:
            signal.signal(number, signal.SIG_DFL)

    def unvlz(self, *arguments, **overrides):
        return self.command(*self.prefix, "unvlz", *arguments, **overrides)

    def test_success_leaves_only_the_output(self):
        self.write("a.xz", xz())
        self.assert_succeeds(self.unvlz("a.xz"))
        self.assertEqual((self.names(), (self.folder / "a").read_bytes()), (["a"], TEXT))

    def test_a_bad_input_does_not_destroy_the_file_that_force_would_replace(self):
        old = self.write("a", b"old")
        self.write("a.xz", harness.with_wrong_check(xz()))
        self.assert_reports(self.unvlz("-f", "a.xz"), "a.xz")
        self.assertEqual((self.names(), old.read_bytes()), (["a", "a.xz"], b"old"))

    def test_a_failed_write_leaves_only_the_input(self):
        for data in TEXT, bytes(100_000):
            path = self.write("a.xz", xz(data))
            self.assert_reports(self.unvlz("a.xz", **file_size_limit(True)),
                                "a: Write error", "File too large")
            self.assertEqual((self.names(), path.read_bytes()), (["a.xz"], xz(data)))

    def test_the_signal_of_a_size_limit_leaves_only_the_input(self):
        self.write("a.xz", xz())
        result = self.unvlz("a.xz", **file_size_limit(False))
        self.assertEqual((result.returncode, self.names()), (-signal.SIGXFSZ, ["a.xz"]))

    def start_and_hold(self):
        """Starts unvlz, and returns once it has written all of its draft and cannot go on.

        Under -v it prints a line before it publishes the draft, and that line meets a full pipe.
        """
        reader, writer = os.pipe()
        os.set_blocking(writer, False)
        try:
            while True:
                os.write(writer, bytes(4096))
        except BlockingIOError:
            os.set_blocking(writer, True)
        process = self.start(*self.prefix, "unvlz", "-v", "a.xz", stderr=writer,
                             preexec_fn=self.prepare)
        os.close(writer)
        errors = os.fdopen(reader, "rb")
        self.addCleanup(errors.close)
        harness.wait_until(lambda: self.has_draft(process))
        return process, errors

    def has_draft(self, process):
        self.assertIsNone(process.poll())
        try:
            with os.scandir(f"/proc/{process.pid}/fd") as entries:
                return any(entry.stat().st_size == len(TEXT) for entry in entries)
        except FileNotFoundError:
            return False

    @unittest.skipUnless(sys.platform == "linux", "looks into /proc")
    def test_a_signal_part_way_leaves_only_the_input(self):
        path = self.write("a.xz", xz())
        for number in self.signals:
            with self.subTest(number):
                process, _ = self.start_and_hold()
                process.send_signal(number)
                self.assertEqual(process.wait(PATIENCE), -number)
                self.assertEqual(path.read_bytes(), xz())
                self.assertNotIn("a", self.names())
                if number != signal.SIGKILL:
                    self.assertEqual(self.names(), ["a.xz"])

    @unittest.skipUnless(sys.platform == "linux", "looks into /proc")
    def test_a_file_that_appears_meanwhile_is_not_overwritten(self):
        self.write("a.xz", xz())
        process, errors = self.start_and_hold()
        other = self.write("a", b"other")
        self.assertIn(b"File exists", errors.read())
        self.assertEqual((process.wait(PATIENCE), other.read_bytes()), (1, b"other"))
        self.assertEqual(self.names(), ["a", "a.xz"])

    @unittest.skipUnless(sys.platform == "linux", "looks into /proc")
    def test_an_input_that_changes_meanwhile_is_not_removed(self):
        self.write("a.xz", xz())
        process, errors = self.start_and_hold()
        self.write("a.xz", xz() * 2)
        self.assertIn(b"Not removed", errors.read())
        self.assertEqual((process.wait(PATIENCE), self.names()), (2, ["a", "a.xz"]))


def in_private_mounts(line):
    return ("unshare", "--mount", "--map-root-user", "sh", "-c", line, "sh")


class FailureWithHiddenName(Failure):
    """The same where a file cannot be nameless, as when there is no /proc to link it from."""

    prefix = in_private_mounts('mount -t tmpfs none /proc && exec "$@"')

    def setUp(self):
        super().setUp()
        if harness.SANITIZED or not shutil.which("unshare") or self.unvlz("-V").returncode != 0:
            self.skipTest("cannot run without /proc")


@unittest.skipIf(harness.SANITIZED or not tracing.can_filter(), "needs the plain program, on Linux")
class EveryFatalSignal(Failure):
    """With a hidden draft, which the program must remove itself."""

    # musl keeps glibc's SIGRTMIN for itself.
    others = "KILL CHLD CONT STOP TSTP TTIN TTOU URG USR1 WINCH RTMIN".split()
    signals = sorted(signal.valid_signals() - {getattr(signal, "SIG" + name, 0) for name in others})

    def prepare(self):
        super().prepare()
        tracing.refuse_nameless_files()


class FullDisk(CommandTest):
    def test_a_full_disk_leaves_only_the_input(self):
        mount = "mkdir -p disk && mount -t tmpfs -o size=256k none disk"
        if not shutil.which("unshare") or self.command(*in_private_mounts(mount)).returncode != 0:
            self.skipTest("cannot mount a small file system")
        self.write("a.xz", xz(TEXT * 200))
        result = self.command(*in_private_mounts(
            mount + " && cp a.xz disk && ! unvlz disk/a.xz && cmp a.xz disk/a.xz && ls -A disk"))
        self.assert_reports(result, "disk/a: Write error", "No space left", status=0)
        self.assertEqual(result.stdout, b"a.xz\n")


if __name__ == "__main__":
    unittest.main()

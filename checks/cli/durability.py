"""Each system call of an unvlz run fails in turn, and the run is killed at each. Nothing is lost.

A power cut keeps only what was synced, so the log of the calls must show that too.
"""

import collections
import re
import signal
import unittest

import tracing
from harness import TEXT, xz

OLD = b"the file that is replaced"
# It ends with a hole, so that seeking is among the calls.
DATA = TEXT + bytes(20_000)
INPUT = xz(DATA)

# They cannot fail, so the C library does not check them.
INFALLIBLE = {"exit_group", "getpid", "geteuid", "geteuid32", "brk"}
# A hidden draft sets a handler for some fifty signals. The first few stand for them all.
MOST_HANDLERS = 3


def places(calls):
    """Each call from the opening of the input on, as its name and its number among those."""
    counts, has_begun = collections.Counter(), False
    for name, rest in re.findall(r"^(\w+)\((.*)", calls, re.MULTILINE):
        counts[name] += 1
        has_begun |= name.startswith("open") and '"a.xz"' in rest
        if has_begun and (name != "rt_sigaction" or counts[name] <= MOST_HANDLERS):
            yield name, counts[name]


def unsynced(calls):
    """Yields each call that gave up one copy of the data, with what a power cut would then lose."""
    owed, output = {"data", "link count", "name"}, None
    for call in calls.splitlines():
        if not re.search(r"\) += \d+$", call):
            continue
        if written := re.match(r"write\(([3-9]|\d\d+)<", call):
            output = written[1]
            owed.add("data")
        elif re.match(r'(link|rename)\w*\(.*"a"', call):
            if "data" in owed:
                yield call, {"data"}
            owed |= {"link count", "name"}
        elif synced := re.match(r"fsync\((\d+)<", call):
            owed -= {"data", "link count"} if synced[1] == output else {"name"}
        elif re.match(r'unlink\w*\(.*"a\.xz"', call) and owed:
            yield call, set(owed)


class NamelessDraft(tracing.TracedTest):
    kernel = None
    signature = r'O_TMPFILE, 0600\) = \d+[^\n]*\n(?!.*O_EXCL)'

    def setUp(self):
        super().setUp()
        if self.kernel and not tracing.can_filter():
            self.skipTest("the numbers of this machine's calls are not known")

    def content(self, name):
        path = self.folder / name
        return path.read_bytes() if path.exists() else None

    def unvlz(self, injection, old):
        for name in self.names():
            (self.folder / name).unlink()
        self.write("a.xz", INPUT)
        if old:
            self.write("a", old)
        return self.traced(f"{injection} unvlz {'-f' if old else ''} a.xz",
                           preexec_fn=type(self).kernel)

    def assert_nothing_is_lost(self, calls, old):
        self.assertIn((self.content("a.xz"), self.content("a")),
                      [(INPUT, old), (INPUT, DATA), (None, DATA)])
        self.assertEqual(list(unsynced(calls)), [])

    def disturb_each_call(self, old):
        result, calls = self.unvlz("", old)
        self.assert_succeeds(result)
        self.assertEqual(self.names(), ["a"])
        self.assert_nothing_is_lost(calls, old)
        self.assertRegex(calls, re.compile(self.signature, re.DOTALL))
        self.assertIn(("fsync", 3), places(calls))

        for name, number in places(calls):
            with self.subTest(killed_at=name, number=number):
                result, calls = self.unvlz(f"-e inject={name}:signal=KILL:when={number}", old)
                self.assertEqual(result.returncode, -signal.SIGKILL)
                self.assert_nothing_is_lost(calls, old)
            if name in INFALLIBLE:
                continue
            with self.subTest(failed=name, number=number):
                result, calls = self.unvlz(f"-e inject={name}:error=EIO:when={number}", old)
                self.assertIn("(INJECTED)", calls)
                self.assert_nothing_is_lost(calls, old)
                if result.returncode == 0:
                    self.assertEqual((self.content("a.xz"), self.content("a")), (None, DATA))
                else:
                    self.assertIn(result.returncode, (1, 2))
                    self.assertRegex(result.stderr, rb"^unvlz: (a|a\.xz|\(stdout\)): .+\n$")
                if not name.startswith("unlink"):
                    self.assertLessEqual(set(self.names()), {"a", "a.xz"})

    def test_a_new_file(self):
        self.disturb_each_call(None)

    def test_replacing_a_file(self):
        self.disturb_each_call(OLD)


class WithoutNamelessFiles(NamelessDraft):
    kernel = tracing.refuse_nameless_files
    signature = r"O_TMPFILE, 0600\) = -1 EOPNOTSUPP.*O_EXCL"


class WithoutLinks(NamelessDraft):
    kernel = tracing.refuse_links
    signature = r"linkat\([^\n]*EACCES.*O_EXCL"


if __name__ == "__main__":
    unittest.main()

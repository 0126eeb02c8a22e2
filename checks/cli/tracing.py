"""Runs the command under strace, and on a kernel that is made to lack a feature."""

import ctypes
import errno
import os
import platform
import shutil
import struct
import sys
import unittest

import harness

# For each machine: its number in an ELF header, the calls that link, and those that open with the
# place of their flags.
MACHINES = {"x86_64": (62, [86, 265], {2: 1, 257: 2}), "aarch64": (183, [37], {56: 2})}
ELF_MACHINE, LINK_CALLS, OPEN_CALLS = MACHINES.get(platform.machine(), (None, [], {}))

LOAD, JUMP_IF_EQUAL, JUMP_IF_SET, RETURN = 0x20, 0x15, 0x45, 0x06
CALL_AT, ARGUMENTS_AT = 0, 16
ALLOW, FAIL_WITH = 0x7FFF0000, 0x00050000
SET_SECCOMP, SET_NO_NEW_PRIVS, FILTER_MODE = 22, 38, 2


def program_header():
    with open(harness.VLZCAT, "rb") as program:
        return program.read(20)


def can_filter():
    """Whether the program makes the calls that MACHINES lists for this kernel."""
    return sys.platform == "linux" and program_header()[18] == ELF_MACHINE


def install_filter(instructions):
    """An instruction is its code, how many to skip if true and if false, and its operand."""
    instructions = [*instructions, (RETURN, 0, 0, ALLOW)]
    code = ctypes.create_string_buffer(b"".join(struct.pack("HBBI", *one) for one in instructions))
    program = struct.pack("HP", len(instructions), ctypes.addressof(code))
    prctl, word = ctypes.CDLL(None).prctl, ctypes.c_ulong
    assert prctl(SET_NO_NEW_PRIVS, word(1), word(0), word(0), word(0)) == 0
    assert prctl(SET_SECCOMP, word(FILTER_MODE), program) == 0


def refuse_nameless_files():
    """For preexec_fn: as on NFS or FAT."""
    for call, flags in OPEN_CALLS.items():
        install_filter([(LOAD, 0, 0, CALL_AT), (JUMP_IF_EQUAL, 0, 3, call),
                        (LOAD, 0, 0, ARGUMENTS_AT + 8 * flags),
                        (JUMP_IF_SET, 0, 1, os.O_TMPFILE & ~os.O_DIRECTORY),
                        (RETURN, 0, 0, FAIL_WITH | errno.EOPNOTSUPP)])


def refuse_links():
    """For preexec_fn: as on Android."""
    for call in LINK_CALLS:
        install_filter([(LOAD, 0, 0, CALL_AT), (JUMP_IF_EQUAL, 0, 1, call),
                        (RETURN, 0, 0, FAIL_WITH | errno.EACCES)])


@unittest.skipUnless(sys.platform == "linux" and shutil.which("strace"), "needs strace")
@unittest.skipIf(harness.SANITIZED or program_header()[:4] != b"\x7fELF", "needs the plain program")
class TracedTest(harness.CommandTest):
    def setUp(self):
        super().setUp()
        if self.traced("-e trace=landlock_restrict_self true")[0].returncode != 0:
            self.skipTest("tracing is not permitted, or strace is too old")

    def traced(self, line, **overrides):
        """Returns the result, and the calls with the file name beside each descriptor."""
        result = self.command("strace", "-y", "-o", "calls", *line.split(), **overrides)
        log = self.folder / "calls"
        calls = log.read_text() if log.exists() else ""
        log.unlink(missing_ok=True)
        return result, calls

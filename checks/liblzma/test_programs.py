"""Debian's programs do on our library what they do on liblzma, with good files and damaged ones."""

import hashlib
import os
import random
import shlex
import shutil
import tempfile
import unittest
from dataclasses import dataclass
from pathlib import Path

from preload import run, run_preloaded

EROFS = shlex.quote(str(Path(os.environ.get("EROFS", "/usr/bin")).resolve()))

WIDTH, HEIGHT = 1000, 600


def words(count):
    generator = random.Random(1)
    known = [generator.randbytes(generator.randint(1, 6)).hex() for _ in range(5000)]
    return generator.choices(known, k=count)


# Even when compressed, this is nearly all of each file, so that damage falls in compressed data.
TEXT = "".join(f"{word}\n" for word in words(100000)).encode()[:WIDTH * HEIGHT]
XML = b"<words>" + TEXT + b"</words>"

SOURCES = {
    "tree/text": TEXT,
    "words.xml": XML,
    "image.pgm": b"P5 %d %d 255\n" % (WIDTH, HEIGHT) + TEXT,
    "control": b"Package: sample\nVersion: 1\nArchitecture: all\nMaintainer: Nobody\n"
               b"Description: A sample\n",
    "sample.spec": b"Name: sample\nVersion: 1\nRelease: 1\nSummary: A sample\nLicense: none\n"
                   b"BuildArch: noarch\n%description\n%install\ncp $HOME/tree/text %{buildroot}\n"
                   b"%files\n/text\n",
    "module.c": b'__attribute__((section(".modinfo"))) char info[] = "description=A sample";\n',
    "symbols.c": "".join(f"char symbol_{word}_{number};\n"
                         for number, word in enumerate(words(10000))).encode()
                 + b"static void only_in_minidebuginfo(void) {}\n"
                   b"int main(void) { only_in_minidebuginfo(); }\n",
}


@dataclass(frozen=True)
class Use:
    """Two lines of shell, in which $f is the file."""
    file: str
    make: str
    read: str
    decoder: str  # As VLZ_RECORD names it.
    shows: bytes = TEXT  # A part of what is read.
    races: bool = False  # On an error it exits, however far its writing thread has come.


def deb(options):
    return ("mkdir -p -m 755 out/DEBIAN; cp control out/DEBIAN; cp tree/text out; "
            f"dpkg-deb {options} --build out $f")


def rpm(payload):
    return (f"rpmbuild -bb -D '_binary_payload {payload}' -D \"_rpmdir $PWD\" "
            "-D \"_rpmfilename $f\" sample.spec")


def bsdtar(file, options, decoder):
    return Use(file, f"bsdtar {options} -cf $f tree", "bsdtar -xOf $f", decoder)


DPKG_DEB = "dpkg-deb --fsys-tarfile $f"
APT_HELPER = "/usr/lib/apt/apt-helper cat-file $f"
PIXZ = "tar -cf out tree; pixz -0 -f 0.5 out $f"
# On an error pixz exits while another thread writes, and exit() may flush a buffer a second time.
UNBUFFERED_PIXZ = "stdbuf -o0 pixz"
XZ = "xz <tree/text >$f"
# Enough for VLZ_THREADS to split.
BLOCKS = "tar -cf - tree tree/text words.xml image.pgm | xz -0 -T2 --block-size=200KiB >$f"
LZMA = "xz --format=lzma <tree/text >$f"

USES = {
    "dpkg_deb": Use("a.deb", deb("-Zxz"), DPKG_DEB, "stream-mt"),
    # Level 0 with threads makes blocks of 1 MiB.
    "dpkg_deb_with_several_blocks": Use(
        "a.deb", "mkdir out; for n in 1 2 3 4 5; do cp tree/text out/$n; done; "
        + deb("-Zxz -z0 -Sextreme --threads-max=2"), DPKG_DEB, "stream-mt"),
    "apt_helper_with_xz": Use("a.xz", XZ, APT_HELPER, "auto"),
    "apt_helper_with_several_blocks": Use("a.xz", BLOCKS, APT_HELPER, "auto"),
    "bsdtar_with_several_blocks": Use("a.tar.xz", BLOCKS, "bsdtar -xOf $f", "stream"),
    "apt_helper_with_lzma": Use("a.lzma", LZMA, APT_HELPER, "auto"),
    "bsdtar_with_tar_xz": bsdtar("a.tar.xz", "--xz", "stream"),
    "bsdtar_with_tar_lzma": bsdtar("a.tar.lzma", "--lzma", "alone"),
    "bsdtar_with_tar_lz": bsdtar("a.tar.lz", "--lzip", "raw"),
    "bsdtar_with_7z_lzma1": bsdtar("a.7z", "--format=7zip --options=compression=lzma1", "raw"),
    "bsdtar_with_7z_lzma2": bsdtar("a.7z", "--format=7zip --options=compression=lzma2", "raw"),
    # libarchive 3.6 reads these two methods of zip, but does not write them.
    "bsdtar_with_zip_lzma": Use("a.zip", "7zz a -mm=LZMA $f tree/text", "bsdtar -xOf $f", "alone"),
    "bsdtar_with_zip_xz": Use("a.zip", "7zz a -mm=XZ $f tree/text", "bsdtar -xOf $f", "stream"),
    "rpm2cpio_with_xz": Use("a.rpm", rpm("w6.xzdio"), "rpm2cpio $f", "auto"),
    "rpm2cpio_with_lzma": Use("a.rpm", rpm("w6.lzdio"), "rpm2cpio $f", "auto"),
    "unsquashfs": Use("a.squashfs", "mksquashfs tree $f -comp xz",
                      "unsquashfs -processors 1 -cat $f text", "stream-buffer"),
    "fsck_erofs": Use("a.erofs", f"{EROFS}/mkfs.erofs -zlzma $f tree",
                      f"{EROFS}/fsck.erofs --extract=out $f; cat out/text", "microlzma"),
    "modinfo": Use("a.ko.xz", "cc -c module.c -o out; objcopy --add-section text=tree/text out; "
                   "xz --check=crc32 --lzma2=dict=1MiB <out >$f", "modinfo ./$f", "stream",
                   b"A sample"),
    "tiffcp": Use("a.tiff", "ppm2tiff image.pgm out; tiffcp -c lzma -r 100 out $f",
                  "tiffcp -c none $f out; cat out", "stream"),
    "file": Use("a.xz", XZ, "file -z $f", "auto", b"ASCII text (XZ compressed data"),
    "xmllint": Use("a.xml.xz", "xz <words.xml >$f", "xmllint $f", "auto", XML),
    "pixz": Use("a.tpxz", PIXZ, f"{UNBUFFERED_PIXZ} -d <$f", "block", races=True),
    "pixz_with_its_index": Use("a.tpxz", PIXZ, f"{UNBUFFERED_PIXZ} -x tree/text <$f", "block",
                               races=True),
    "gdb_with_minidebuginfo": Use(
        "a.elf", "cc symbols.c -o $f; objcopy --only-keep-debug $f out; strip $f; "
        "xz --block-size=64KiB out; objcopy --add-section .gnu_debugdata=out.xz $f; rm out.xz",
        "gdb -nx -batch -ex 'info address only_in_minidebuginfo' $f", "block-buffer",
        b'Symbol "only_in_minidebuginfo" is at 0x'),
}


def flipped(data, at):
    return data[:at] + bytes([data[at] ^ 0x55]) + data[at + 1:]


def zeroed(data, at):
    return data[:at] + bytes(100) + data[at + 100:]


# Each program must reach this one through our decoder, and be affected by it. Of the others, a
# program may overlook some, and refuse some before it decodes anything.
IN_THE_MIDDLE = "a byte changed in the middle"
DAMAGE = {
    IN_THE_MIDDLE: lambda data: flipped(data, len(data) // 2),
    "a byte changed near the start": lambda data: flipped(data, len(data) // 10),
    "a byte changed near the end": lambda data: flipped(data, len(data) - 30),
    "a run of zeros": lambda data: zeroed(data, len(data) * 3 // 4),
    "the second half cut off": lambda data: data[:len(data) // 2],
    "the last bytes cut off": lambda data: data[:-5],
    "garbage at the end": lambda data: data + b"garbage" * 4,
}


def summary(outcome, size=None):
    output = outcome.output[:size]
    return {"status": outcome.status, "messages": outcome.messages, "size": len(output),
            "sha256": hashlib.sha256(output).hexdigest()}


class Behaviour:
    """The tests of one row of USES."""
    use: Use
    maxDiff = None

    def setUp(self):
        self.folder = Path(tempfile.mkdtemp(prefix="vlz-test-"))
        self.addCleanup(shutil.rmtree, self.folder)
        if "erofs" in self.use.file and "lzma" not in run(f"{EROFS}/mkfs.erofs --help >&2",
                                                          self.folder).messages:
            self.skipTest("Debian 12's erofs-utils lack LZMA: set EROFS to the folder of others")
        (self.folder / "tree").mkdir()
        for name, content in SOURCES.items():
            (self.folder / name).write_bytes(content)

    def line(self, line):
        return f"f={self.use.file}; rm -rf out; {line}"

    def assert_succeeds(self, outcome):
        self.assertEqual(outcome.status, 0, outcome.messages)

    def assert_reads_the_content(self, outcome):
        self.assert_succeeds(outcome)
        self.assertTrue(self.use.shows in outcome.output, outcome.output[:200])

    def make(self):
        self.assert_succeeds(run(self.line(self.use.make), self.folder))
        return self.folder / self.use.file

    def read_both_ways(self):
        expected = run(self.line(self.use.read), self.folder)
        for threads in "2", "":
            outcome, decoders = run_preloaded(self.line(self.use.read), self.folder, threads)
            size = None
            if self.use.races and expected.status != 0:
                size = min(len(outcome.output), len(expected.output))
            self.assertEqual(summary(outcome, size), summary(expected, size), threads)
        return outcome, decoders

    def test_a_good_file_is_read_alike_by_our_decoder(self):
        self.make()
        outcome, decoders = self.read_both_ways()
        self.assert_reads_the_content(outcome)
        self.assertIn(self.use.decoder, decoders)

    def test_damaged_files_give_the_same_status_output_and_messages(self):
        path = self.make()
        good, of_good = path.read_bytes(), run(self.line(self.use.read), self.folder)
        for name, damage in DAMAGE.items():
            with self.subTest(name):
                path.write_bytes(damage(good))
                outcome, decoders = self.read_both_ways()
                if name == IN_THE_MIDDLE:
                    self.assertIn(self.use.decoder, decoders)
                    self.assertNotEqual(summary(outcome), summary(of_good))

    def test_what_is_compressed_with_the_library_is_read_without_it(self):
        self.assert_succeeds(run_preloaded(self.line(self.use.make), self.folder)[0])
        self.assert_reads_the_content(run(self.line(self.use.read), self.folder))


globals().update({name: type(name, (Behaviour, unittest.TestCase), {"use": use})
                  for name, use in USES.items()})

if __name__ == "__main__":
    unittest.main()

"""Random access and salvage on a large .xz file of many blocks: tarball.py FILE.

It is slow, and one of its checks is timed, so `make check` does not run it."""

import json
import random
import shutil
import subprocess
import sys
import tempfile
import time
import zlib

from harness import VLZCAT

MIB = 1 << 20
SECTOR = 4096
SPEED_UP_WANTED = 25


def digests(words, ranges):
    """The exit status, the output's size, and the CRC of each (start, length) of it."""
    crcs, offset = [0] * len(ranges), 0
    with subprocess.Popen([VLZCAT, *words], stdout=subprocess.PIPE) as process:
        while piece := process.stdout.read(MIB):
            for i, (start, length) in enumerate(ranges):
                part = memoryview(piece)[max(start - offset, 0):max(start + length - offset, 0)]
                crcs[i] = zlib.crc32(part, crcs[i])
            offset += len(piece)
    return process.returncode, offset, crcs


def seconds(*words):
    start = time.perf_counter()
    subprocess.run([VLZCAT, *words], stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - start


def verdict(holds, text):
    print("PASS:" if holds else "FAIL:", text, flush=True)
    return holds


def check_ranges(path, ranges, crcs):
    return verdict(all(digests([f"--range={start}:{length}", path], [(0, length)]) ==
                       (0, length, [crc]) for (start, length), crc in zip(ranges, crcs)),
                   f"{len(ranges)} seeded ranges equal their slices")


def check_speed(path, size):
    wholes, parts = [], []
    for _ in range(3):
        wholes.append(seconds(path))
        parts += [seconds(f"--range={size // 2}:1MiB", path) for _ in range(5)]
    whole, part = min(wholes), min(parts)
    return verdict(whole > SPEED_UP_WANTED * part, f"1 MiB from the middle takes {part:.3f} s, "
                   f"1/{whole / part:.1f} of the whole's {whole:.2f} s")


def check_salvage(path, blocks, places, crcs):
    victim = len(blocks) // 2
    others = places[:victim] + places[victim + 1:]
    expected = crcs[:victim] + crcs[victim + 1:]
    size = sum(places[-1])
    with tempfile.NamedTemporaryFile(suffix=".xz") as copy:
        shutil.copyfile(path, copy.name)
        copy.seek(blocks[victim]["compressed_offset"] + blocks[victim]["compressed_size"] // 2)
        copy.write(bytes(SECTOR))
        copy.flush()
        zeros = verdict(digests(["--salvage=zero", copy.name], others) == (1, size, expected),
                        f"with a zeroed sector, {len(others)} blocks keep their offsets")

        copy.truncate(blocks[-1]["compressed_offset"] + blocks[-1]["compressed_size"])
        missing = size - digests(["-qq", "--salvage", copy.name], [])[1]
        moved = others[:victim] + [(start - missing, length) for start, length in others[victim:]]
        found = digests(["--salvage", copy.name], moved)
        return verdict(found == (1, size - missing, expected),
                       f"with the index cut off too, {len(others)} blocks come back") and zeros


def main(path):
    listing = subprocess.run([VLZCAT, "--list", "--json", path], stdout=subprocess.PIPE, check=True)
    blocks = json.loads(listing.stdout)["files"][0]["blocks"]
    places = [(block["uncompressed_offset"], block["uncompressed_size"]) for block in blocks]
    size = sum(places[-1])
    chance = random.Random(1)
    starts = [chance.randrange(size) for _ in range(20)]
    ranges = [(start, min(chance.randrange(1 << chance.randrange(1, 27)), size - start))
              for start in starts]
    status, _, crcs = digests([path], places + ranges)
    results = [verdict(status == 0, "the whole file decodes"),
               check_ranges(path, ranges, crcs[len(places):]),
               check_salvage(path, blocks, places, crcs[:len(places)]),
               check_speed(path, size)]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]) if len(sys.argv) == 2 else __doc__)

#!/usr/bin/env python3
"""Makes the files in this folder, from our own data, with other projects' encoders.

usage: make.py [XZ]        The RISC-V filter needs xz 5.6 or later; lzip must be on the PATH.

Each compressed file decodes to the .txt or .bin file whose name its own begins with.
"""

import random
import struct
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent


def prose() -> bytes:
    """About 20 KB of numbered lines, with literals and with matches near and far."""
    rng = random.Random(1)
    words = ("range window match literal distance chunk block stream index check filter member "
             "the a of and decodes holds follows resets").split()
    lines = (f"{n:04} {' '.join(rng.choices(words, k=rng.randint(3, 12)))}\n" for n in range(400))
    return "".join(lines).encode()


def riscv_code() -> bytes:
    """Instructions of each shape that the RISC-V filter treats differently, among noise."""
    rng = random.Random(2)

    def instruction(opcode: int, rd: int) -> bytes:
        return struct.pack("<I", rng.getrandbits(20) << 12 | rd << 7 | opcode)

    def auipc_pair(rd: int, rs1: int) -> bytes:
        opcode = rng.choice((0x67, 0x13, 0x03))  # JALR, ADDI, a load.
        second = rng.getrandbits(12) << 20 | rs1 << 15 | rng.getrandbits(8) << 7 | opcode
        return instruction(0x17, rd) + struct.pack("<I", second)

    code = bytearray()
    while len(code) < 4096:
        register = rng.randrange(32)
        code += rng.choice((
            instruction(0x6F, rng.choice((0, 1, 5, register))),  # JAL.
            auipc_pair(register, register),
            auipc_pair(register, rng.randrange(32)),
            auipc_pair(rng.choice((0, 2)), register),  # Looks like the filter's own output.
            rng.randbytes(2),  # A compressed instruction, which shifts the alignment.
        ))
    return bytes(code)


def main() -> None:
    xz = [sys.argv[1] if len(sys.argv) > 1 else "xz", "-T1"]
    hello = b"Hello, world!\n"
    text = prose()
    code = riscv_code()
    files = (
        ("hello.txt", hello, ["cat"]),
        ("hello.txt.lzma", hello, xz + ["--format=lzma"]),
        ("hello.txt.xz", hello, xz),
        ("hello.txt.lz", hello, ["lzip"]),
        ("prose.txt", text, ["cat"]),
        ("prose.txt.lzma", text, xz + ["--format=lzma"]),
        ("prose.txt.xz", text, xz),
        ("prose.txt.lz", text, ["lzip"]),
        ("prose.txt.blocks.xz", text, xz + ["--block-size=4096", "--check=crc32"]),
        ("prose.txt.sha256.xz", text, xz + ["--check=sha256", "--delta", "--lzma2=dict=4KiB"]),
        ("riscv.bin", code, ["cat"]),
        ("riscv.bin.xz", code, xz + ["--riscv", "--lzma2"]),
        ("riscv.bin.offset.xz", code, xz + ["--riscv=start=4098", "--lzma2"]),
    )
    for name, data, command in files:
        encoded = subprocess.run(command, input=data, stdout=subprocess.PIPE, check=True).stdout
        (HERE / name).write_bytes(encoded)


if __name__ == "__main__":
    main()

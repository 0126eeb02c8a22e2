"""The instructions of AArch64 that our steps use. The destination comes first."""

import re

from .machine import GIVEN, RESULT, WIDTH, WORD, Machine, Unknown, Value, low, number

SIZES = {"": 0, "b": 1, "h": 2}  # Of a load or a store. With no suffix it is the register's.
LOGIC = {"and": "bvand", "orr": "bvor", "eor": "bvxor"}
CONDITIONS = {"lo": ("below", "{}"), "hs": ("below", "(not {})"),
              "eq": ("equal", "{}"), "ne": ("equal", "(not {})")}


def constant(operand: str) -> int:
    if not re.fullmatch(r"#(0x[0-9a-f]+|0|[1-9]\d*)", operand):
        raise Unknown(f"the operand {operand}, where a number is expected")
    return int(operand[1:], 0)


class Arm64(Machine):
    TRIPLE, COMMENT, RETURN = "aarch64-linux-gnu", "//", "ret"

    def __init__(self, tables: dict[str, bytes]) -> None:
        super().__init__(tables)
        self.registers = {"0": number(0, GIVEN), "1": number(0, RESULT)}

    def whole(self, operand: str, bits: int) -> str:
        if not re.fullmatch(("x" if bits == WORD else "w") + r"(\d+|zr)", operand):
            raise Unknown(f"the register {operand}, of {bits} bits")
        return operand[1:]

    def get(self, operand: str, bits: int) -> Value:
        if operand.startswith("#"):
            return low(number(constant(operand)), bits)
        name = self.whole(operand, bits)
        return number(0) if name == "zr" else low(self.register(name), bits)

    def shifted(self, operands: list[str], bits: int) -> Value:
        """An operand, and perhaps a shift such as `lsl #2`."""
        value = self.get(operands[0], bits)
        match [word for operand in operands[1:] for word in operand.split()]:
            case []:
                return value
            case ["lsl", count]:
                return self.apply("bvshl", value, number(constant(count)), bits)
            case ["lsr", count]:
                return self.apply("bvlshr", value, number(constant(count)), bits)
            case ["asr", count]:
                signed = f"((_ sign_extend {WIDTH - bits}) ((_ extract {bits - 1} 0) {value}))"
                return self.apply("bvashr", Value(signed, bits), number(constant(count)), bits)
        raise Unknown(f"the shift {operands[1]}")

    def address(self, operand: str) -> Value:
        if not re.fullmatch(r"\[.*\]", operand):
            raise Unknown(f"the address {operand}")
        base, *offset = operand[1:-1].split(", ")
        return self.add(self.get(base, WORD), self.shifted(offset or ["#0"], WORD), WORD)

    def condition(self, name: str) -> str:
        if name not in CONDITIONS:
            raise Unknown(f"the condition {name}")
        flag, form = CONDITIONS[name]
        return form.format(self.flag(flag))

    def result(self, mnemonic: str, target: str, operands: list[str], bits: int) -> Value:
        def get(operand: str) -> Value:
            return self.get(operand, bits)

        match mnemonic, operands:
            case "ldr" | "ldrb" | "ldrh", [place]:
                return self.load(self.address(place), SIZES[mnemonic[3:]] or bits // 8)
            case "mov", [a]:
                return get(a)
            case "lsl" | "lsr", [a, count]:
                return self.shifted([a, f"{mnemonic} {count}"], bits)
            case "add", [a, *b]:
                return self.add(get(a), self.shifted(b, bits), bits)
            case "sub" | "subs", [a, *b]:
                if mnemonic == "subs":
                    self.compare(get(a), self.shifted(b, bits))
                return self.apply("bvsub", get(a), self.shifted(b, bits), bits)
            case "mul", [a, other]:
                return low(self.product(get(a), get(other)), bits)
            case "udiv", [a, other]:
                return self.choose(f"(= {get(other)} {number(0)})", number(0),
                                   low(self.quotient(get(a), get(other)), bits))
            case "and" | "orr" | "eor", [a, *b]:
                return self.apply(LOGIC[mnemonic], get(a), self.shifted(b, bits), bits)
            case "bfi", [a, start, count]:
                return self.insert(get(target), get(a), constant(start), constant(count))
            case "clz", [a]:
                zeros = number(bits)
                for at in range(bits):
                    zeros = self.choose(f"(bvult {get(a)} {number(2**at)})", zeros,
                                        number(bits - 1 - at))
                return zeros
            case "csel", [a, other, test]:
                return self.choose(self.condition(test), get(a), get(other))
            case "cinc", [a, test]:
                return self.choose(self.condition(test), self.add(get(a), number(1), bits), get(a))
        raise Unknown("this instruction")

    def execute(self, mnemonic: str, operands: list[str]) -> None:
        bits = 32 if operands and operands[0].startswith("w") else WORD
        match mnemonic, operands:
            case "str" | "strb" | "strh", [source, place]:
                self.store(self.address(place), self.get(source, bits),
                           SIZES[mnemonic[3:]] or bits // 8)
            case "cmp", [a, b]:
                self.compare(self.get(a, bits), self.get(b, bits))
            case "tst", [a, mask]:
                kept = self.apply("bvand", self.get(a, bits), self.get(mask, bits), bits)
                self.flags = {"equal": f"(= {kept} {number(0)})"}
            case _, [target, *others] if others:
                value = self.result(mnemonic, target, others, bits)
                self.registers[self.whole(target, bits)] = value
            case _:
                raise Unknown("this instruction")

"""The instructions of x86-64 that our steps use, in AT&T's order: the destination comes last."""

import re

from .machine import GIVEN, RESULT, WORD, Machine, Unknown, Value, low, number

NAMES = [(f"r{x}x", f"e{x}x", f"{x}x", f"{x}l") for x in "abcd"]
NAMES += [(f"r{x}", f"e{x}", x, f"{x}l") for x in ("si", "di", "bp")]
NAMES += [(f"r{n}", f"r{n}d", f"r{n}w", f"r{n}b") for n in range(8, 16)]
REGISTERS = {f"%{name}": (names[0], bits) for names in NAMES
             for name, bits in zip(names, (64, 32, 16, 8))}
SUFFIXES = {"q": 64, "l": 32, "w": 16, "b": 8}
CONDITIONS = {"b": ("below", "{}"), "ae": ("below", "(not {})"),
              "e": ("equal", "{}"), "ne": ("equal", "(not {})")}


class X86(Machine):
    TRIPLE, COMMENT, RETURN = "x86_64-linux-gnu", "#", "retq"

    def __init__(self, tables: dict[str, bytes]) -> None:
        super().__init__(tables)
        self.registers = {"rdi": number(0, GIVEN), "rsi": number(0, RESULT)}
        self.stack: list[Value] = []

    def address(self, operand: str) -> Value:
        if found := re.fullmatch(r"([A-Za-z_]\w*)\(%rip\)", operand):
            return number(0, found[1])
        if not (found := re.fullmatch(r"(-?\d+)?\((%\w+)(?:,(%\w+)(?:,([1248]))?)?\)", operand)):
            raise Unknown(f"the operand {operand}")
        address = self.get(found[2], WORD)
        if found[3]:
            index = self.get(found[3], WORD)
            if found[4]:
                index = self.apply("bvmul", index, number(int(found[4])), WORD)
            address = self.add(address, index, WORD)
        return self.add(address, number(int(found[1] or 0)), WORD)

    def whole(self, operand: str, bits: int) -> str:
        if operand not in REGISTERS or REGISTERS[operand][1] != bits:
            raise Unknown(f"the register {operand}, of {bits} bits")
        return REGISTERS[operand][0]

    def get(self, operand: str, bits: int) -> Value:
        if re.fullmatch(r"\$-?\d+", operand):
            return low(number(int(operand[1:])), bits)
        if operand.startswith("%"):
            return low(self.register(self.whole(operand, bits)), bits)
        return self.load(self.address(operand), bits // 8)

    def put(self, operand: str, value: Value, bits: int) -> None:
        """A write of 32 bits clears the rest of its register, and a narrower one keeps it."""
        if not operand.startswith("%"):
            self.store(self.address(operand), value, bits // 8)
        else:
            name = self.whole(operand, bits)
            self.registers[name] = value if bits >= 32 else \
                self.insert(self.register(name), value, 0, bits)

    def divide(self, divisor: Value) -> None:
        """The remainder is not needed, so it is any number."""
        high = self.get("%edx", 32)
        self.duties.append(("the division does not trap", f"(bvult {high} {divisor})"))
        whole = self.insert(self.get("%eax", 32), high, 32, 32)
        self.put("%eax", low(self.quotient(whole, divisor), 32), 32)
        self.put("%edx", low(self.any(), 32), 32)
        self.flags = {}

    def arithmetic(self, name: str, a: Value, b: Value, bits: int) -> Value:
        if name == "sub":
            self.compare(a, b)
            return self.apply("bvsub", a, b, bits)
        if name == "adc":
            b = self.add(b, self.choose(self.flag("below"), number(1), number(0)), bits)
        self.flags = {}
        if name in ("add", "adc"):
            return self.add(a, b, bits)
        if name == "imul":
            return low(self.product(a, b), bits)
        if b.known not in range(1, bits):
            raise Unknown("a shift by a variable, or by too much")
        return self.apply("bvshl" if name == "shl" else "bvlshr", a, b, bits)

    def execute(self, mnemonic: str, operands: list[str]) -> None:
        name, bits = mnemonic[:-1], SUFFIXES.get(mnemonic[-1], 0)
        match name if bits else "", bits, operands:
            case "push", 64, [source]:
                self.stack.append(self.get(source, bits))
            case "pop", 64, [target] if self.stack:
                self.put(target, self.stack.pop(), bits)
            case "lea", 64, [source, target]:
                self.put(target, self.address(source), bits)
            case "mov" | "movzb" | "movzw", _, [source, target]:
                self.put(target, self.get(source, SUFFIXES.get(name[4:], bits)), bits)
            case "cmp", _, [source, target]:
                self.compare(self.get(target, bits), self.get(source, bits))
            case "div", 32, [source]:
                self.divide(self.get(source, bits))
            case "sub" | "add" | "adc" | "imul" | "shl" | "shr", _, [source, target]:
                self.put(target, self.arithmetic(name, self.get(target, bits),
                                                 self.get(source, bits), bits), bits)
            # It reads its source, and writes its target, even if the condition fails.
            case _, _, [source, target] if bits and name[:4] == "cmov" and name[4:] in CONDITIONS:
                flag, form = CONDITIONS[name[4:]]
                self.put(target, self.choose(form.format(self.flag(flag)), self.get(source, bits),
                                             self.get(target, bits)), bits)
            case _:
                raise Unknown("this instruction")

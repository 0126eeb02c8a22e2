"""Runs straight code on symbols, as bit-vectors of SMT-LIB.

All values have one width, which is so large that a contract's integers never wrap round in it.
"""

from dataclasses import dataclass

WORD, WIDTH = 64, 136
SORT = f"(_ BitVec {WIDTH})"
GIVEN, RESULT = "given", "result"  # The two arrays through which a step is called.


class Unknown(Exception):
    """The checker has no meaning for something, so nothing is proved."""


@dataclass(frozen=True)
class Value:
    term: str
    bits: int  # Its magnitude is below 2 ** bits.
    base: str = ""  # If it is the address of a table or of an array: then term is its offset.
    known: int | None = None

    def __str__(self) -> str:
        if self.base:
            raise Unknown(f"the address of {self.base} is used as a number")
        return self.term


def number(value: int, base: str = "") -> Value:
    if value.bit_length() >= WIDTH:
        raise Unknown(f"a number as large as {value}")
    return Value(f"(_ bv{value % 2**WIDTH} {WIDTH})", value.bit_length(), base, value)


def low(value: Value, bits: int) -> Value:
    if value.base and bits == WORD:
        return value
    if value.known is not None and not value.base:
        return number(value.known % 2**bits)
    return Value(f"(bvand {value} {number(2**bits - 1)})", bits)


def lookup(offset: Value, entries: list[int], size: int) -> str:
    """The entry at that offset, given that there is one. Each has that size, a power of two."""
    if len(entries) == 1:
        return str(number(entries[0]))
    bit = (len(entries) - 1).bit_length() - 1
    at = bit + size.bit_length() - 1
    first, second = (lookup(offset, part, size) for part in (entries[:2**bit], entries[2**bit:]))
    return f"(ite (= ((_ extract {at} {at}) {offset}) #b0) {first} {second})"


class Machine:
    def __init__(self, tables: dict[str, bytes]) -> None:
        self.tables = tables
        self.script = ["(set-logic QF_UFBV)", f"(declare-fun byte ({SORT}) (_ BitVec 8))",
                       *(f"(declare-fun {name} ({SORT} {SORT}) {SORT})"
                         for name in ("product", "quotient"))]
        self.registers: dict[str, Value] = {}
        self.flags: dict[str, str] = {}  # Only those that the last instruction to set any defines.
        self.arrays: dict[tuple[str, int | None], Value] = {}
        self.stores: list[tuple[Value, Value]] = []  # The address and the value of each byte.
        self.accesses: list[tuple[str, Value, int]] = []  # A verb, an address and a size.
        self.duties: list[tuple[str, str]] = []  # What must hold for no instruction to go wrong.

    def assume(self, fact: str) -> None:
        self.script.append(f"(assert {fact})")

    def named(self, term: str, bits: int) -> Value:
        if bits >= WIDTH:
            raise Unknown(f"a number of {bits} bits")
        name = f"v{len(self.script)}"
        self.script.append(f"(declare-const {name} {SORT})(assert (= {name} {term}))")
        return Value(name, bits)

    def any(self) -> Value:
        name = f"v{len(self.script)}"
        self.script.append(f"(declare-const {name} (_ BitVec {WORD}))")
        return self.named(f"((_ zero_extend {WIDTH - WORD}) {name})", WORD)

    def register(self, name: str) -> Value:
        if name not in self.registers:
            self.registers[name] = self.any()
        return self.registers[name]

    def flag(self, name: str) -> str:
        if name not in self.flags:
            raise Unknown(f"the flag `{name}` has no known value here")
        return self.flags[name]

    def compare(self, a: Value, b: Value) -> None:
        self.flags = {"below": f"(bvult {a} {b})", "equal": f"(= {a} {b})"}

    def apply(self, operator: str, a: Value, b: Value, bits: int) -> Value:
        """An operator of SMT-LIB, and then the lowest bits."""
        return self.named(str(low(Value(f"({operator} {a} {b})", bits), bits)), bits)

    def add(self, a: Value, b: Value, bits: int) -> Value:
        base = a.base or b.base
        if base and (bits < WORD or a.base and b.base):
            raise Unknown("a sum of two addresses, or of a part of one")
        if a.known is not None and b.known is not None:
            return number((a.known + b.known) % 2**bits, base)
        total = self.apply("bvadd", Value(a.term, a.bits), Value(b.term, b.bits), bits)
        return Value(total.term, bits, base)

    def choose(self, test: str, yes: Value, no: Value) -> Value:
        return self.named(f"(ite {test} {yes} {no})", max(yes.bits, no.bits))

    def insert(self, whole: Value, part: Value, start: int, count: int) -> Value:
        """With that many bits of the whole replaced by the lowest of the part."""
        kept = self.apply("bvand", whole, number(~((2**count - 1) << start)), WORD)
        return self.apply("bvor", kept, self.apply("bvshl", low(part, count), number(start), WORD),
                          WORD)

    # A prover cannot compare two circuits that multiply, or that divide. So each is a function of
    # which it knows only how large the result is.
    def product(self, a: Value, b: Value) -> Value:
        if a.known is not None or b.known is not None:
            return self.named(f"(bvmul {a} {b})", a.bits + b.bits)
        result = self.named(f"(product {a} {b})", a.bits + b.bits)
        self.assume(f"(= {result} (product {b} {a}))")
        for count in range(min(32, b.bits) + 1):
            self.assume(f"(=> (and (bvsge {a} {number(0)}) (bvult {b} {number(2**count)})) "
                        f"(bvule {result} (bvshl {a} {number(count)})))")
        return result

    def quotient(self, a: Value, b: Value) -> Value:
        """It rounds towards zero. Nothing is known of a division by zero."""
        if b.known is not None and b.known > 0:
            return self.named(f"(bvsdiv {a} {b})", a.bits)
        result = self.named(f"(quotient {a} {b})", a.bits)
        self.assume(f"(=> (and (bvsge {a} {number(0)}) (bvslt (bvlshr {a} {number(32)}) {b})) "
                    f"(bvult {result} {number(2**32)}))")
        return result

    def memory(self, address: Value, size: int, is_old: bool = False) -> Value:
        """Both machines put the lowest byte first."""
        value = f"(_ bv0 {WIDTH - 8 * size})"
        for at in reversed(range(size)):
            place = f"(bvadd {address} {number(at)})"
            byte = f"(byte {place})"
            for stored, part in [] if is_old else self.stores:
                byte = f"(ite (= {place} {stored}) ((_ extract 7 0) {part}) {byte})"
            value = f"(concat {value} {byte})"
        return self.named(value, 8 * size)

    def load(self, address: Value, size: int) -> Value:
        if address.base == GIVEN and (GIVEN, address.known) in self.arrays:
            return low(self.arrays[GIVEN, address.known], 8 * size)
        if address.base in self.tables:
            table, offset = self.tables[address.base], Value(address.term, WORD)
            self.duties.append((f"it reads within {address.base}",
                                f"(and (= {low(offset, size.bit_length() - 1)} {number(0)}) "
                                f"(bvsle {offset} {number(len(table) - size)}))"))
            entries = [int.from_bytes(table[at:at + size], "little")
                       for at in range(0, len(table), size)]
            return self.named(lookup(offset, entries, size), 8 * size)
        self.accesses.append(("reads", address, size))
        return self.memory(address, size)

    def store(self, address: Value, value: Value, size: int) -> None:
        if address.base == RESULT and size == 8 and address.known in range(0, 1024, 8):
            self.arrays[RESULT, address.known] = value
        else:
            self.accesses.append(("writes", address, size))
            self.stores += [(self.add(address, number(at), WORD),
                             self.apply("bvlshr", value, number(8 * at), 8)) for at in range(size)]

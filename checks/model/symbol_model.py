"""One LZMA symbol: the range decoder, the probabilities that it uses, and what it changes."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from window import Window

RANGE_TOP = 1 << 24
PROB_ONE = 1 << 11
END_MARKER = 0xFFFFFFFF

# A probability is named by its table and its index there. One that is not in a mapping is 1/2.
Slot = tuple[str, int]
Probabilities = Mapping[Slot, int]


class Properties(NamedTuple):
    lc: int
    lp: int
    pb: int


def properties_of(byte: int) -> Properties | None:
    return Properties(byte % 9, byte // 9 % 5, byte // 45) if byte < 9 * 5 * 5 else None


def adapted(prob: int, bit: int) -> int:
    return prob - prob // 32 if bit else prob + (PROB_ONE - prob) // 32


class OutOfInput(Exception):
    pass


class RangeDecoder:
    """Scratch for one symbol. It normalises before each bit, so it reads no byte early."""

    def __init__(self, width: int, code: int, probs: Probabilities, data: bytes) -> None:
        self.range = width
        self.code = code
        self.probs = probs
        self.data = data
        self.used = 0
        self.changes: dict[Slot, int] = {}

    def normalise(self) -> None:
        if self.range < RANGE_TOP:
            if self.used == len(self.data):
                raise OutOfInput
            self.range *= 256
            self.code = (self.code * 256 + self.data[self.used]) % 2**32
            self.used += 1

    def bit(self, table: str, index: int) -> int:
        self.normalise()
        slot = (table, index)
        assert slot not in self.changes, "the decoder's dry run needs each to be used only once"
        prob = self.probs.get(slot, PROB_ONE // 2)
        bound = self.range // PROB_ONE * prob
        bit = int(self.code >= bound)
        if bit:
            self.range -= bound
            self.code -= bound
        else:
            self.range = bound
        self.changes[slot] = adapted(prob, bit)
        return bit

    def direct(self, count: int) -> int:
        value = 0
        for _ in range(count):
            self.normalise()
            self.range //= 2
            bit = int((self.code - self.range) % 2**32 < 2**31)  # The sign, in 32 bits.
            self.code -= bit * self.range
            value = 2 * value + bit
        return value

    def tree(self, table: str, base: int, count: int) -> int:
        node = 1
        for _ in range(count):
            node = 2 * node + self.bit(table, base + node)
        return node - (1 << count)

    def reversed_tree(self, table: str, base: int, count: int) -> int:
        return int(f"{self.tree(table, base, count):0{count}b}"[::-1], 2)


@dataclass(frozen=True)
class Symbol:
    """A literal, or else a match of that length at distance reps[0] + 1."""

    state: int
    reps: tuple[int, ...]
    literal: int | None = None
    length: int = 0


def literal(rc: RangeDecoder, properties: Properties, window: Window, predicted: int | None) -> int:
    lc, lp, _ = properties
    base = 0x300 * ((window.position % (1 << lp) << lc) + (window.last() >> 8 - lc))
    node = 1
    for place in reversed(range(8)):
        if predicted is None:
            bit = rc.bit("literal", base + node)
        else:
            expected = predicted >> place & 1
            bit = rc.bit("literal", base + 0x100 * (1 + expected) + node)
            predicted = predicted if bit == expected else None
        node = 2 * node + bit
    return node - 0x100


def length(rc: RangeDecoder, coder: str, pos_state: int) -> int:
    """A coder holds two choices, 16 low trees, 16 middle trees and a high tree."""
    if not rc.bit(coder, 0):
        return 2 + rc.tree(coder, 2 + 8 * pos_state, 3)
    if not rc.bit(coder, 1):
        return 10 + rc.tree(coder, 2 + 8 * (16 + pos_state), 3)
    return 18 + rc.tree(coder, 2 + 8 * 32, 8)


def distance(rc: RangeDecoder, match_length: int) -> int:
    slot = rc.tree("slot", 64 * min(match_length - 2, 3), 6)
    if slot < 4:
        return slot
    count = slot // 2 - 1
    least = 2 + slot % 2 << count
    if slot < 14:
        return least + rc.reversed_tree("special", least - slot, count)
    return least + 16 * rc.direct(count - 4) + rc.reversed_tree("align", 0, 4)


def decode(rc: RangeDecoder, properties: Properties, window: Window, state: int,
           reps: tuple[int, ...]) -> Symbol:
    pos_state = window.position % (1 << properties.pb)
    after_literal = state < 7
    if not rc.bit("is_match", 16 * state + pos_state):
        byte = literal(rc, properties, window, None if after_literal else window.get(reps[0] + 1))
        return Symbol(0 if state < 4 else state - 3 if state < 10 else state - 6, reps, byte)
    if not rc.bit("is_rep", state):
        count = length(rc, "match_length", pos_state)
        return Symbol(7 if after_literal else 10, (distance(rc, count), *reps[:3]), length=count)
    if not rc.bit("is_rep0", state):
        if not rc.bit("is_rep0_long", 16 * state + pos_state):
            return Symbol(9 if after_literal else 11, reps, length=1)
        which = 0
    else:
        which = 2 + rc.bit("is_rep2", state) if rc.bit("is_rep1", state) else 1
    return Symbol(8 if after_literal else 11, (reps[which], *reps[:which], *reps[which + 1:]),
                  length=length(rc, "rep_length", pos_state))

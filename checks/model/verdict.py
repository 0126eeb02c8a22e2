"""How a call can end. The numbers are the public ones of vlz/status.h."""

from enum import IntEnum


class Verdict(IntEnum):
    OK = 0
    END = 1
    RANGE_PREFIX = 51
    RANGE_END = 52
    DISTANCE = 53
    MATCH_OVERRUN = 54
    DATA_OVERRUN = 55
    EARLY_END_MARKER = 56
    STRAY_END_MARKER = 57
    CHUNK_CONTROL = 70
    CHUNK_NO_RESET = 71
    CHUNK_NO_PROPERTIES = 72
    CHUNK_PROPERTIES = 73
    CHUNK_TOO_SHORT = 74
    CHUNK_TOO_LONG = 75

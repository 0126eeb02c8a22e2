/* The constants of a CRC by carry-less multiplication. Multiplying a 16-byte lane by a power of x,
 * modulo the polynomial, moves it forward in the message and leaves the CRC alone. So a run is
 * folded onto its last whole lane, and the tables finish from there. */
#ifndef VLZ_DIGEST_FOLD_KEYS_H
#define VLZ_DIGEST_FOLD_KEYS_H

#include <stddef.h>
#include <stdint.h>

#define LANE ((size_t)16)
/* Four independent sums hide the multiplier's latency. */
#define NARROW_STEP (4 * LANE)
#define WIDE_STEP (8 * LANE)

/* To move a lane by n bits: x^(n + 63) and x^(n - 1) modulo the polynomial, reversed in 64 bits,
 * for its two halves. A product of reversed numbers brings the missing factor of x. */
struct fold_keys {
    uint64_t by_lane[2];
    uint64_t by_narrow_step[2];
    uint64_t by_wide_step[2];
};

static const struct fold_keys crc32_keys = {
    {0x65673B4600000000, 0x9BA54C6F00000000},
    {0x653D982200000000, 0xCAD38E8F00000000},
    {0x7D657A1000000000, 0x7406FA9500000000},
};

static const struct fold_keys crc64_keys = {
    {0xE05DD497CA393AE4, 0xDABE95AFC7875F40},
    {0x6AE3EFBB9DD441F3, 0x081F6054A7842DF4},
    {0x8757D71D4FCC1000, 0xD7D86B2AF73DE740},
};

#endif

/* The CRCs' tables. Each is defined beside its readers, where the prover sees its values. */
#ifndef VLZ_DIGEST_SLICES_H
#define VLZ_DIGEST_SLICES_H

#include <stdint.h>

#ifdef __FRAMAC__
#include "digest/model/crc.h"
#endif

#define CRC_SLICES 8

/* [n][byte] is the CRC register, from 0, after that byte and n zero bytes. */
extern const uint32_t vlz_crc32_slices[CRC_SLICES][256];
extern const uint64_t vlz_crc64_slices[CRC_SLICES][256];

/* A CRC is linear, so the compiler derives a table's 256 entries from those of the eight bytes that
 * have one bit set, lowest bit first. There is nothing to generate, or to set up at run time. */
#define SPAN2(sum, a) (sum), (sum) ^ (a)
#define SPAN4(sum, a, b) SPAN2(sum, a), SPAN2((sum) ^ (b), a)
#define SPAN8(sum, a, b, c) SPAN4(sum, a, b), SPAN4((sum) ^ (c), a, b)
#define SPAN16(sum, a, b, c, d) SPAN8(sum, a, b, c), SPAN8((sum) ^ (d), a, b, c)
#define SPAN32(sum, a, b, c, d, e) SPAN16(sum, a, b, c, d), SPAN16((sum) ^ (e), a, b, c, d)
#define SPAN64(sum, a, b, c, d, e, f) SPAN32(sum, a, b, c, d, e), SPAN32((sum) ^ (f), a, b, c, d, e)
#define SPAN128(sum, a, b, c, d, e, f, g)                                                          \
    SPAN64(sum, a, b, c, d, e, f), SPAN64((sum) ^ (g), a, b, c, d, e, f)
#define TABLE(a, b, c, d, e, f, g, h)                                                              \
    {                                                                                              \
        SPAN128(0U, a, b, c, d, e, f, g), SPAN128(h, a, b, c, d, e, f, g)                          \
    }

#endif

/* Tells a member with a damaged header from other data after the last .lz member. xz and lzip accept
 * any such data, so it counts as a member only if
 *
 * - it starts with a header that has two or three of the magic bytes, which lzip refuses too; or
 * - it holds a believable trailer that points back to a header, or to its own start.
 *
 * A header here includes the zero that starts all LZMA data. */
#ifndef VLZ_FORMAT_LZIP_TRAILING_H
#define VLZ_FORMAT_LZIP_TRAILING_H

#include "core/input.h"
#include "format/lzip.h"

/* What has been read of the trailing data. It starts as all zeros. */
struct lzip_trailing {
    uint64_t size;
    uint64_t zeros;              /* How many of those bytes were zero. */
    struct lzip_trailer trailer; /* The last 16 bytes, read as the sizes of a trailer. */
    uint64_t start;              /* Of the last header among them, or 0. */
    bool shows_member;
};

/* Reads bytes[at .. end - 1], up to the first that shows a member. Returns how many it read. */
/*@ requires exists: \valid(t);
    requires readable: at <= end <= INPUT_SIZE_MAX && \valid_read(bytes + (0 .. end - 1));
    terminates \true;
    assigns *t;
    ensures progress: \result <= end - at && (at < end ==> \result > 0);
*/
size_t vlz_lzip_trailing_read(struct lzip_trailing *t, const uint8_t *bytes, size_t at, size_t end);

#endif

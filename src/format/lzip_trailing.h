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
#include "format/lzip_member.h"

/* What has been read of the trailing data. */
struct lzip_trailing {
    uint64_t size;
    uint64_t zeros;              /* How many of those bytes were zero. */
    struct lzip_trailer trailer; /* The last 16 bytes, read as the sizes of a trailer. */
    uint64_t start;              /* Of the last header among them, or 0. */
    bool shows_member;
};

#ifdef __FRAMAC__
#include "format/model/lzip_trailing.h"
#endif

/*@ requires exists: \valid(t);
    terminates \true;
    assigns *t;
    ensures model: t->size == 0 && t->zeros == 0 &&
      t->trailer.data_size == 0 && t->trailer.member_size == 0 &&
      t->start == 0 && t->shows_member == 0;
*/
void vlz_lzip_trailing_start(struct lzip_trailing *t);

/* Reads bytes[at .. end - 1], up to the first that shows a member. Returns how many it read. */
/*@ requires exists: \valid(t);
    requires readable: at <= end <= INPUT_SIZE_MAX && \valid_read(bytes + (0 .. end - 1));
    terminates \true;
    assigns *t;
    ensures progress: \result <= end - at && (\result < end - at ==> t->shows_member != 0);
    ensures stopped: \old(t->shows_member) != 0 ==> \result == 0 && t->shows_member != 0;
    ensures model: InputBytes: trailing_read{Pre, Post}(t, bytes, at, end, \result);
*/
size_t vlz_lzip_trailing_read(struct lzip_trailing *restrict t, const uint8_t *bytes, size_t at,
                              size_t end);

#endif

#include "format/lzip_trailing.h"

#include "format/locate.h"

/* A header, and the zero after it. */
#define START_SIZE (LZIP_HEADER_SIZE + 1)

/* Moves a little-endian number on by one byte of the input. */
/*@ terminates \true;
    assigns \nothing;
*/
static uint64_t shift_in(uint64_t eight, uint8_t byte)
{
    return eight / 256 + byte * (UINT64_C(1) << 56);
}

/* How many magic bytes are right in the header that the last eight bytes end with, before a zero.
 * None are, if its other fields are not. */
/*@ terminates \true;
    assigns \nothing;
*/
static int magic_bytes_right(uint64_t last_eight)
{
    if ((uint8_t)(last_eight >> 40) > LZIP_VERSION_MAX ||
        vlz_lzip_dictionary_size((uint8_t)(last_eight >> 48)) == 0)
        return 0;
    return ((uint8_t)(last_eight >> 8) == vlz_lzip_magic(0)) +
           ((uint8_t)(last_eight >> 16) == vlz_lzip_magic(1)) +
           ((uint8_t)(last_eight >> 24) == vlz_lzip_magic(2)) +
           ((uint8_t)(last_eight >> 32) == vlz_lzip_magic(3));
}

/* An empty member is left out: nothing is lost with it, and zeros before a length look like one. */
/*@ terminates \true;
    assigns \nothing;
*/
static bool ends_member(struct lzip_trailer trailer, uint64_t member_size)
{
    return trailer.member_size == member_size && trailer.data_size != 0 && member_size <= VLI_MAX &&
           vlz_locate_member(member_size, trailer) != VLZ_UNKNOWN;
}

/*@ terminates \true;
    assigns \nothing;
*/
static struct lzip_trailing read_byte(struct lzip_trailing t, uint8_t byte)
{
    t.trailer.data_size = shift_in(t.trailer.data_size, (uint8_t)t.trailer.member_size);
    t.trailer.member_size = shift_in(t.trailer.member_size, byte);
    t.size++;
    t.zeros += byte == 0 ? 1 : 0;

    const int right = byte == 0 ? magic_bytes_right(t.trailer.member_size) : 0;
    t.shows_member = (t.size == START_SIZE && right >= LZIP_MAGIC_SIZE / 2) ||
                     ends_member(t.trailer, t.size - t.start);
    if (right == LZIP_MAGIC_SIZE)
        t.start = t.size - START_SIZE;
    return t;
}

size_t vlz_lzip_trailing_read(struct lzip_trailing *t, const uint8_t *bytes, size_t at, size_t end)
{
    struct lzip_trailing so_far = *t;
    size_t next = at;
    /*@ loop invariant at <= next <= end;
        loop assigns next, so_far;
        loop variant end - next;
    */
    while (next < end && (next == at || !so_far.shows_member))
        so_far = read_byte(so_far, bytes[next++]);
    *t = so_far;
    return next - at;
}

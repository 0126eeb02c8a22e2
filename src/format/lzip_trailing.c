#include "format/lzip_trailing.h"

#include "format/locate.h"

/* A header, and the zero after it. */
#define START_SIZE (LZIP_HEADER_SIZE + 1)

/* A byte of a little-endian number. */
#define BYTE_OF(number, i) ((uint8_t)((number) / (UINT64_C(1) << 8 * (i)) % 256))

void vlz_lzip_trailing_start(struct lzip_trailing *t)
{
    t->size = 0;
    t->zeros = 0;
    t->trailer.data_size = 0;
    t->trailer.member_size = 0;
    t->start = 0;
    t->shows_member = false;
}

/* How many magic bytes are right in the header that the last eight bytes end with, before a zero.
 * None are, if its other fields are not. */
/*@ terminates \true;
    assigns \nothing;
    ensures model: TrailingHeaders: trailing_split: \forall integer from, at;
      last_eight == TrailingLe64(from, at) ==> \result == MagicBytesRight(from, at + 1);
*/
static int magic_bytes_right(uint64_t last_eight)
{
    if (BYTE_OF(last_eight, 7) != 0 || BYTE_OF(last_eight, 5) > LZIP_VERSION_MAX ||
        vlz_lzip_dictionary_size(BYTE_OF(last_eight, 6)) == 0)
        return 0;
    return (BYTE_OF(last_eight, 1) == 'L') + (BYTE_OF(last_eight, 2) == 'Z') +
           (BYTE_OF(last_eight, 3) == 'I') + (BYTE_OF(last_eight, 4) == 'P');
}

/* An empty member is left out: nothing is lost with it, and zeros before a length look like one. */
/*@ terminates \true;
    assigns \nothing;
    ensures model: \result != 0 <==>
      trailer.member_size == member_size <= VliMax && AreBelievable(trailer.data_size, member_size);
*/
static bool ends_member(struct lzip_trailer trailer, uint64_t member_size)
{
    return trailer.member_size == member_size && trailer.data_size != 0 && member_size <= VLI_MAX &&
           vlz_locate_member(member_size, trailer) != VLZ_UNKNOWN;
}

/* Moves the last 16 bytes on by one. */
/*@ requires exists: \valid(t);
    terminates \true;
    assigns *t;
    ensures model: TrailingStates: TrailingMembers: TrailingSteps: header_is_trailing:
      trailing_byte_read{Pre, Post}(t, byte);
*/
static ALWAYS_INLINE void read_byte(struct lzip_trailing *t, uint8_t byte)
{
    const uint64_t eight = t->trailer.member_size;
    const struct lzip_trailer last = {t->trailer.data_size / 256 +
                                          eight % 256 * (UINT64_C(1) << 56),
                                      eight / 256 + byte * (UINT64_C(1) << 56)};
    const uint64_t size = t->size + 1;
    /*@ assert model: TrailingStates: trailing_shifted: trailing_starts: trailing_byte:
          trailing_moves_to(t, byte, last); */
    const int right = magic_bytes_right(last.member_size);
    t->shows_member =
        (size == START_SIZE && right >= LZIP_MAGIC_SIZE / 2) || ends_member(last, size - t->start);
    t->start = right == LZIP_MAGIC_SIZE ? size - START_SIZE : t->start;
    t->size = size;
    t->zeros += byte == 0 ? 1 : 0;
    t->trailer.data_size = last.data_size;
    t->trailer.member_size = last.member_size;
}

size_t vlz_lzip_trailing_read(struct lzip_trailing *restrict t, const uint8_t *bytes, size_t at,
                              size_t end)
{
    size_t next = at;
    /*@ loop invariant at <= next <= end &&
          (\at(t->shows_member, Pre) != 0 ==> next == at && t->shows_member != 0);
        loop invariant model: trailing_read{Pre, Here}(t, bytes, at, end, next - at);
        loop assigns next, *t;
        loop variant end - next;
    */
    while (next < end && !t->shows_member)
        read_byte(t, bytes[next++]);
    return next - at;
}

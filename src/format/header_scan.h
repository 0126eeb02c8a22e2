/* Finds headers and footers in bytes of which nothing else is known. A place costs constant time:
 * at most the CRC of one block header. */
#ifndef VLZ_FORMAT_HEADER_SCAN_H
#define VLZ_FORMAT_HEADER_SCAN_H

#include "format/xz_block.h"
#include "format/xz_stream.h"

/* No header or footer is longer. */
#define SCAN_SIZE_MAX XZ_BLOCK_HEADER_MAX

enum scan_match {
    SCAN_NONE = 0,
    SCAN_XZ_HEADER = 1,
    SCAN_XZ_BLOCK = 2,
    SCAN_XZ_FOOTER = 4,
    SCAN_LZIP_HEADER = 8,
};

#define SCAN_XZ_ANY (SCAN_XZ_HEADER | SCAN_XZ_BLOCK | SCAN_XZ_FOOTER)

/*@ predicate span_ok(uint8_t *bytes, integer at, integer end) =
      at <= end <= INPUT_SIZE_MAX && \valid_read(bytes + (0 .. end - 1));
*/

/* Which of the wanted kinds starts at bytes[at], and ends by bytes[end - 1]. */
/*@ requires readable: span_ok(bytes, at, end);
    terminates \true;
    assigns \nothing;
    ensures within: \result != SCAN_NONE ==> at < end;
*/
enum scan_match vlz_scan_at(const uint8_t *bytes, size_t at, size_t end, uint32_t wanted);

/* The first place before stop where one starts, or stop. */
/*@ requires readable: span_ok(bytes, stop, end);
    terminates \true;
    assigns \nothing;
    ensures in_range: \result <= stop;
*/
size_t vlz_scan_first(const uint8_t *bytes, size_t stop, size_t end, uint32_t wanted);

/* The last place before stop where one starts, or stop. */
/*@ requires readable: span_ok(bytes, stop, end);
    terminates \true;
    assigns \nothing;
    ensures in_range: \result <= stop;
*/
size_t vlz_scan_last(const uint8_t *bytes, size_t stop, size_t end, uint32_t wanted);

/* These three parse the header that should start at bytes[0], though the bytes may end within it. */
/*@ requires readable: span_ok(bytes, 0, end);
    terminates \true;
    assigns \nothing;
    ensures four_bits: \result.check <= CHECK_ID_MAX;
*/
struct xz_flags vlz_scan_stream_header(const uint8_t *bytes, size_t end);

/*@ requires readable: span_ok(bytes, 0, end);
    requires four_bits: check <= CHECK_ID_MAX;
    terminates \true;
    assigns \nothing;
*/
struct header vlz_scan_block_header(const uint8_t *bytes, size_t end, uint32_t check);

/*@ requires readable: span_ok(bytes, 0, end);
    terminates \true;
    assigns \nothing;
*/
vlz_status vlz_scan_member_header(const uint8_t *bytes, size_t end);

/* The number of records, if an index could start with these bytes; otherwise VLZ_UNKNOWN. */
/*@ requires readable: span_ok(bytes, 0, end);
    terminates \true;
    assigns \nothing;
    ensures indicated: \result != VLZ_UNKNOWN ==> end >= 2 && bytes[0] == 0;
*/
uint64_t vlz_scan_index_count(const uint8_t *bytes, size_t end);

#endif

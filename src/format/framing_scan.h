/* Follows framing from a header on, without decoding. A file's own framing goes on to the file's
 * end. That of a file which is stored inside a block breaks off where the block's data goes on. */
#ifndef VLZ_FORMAT_FRAMING_SCAN_H
#define VLZ_FORMAT_FRAMING_SCAN_H

#include "format/header_scan.h"

/* How far headers, chunks, indexes, footers and trailers follow one another. */
struct framing_run {
    size_t sound;  /* The last place where the bytes were as they must be. */
    size_t end;    /* Where they are not, or the end of the bytes. */
    bool is_whole; /* The bytes end with a block, an index, a stream or a member. */
};

/* bytes[0] starts any part of an .xz stream that has that check. */
/*@ requires readable: span_ok(bytes, 0, size);
    requires four_bits: check <= CHECK_ID_MAX;
    terminates \true;
    assigns \nothing;
    ensures within: \result.sound <= size && \result.end <= size;
*/
struct framing_run vlz_scan_xz_run(const uint8_t *bytes, size_t size, uint32_t check);

/* bytes[0] starts an .lz member. */
/*@ requires readable: span_ok(bytes, 0, size);
    terminates \true;
    assigns \nothing;
    ensures within: \result.sound <= size && \result.end <= size;
*/
struct framing_run vlz_scan_lzip_run(const uint8_t *bytes, size_t size);

/* bytes[0] starts an index. None of it is sound if any is wrong, and is_whole says that it ended. */
/*@ requires readable: span_ok(bytes, 0, size);
    terminates \true;
    assigns \nothing;
    ensures within: \result.sound <= size && \result.end <= size;
*/
struct framing_run vlz_scan_index_run(const uint8_t *bytes, size_t size);

/* The size of the data, if this trailer ends a member of that size; otherwise VLZ_UNKNOWN. */
/*@ requires readable: span_ok(bytes, 0, size);
    terminates \true;
    assigns \nothing;
*/
uint64_t vlz_scan_data_size(const uint8_t *bytes, size_t size, uint64_t member_size);

#endif

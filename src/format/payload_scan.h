/* Finds where a payload ends, without decoding it. What it reports is only what the bytes claim. */
#ifndef VLZ_FORMAT_PAYLOAD_SCAN_H
#define VLZ_FORMAT_PAYLOAD_SCAN_H

#include "core/input.h"
#include "format/lzip_member.h"

/* That many bytes tell the sizes of any LZMA2 chunk. */
#define CHUNK_SIZES_END 5U

enum chunk_kind {
    CHUNK_KIND_DATA,
    CHUNK_KIND_END, /* The one byte that ends the payload. */
    CHUNK_KIND_INVALID,
    CHUNK_KIND_SHORT, /* More bytes are needed to tell. */
};

struct chunk_sizes {
    enum chunk_kind kind;
    uint32_t size; /* With the header. */
    uint32_t decoded_size;
};

/* Reads the header of the LZMA2 chunk that starts at bytes[0]. */
/*@ requires readable: \valid_read(bytes + (0 .. size - 1));
    terminates \true;
    assigns \nothing;
    ensures advances: \result.kind == CHUNK_KIND_DATA || \result.kind == CHUNK_KIND_END ==>
      \result.size > 0;
*/
struct chunk_sizes vlz_scan_chunk(const uint8_t *bytes, size_t size);

/* The search for a trailer judges a place by that many bytes from it on. */
#define TRAILER_SCAN_SIZE 20U

struct trailer_match {
    bool found;
    size_t at; /* Where the trailer starts; or else the first place that has not been judged. */
    uint64_t data_size;
};

/* Finds the first trailer that could end an .lz member which starts `before` bytes before bytes[0].
 * From version 1 that is one whose member size points back there. Version 0 has no such size, and
 * the next member's magic bytes stand in for it. */
/*@ requires readable: size <= INPUT_SIZE_MAX && \valid_read(bytes + (0 .. size - 1));
    terminates \true;
    assigns \nothing;
    ensures placed: \result.at <= size &&
      (\result.found != 0 <==> \result.at + TRAILER_SCAN_SIZE <= size);
*/
struct trailer_match vlz_scan_trailer(const uint8_t *bytes, size_t size, uint64_t before,
                                      uint32_t version);

/* The same for version 1, and a member that starts there or anywhere later. */
/*@ requires readable: size <= INPUT_SIZE_MAX && \valid_read(bytes + (0 .. size - 1));
    terminates \true;
    assigns \nothing;
    ensures placed: \result.at <= size &&
      (\result.found != 0 <==> \result.at + TRAILER_SCAN_SIZE <= size);
*/
struct trailer_match vlz_scan_any_trailer(const uint8_t *bytes, size_t size, uint64_t before);

#endif

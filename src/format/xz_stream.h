/* The header and the footer of an .xz stream (section 2.1). */
#ifndef VLZ_FORMAT_XZ_STREAM_H
#define VLZ_FORMAT_XZ_STREAM_H

#include "block/fault.h"
#include "digest/digest.h"

#ifdef __FRAMAC__
#include "format/model/fields.h"
#endif

#define XZ_MAGIC_SIZE 6
#define XZ_HEADER_SIZE 12
#define XZ_FOOTER_SIZE 12
#define XZ_FOOTER_BACKWARD_SIZE_AT 4
#define XZ_FOOTER_FLAGS_AT 8

struct xz_flags {
    struct fault fault;
    uint32_t check;
    uint64_t index_size; /* The footer's backward size, in bytes. */
};

/*@ requires in_magic: at < XZ_MAGIC_SIZE;
    terminates \true;
    assigns \nothing;
    ensures model: \result == XzMagic(at);
*/
uint8_t vlz_xz_magic(size_t at);

/* Whether there are bytes, and they agree with the magic as far as both go. */
/*@ requires readable: \valid_read(bytes + (0 .. size - 1));
    terminates \true;
    assigns \nothing;
    ensures model: \result != 0 <==>
      size > 0 && \forall integer i; 0 <= i < size && i < XZ_MAGIC_SIZE ==> bytes[i] == XzMagic(i);
    ensures model: \result != 0 && size >= XZ_MAGIC_SIZE ==>
      bytes[0] == 0xFD && bytes[1] == '7' && bytes[2] == 'z' &&
      bytes[3] == 'X' && bytes[4] == 'Z' && bytes[5] == 0;
*/
bool vlz_xz_begins_magic(const uint8_t *bytes, size_t size);

/* Wrong magic bytes are VLZ_ERROR_FORMAT. */
/*@ requires readable: \valid_read(bytes + (0 .. XZ_HEADER_SIZE - 1));
    terminates \true;
    assigns \nothing;
    ensures four_bits: \result.check <= CHECK_ID_MAX;
    ensures model: InputBytes: StreamHeaders: ended: FileCrcs:
      \forall integer at; bytes_are(bytes, 0, XZ_HEADER_SIZE, at) ==>
      is_fault(\result.fault, at, StreamHeaderVerdict(at)) &&
      (\result.fault.status == VLZ_OK ==> \result.check == File(at + 7));
*/
struct xz_flags vlz_xz_header_parse(const uint8_t *bytes);

/*@ requires readable: \valid_read(bytes + (0 .. XZ_FOOTER_SIZE - 1));
    terminates \true;
    assigns \nothing;
    ensures four_bits: \result.check <= CHECK_ID_MAX;
    ensures model: InputBytes: StreamFooters: ended: FileCrcs:
      \forall integer at; bytes_are(bytes, 0, XZ_FOOTER_SIZE, at) ==>
      is_fault(\result.fault, at, StreamFooterVerdict(at)) && \result.index_size == (Le32(at + 4) + 1) * 4 &&
      (\result.fault.status == VLZ_OK ==> \result.check == File(at + 9));
*/
struct xz_flags vlz_xz_footer_parse(const uint8_t *bytes);

#endif

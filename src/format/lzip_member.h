/* The header and the trailer of an .lz member. */
#ifndef VLZ_FORMAT_LZIP_MEMBER_H
#define VLZ_FORMAT_LZIP_MEMBER_H

#include "block/payload.h"

#ifdef __FRAMAC__
#include "format/model/fields.h"
#endif

#define LZIP_MAGIC_SIZE 4
#define LZIP_VERSION_AT 4
#define LZIP_VERSION_MAX 1
#define LZIP_HEADER_SIZE 6

/* A CRC32 and the data's size; from version 1, the member's size too. */
#define LZIP_CRC_SIZE 4
#define LZIP_DATA_SIZE_AT 4
#define LZIP_MEMBER_SIZE_AT 12
#define LZIP_TRAILER_SIZE_V0 12
#define LZIP_TRAILER_SIZE 20
#define LZIP_TRAILER_SIZE_OF(version) ((version) == 0 ? LZIP_TRAILER_SIZE_V0 : LZIP_TRAILER_SIZE)

struct lzip_trailer {
    uint64_t data_size;
    uint64_t member_size; /* With the header and the trailer. VLZ_UNKNOWN in version 0. */
};

/*@ requires in_magic: at < LZIP_MAGIC_SIZE;
    terminates \true;
    assigns \nothing;
    ensures model: \result == LzipMagic(at);
*/
uint8_t vlz_lzip_magic(size_t at);

/*@ requires readable: \valid_read(bytes + (0 .. size - 1));
    terminates \true;
    assigns \nothing;
    ensures model: \result != 0 <==> size >= LZIP_MAGIC_SIZE &&
      bytes[0] == 'L' && bytes[1] == 'Z' && bytes[2] == 'I' && bytes[3] == 'P';
*/
bool vlz_lzip_has_magic(const uint8_t *bytes, size_t size);

/* The size that a header's last byte gives, or 0 if that is out of range. */
/*@ terminates \true;
    assigns \nothing;
    ensures model: LzipDictionaries: \result == LzipDictionary(code);
*/
uint32_t vlz_lzip_dictionary_size(uint8_t code);

/* The size of the trailer that goes with a header; 0 if that is not a sound one. */
/*@ requires readable: \valid_read(header + (0 .. LZIP_HEADER_SIZE - 1));
    terminates \true;
    assigns \nothing;
*/
size_t vlz_lzip_trailer_size(const uint8_t *header);

/* What is wrong with a header up to its version. Wrong magic bytes are VLZ_ERROR_FORMAT. */
/*@ requires readable: \valid_read(bytes + (0 .. LZIP_VERSION_AT));
    terminates \true;
    assigns \nothing;
    ensures model: InputBytes: ended: \forall integer at, size;
      bytes_are(bytes, 0, size, at) && size > LZIP_VERSION_AT ==>
      is_fault(\result, at, LzipVersionVerdict(at));
*/
struct fault vlz_lzip_version_fault(const uint8_t *bytes);

/*@ requires readable: \valid_read(bytes + (0 .. LZIP_HEADER_SIZE - 1));
    terminates \true;
    assigns \nothing;
    ensures usable: \result.fault.status == VLZ_OK ==> payload_ok(\result.payload);
    ensures model: \result.payload.check == VLZ_CHECK_CRC32;
    ensures model: InputBytes: ended: \forall integer at; bytes_are(bytes, 0, LZIP_HEADER_SIZE, at) ==>
      is_header(\result, at, LZIP_HEADER_SIZE, LzipHeaderVerdict(at), LzipBlock(at));
*/
struct header vlz_lzip_header_parse(const uint8_t *bytes);

/*@ requires readable:
      \valid_read(bytes + (0 .. (version == 0 ? LZIP_TRAILER_SIZE_V0 : LZIP_TRAILER_SIZE) - 1));
    terminates \true;
    assigns \nothing;
    ensures model: \result.data_size == le64(bytes, LZIP_DATA_SIZE_AT) && (version != 0 ==>
        \result.member_size == le64(bytes, LZIP_MEMBER_SIZE_AT));
*/
struct lzip_trailer vlz_lzip_trailer_parse(const uint8_t *bytes, uint32_t version);

#endif

/* The header and the trailer of an .lz member. */
#ifndef VLZ_FORMAT_LZIP_H
#define VLZ_FORMAT_LZIP_H

#include "format/payload.h"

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
    ensures model: \result == (at == 0 ? 'L' : at == 1 ? 'Z' : at == 2 ? 'I' : 'P');
*/
uint8_t vlz_lzip_magic(size_t at);

/*@ requires readable: \valid_read(bytes + (0 .. size - 1));
    terminates \true;
    assigns \nothing;
    ensures model: \result != 0 <==> size >= LZIP_MAGIC_SIZE && has_lzip_magic(bytes);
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

/* Wrong magic bytes are VLZ_ERROR_FORMAT. */
/*@ requires readable: \valid_read(bytes + (0 .. LZIP_HEADER_SIZE - 1));
    terminates \true;
    assigns \nothing;
    ensures usable: \result.fault.status == VLZ_OK ==> payload_ok(\result.payload);
    ensures model: \result.fault.status == VLZ_OK <==> has_lzip_magic(bytes) &&
      bytes[LZIP_VERSION_AT] <= 1 && LzipDictionary(bytes[5]) != 0;
    ensures model: \let p = \result.payload; p.is_lzma2 == 0 && p.properties.lc == 3 &&
      p.properties.lp == 0 && p.properties.pb == 2 &&
      p.dictionary_size == LzipDictionary(bytes[5]) && p.check == VLZ_CHECK_CRC32 &&
      p.compressed_size == VLZ_UNKNOWN && p.decoded_size == VLZ_UNKNOWN && p.chain.count == 0 &&
      p.preset_size == 0;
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

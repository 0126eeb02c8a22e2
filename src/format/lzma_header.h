/* The header of an .lzma file: the property byte, the dictionary size and the decoded size. */
#ifndef VLZ_FORMAT_LZMA_HEADER_H
#define VLZ_FORMAT_LZMA_HEADER_H

#include "format/payload.h"

#ifdef __FRAMAC__
#include "format/model/fields.h"
#endif

#define LZMA_HEADER_SIZE 13

/* The format has no magic, so the first bytes of the data help to tell it from other files. No
 * payload is shorter than five bytes, and none yields anything from these. */
#define LZMA_LEAD_SIZE 3
#define LZMA_SIGN_SIZE (LZMA_HEADER_SIZE + LZMA_LEAD_SIZE)

/* Whether the header and the lead look like .lzma, rather than like some other file. */
/*@ requires readable: \valid_read(bytes + (0 .. LZMA_HEADER_SIZE + LZMA_LEAD_SIZE - 1));
    terminates \true;
    assigns \nothing;
*/
bool vlz_lzma_header_plausible(const uint8_t *bytes);

/* Whether they start another stream, rather than padding or other data, where one has ended. */
/*@ requires readable: \valid_read(bytes + (0 .. LZMA_SIGN_SIZE - 1));
    terminates \true;
    assigns \nothing;
*/
bool vlz_lzma_header_follows(const uint8_t *bytes);

/* Whether the header alone looks like .lzma, as xz judges it, but for any lc and lp. */
/*@ requires readable: \valid_read(bytes + (0 .. LZMA_HEADER_SIZE - 1));
    terminates \true;
    assigns \nothing;
*/
bool vlz_lzma_header_usual(const uint8_t *bytes);

/* Whether liblzma refuses a header by its first size bytes. It asks more of one that it detects. */
/*@ requires readable: \valid_read(bytes + (0 .. LZMA_HEADER_SIZE - 1));
    terminates \true;
    assigns \nothing;
*/
bool vlz_lzma_header_refused(const uint8_t *bytes, size_t size, bool is_detected);

/* A property byte out of range is VLZ_ERROR_FORMAT. All else is accepted. */
/*@ requires readable: \valid_read(bytes + (0 .. LZMA_HEADER_SIZE - 1));
    terminates \true;
    assigns \nothing;
    ensures usable: \result.fault.status == VLZ_OK ==> payload_ok(\result.payload);
    ensures model: \let p = \result.payload; bytes[0] < 9 * 5 * 5 ==>
      \result.fault.status == VLZ_OK && p.is_lzma2 == 0 && p.compressed_size == VLZ_UNKNOWN &&
      p.chain.count == 0 && p.forbids_marker == 0 && p.preset_size == 0 &&
      p.dictionary_size == le32(bytes, 1) && p.decoded_size == le64(bytes, 5) &&
      p.properties.lc == bytes[0] % 9 && p.properties.lp == bytes[0] / 9 % 5 &&
      p.properties.pb == bytes[0] / 45;
*/
struct header vlz_lzma_header_parse(const uint8_t *bytes);

#endif

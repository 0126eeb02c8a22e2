/* The header of an .lzma file: the property byte, the dictionary size and the decoded size. */
#ifndef VLZ_FORMAT_LZMA_HEADER_H
#define VLZ_FORMAT_LZMA_HEADER_H

#include "block/payload.h"

#ifdef __FRAMAC__
#include "format/model/fields.h"
#endif

#define LZMA_DICTIONARY_AT 1
#define LZMA_SIZE_AT 5
#define LZMA_HEADER_SIZE 13

/* 256 GiB. Greater sizes are far more often some other file's bytes. */
#define LZMA_PLAUSIBLE_SIZE_MAX (UINT64_C(1) << 38)

/* The format has no magic, so the first bytes of the data help to tell it from other files. No
 * payload is shorter than five bytes, and none yields anything from these. */
#define LZMA_LEAD_SIZE 3
#define LZMA_SIGN_SIZE (LZMA_HEADER_SIZE + LZMA_LEAD_SIZE)

/* Whether the header and the lead look like .lzma, rather than like some other file. */
/*@ requires readable: \valid_read(bytes + (0 .. LZMA_HEADER_SIZE + LZMA_LEAD_SIZE - 1));
    terminates \true;
    assigns \nothing;
    ensures model: InputBytes: IsPlausibleLzma: \forall integer at, size;
      bytes_are(bytes, 0, size, at) && size >= LZMA_SIGN_SIZE ==> (\result != 0 <==> IsPlausibleLzma(at));
*/
bool vlz_lzma_header_plausible(const uint8_t *bytes);

/* Whether they start another stream, rather than padding or other data, where one has ended. */
/*@ requires readable: \valid_read(bytes + (0 .. LZMA_SIGN_SIZE - 1));
    terminates \true;
    assigns \nothing;
    ensures model: InputBytes: IsLaterLzma: \forall integer at, size;
      bytes_are(bytes, 0, size, at) && size >= LZMA_SIGN_SIZE ==> (\result != 0 <==> IsLaterLzma(at));
*/
bool vlz_lzma_header_follows(const uint8_t *bytes);

/* Whether the header alone looks like .lzma, as xz judges it, but for any lc and lp. */
/*@ requires readable: \valid_read(bytes + (0 .. LZMA_HEADER_SIZE - 1));
    terminates \true;
    assigns \nothing;
    ensures model: InputBytes: IsUsualLzma: \forall integer at, size;
      bytes_are(bytes, 0, size, at) && size >= LZMA_HEADER_SIZE ==> (\result != 0 <==> IsUsualLzma(at));
*/
bool vlz_lzma_header_usual(const uint8_t *bytes);

/* Whether a size is 2^n or 3 * 2^n, or the greatest of all. */
/*@ terminates \true;
    assigns \nothing;
    ensures model: odd_part: \result != 0 <==> IsUsualDictionary(size);
*/
bool vlz_lzma_dictionary_usual(uint32_t size);

/* A property byte out of range is VLZ_ERROR_FORMAT. All else is accepted. */
/*@ requires readable: \valid_read(bytes + (0 .. LZMA_HEADER_SIZE - 1));
    terminates \true;
    assigns \nothing;
    ensures usable: \result.fault.status == VLZ_OK ==> payload_ok(\result.payload);
    ensures model: InputBytes: ended: \forall integer at; bytes_are(bytes, 0, LZMA_HEADER_SIZE, at) ==>
      is_header(\result, at, LZMA_HEADER_SIZE, LzmaHeaderVerdict(at), LzmaBlock(at));
*/
struct header vlz_lzma_header_parse(const uint8_t *bytes);

#endif

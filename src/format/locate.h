/* Turns the sizes that footers, indexes and trailers claim into places that lie within the input. */
#ifndef VLZ_FORMAT_LOCATE_H
#define VLZ_FORMAT_LOCATE_H

#include "format/lzip_member.h"
#include "format/xz_block.h"
#include "format/xz_index.h"
#include "format/xz_stream.h"

/* The longest match, of 273 bytes, takes 14 modelled bits, each of at least 0.022 bits of input:
 * so no byte of LZMA data yields more than about 7,090. */
#define EXPANSION_MAX 8192U

/* A header, the five bytes that start the range coder, the end marker, and a trailer. */
#define LZIP_MEMBER_MIN 36U

/* Whether that much input could decode to that much. */
/*@ terminates \true;
    assigns \nothing;
    ensures decides: \result != 0 <==>
      decoded_size <= VLI_MAX && decoded_size < (size + 1) * EXPANSION_MAX;
*/
bool vlz_locate_could_yield(uint64_t size, uint64_t decoded_size);

/* Where an index of that size starts, given its footer's offset; VLZ_UNKNOWN if it cannot fit. */
/*@ requires in_63_bits: footer <= VLI_MAX;
    terminates \true;
    assigns \nothing;
    ensures placed: \result ==
      (XZ_HEADER_SIZE + index_size <= footer ? footer - index_size : VLZ_UNKNOWN);
*/
uint64_t vlz_locate_index(uint64_t footer, uint64_t index_size);

/* Where a stream starts, given its index's offset and sum; VLZ_UNKNOWN if it cannot fit. */
/*@ requires in_63_bits: index <= VLI_MAX;
    terminates \true;
    assigns \nothing;
    ensures placed: \result ==
      (XZ_HEADER_SIZE + blocks_size <= index ? index - blocks_size - XZ_HEADER_SIZE : VLZ_UNKNOWN);
*/
uint64_t vlz_locate_stream(uint64_t index, uint64_t blocks_size);

/* Where the member that ends with this trailer starts; VLZ_UNKNOWN if no member could. */
/*@ requires in_63_bits: end <= VLI_MAX;
    terminates \true;
    assigns \nothing;
    ensures placed: \result != VLZ_UNKNOWN ==>
      \result + trailer.member_size == end && trailer.member_size >= LZIP_MEMBER_MIN;
    ensures believable: \result != VLZ_UNKNOWN ==>
      trailer.data_size <= VLI_MAX && trailer.data_size < (trailer.member_size + 1) * EXPANSION_MAX;
    ensures model: trailer.data_size > 0 ==> (\result != VLZ_UNKNOWN <==>
      trailer.member_size <= end && AreBelievable(trailer.data_size, trailer.member_size));
*/
uint64_t vlz_locate_member(uint64_t end, struct lzip_trailer trailer);

/* Compares the sizes in a block's header, which may be VLZ_UNKNOWN, with its record in the index.
 * overhead is the size of the header and the check. The fault's offset is 0. */
/*@ terminates \true;
    assigns \nothing;
    ensures has_data: \result.status == VLZ_OK ==> overhead < record.unpadded_size;
    ensures agrees: \result.status == VLZ_OK ==>
      (compressed_size == VLZ_UNKNOWN || compressed_size + overhead == record.unpadded_size) &&
      (decoded_size == VLZ_UNKNOWN || decoded_size == record.decoded_size);
*/
struct fault vlz_locate_compare(struct index_record record, uint64_t overhead,
                                uint64_t compressed_size, uint64_t decoded_size);

#endif

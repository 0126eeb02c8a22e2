/* No CRC covers the sizes in .lz trailers, and a wrong one would shift all the members after it. So
 * an offset is used only once the sizes that it rests on are confirmed, by decoding. */
#ifndef VLZ_SEEK_LZIP_SIZES_H
#define VLZ_SEEK_LZIP_SIZES_H

#include "decoder/internal.h"
#include "vlz/source.h"

/* Consecutive members, as their trailers state them. */
struct member_span {
    uint64_t offset;
    uint64_t end;
    uint64_t members_before;
    uint64_t count;
    uint64_t decoded_size;
};

/* Decodes the members. Returns VLZ_OK if they are as stated, or else the decoder's error. */
vlz_status vlz_confirm_sizes(vlz_decoder *decoder, vlz_source source, struct member_span span);

#endif

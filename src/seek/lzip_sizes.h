/* No CRC covers the sizes in .lz trailers, and a wrong one would shift all the members after it. So
 * an offset is used only once the sizes that it rests on are confirmed. */
#ifndef VLZ_SEEK_LZIP_SIZES_H
#define VLZ_SEEK_LZIP_SIZES_H

#include "decoder/internal.h"
#include "seek/cursor.h"

/* Consecutive members, as their trailers place them. */
struct member_span {
    uint64_t offset;
    uint64_t end;
    uint64_t members_before_end;
};

/* Decodes the members, but not those inside a run of equal sizes. The caller vouches for known_size, that of the member next to the span, or
 * gives VLZ_UNKNOWN. Returns VLZ_OK, or the decoder's error. */
vlz_status vlz_confirm_sizes(vlz_decoder *decoder, struct cursor *cursor, struct member_span span,
                             uint64_t known_size);

#endif

/* The input of a salvage: reads it forwards, scans it, and rations all reading of it again. */
#ifndef VLZ_SALVAGE_INPUT_H
#define VLZ_SALVAGE_INPUT_H

#include "format/framing_scan.h"
#include "seek/cursor.h"
#include "source/buffer.h"

/* An LZMA2 chunk with its header, at the most. */
#define CHUNK_SPAN (65536U + 6U)

/* How far it looks back from a fault, and ahead from a header. Damage can make a decoder run on
 * into later blocks before it notices, by a chunk or two. */
#define INPUT_REACH (3 * CHUNK_SPAN)

struct salvage_input {
    struct source_buffer buffer;
    struct cursor cursor; /* For a few bytes far away, in a file. */
    uint64_t reread;
    uint64_t followed;
    uint64_t unreadable; /* Where a read has failed, or VLZ_UNKNOWN. */
};

struct boundary {
    uint64_t offset;
    enum scan_match kind; /* SCAN_NONE where the scan or the input ends. */
};

/* Returns false if there is no memory. Close the buffer either way. */
bool vlz_input_open(struct salvage_input *in, vlz_decoder *decoder, const vlz_source *source);

/* At least that many bytes from the offset on, unless the input ends first. */
vlz_view vlz_input_view(struct salvage_input *in, uint64_t offset, size_t wanted);

/* Enough bytes for any header, without leaving the present place. A pipe must be within reach. */
vlz_view vlz_input_peek(struct salvage_input *in, uint64_t offset);

/* Returns the target, having read up to `reached`; or a later offset, if it is out of reach, or
 * would make the time more than linear. */
uint64_t vlz_input_go_back(struct salvage_input *in, uint64_t target, uint64_t reached);

/* The first of the wanted kinds that starts before the limit. */
struct boundary vlz_input_scan(struct salvage_input *in, uint64_t from, uint64_t limit,
                               uint32_t wanted);

/* The first offset from there on that holds no zero, or the end of the input. */
uint64_t vlz_input_skip_zeros(struct salvage_input *in, uint64_t offset);

/* Follows the framing from a boundary, as far as it can reach. The check may be VLZ_UNKNOWN. */
struct framing_run vlz_input_follow(struct salvage_input *in, struct boundary from, uint64_t check);

#endif

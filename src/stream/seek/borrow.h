/* How random access and salvage use the caller's decoder: for its memory, and to decode bytes that
 * never reach the caller, and so must not count against the output limit. */
#ifndef VLZ_STREAM_SEEK_BORROW_H
#define VLZ_STREAM_SEEK_BORROW_H

#include "stream/decoder.h"

/* Returns NULL after making the want of memory the decoder's error. */
void *vlz_borrow_memory(vlz_decoder *decoder, uint64_t size);

/* Resets the decoder, and makes the fault its error. Returns the status. */
vlz_status vlz_borrow_fail(vlz_decoder *decoder, struct fault fault);

/* Whether the fault is the input's, and not the caller's or the machine's. */
static inline bool is_damage(vlz_status status)
{
    return status >= VLZ_ERROR_FORMAT;
}

/* The caller's sink, and the output limit that it takes over from the decoder. */
struct outlet {
    vlz_decoder *decoder;
    vlz_sink sink;
    uint64_t limit;
    uint64_t written;
    vlz_status status; /* VLZ_OK, or why it takes no more. */
};

/* Resets the decoder, and lifts its limit. Returns false if an argument is unusable. */
bool vlz_outlet_open(struct outlet *outlet, vlz_decoder *decoder, const vlz_source *source,
                     const vlz_sink *sink);

/* Returns false once it takes no more. */
bool vlz_outlet_write(struct outlet *outlet, const uint8_t *bytes, size_t size);

/* Puts the limit back, and leaves in the decoder the count of bytes written and the verdict, which
 * is status unless the outlet has failed. Returns that. */
vlz_status vlz_outlet_close(struct outlet *outlet, vlz_status status);

#endif

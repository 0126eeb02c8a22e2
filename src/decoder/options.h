/* A decoder's options, as they are set through vlz.h. */
#ifndef VLZ_DECODER_OPTIONS_H
#define VLZ_DECODER_OPTIONS_H

#include "decoder/container.h"

struct decoder_options {
    vlz_format format;
    uint64_t output_limit;
    bool single_stream;
    bool ignore_check;
    bool ignore_trailing;
    bool scan_trailing;
    bool trust_trailers;
    bool read_to_end;
    uint64_t threads;
    uint64_t thread_memory; /* VLZ_UNKNOWN leaves the choice to the library. */
    uint64_t thread_threshold;
    struct payload raw;

    /* No public call sets these. */
    uint64_t estimate_limit; /* On vlz_estimate_memory. */
    bool ends_at_sync_flush; /* lzlib's marker is an end marker like any other. */
};

#ifdef __FRAMAC__
#include "decoder/model/options.h"
#endif

/* Where the container starts, for a whole input. LZMA2 has no use for a size. */
/*@ requires usable: \valid_read(o) && payload_stored_ok(&o->raw);
    terminates \true; assigns \nothing;
    ensures usable: entry_ok(\result);
    ensures model: is_entry_of(o, \result);
*/
static inline struct container_entry vlz_options_entry(const struct decoder_options *o)
{
    struct container_entry entry = {
        .format = o->format,
        .extent = o->single_stream ? EXTENT_STREAM : EXTENT_ALL,
        .trailing = o->ignore_trailing ? TRAILING_IGNORED
                    : o->scan_trailing ? TRAILING_SCANNED
                                       : TRAILING_BY_FORMAT,
        .payload = vlz_payload_load(&o->raw),
    };
    entry.payload.is_lzma2 = o->format == VLZ_FORMAT_RAW_LZMA2;
    if (entry.payload.is_lzma2)
        entry.payload.decoded_size = VLZ_UNKNOWN;
    return entry;
}

#endif

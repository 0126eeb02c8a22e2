/* A decoder's options, as they are set through vlz.h. */
#ifndef VLZ_DECODER_OPTIONS_H
#define VLZ_DECODER_OPTIONS_H

#include "format/container.h"

#ifdef __FRAMAC__
#include "decoder/model/entry.h"
#endif

struct decoder_options {
    vlz_format format;
    uint64_t output_limit;
    uint64_t estimate_limit; /* On vlz_estimate_memory. No public call sets it. */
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
};

/* Where the container starts, for a whole input. */
/*@ requires exists: \valid_read(options);
    terminates \true;
    assigns \nothing;
    ensures no_check_yet: \result.check == 0;
    ensures model: is_first_byte(\result) && \result.format == options->format &&
      \result.extent == extent_for(options->single_stream) &&
      \result.trailing == trailing_for(options->ignore_trailing, options->scan_trailing);
*/
static inline struct container_entry vlz_options_entry(const struct decoder_options *options)
{
    const struct container_entry entry = {
        .format = options->format,
        .extent = options->single_stream ? EXTENT_STREAM : EXTENT_ALL,
        .trailing = options->ignore_trailing ? TRAILING_IGNORED
                    : options->scan_trailing ? TRAILING_SCANNED
                                             : TRAILING_BY_FORMAT,
    };
    return entry;
}

/* Starts a container there, or at another entry. */
/*@ requires exist: \valid(c) && \valid_read(options);
    requires options_usable: payload_stored_ok(&options->raw);
    requires four_bits: entry.check <= CHECK_ID_MAX;
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
    ensures written: \initialized(c);
    ensures model: started_at{Pre, Post}(c, &options->raw, entry);
*/
void vlz_options_start_container(struct container *c, const struct decoder_options *options,
                                 struct container_entry entry, uint32_t cpu);

#endif

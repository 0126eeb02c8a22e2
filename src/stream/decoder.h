/* The serial decoder: the container, the codec and the finisher, composed.
 *
 * Threads, random access and salvage drive the same steps, so that there is one judge of an input. */
#ifndef VLZ_STREAM_DECODER_H
#define VLZ_STREAM_DECODER_H

#include "filter/finisher.h"
#include "format/container.h"
#include "stream/memory.h"
#include "stream/tally.h"
#include "vlz.h"

/* The most that is decoded at once, so that the digest and the write find it in the cache. */
#define DECODER_RUN_MAX 262144U

/* Each phase acts only when nothing is in run or in ready. */
enum decoder_phase {
    PHASE_FRESH,    /* Options may be set. */
    PHASE_FRAMING,  /* The container reads. */
    PHASE_STARTING, /* container.payload is within the limit; the codec has not been started. */
    PHASE_PAYLOAD,  /* The codec reads. */
    PHASE_FLUSHING, /* The codec has ended; the finisher may hold a tail. */
    PHASE_CLOSING,  /* The sizes are to be judged, and told to the container. */
    PHASE_ENDING,   /* There is a verdict, to be given after the bytes that precede it. */
    PHASE_DONE,
};

struct decoder_options {
    vlz_format format;
    uint64_t output_limit;
    bool single_stream;
    bool ignore_check;
    uint64_t threads;
    uint64_t thread_memory; /* VLZ_UNKNOWN leaves the choice to the library. */
    uint64_t thread_threshold;
    struct payload raw;
};

struct span {
    size_t at;
    size_t size;
};

struct source_state;

struct vlz_decoder {
    enum decoder_phase phase;
    vlz_status verdict; /* From PHASE_ENDING on. */
    uint32_t cpu;
    uint64_t total_out;
    struct tally tally; /* Of this payload; no compressed bytes outside one. */
    struct span run;    /* In the window: decoded, and not yet given to the finisher. */
    struct span ready;  /* Finished, and not yet handed out. */
    bool filtered;      /* ready is in the finisher's bytes, not in the window. */

    struct decoder_options options;
    struct memory memory; /* It holds the memory limit, and counts this struct too. */
    vlz_error error;

    /* Kept across resets. vlz_decoder_free calls free_source, if it is set. */
    struct source_state *source;
    void (*free_source)(vlz_decoder *decoder);
    const struct memory *source_memory; /* If set, it counts for VLZ_INFO_MEMORY. */

    struct codec codec;
    struct container container;
    struct finisher finisher;
};

/* The memory that the limit is judged by: the decoder's own, and the codec's at its most. */
uint64_t vlz_decoder_memory_needed(struct payload payload);

/* Sets up all that decoding uses, but for the options, the memory and cpu. */
void vlz_decoder_init(vlz_decoder *d);

/* Goes back to PHASE_FRESH. */
void vlz_decoder_rewind(vlz_decoder *d);

/* Resets, and starts at that place instead of the input's first byte. written is the count of
 * decoded bytes before it, which the total, the output limit and an error's place go on from. */
void vlz_decoder_enter(vlz_decoder *d, struct container_entry entry, uint64_t written);

/* Does the one next thing: finishes a run, or acts as the phase says, decoding at most room bytes.
 * Returns false when it needs input. Needs in->bytes != NULL, room > 0, nothing in ready, and a
 * phase before PHASE_DONE. */
bool vlz_decoder_step(vlz_decoder *d, vlz_input *in, bool last, size_t room);

/* Hands out at most that many of the ready bytes, which are all within the output limit. */
vlz_view vlz_decoder_take(vlz_decoder *d, size_t most);

/* Books what a codec did, in PHASE_PAYLOAD with nothing in run or ready: it consumed that many
 * bytes, and produced that span of d->codec.window.bytes. */
void vlz_decoder_note_run(vlz_decoder *d, size_t consumed, struct span produced);

/* Sets the verdict, in any phase, with the container's stream and block as its place. Steps give
 * it once run and ready are empty. */
void vlz_decoder_fail(vlz_decoder *d, struct fault fault);

/* Gives that verdict at once, dropping run and ready, and returns it. For a failed read or write. */
vlz_status vlz_decoder_abort(vlz_decoder *d, struct fault fault);

/* The offset of the next byte of input. */
uint64_t vlz_decoder_offset(const vlz_decoder *d);

#endif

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

/*@ predicate spans_ok(struct vlz_decoder *d) =
      (d->run.size > 0 ==> d->run.at + d->run.size <= d->codec.window.capacity) &&
      (d->ready.size > 0 ==> d->ready.at + d->ready.size <=
        (d->filtered != 0 ? FINISHER_CAPACITY : d->codec.window.capacity));

    predicate phase_ok(struct vlz_decoder *d) =
      PHASE_FRESH <= d->phase <= PHASE_DONE &&
      (PHASE_STARTING <= d->phase <= PHASE_CLOSING ==> d->container.stage == AT_PAYLOAD) &&
      (d->phase == PHASE_PAYLOAD ==> codec_supplied(&d->codec)) &&
      (d->phase >= PHASE_ENDING ==> d->verdict != VLZ_OK) &&
      (d->phase == PHASE_DONE ==> d->ready.size == 0);

    predicate machines_ok(struct vlz_decoder *d) =
      \valid(d) && !codec_block(\base_addr(d)) && codec_ok(&d->codec) && codec_owned(&d->codec) &&
      container_ok(&d->container) && finisher_ok(&d->finisher) &&
      payload_stored_ok(&d->options.raw);

    predicate decoder_ok(struct vlz_decoder *d) = machines_ok(d) && spans_ok(d) && phase_ok(d);

    predicate drained(struct vlz_decoder *d) = d->run.size == 0 && d->ready.size == 0;

    // Why a call ends. Each step consumes input, or goes to a phase of lower rank, or within its
    // phase decodes a byte, finishes one, or grows the window; and each of those has a bound.
    logic integer phase_rank(integer phase, integer stage) =
      phase == PHASE_FRAMING && stage != AT_PAYLOAD ? 2 : phase >= PHASE_ENDING ?
      PHASE_DONE - phase : 9 - phase;

    logic integer rank(struct vlz_decoder *d) = phase_rank(d->phase, d->container.stage);

    logic integer work_of(integer decoded, integer run_size, integer capacity) =
      3 * UINT64_MAX - 2 * decoded + run_size - capacity;

    logic integer work_left(struct vlz_decoder *d) =
      work_of(d->tally.decoded, d->run.size, d->codec.window.capacity);

    predicate nearer{Before, After}(struct vlz_decoder *d) =
      rank{After}(d) < rank{Before}(d) ||
      (rank{After}(d) == rank{Before}(d) && work_left{After}(d) < work_left{Before}(d));
*/

/* What setting a verdict assigns. */
#define VERDICT_FOOTPRINT(d)                                                                       \
    (d)->phase, (d)->verdict, (d)->error.offset, (d)->error.stream, (d)->error.block,              \
        (d)->error.stored, (d)->error.computed

/* The C twin of decoder_ok. As a precondition, that is proved once for both clause and twin. */
/*@ requires twinned: decoder_ok(d);
    terminates \true;
    assigns \nothing;
    ensures decides: \result != 0;
*/
bool vlz_decoder_holds(const vlz_decoder *d);

/* The memory that the limit is judged by: the decoder's own, and the codec's at its most. */
/*@ requires usable: payload_ok(payload);
    terminates \true;
    assigns \nothing;
*/
uint64_t vlz_decoder_memory_needed(struct payload payload);

/* The offset of the next byte of input. */
/*@ requires exists: \valid(d);
    terminates \true;
    assigns \nothing;
*/
uint64_t vlz_decoder_offset(const vlz_decoder *d);

/* Sets up all that decoding uses, but for the options, the memory and cpu. */
/*@ requires exists: \valid(d) && !codec_block(\base_addr(d));
    requires options_usable: payload_stored_ok(&d->options.raw);
    terminates \true;
    assigns *d;
    ensures well_formed: decoder_ok(d);
*/
void vlz_decoder_init(vlz_decoder *d);

/* Goes back to PHASE_FRESH. */
/*@ requires well_formed: decoder_ok(d);
    terminates \true;
    assigns *d;
    ensures well_formed: decoder_ok(d);
*/
void vlz_decoder_rewind(vlz_decoder *d);

/* Resets, and starts at that place instead of the input's first byte. written is the count of
 * decoded bytes before it, which the total, the output limit and an error's place go on from. */
/*@ requires well_formed: decoder_ok(d);
    requires four_bits: entry.check <= CHECK_ID_MAX;
    terminates \true;
    assigns *d;
    ensures well_formed: decoder_ok(d);
    ensures framing: d->phase == PHASE_FRAMING;
*/
void vlz_decoder_enter(vlz_decoder *d, struct container_entry entry, uint64_t written);

/* The same from the input's first byte, as the options say. */
/*@ requires well_formed: decoder_ok(d);
    terminates \true;
    assigns *d;
    ensures well_formed: decoder_ok(d);
    ensures framing: d->phase == PHASE_FRAMING;
*/
void vlz_decoder_begin(vlz_decoder *d);

/* Does the one next thing: finishes a run, or acts as the phase says, decoding at most room bytes.
 * Returns false when it needs input. */
/*@ requires well_formed: decoder_ok(d);
    requires readable: offer_ok(in);
    requires apart: \separated(d, in);
    requires has_work: d->ready.size == 0 && d->phase != PHASE_DONE;
    terminates \true;
    assigns *d, in->pos, CODEC_BLOCKS;
    ensures well_formed: decoder_ok(d);
    ensures advances: \old(in->pos) <= in->pos <= \old(in->size);
*/
bool vlz_decoder_step(vlz_decoder *d, vlz_input *in, bool last, size_t room);

/* Hands out at most that many of the ready bytes, which are all within the output limit. */
/*@ requires well_formed: decoder_ok(d);
    requires has_bytes: d->ready.size > 0;
    terminates \true;
    assigns d->ready.at, d->ready.size, d->total_out;
    ensures well_formed: decoder_ok(d);
    ensures taken: \result.size == \min(most, \old(d->ready.size));
    ensures readable: \object_pointer(\result.bytes) &&
      \valid_read(\result.bytes + (0 .. \result.size - 1));
*/
vlz_view vlz_decoder_take(vlz_decoder *d, size_t most);

/* Books what a codec did: it consumed that many bytes, and produced that span of the window. */
/*@ requires well_formed: decoder_ok(d);
    requires in_payload: d->phase == PHASE_PAYLOAD && drained(d);
    requires in_window: produced.at + produced.size <= d->codec.window.capacity;
    terminates \true;
    assigns d->tally.compressed, d->tally.decoded, d->run.at, d->run.size, VERDICT_FOOTPRINT(d);
    ensures well_formed: decoder_ok(d);
    ensures counted: d->tally.compressed == (uint64_t)(\old(d->tally.compressed) + consumed);
    ensures kept_or_refused: d->phase == PHASE_ENDING || (d->phase == PHASE_PAYLOAD &&
      d->run.size == produced.size && d->tally.decoded == \old(d->tally.decoded) + produced.size);
*/
void vlz_decoder_note_run(vlz_decoder *d, size_t consumed, struct span produced);

/* Sets the verdict, even VLZ_END, in any phase, with the container's stream and block as its place. Steps give
 * it once run and ready are empty. */
/*@ requires well_formed: decoder_ok(d);
    requires is_verdict: fault.status != VLZ_OK;
    terminates \true;
    assigns VERDICT_FOOTPRINT(d);
    ensures well_formed: decoder_ok(d);
    ensures ending: d->phase == PHASE_ENDING;
*/
void vlz_decoder_fail(vlz_decoder *d, struct fault fault);

/* Gives that verdict at once, dropping run and ready, and returns it. For a failed read or write. */
/*@ requires well_formed: decoder_ok(d);
    requires is_verdict: fault.status != VLZ_OK;
    terminates \true;
    assigns *d;
    ensures well_formed: decoder_ok(d);
*/
vlz_status vlz_decoder_abort(vlz_decoder *d, struct fault fault);

#endif

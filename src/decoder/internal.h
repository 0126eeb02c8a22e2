/* The decoder's calls for the rest of the library, beyond those of vlz.h: starting in the middle of
 * an input, single steps, and giving a verdict. Those with a contract are proved. */
#ifndef VLZ_DECODER_INTERNAL_H
#define VLZ_DECODER_INTERNAL_H

#include "decoder/blocks.h"
#include "decoder/options.h"
#include "format/container_checkpoint.h"
#include "vlz.h"

/* Only the contracts see the fields. */
#ifdef __FRAMAC__
#include "decoder/model/control.h"
#include "decoder/model/estimate.h"
#include "decoder/state.h"
#endif

/* The most that is decoded at once, so that the digest and the write find it in the cache. */
#define DECODER_RUN_MAX 262144U

/* How far it decodes for a caller with little room. */
#define DECODER_RUN_AHEAD 4096U

/* reset.c */

/* Sets up all that decoding uses, but for the options, the host and cpu. */
/*@ requires exists: \valid(d) && decoder_block(d) && host_ok(&d->host);
    requires options_usable: payload_stored_ok(&d->options.raw);
    requires written: \initialized(&d->options) && \initialized(&d->host) && \initialized(&d->cpu);
    terminates \true;
    assigns *d;
    ensures well_formed: decoder_ok(d);
    ensures written: \initialized(d);
    ensures model: is_new(d) && settings_kept{Pre, Post}(d) &&
      (\old(is_new_host(&d->host)) ==> is_new_host(&d->host));
    ensures model: d->host.memory.allocator.allocate == \old(d->host.memory.allocator.allocate);
*/
void vlz_decoder_init(vlz_decoder *d);

/* Goes back to PHASE_FRESH. */
/*@ requires well_formed: decoder_ok(d);
    terminates \true;
    assigns *d;
    ensures well_formed: decoder_ok(d);
    ensures model: restarted{Pre, Post}(d, PHASE_FRESH, 0) && at_start(d);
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
    ensures model: restarted{Pre, Post}(d, PHASE_FRAMING, written) &&
      started_at{Pre, Post}(&d->container, &d->options.raw, entry);
*/
void vlz_decoder_enter(vlz_decoder *d, struct container_entry entry, uint64_t written);

/* The same from the first byte, with that payload in the place of the options' raw one. */
/*@ requires well_formed: decoder_ok(d);
    requires four_bits: entry.check <= CHECK_ID_MAX;
    requires usable: payload_ok(payload);
    terminates \true;
    assigns *d;
    ensures well_formed: decoder_ok(d);
    ensures framing: d->phase == PHASE_FRAMING;
    ensures model: restarted{Pre, Post}(d, PHASE_FRAMING, 0) && has_entered(&d->container, entry) &&
      (is_headerless(entry) ==> payload_equals(&d->container.payload, payload));
*/
void vlz_decoder_enter_payload(vlz_decoder *d, struct container_entry entry,
                               struct payload payload);

/* The same from the input's first byte, as the options say. */
/*@ requires well_formed: decoder_ok(d);
    terminates \true;
    assigns *d;
    ensures well_formed: decoder_ok(d);
    ensures framing: d->phase == PHASE_FRAMING;
    ensures model: restarted{Pre, Post}(d, PHASE_FRAMING, 0) && at_start(d);
*/
void vlz_decoder_begin(vlz_decoder *d);

/* The same at a checkpoint. */
/*@ requires well_formed: decoder_ok(d);
    requires between_payloads: checkpoint_ok(from);
    requires apart: \separated(d, from);
    terminates \true;
    assigns *d;
    ensures well_formed: decoder_ok(d);
    ensures framing: d->phase == PHASE_FRAMING;
    ensures model: restarted{Pre, Post}(d, PHASE_FRAMING, written) &&
      place_copied{Pre, Post}(from, &d->container) && d->container.stage == \old(from->stage);
*/
void vlz_decoder_resume(vlz_decoder *d, const struct container *from, uint64_t written);

/* preset.c */

/* Starts the payload at which the decoder has been entered, with those bytes as its history. Returns
 * VLZ_OK, or the verdict. */
/*@ requires well_formed: decoder_ok(d) && d->phase == PHASE_FRAMING;
    requires given: preset_given(bytes, size);
    terminates \true;
    assigns *d, CODEC_BLOCKS, codec_epoch;
    ensures well_formed: decoder_ok(d);
    ensures model: \let c = &d->container; \let p = &c->payload;
      \old(gives_preset(d, bytes, size) && drained(d) && c->stage == AT_PAYLOAD &&
           c->has_lead == 0 && frame_defined(c) && !IsCompared(Check) &&
           payload_defined_as(p, p->is_lzma2, p->decoded_size, \min(size, UINT32_MAX))) ==>
      (\result == VLZ_OK ? decoder_at(d, PresetSize, 0)
                         : lacks_memory(\result) && d->phase == PHASE_DONE);
*/
vlz_status vlz_decoder_start_preset(vlz_decoder *d, const uint8_t *bytes, size_t size);

/* payload.c */

/* Gives a payload that has just been started the zero that LZMA data begins with. */
/*@ requires well_formed: decoder_ok(d);
    terminates \true;
    assigns d->codec, CODEC_BLOCKS;
    ensures well_formed: decoder_ok(d);
    ensures model: InputBytes: codec_holds: \old(d->phase == PHASE_PAYLOAD && drained(d) &&
        codec_fresh(&d->codec)) && !IsLzma2 && PresetSize == 0 && In(0) == 0 ==>
      codec_at(&d->codec, 0, 1);
*/
void vlz_decoder_supply_zero(vlz_decoder *d);

/* pause.c */

/* Takes back a verdict of CONTAINER_PAUSED, or that of the memory limit on a header. */
/*@ requires well_formed: decoder_ok(d);
    terminates \true;
    assigns *d;
    ensures well_formed: decoder_ok(d);
    ensures model: continued{Pre, Post}(d) && d->host.memory.limit == \old(d->host.memory.limit);
    ensures model: options_kept{Pre, Post}(&d->options) && (\old(!stopped_at_limit(d) && !is_paused(d)) ==>
      place_kept{Pre, Post}(d) && decoder_stays{Pre, Post}(d));
*/
void vlz_decoder_continue(vlz_decoder *d);

/* decode.c and output.c */

/* Like input_ok, but no bytes may be NULL. */
/*@ predicate offer_ok(vlz_input *in) =
      \valid(in) && in->pos <= in->size <= INPUT_SIZE_MAX && \object_pointer(in->bytes) &&
      \valid_read(in->bytes + (0 .. in->size - 1)) && outside_codec(\base_addr(in)) &&
      outside_codec(\base_addr(in->bytes));
*/

/* The steps take the input by value, so that they store nothing outside the decoder. */
/*@ predicate given_ok(vlz_input in) =
      in.pos <= in.size <= INPUT_SIZE_MAX && \object_pointer(in.bytes) &&
      \valid_read(in.bytes + (0 .. in.size - 1)) && outside_codec(\base_addr(in.bytes));
*/

struct positions {
    size_t in;
    size_t out;
    vlz_status status;
};

/* Decodes into out[at .. end - 1], and returns where it stopped. Even with no room it settles, so
 * that output of the exact size gets its verdict. */
/*@ requires well_formed: decoder_ok(d);
    requires readable: given_ok(in);
    requires writable: at <= end && \object_pointer(out) && \valid(out + (at .. end - 1)) &&
      outside_codec(\base_addr(out));
    terminates \true;
    assigns *d, CODEC_BLOCKS, codec_epoch, out[at .. end - 1];
    ensures well_formed: decoder_ok(d);
    ensures advances: in.pos <= \result.in <= in.size && at <= \result.out <= end;
    ensures filled: \initialized(out + (at .. \result.out - 1));
    ensures settled: \result.out == end || \result.status != VLZ_OK ||
      (\result.in == in.size && last == 0);
    ensures model: InputBytes: Handing: Naming: may_end(last) ==>
      decoder_filled{Pre, Post}(d, in, \result.in - in.pos, out, at, \result.out, \result.status);
    ensures model: steady{Pre, Post}(d) && \result.status == status_now(d);
*/
struct positions vlz_decoder_fill(vlz_decoder *d, vlz_input in, bool last, uint8_t *out, size_t at,
                                  size_t end);

/* Does the one next thing: finishes a run, or acts as the phase says, decoding at most room bytes.
 * Returns false when it needs input. */
/*@ requires well_formed: decoder_ok(d);
    requires readable: offer_ok(in);
    requires apart: \separated(d, in);
    requires has_work: d->ready.size == 0 && d->phase != PHASE_DONE;
    terminates \true;
    assigns *d, in->pos, CODEC_BLOCKS, codec_epoch;
    ensures well_formed: decoder_ok(d);
    ensures advances: \old(in->pos) <= in->pos <= \old(in->size);
    ensures model: may_end(last) && step_named{Pre, Post}(d) ==>
      decoder_stepped{Pre, Post}(d, \old(*in), in->pos - \old(in->pos));
    ensures model: steady{Pre, Post}(d);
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
    ensures model: Lasting: \result.bytes == finished_bytes(d) + \old(d->ready.at) &&
      d->ready.at == \old(d->ready.at) + \result.size &&
      d->ready.size == \old(d->ready.size) - \result.size &&
      d->total_out == (uint64_t)(\old(d->total_out) + \result.size);
    ensures model: Decoders: Handing: Naming: OutputBytes: codec_still: last_reached: still_passed:
      \forall integer n, p; \old(decoder_at(d, n, p)) &&
      (IsFiltered ==> is_named(\result.bytes, 0, \result.size, n)) ==>
      decoder_at(d, n + \result.size, p) && is_output(\result.bytes, 0, \result.size, n);
*/
vlz_view vlz_decoder_take(vlz_decoder *d, size_t most);

/* info.c */

/* vlz_decoder_get, of the decoder alone. */
/*@ requires exists: \valid(decoder);
    terminates \true;
    assigns \nothing;
    ensures model: \result == reported(decoder, info);
*/
uint64_t vlz_decoder_info(const vlz_decoder *decoder, vlz_info info);

/* control.c */

/* The memory that the limit is judged by: the decoder's own, and the codec's at its most. */
/*@ requires usable: payload_ok(payload);
    terminates \true;
    assigns \nothing;
    ensures model:
      \result == DECODER_SIZE + most_window(payload) + WINDOW_SLACK +
      2 * most_probs(payload);
*/
uint64_t vlz_decoder_memory_needed(struct payload payload);

enum decoder_activity {
    ACTIVITY_OUTPUT,  /* Bytes are ready for vlz_decoder_take. */
    ACTIVITY_PAYLOAD, /* The next step decodes on. It leaves the window's bytes where they are. */
    ACTIVITY_WINDOW,  /* The next step may allocate, and may empty, move or wrap the window. */
    ACTIVITY_FRAMING, /* The next step reads what lies between payloads. */
    ACTIVITY_OTHER,   /* The next step ends a payload, or gives the verdict. */
    ACTIVITY_DONE,
};

/*@ requires exists: \valid(d);
    terminates \true;
    assigns \nothing;
    ensures has_bytes: \result == ACTIVITY_OUTPUT <==> d->ready.size > 0;
    ensures framing: \result == ACTIVITY_FRAMING ==> d->phase == PHASE_FRAMING && d->run.size == 0;
    ensures has_work: \result != ACTIVITY_OUTPUT && \result != ACTIVITY_DONE ==>
      d->phase != PHASE_DONE;
    ensures model: d->ready.size == 0 ==> \result ==
      (d->phase == PHASE_DONE ? ACTIVITY_DONE : d->run.size > 0 ? ACTIVITY_PAYLOAD :
       d->phase == PHASE_FRAMING ? ACTIVITY_FRAMING : d->phase == PHASE_STARTING ? ACTIVITY_WINDOW :
       d->phase != PHASE_PAYLOAD ? ACTIVITY_OTHER :
       d->codec.window.pos == d->codec.window.capacity ? ACTIVITY_WINDOW : ACTIVITY_PAYLOAD);
*/
enum decoder_activity vlz_decoder_activity(const vlz_decoder *d);

/* Gives a new decoder a window of that capacity at once. One that is longer than the data never
 * wraps, and so holds all of the output. Returns false if there is no memory. */
/*@ requires well_formed: decoder_ok(d);
    terminates \true;
    assigns d->host.memory.used, codec_epoch, d->codec.window.bytes, d->codec.window.capacity;
    ensures well_formed: decoder_ok(d);
    ensures model: \result != 0 ==> d->codec.window.capacity > \old(d->codec.window.capacity);
*/
bool vlz_decoder_reserve(vlz_decoder *d, size_t capacity);

/* Makes the block or member whose payload is being decoded the last. */
/*@ requires well_formed: decoder_ok(d);
    terminates \true;
    assigns d->container.extent;
    ensures well_formed: decoder_ok(d);
    ensures model: d->container.extent == (d->container.format == VLZ_FORMAT_XZ ? EXTENT_BLOCK :
      d->container.format == VLZ_FORMAT_LZIP ? EXTENT_STREAM : \old(d->container.extent));
*/
void vlz_decoder_end_after_block(vlz_decoder *d);

/* What the headers so far have said. */
struct decoder_headers {
    uint64_t offset; /* Where they end. */
    vlz_format format;
    uint32_t check;
    bool follows; /* A whole stream or member has been read. */
};

/*@ requires well_formed: decoder_ok(d);
    terminates \true;
    assigns \nothing;
    ensures model: \result.offset == d->container.offset && \result.format == d->container.format &&
      \result.check == d->container.check && (\result.follows != 0 <==> d->container.follows != 0);
*/
struct decoder_headers vlz_decoder_headers(const vlz_decoder *d);

/* vlz_estimate_memory of the last payload, or ESTIMATE_IDLE. */
/*@ requires well_formed: decoder_ok(d);
    terminates \true;
    assigns \nothing;
    ensures model: \let p = &d->container.payload; \let f = &p->chain.filters[0];
      \result == (p->compressed_size == 0 ? 32768 :
        liblzma_memory(p->is_lzma2, p->dictionary_size, p->chain.count, f[0].id, f[1].id, f[2].id));
*/
uint64_t vlz_decoder_estimate(const vlz_decoder *d);

/* Each later payload is held to that limit, by vlz_estimate_memory. */
/*@ requires well_formed: decoder_ok(d);
    terminates \true;
    assigns d->options.estimate_limit;
    ensures well_formed: decoder_ok(d);
    ensures model: d->options.estimate_limit == limit;
*/
void vlz_decoder_limit_estimate(vlz_decoder *d, uint64_t limit);

/* For an allocator that cannot extend a block, and may not use a released one again. */
/*@ requires well_formed: decoder_ok(d);
    terminates \true;
    assigns d->host.takes_whole_window;
    ensures well_formed: decoder_ok(d);
    ensures model: d->host.takes_whole_window != 0;
*/
void vlz_decoder_take_whole_windows(vlz_decoder *d);

/* Gives that verdict at once, dropping run and ready, and returns it. For a failed read or write. */
/*@ requires well_formed: decoder_ok(d);
    requires is_verdict: fault.status != VLZ_OK;
    terminates \true;
    assigns *d;
    ensures well_formed: decoder_ok(d);
    ensures model: \result == fault.status && d->phase == PHASE_DONE;
*/
vlz_status vlz_decoder_abort(vlz_decoder *d, struct fault fault);

/* Starts a container as the decoder would start its own. */
/*@ requires exist: \valid(c) && \valid(d);
    requires options_usable: payload_stored_ok(&d->options.raw);
    requires four_bits: entry.check <= CHECK_ID_MAX;
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
    ensures model: started_at{Pre, Post}(c, &d->options.raw, entry);
*/
void vlz_decoder_start_container(const vlz_decoder *d, struct container *c,
                                 struct container_entry entry);

/* Frees the window and the probabilities, if the decoder is between payloads. */
/*@ requires well_formed: decoder_ok(d);
    terminates \true;
    assigns d->host.memory.used, d->codec, codec_epoch;
    ensures well_formed: decoder_ok(d);
    ensures model: d->phase == PHASE_FRAMING && drained(d) ? codec_gone{Pre, Post}(&d->codec)
      : codec_epoch == \old(codec_epoch);
*/
void vlz_decoder_release_window(vlz_decoder *d);

/* Makes that the decoder's error, and its count of bytes written the total. A status of VLZ_OK means
 * success. Returns the verdict. */
/*@ requires well_formed: decoder_ok(d);
    terminates \true;
    assigns *d;
    ensures well_formed: decoder_ok(d);
    ensures model: \result == (error.status == VLZ_OK ? VLZ_END : error.status) &&
      d->phase == PHASE_DONE && d->total_out == error.written && d->error.status == error.status &&
      d->error.offset == error.offset && d->error.written == error.written;
*/
vlz_status vlz_decoder_report(vlz_decoder *d, vlz_error error);

/* Sets what vlz_decoder_get reports of an input that was decoded in parts. */
/*@ requires well_formed: decoder_ok(d);
    terminates \true;
    assigns d->container.format, d->container.unknown_check;
    ensures well_formed: decoder_ok(d);
    ensures model: d->container.format == format && d->container.unknown_check == unknown_check;
*/
void vlz_decoder_describe(vlz_decoder *d, vlz_format format, uint32_t unknown_check);

/* access.c */

/* A new decoder with the same options and memory limit, but no output limit; or NULL. */
vlz_decoder *vlz_decoder_new_like(const vlz_decoder *d, const vlz_allocator *allocator);

const struct decoder_options *vlz_decoder_options(const vlz_decoder *d);
const struct container *vlz_decoder_container(const vlz_decoder *d);

/* What counts against the memory limit. */
struct memory *vlz_decoder_memory(vlz_decoder *d);

/* How far the payload is, and where its next bytes will lie. */
struct payload_progress {
    uint64_t compressed;
    uint64_t decoded;
    const uint8_t *next; /* In the window. A filter's output lies elsewhere. */
    size_t room;         /* From there to the window's end. */
    size_t ready;        /* Bytes that wait for vlz_decoder_take. */
    size_t chunk_left;   /* Of the input of a compressed LZMA2 chunk; or 0. */
    bool is_room_fresh;  /* It is the system's memory, and this payload has not been there yet. */
};

struct payload_progress vlz_decoder_progress(const vlz_decoder *d);

/* Replaces the options in any phase, for bytes that the caller never sees. They are a copy of the
 * decoder's, with other limits or flags. */
void vlz_decoder_override(vlz_decoder *d, const struct decoder_options *options);

#endif

/* The decoder's calls for the rest of the library, beyond those of vlz.h: starting in the middle of
 * an input, single steps, and giving a verdict. Those with a contract are proved. */
#ifndef VLZ_DECODER_INTERNAL_H
#define VLZ_DECODER_INTERNAL_H

#include "block/state.h"
#include "decoder/allocation.h"
#include "decoder/checkpoint.h"
#include "decoder/options.h"
#include "vlz.h"

/* Only the contracts see the fields. */
#ifdef __FRAMAC__
#include "decoder/state.h"
#endif

/* How far it decodes for a caller with little room. */
#define DECODER_RUN_AHEAD 4096U

/* start.c */

/* Forgets the last input, and starts at that entry. written is the count of decoded bytes before it,
 * which the total, the output limit and an error's place go on from. */
/*@ requires usable: decoder_ok(d) && entry_ok(entry);
    terminates \true; assigns START_FOOTPRINT(d);
    ensures framing: decoder_ok(d) && d->phase == PHASE_FRAMING;
    ensures model: ContainerKept: is_started(d, written) && has_entered(&d->container, entry);
*/
void vlz_decoder_enter(vlz_decoder *d, struct container_entry entry, uint64_t written);

/* The same at a checkpoint. */
/*@ requires usable: decoder_ok(d) && checkpoint_ok(from) && \separated(d, from);
    terminates \true; assigns START_FOOTPRINT(d);
    ensures framing: decoder_ok(d) && d->phase == PHASE_FRAMING;
    ensures model: is_started(d, written);
*/
void vlz_decoder_resume(vlz_decoder *d, const struct container *from, uint64_t written);

/* Gives the payload at which it was entered its memory at once, and those bytes as its history. The
 * entry has their size. Returns VLZ_OK, or the verdict. */
/*@ requires entered: decoder_ok(d) && d->phase == PHASE_FRAMING && preset_given(bytes, size);
    terminates \true; assigns *d, CODEC_MEMORY, codec_epoch;
    ensures well_formed: decoder_ok(d);
    ensures model: verdict_lacks_nothing: preset_taken{Pre, Post}(d, bytes, size, \result);
*/
vlz_status vlz_decoder_start_preset(vlz_decoder *d, const uint8_t *bytes, size_t size);

/* Takes back the verdict of the memory limit on a header, which the next step then holds to it
 * again. */
/*@ requires well_formed: decoder_ok(d);
    terminates \true; assigns d->phase, d->error.status;
    ensures well_formed: decoder_ok(d);
    ensures model: \old(stopped_at_limit(d)) ? d->phase == PHASE_FRAMING && d->error.status == VLZ_OK
      : d->phase == \old(d->phase) && d->error.status == \old(d->error.status);
*/
void vlz_decoder_continue(vlz_decoder *d);

/* steps.c */

/*@ predicate given_ok(vlz_input in) =
      in.pos <= in.size <= INPUT_SIZE_MAX && \object_pointer(in.bytes) &&
      \valid_read(in.bytes + (0 .. in.size - 1)) && outside_codec(\base_addr(in.bytes));
*/

struct step {
    size_t consumed;
    bool moved; /* False when more input is needed. */
};

/* Does the one next thing, and decodes at most room bytes. */
/*@ requires well_formed: decoder_ok(d);
    requires readable: given_ok(in);
    requires has_work: available(d) == 0 && d->phase != PHASE_DONE;
    terminates \true; assigns *d, CODEC_MEMORY, codec_epoch;
    ensures well_formed: decoder_ok(d);
    ensures stepped: step_made{Pre, Post}(d, \result.consumed, \result.moved, in, last);
    ensures model: piece_read{Pre, Post}(d, in, last, \result.consumed);
*/
struct step vlz_decoder_step(vlz_decoder *d, vlz_input in, bool last, size_t room);

/* Gives that verdict at once, even VLZ_END, and returns it. Bytes that are ready are dropped. */
/*@ requires is_verdict: decoder_ok(d) && fault.status != VLZ_OK;
    terminates \true; assigns VERDICT_FOOTPRINT(d);
    ensures done: decoder_ok(d) && d->phase == PHASE_DONE && \result == fault.status;
    ensures model: has_verdict_of(d, fault);
*/
vlz_status vlz_decoder_stop(vlz_decoder *d, struct fault fault);

/* decode.c */

/* Hands out at most that many of the bytes that are ready. */
/*@ requires has_bytes: decoder_ok(d) && available(d) > 0;
    terminates \true; assigns d->block.ready.at, d->block.ready.size, d->total_out;
    ensures taken: decoder_ok(d) && \result.size == \min(most, \old(available(d))) && is_view(\result);
    ensures model: Decoders: Handing: BlockBytes: block_holds: block_kept: codec_still: ContainerKept:
      container_shows: block_byte: bytes_shown{Pre, Post}(d, \result);
*/
vlz_view vlz_decoder_take(vlz_decoder *d, size_t most);

struct positions {
    size_t in;
    size_t out;
    vlz_status status;
};

/* Decodes into out[at .. end - 1], and returns where it stopped. Even with no room it goes on to
 * the next byte, so that output of the exact size gets its verdict. */
/*@ requires usable: decoder_ok(d) && given_ok(in) && at <= end && \object_pointer(out) &&
      \valid(out + (at .. end - 1)) && outside_codec(\base_addr(out));
    terminates \true; assigns *d, CODEC_MEMORY, codec_epoch, out[at .. end - 1];
    ensures advances: decoder_ok(d) && in.pos <= \result.in <= in.size && at <= \result.out <= end;
    ensures filled: \initialized(out + (at .. \result.out - 1));
    ensures progress: \result.status == VLZ_OK ==> 
      \result.out == end && available(d) > 0 || \result.in == in.size && last == 0;
    ensures model: InputBytes: Handing: \result.status == status_of(d) &&
      piece_decoded{Pre, Post}(d, in, last, \result.in - in.pos, out, at, \result.out);
*/
struct positions vlz_decoder_fill(vlz_decoder *d, vlz_input in, bool last, uint8_t *out, size_t at,
                                  size_t end);

/* control.c */

/* vlz_decoder_get, of the decoder alone. */
/*@ requires exists: \valid(d);
    terminates \true; assigns \nothing;
    ensures model: \result == reported(d, info);
*/
uint64_t vlz_decoder_info(const vlz_decoder *d, vlz_info info);

/* The memory that the limit is judged by: the decoder's own, and the codec's at its most. */
/*@ requires usable: payload_ok(payload);
    terminates \true; assigns \nothing;
    ensures model: \result == DECODER_SIZE + MOST_MEMORY(payload);
*/
uint64_t vlz_decoder_memory_needed(struct payload payload);

enum decoder_activity {
    ACTIVITY_OUTPUT,  /* Bytes are ready for vlz_decoder_take. */
    ACTIVITY_START,   /* The next step starts a payload, and may empty the window. */
    ACTIVITY_WINDOW,  /* The next step may allocate, and may move or wrap the window. */
    ACTIVITY_PAYLOAD, /* The next step decodes on. It leaves the window's bytes where they are. */
    ACTIVITY_FRAMING, /* The next step reads what lies between payloads. */
    ACTIVITY_OTHER,   /* The next step starts the input, ends a payload, or gives the verdict. */
    ACTIVITY_DONE,
};

#ifdef __FRAMAC__
#include "decoder/model/activity.h"
#endif

/*@ requires exists: \valid(d);
    terminates \true; assigns \nothing;
    ensures has_bytes: \result == ACTIVITY_OUTPUT <==> available(d) > 0;
    ensures model: \result == activity_of(d);
*/
enum decoder_activity vlz_decoder_activity(const vlz_decoder *d);

/* Gives a new decoder a window of that capacity at once. One that is longer than the data never
 * wraps, and so holds all of the output. Returns false if there is no memory. */
/*@ requires well_formed: decoder_ok(d);
    terminates \true;
    assigns d->host.memory.used, codec_epoch,
      d->block.codec.window.bytes, d->block.codec.window.capacity;
    ensures well_formed: decoder_ok(d);
    ensures model: \result != 0 ==> d->block.codec.window.capacity == capacity;
*/
bool vlz_decoder_reserve(vlz_decoder *d, size_t capacity);

/* Frees the window and the probabilities, if the decoder is between payloads. */
/*@ requires well_formed: decoder_ok(d);
    terminates \true; assigns d->host.memory.used, d->block.codec, codec_epoch;
    ensures well_formed: decoder_ok(d);
    ensures model: d->phase == PHASE_FRAMING ? codec_gone{Pre, Post}(&d->block.codec)
      : codec_epoch == \old(codec_epoch);
*/
void vlz_decoder_release_window(vlz_decoder *d);

/* Makes the block or member whose payload is being decoded the last. */
/*@ requires well_formed: decoder_ok(d);
    terminates \true; assigns d->container.extent;
    ensures well_formed: decoder_ok(d);
    ensures model: \let format = d->container.stream.format; d->container.extent ==
      (format == VLZ_FORMAT_XZ ? EXTENT_BLOCK
        : format == VLZ_FORMAT_LZIP ? EXTENT_STREAM : \old(d->container.extent));
*/
void vlz_decoder_end_after_block(vlz_decoder *d);

/* Holds each later payload to that limit, by vlz_estimate_memory; and lets any end marker end a
 * member. */
/*@ requires well_formed: decoder_ok(d);
    terminates \true; assigns d->options.estimate_limit, d->options.ends_at_sync_flush;
    ensures well_formed: decoder_ok(d);
    ensures model: d->options.estimate_limit == limit && d->options.ends_at_sync_flush != 0;
*/
void vlz_decoder_limit_estimate(vlz_decoder *d, uint64_t limit);

/* For an allocator that cannot extend a block, and may not use a released one again. */
/*@ requires well_formed: decoder_ok(d);
    terminates \true; assigns d->host.takes_whole_window;
    ensures well_formed: decoder_ok(d);
    ensures model: d->host.takes_whole_window != 0;
*/
void vlz_decoder_take_whole_windows(vlz_decoder *d);

/* Makes that the decoder's error, and its count of bytes written the total. A status of VLZ_OK means
 * success. Returns the verdict. */
/*@ requires well_formed: decoder_ok(d);
    terminates \true; assigns *d;
    ensures well_formed: decoder_ok(d);
    ensures model: \result == status_of(d) && d->phase == PHASE_DONE && d->total_out == error.written &&
      d->error.status == error.status && d->error.offset == error.offset && d->error.written == error.written;
*/
vlz_status vlz_decoder_report(vlz_decoder *d, vlz_error error);

/* access.c */

/* A new decoder with the same options and memory limit, but no output limit; or NULL. */
vlz_decoder *vlz_decoder_new_like(const vlz_decoder *d, const vlz_allocator *allocator);

const struct decoder_options *vlz_decoder_options(const vlz_decoder *d);
const struct container *vlz_decoder_container(const vlz_decoder *d);

/* Its container's stream. */
const struct stream *vlz_decoder_stream(const vlz_decoder *d);

/* What counts against the memory limit. */
struct memory *vlz_decoder_memory(vlz_decoder *d);

/* How far the payload is, and where its next bytes will lie. */
struct payload_progress {
    uint64_t compressed;
    uint64_t decoded;
    const uint8_t *next; /* In the window. A filter's output lies elsewhere. */
    size_t room;         /* From there to the window's end. */
    bool is_room_fresh;  /* It is the system's memory, and this payload has not been there yet. */
};

struct payload_progress vlz_decoder_progress(const vlz_decoder *d);

/* How many bytes wait for vlz_decoder_take. */
size_t vlz_decoder_available(const vlz_decoder *d);

/* What is left of the input of a compressed LZMA2 chunk; or 0. */
size_t vlz_decoder_chunk_left(const vlz_decoder *d);

/* Replaces the options in any phase, for bytes that the caller never sees. They are a copy of the
 * decoder's, with other limits or flags. */
void vlz_decoder_override(vlz_decoder *d, const struct decoder_options *options);

/* Sets what vlz_decoder_get reports of an input that was decoded in parts, once it has its verdict. */
void vlz_decoder_describe(vlz_decoder *d, vlz_format format, uint32_t unknown_check);

#endif

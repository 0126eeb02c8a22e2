/* The core as its callers see it: LZMA1 or LZMA2 bytes in, decoded bytes appended to a window. */
#ifndef VLZ_CORE_CODEC_H
#define VLZ_CORE_CODEC_H

#include "core/codec_state.h"
#include "core/lzma.h"
#include "core/lzma2.h"

#ifdef __FRAMAC__
#include "core/model/codec.h"
#endif

struct codec_result {
    vlz_status status;    /* VLZ_OK, VLZ_END, or an LZMA or LZMA2 error; a verdict is repeated. */
    enum codec_need need; /* With VLZ_OK: supply this, and call again. */
    size_t produced; /* window.bytes[window.pos - produced .. window.pos - 1], on errors too. */
};

/* What decoding may assign: all but the memory's pointers and sizes. */
#define CODEC_FOOTPRINT(c)                                                                         \
    LZMA2_FOOTPRINT(&(c)->lzma2, &(c)->lzma, &(c)->window), (c)->stage, (c)->verdict

/* What a start may assign. */
#define CODEC_START_FOOTPRINT(c)                                                                   \
    (c)->window.pos, (c)->window.floor, (c)->window.behind, (c)->window.reach, (c)->window.phase,  \
        (c)->lzma.stage, (c)->lzma.properties.lc, (c)->lzma.properties.lp,                         \
        (c)->lzma.properties.pb, (c)->lzma.left, (c)->lzma.marker_allowed,                         \
        FRAMING_FOOTPRINT(&(c)->lzma2), (c)->stage, (c)->probs_wanted

/* Owns no memory yet. */
/*@ requires can_write: \valid(c);
    terminates \true;
    assigns *c;
    ensures still_well_formed: codec_ok(c);
    ensures no_memory: c->window.capacity == 0 && c->lzma.probs_count == 0 &&
      c->window.bytes == \null && c->lzma.probs == \null;
    ensures written: \initialized(c);
*/
void vlz_codec_init(struct codec *c);

/* Each start keeps the memory, and empties the window. The dictionary size is taken as it is: the
 * caller rounds it up where a format says so. A size of VLZ_UNKNOWN needs an end marker; after a
 * known size, one is optional where it is allowed. */
/*@ requires well_formed: codec_ok(c);
    requires properties_in_range: lzma_properties_ok(properties);
    terminates \true;
    assigns CODEC_START_FOOTPRINT(c);
    ensures still_well_formed: codec_ok(c);
    ensures emptied: c->window.pos == 0 && c->window.behind == 0 &&
      c->window.reach == dictionary_size && c->probs_wanted == probs_needed(properties.lc + properties.lp);
    ensures model: Codecs: Laps: OutputBytes: Congruence: \forall Payload q;
      may_start(q, c, dictionary_size) && lzma1_stated(q, properties) &&
      size_stated(q, size, marker_allowed) ==> codec_at(q, c, 0, Start(q));
    ensures model: c->stage != CODEC_STOPPED;
*/
void vlz_codec_start_lzma1(struct codec *c, struct lzma_properties properties,
                           uint32_t dictionary_size, uint64_t size, bool marker_allowed);

/*@ requires well_formed: codec_ok(c);
    terminates \true;
    assigns CODEC_START_FOOTPRINT(c);
    ensures still_well_formed: codec_ok(c);
    ensures emptied: c->window.pos == 0 && c->window.behind == 0 &&
      c->window.reach == dictionary_size && c->probs_wanted == LZMA2_PROBS;
    ensures model: Codecs: Lzma2Decoders: Laps: OutputBytes: Congruence: first_chunk:
      \forall Payload q; may_start(q, c, dictionary_size) && IsLzma2(q) ==> codec_at(q, c, 0, Start(q));
    ensures model: c->stage != CODEC_STOPPED;
*/
void vlz_codec_start_lzma2(struct codec *c, uint32_t dictionary_size);

/*@ requires can_read: \valid_read(c);
    terminates \true;
    assigns \nothing;
    ensures wanted: \result == c->probs_wanted;
*/
size_t vlz_codec_probs_wanted(const struct codec *c);

/* Moves to a larger array, when more are wanted than it has. The old one may be gone already. */
/*@ requires well_formed: \valid(c) && window_ok(&c->window) && stages_agree(c) &&
      c->lzma.carry_size < SYMBOL_INPUT;
    requires asked_for: c->lzma.probs_count < c->probs_wanted <= count <= INPUT_SIZE_MAX;
    requires can_write: \valid(probs + (0 .. count - 1));
    terminates \true;
    assigns c->lzma.probs, c->lzma.probs_count;
    ensures still_well_formed: codec_ok(c);
    ensures adopted: c->lzma.probs == probs && c->lzma.probs_count == count;
*/
void vlz_codec_adopt_probs(struct codec *c, uint16_t *probs, size_t count);

/* Moves to other memory, of capacity + WINDOW_SLACK bytes, just after a start or when asked. The
 * caller has copied window.bytes[0 .. window.pos - 1] there. The old may be gone already. */
/*@ requires well_formed: \valid(c) && lzma_ok(&c->lzma, window_history(&c->window)) &&
      stages_agree(c);
    requires not_wrapped: c->window.behind == 0 && c->window.floor <= c->window.pos;
    requires capacity_in_range: c->window.pos <= capacity <= WINDOW_CAPACITY_MAX &&
      capacity % WINDOW_ALIGN == 0;
    requires can_write: \valid(bytes + (0 .. capacity + WINDOW_SLACK - 1));
    requires moved: \valid_read(bytes + (0 .. c->window.pos - 1));
    terminates \true;
    assigns c->window.bytes, c->window.capacity;
    ensures still_well_formed: codec_ok(c);
    ensures adopted: c->window.bytes == bytes && c->window.capacity == capacity;
*/
void vlz_codec_adopt_window(struct codec *c, uint8_t *bytes, size_t capacity);

/* Just after a start: makes bytes[at .. at + count - 1] the history. LZMA2's first chunk then need
 * not reset the window. */
/*@ requires well_formed: codec_ok(c);
    requires bytes_fit: 1 <= count <= c->window.capacity - c->window.pos;
    requires can_read: \valid_read(bytes + (at .. at + count - 1));
    terminates \true;
    assigns WINDOW_FOOTPRINT(&c->window), c->lzma2.reset_owed;
    ensures still_well_formed: codec_ok(c);
    ensures advanced: c->window.pos == \old(c->window.pos) + count;
    ensures model: Codecs: Lzma2Decoders: LzmaDecoders: chunk_judged: OutputBytes: preset_is_output:
      first_chunk: \forall Payload q, integer p;
      \old(codec_at(q, c, 0, p) && is_preset(q, bytes, at, count)) ==> codec_at(q, c, count, p);
*/
void vlz_codec_preset(struct codec *c, const uint8_t *bytes, size_t at, size_t count);

/* Sanitizer builds poison parts of the window and of the probabilities: call this before either is
 * released or reallocated. In other builds it does nothing. */
/*@ requires can_read: \valid_read(c);
    terminates \true;
    assigns \nothing;
*/
void vlz_codec_unpoison(const struct codec *c);

/* Produces at most room bytes, in one run, and may scribble on WINDOW_SLACK bytes after them. A
 * window that is full on entry first wraps, or asks to grow. With no room it still reads what
 * yields no byte. It reads nothing past the end of the stream, and on an error in->pos is just past
 * the offending byte, whatever the split. */
/*@ requires input_not_null: input_ok(in) && \separated(c, in);
    requires well_formed: codec_ok(c);
    terminates \true;
    assigns CODEC_FOOTPRINT(c), in->pos;
    ensures still_well_formed: codec_ok(c);
    ensures within_input: \old(in->pos) <= in->pos <= in->size;
    ensures within_room: \result.produced <= room && \result.produced <= c->window.pos;
    ensures in_order: c->window.pos == \old(c->window.pos) + \result.produced ||
      \old(c->window.pos) == c->window.capacity && c->window.pos == \result.produced;
    ensures need_is_true: \result.need == CODEC_NEEDS_NOTHING ||
      \result.status == VLZ_OK && \result.produced == 0 && in->pos == \old(in->pos) &&
      codec_lacks(c, \result.need);
    ensures progress: \result.status == VLZ_OK && \result.need == CODEC_NEEDS_NOTHING ==>
      in->pos == in->size || \result.produced == room ||
      \result.produced > 0 && c->window.pos == c->window.capacity;
    ensures model: codec_decoded{Pre, Post}(c, \old(*in), room, \result.status, \result.need,
      \result.produced, in->pos);
*/
struct codec_result vlz_codec_decode(struct codec *c, vlz_input *in, size_t room);

#endif

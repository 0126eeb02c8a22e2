/* Decodes one payload: runs the codec, undoes the filters, computes the check, and holds the data to
 * its stated sizes. It allocates nothing: its owner gives the codec a window and probabilities.
 *
 * Start; then take the bytes that are ready, or else step, until there is a verdict. All that comes
 * before a fault is ready first, and neither depends on how the input was split. */
#ifndef VLZ_BLOCK_BLOCK_H
#define VLZ_BLOCK_BLOCK_H

#include "block/state.h"

enum block_event {
    BLOCK_MOVED,
    BLOCK_NEEDS_INPUT,
    BLOCK_NEEDS_MEMORY, /* The codec lacks probabilities, or else its window is full. */
    BLOCK_VERDICT,      /* Repeated. With VLZ_END, digest.value is the check. */
};

struct block_step {
    enum block_event event;
    size_t consumed;
};

/*@ predicate block_went{A, B}(struct block *b, integer event) =
      \at(BLOCK_WORK(b), B) + (event == BLOCK_MOVED ? 1 : 0) <= \at(BLOCK_WORK(b), A) &&
      (event != BLOCK_MOVED ==> is_drained{B}(b)) && (event > BLOCK_NEEDS_MEMORY ==> has_stopped{B}(b)) &&
      (event == BLOCK_NEEDS_MEMORY ==> \at(lacks_memory(&b->codec), B));

    predicate block_stepped{A, B}(struct block *b, struct block_step step, integer size, integer last) =
      step.consumed <= size && \at(b->compressed, B) == \at(b->compressed, A) + step.consumed &&
      block_went{A, B}(b, step.event) && \at(BLOCK_WORK(b), B) + step.consumed <= \at(BLOCK_WORK(b), A) &&
      (step.event == BLOCK_NEEDS_INPUT ==> step.consumed == size && last == 0);
*/

#ifdef __FRAMAC__
#include "block/model/theorem.h"
#endif

/* Needs no earlier state, and leaves the codec with no memory. */
/*@ requires exists: \valid(b);
    terminates \true; assigns *b;
    ensures well_formed: block_ok(b) && is_drained(b) && has_no_memory(&b->codec);
    ensures written: \initialized(b);
*/
void vlz_block_init(struct block *b);

/* The payload lies at that offset. The codec keeps its memory. To ignore the check, give
 * VLZ_CHECK_NONE. */
/*@ requires well_formed: block_ok(b) && payload_ok(payload);
    terminates \true; assigns *b;
    ensures well_formed: block_ok(b) && is_drained(b) && same_memory{Pre, Post}(&b->codec);
    ensures emptied: b->codec.window.pos == 0 && b->codec.window.behind == 0;
    ensures model: Blocks: Payloads: Chains: BlockStates: BlockBytes: history_fits: no_bytes_yet:
      no_output_yet: stop_follows: filters_kept: block_started{Pre, Post}(b, payload, offset, check);
*/
void vlz_block_start(struct block *b, struct payload payload, uint64_t offset, uint32_t check,
                     uint32_t cpu);

/* Just after the start: makes bytes[at .. at + count - 1] the history. */
/*@ requires well_formed: block_ok(b) && is_drained(b);
    requires fits: 1 <= count <= b->codec.window.capacity - b->codec.window.pos;
    requires readable: \valid_read(bytes + (at .. at + count - 1));
    terminates \true; assigns WINDOW_FOOTPRINT(&b->codec.window), b->codec.lzma2.reset_owed;
    ensures well_formed: block_ok(b);
    ensures model: BlockStates: filters_kept: block_preset{Pre, Post}(b, bytes, at, count);
*/
void vlz_block_preset(struct block *b, const uint8_t *bytes, size_t at, size_t count);

/* Does the one next thing with the input bytes[at .. end - 1], and decodes at most room bytes, or one.
 * last says that no input follows. */
/*@ requires well_formed: block_ok(b) && b->ready.size == 0;
    requires readable: is_input(bytes, at, end) && has_own_window(b);
    terminates \true; assigns BLOCK_FOOTPRINT(b);
    ensures stepped: block_ok(b) && block_stepped{Pre, Post}(b, \result, end - at, last);
    ensures kept: same_needs{Pre, Post}(b);
    ensures model: block_decoded{Pre, Post}(b, bytes, at, end, last);
*/
struct block_step vlz_block_step(struct block *b, const uint8_t *bytes, size_t at, size_t end,
                                 bool last, size_t room);

/* A pointer into a member may be passed on, but not returned: the proof could not follow it. */
/*@ requires readable: 0 < size && \valid_read(bytes + (at .. at + size - 1));
    terminates \true; assigns \nothing;
    ensures taken: \result.size == \min(most, size) && is_view(\result);
    ensures model: \result.bytes == bytes + at;
*/
static inline vlz_view view_of(const uint8_t *bytes, size_t at, size_t size, size_t most)
{
    return (vlz_view){bytes + at, size < most ? size : most};
}

/* Hands out at most that many of the ready bytes. They stay where they are until the next step. */
/*@ requires well_formed: block_ok(b) && b->ready.size > 0;
    terminates \true; assigns b->ready.at, b->ready.size;
    ensures well_formed: block_ok(b) && b->ready.size == \old(b->ready.size) - \result.size;
    ensures taken: \result.size == \min(most, \old(b->ready.size)) && is_view(\result);
    ensures model: BlockStates: BlockBytes: codec_unmoved: filters_kept: block_shown{Pre, Post}(b, \result);
*/
static inline vlz_view block_take(struct block *b, size_t most)
{
    const size_t at = b->ready.at;
    const size_t size = b->ready.size;
    const vlz_view view = b->is_filtered ? view_of(b->filters.bytes, at, size, most)
                                         : view_of(b->codec.window.bytes, at, size, most);
    b->ready.at = at + view.size;
    b->ready.size = size - view.size;
    return view;
}

#endif

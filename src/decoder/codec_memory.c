#include "decoder/codec_memory.h"

#define KIB UINT64_C(1024)

/*@ terminates \true;
    assigns \nothing;
    ensures with_slack: capacity <= WINDOW_CAPACITY_MAX ==>
      \result == (capacity == 0 ? 0 : capacity + WINDOW_SLACK);
*/
static size_t window_size(size_t capacity)
{
    return capacity == 0 ? 0 : capacity + WINDOW_SLACK;
}

/* LZMA2 may change its properties in any chunk, so it gets enough for all. */
/*@ requires usable: payload_ok(payload);
    terminates \true;
    assigns \nothing;
    ensures model: \result == most_probs(payload);
*/
static size_t probs_for(struct payload payload)
{
    return lzma_probs_count(payload.is_lzma2 ? LZMA2_LC_LP_MAX
                                             : payload.properties.lc + payload.properties.lp);
}

uint64_t vlz_memory_of_codec(const struct codec *c)
{
    return (uint64_t)window_size(c->window.capacity) + c->lzma.probs_count * sizeof(uint16_t);
}

uint64_t vlz_memory_for_codec(struct payload payload)
{
    const uint64_t window = window_size(window_full_capacity(vlz_payload_history(payload)));
    return window + probs_for(payload) * sizeof(uint16_t);
}

/* A tiny file's whole decoder fits in the 128 KiB that glibc keeps between uses, and a small one
 * stays on the heap. Beyond 256 KiB one huge page costs less than the small ones would, and from
 * there on each size is a whole number of huge pages. */
/*@ requires in_range: size <= INPUT_SIZE_MAX;
    terminates \true;
    assigns \nothing;
    ensures aligned: \result >= 2 * WINDOW_SLACK && \result % WINDOW_ALIGN == 0;
    ensures model: \min(\result, 1 << 33) == rung_above(size);
*/
static uint64_t next_rung(size_t size)
{
    uint64_t kib = size < 16 * KIB ? 16 : size < 64 * KIB ? 64 : size < 256 * KIB ? 256 : 2048;
    /*@ loop invariant 16 <= kib && kib * 1024 <= UINT64_MAX;
        loop invariant model: kib * KIB > size ? \min(kib * KIB, 1 << 33) == rung_above(size)
          : kib >= 2048 && (kib * KIB >= 1 << 33 || kib * KIB == rung_above(kib * KIB - 1));
        loop assigns kib;
        loop variant size - kib;
    */
    while (kib * KIB <= size)
        kib *= 2;
    return kib * KIB;
}

/* Growing may need the old window and the new at once. So the last step starts from at most half,
 * and is taken early if the limit would not allow it later. */
/*@ requires in_range: size <= INPUT_SIZE_MAX;
    terminates \true;
    assigns \nothing;
    ensures aligned: 0 < \result <= WINDOW_CAPACITY_MAX && \result % WINDOW_ALIGN == 0;
    ensures model: Capacities: Growth:
      \result == capacity_after(size, full_capacity(history), spare);
    ensures model: \result <= full_capacity(history) && (spare == 0 ==>
        \result == full_capacity(history));
*/
static size_t next_capacity(size_t size, uint32_t history, uint64_t spare)
{
    const size_t full = window_full_capacity(history);
    const uint64_t rung = next_rung(size);
    const bool last = rung > full / 2 || rung + window_size(full) - size > spare;
    return last ? full : (size_t)rung - WINDOW_SLACK;
}

bool vlz_memory_extend_to(struct decoder_host *h, struct codec *c, size_t capacity)
{
    const size_t old_capacity = c->window.capacity;
    bool extended = false;
    if (capacity > old_capacity) {
        vlz_codec_unpoison(c);
        uint8_t *bytes = vlz_blocks_extend_window(h, c->window.bytes, window_size(old_capacity),
                                                  window_size(capacity), c->window.pos);
        extended = bytes != NULL;
        if (extended)
            vlz_codec_adopt_window(c, bytes, capacity);
    }
    return extended;
}

vlz_status vlz_memory_grow_window(struct decoder_host *h, struct codec *c, uint32_t history)
{
    const size_t old_capacity = c->window.capacity;
    const size_t size = window_size(old_capacity);
    const uint64_t spare = vlz_memory_spare(&h->memory);
    const size_t capacity = next_capacity(size, history, h->takes_whole_window ? 0 : spare);

    /* Where size_t is too narrow for the dictionary, there may be no greater capacity. */
    vlz_status status = VLZ_ERROR_MEMORY_LIMIT;
    if (window_size(capacity) <= spare)
        status = vlz_memory_extend_to(h, c, capacity) ? VLZ_OK : VLZ_ERROR_NO_MEMORY;
    return status;
}

void vlz_memory_release_codec(struct decoder_host *h, struct codec *c)
{
    vlz_codec_unpoison(c);
    vlz_blocks_release_window(h, c->window.bytes, window_size(c->window.capacity));
    vlz_blocks_release_probs(h, c->lzma.probs, c->lzma.probs_count);
    vlz_codec_init(c);
}

/* Whether the limit leaves room for all that the payload may ask for, beside what is there. */
/*@ requires exist: \valid(h) && \valid(c);
    requires usable: payload_ok(payload);
    terminates \true;
    assigns \nothing;
    ensures model: Capacities: \result != 0 <==> has_room_for(h, c, payload);
*/
static bool can_go_on_from(const struct decoder_host *h, const struct codec *c,
                           struct payload payload)
{
    const size_t full = window_full_capacity(vlz_payload_history(payload));
    const size_t probs = probs_for(payload);
    const uint64_t more_window = c->window.capacity < full ? window_size(full) : 0;
    const uint64_t more_probs = c->lzma.probs_count < probs ? probs * sizeof(uint16_t) : 0;
    return more_window + more_probs <= vlz_memory_spare(&h->memory);
}

/*@ requires apart: host_ok(h) && \separated(h, c);
    requires well_formed: codec_ok(c) && codec_owned(c);
    terminates \true;
    assigns h->memory.used, codec_epoch, c->lzma.probs, c->lzma.probs_count;
    ensures usable: host_ok(h);
    ensures well_formed: codec_ok(c) && codec_owned(c);
    ensures supplied: \result != 0 ==> c->probs_wanted <= c->lzma.probs_count;
    ensures model: codec_still: codec_lasts{Pre, Post}(c);
    ensures model: is_live: \old(c->lzma.probs_count) > 0 &&
      c->lzma.probs_count != \old(c->lzma.probs_count) ==>
      !is_live(\base_addr(\old(c->lzma.probs)));
*/
static bool supply_probs(struct decoder_host *h, struct codec *c)
{
    const size_t count = vlz_codec_probs_wanted(c);
    bool supplied = count <= c->lzma.probs_count;
    if (!supplied) {
        uint16_t *probs = vlz_blocks_allocate_probs(h, count);
        supplied = probs != NULL;
        if (supplied) {
            vlz_codec_unpoison(c);
            vlz_blocks_release_probs(h, c->lzma.probs, c->lzma.probs_count);
            vlz_codec_adopt_probs(c, probs, count);
        }
    }
    return supplied;
}

/*@ requires well_formed: codec_ok(c) && codec_owned(c);
    requires usable: payload_ok(payload);
    terminates \true;
    assigns *c;
    ensures well_formed: codec_ok(c) && codec_owned(c);
    ensures not_wrapped: c->window.behind == 0;
    ensures model: \old(is_aligned(c)) && codec_defined(payload) ==> codec_fresh(c);
    ensures model:
      c->window.reach == History(payload.dictionary_size, payload.decoded_size,
        payload.preset_size);
    ensures model: c->window.capacity == \old(c->window.capacity) &&
      c->lzma.probs_count == \old(c->lzma.probs_count);
*/
static void restart(struct codec *c, struct payload payload)
{
    const uint32_t history = vlz_payload_history(payload);
    if (payload.is_lzma2)
        vlz_codec_start_lzma2(c, history);
    else
        vlz_codec_start_lzma1(c, payload.properties, history, payload.decoded_size,
                              !payload.forbids_marker);
}

vlz_status vlz_memory_start_codec(struct decoder_host *h, struct codec *c, struct payload payload)
{
    const size_t full = window_full_capacity(vlz_payload_history(payload));
    if (!can_go_on_from(h, c, payload) || (h->takes_whole_window && c->window.capacity != full))
        vlz_memory_release_codec(h, c);
    restart(c, payload);

    const bool fits = can_go_on_from(h, c, payload);
    vlz_status status = VLZ_OK;
    if (!fits)
        status = VLZ_ERROR_MEMORY_LIMIT;
    else if (!supply_probs(h, c))
        status = VLZ_ERROR_NO_MEMORY;
    else if (c->window.capacity == 0)
        status = vlz_memory_grow_window(h, c, c->window.reach);
    //@ check model: fits == 0 ==> status == VLZ_ERROR_MEMORY_LIMIT;
    return status;
}

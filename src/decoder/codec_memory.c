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
    ensures model: \result == PROBS_FOR(payload);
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
        uint8_t *bytes = vlz_extend_window(h, c->window.bytes, window_size(old_capacity),
                                           window_size(capacity), c->window.pos);
        extended = bytes != NULL;
        if (extended)
            vlz_codec_adopt_window(c, bytes, capacity);
    }
    return extended;
}

void vlz_memory_release_codec(struct decoder_host *h, struct codec *c)
{
    vlz_codec_unpoison(c);
    vlz_release_window(h, c->window.bytes, window_size(c->window.capacity));
    vlz_release_probs(h, c->lzma.probs, c->lzma.probs_count);
    vlz_codec_init(c);
}

void vlz_memory_trim(struct decoder_host *h, struct codec *c, struct payload payload)
{
    const size_t full = window_full_capacity(vlz_payload_history(payload));
    const size_t probs = probs_for(payload);
    const uint64_t more_window = c->window.capacity < full ? window_size(full) : 0;
    const uint64_t more_probs = c->lzma.probs_count < probs ? probs * sizeof(uint16_t) : 0;
    if (more_window + more_probs > vlz_memory_spare(&h->memory) ||
        (h->takes_whole_window && c->window.capacity != full))
        vlz_memory_release_codec(h, c);
}

/*@ requires lacking: memory_ok(h, c) && c->lzma.probs_count < c->probs_wanted;
    terminates \true; assigns h->memory.used, codec_epoch, c->lzma.probs, c->lzma.probs_count;
    ensures supplied: memory_ok(h, c) &&
      c->lzma.probs_count == (\result != 0 ? c->probs_wanted : \old(c->lzma.probs_count));
    ensures model: codec_still: codec_lasts{Pre, Post}(c) && is_counted{Pre, Post}(h, c) &&
      (\result == 0 && \old(2 * c->probs_wanted <= spare_memory(h)) ==> AllocatorRefuses);
    ensures model: is_live: \result != 0 && \old(c->lzma.probs_count) > 0 ==>
      !is_live(\base_addr(\old(c->lzma.probs)));
*/
static bool supply_probs(struct decoder_host *h, struct codec *c)
{
    const size_t count = vlz_codec_probs_wanted(c);
    uint16_t *probs = vlz_allocate_probs(h, count);
    if (probs != NULL) {
        vlz_codec_unpoison(c);
        vlz_release_probs(h, c->lzma.probs, c->lzma.probs_count);
        vlz_codec_adopt_probs(c, probs, count);
    }
    return probs != NULL;
}

/* Where size_t is too narrow for the dictionary, there may be no greater capacity. */
vlz_status vlz_memory_supply(struct decoder_host *h, struct codec *c)
{
    const uint64_t spare = vlz_memory_spare(&h->memory);
    const bool lacks_probs = c->lzma.probs_count < c->probs_wanted;
    const size_t capacity = next_capacity(window_size(c->window.capacity), c->window.reach,
                                          h->takes_whole_window ? 0 : spare);
    if ((lacks_probs ? c->probs_wanted * sizeof(uint16_t) : window_size(capacity)) > spare)
        return VLZ_ERROR_MEMORY_LIMIT;
    const bool is_supplied =
        lacks_probs ? supply_probs(h, c) : vlz_memory_extend_to(h, c, capacity);
    return is_supplied ? VLZ_OK : VLZ_ERROR_NO_MEMORY;
}

#include "stream/memory.h"

#include "core/bytes.h"
#include "stream/system.h"

#define KIB ((size_t)1024)

/* LZMA2 may change its properties in any chunk, up to this lc + lp. */
#define LZMA2_LITERAL_BITS 4

static uint64_t spare(const struct memory *m)
{
    return m->used < m->limit ? m->limit - m->used : 0;
}

static void *obtain(const struct memory *m, size_t size)
{
    if (m->allocator.allocate != NULL)
        return m->allocator.allocate(m->allocator.opaque, size);
#if __STDC_HOSTED__
    return vlz_system_allocate(size);
#else
    return NULL;
#endif
}

void *vlz_memory_allocate(struct memory *m, size_t size)
{
    if (size > spare(m))
        return NULL;
    void *bytes = obtain(m, size);
    if (bytes == NULL && m->reclaim != NULL && m->reclaim(m->reclaim_opaque))
        bytes = obtain(m, size);
    if (bytes != NULL)
        m->used += size;
    return bytes;
}

void vlz_memory_release(struct memory *m, void *bytes, size_t size)
{
    if (bytes == NULL)
        return;
    m->used -= size;
    if (m->allocator.allocate != NULL)
        m->allocator.release(m->allocator.opaque, bytes, size);
#if __STDC_HOSTED__
    else
        vlz_system_release(bytes, size);
#endif
}

/* Moves the first kept bytes to a larger block. Returns NULL, and leaves the old one, on failure. */
static uint8_t *extend(struct memory *m, uint8_t *bytes, size_t size, size_t new_size, size_t kept)
{
#if __STDC_HOSTED__
    if (m->allocator.allocate == NULL && bytes != NULL) {
        uint8_t *moved = vlz_system_extend(bytes, size, new_size);
        if (moved != NULL) {
            m->used += new_size - size;
            return moved;
        }
    }
#endif
    uint8_t *copy = vlz_memory_allocate(m, new_size);
    if (copy != NULL && bytes != NULL) {
        bytes_copy(copy, 0, bytes, 0, kept);
        vlz_memory_release(m, bytes, size);
    }
    return copy;
}

static size_t window_size(const struct codec *c)
{
    return c->window.capacity == 0 ? 0 : c->window.capacity + WINDOW_SLACK;
}

static size_t full_window_size(uint32_t history)
{
    return window_full_capacity(history) + WINDOW_SLACK;
}

static size_t probs_size(const struct codec *c)
{
    return c->lzma.probs_count * sizeof(uint16_t);
}

static size_t wanted_probs_size(struct payload payload)
{
    const uint32_t literal_bits =
        payload.is_lzma2 ? LZMA2_LITERAL_BITS : payload.properties.lc + payload.properties.lp;
    return lzma_probs_count(literal_bits) * sizeof(uint16_t);
}

uint64_t vlz_memory_of_codec(const struct codec *c)
{
    return (uint64_t)window_size(c) + probs_size(c);
}

uint64_t vlz_memory_for_codec(struct payload payload)
{
    return (uint64_t)full_window_size(vlz_payload_history(payload)) + wanted_probs_size(payload);
}

/* A small file stays on the heap. Beyond 256 KiB one huge page costs less than the small ones
 * would, and from there on each size is a whole number of huge pages. */
static uint64_t next_rung(size_t size)
{
    if (size < 64 * KIB)
        return 64 * KIB;
    if (size < 256 * KIB)
        return 256 * KIB;
    uint64_t rung = 2048 * KIB;
    while (rung <= size)
        rung *= 2;
    return rung;
}

/* Growing may need the old window and the new at once. So the last step starts from at most half,
 * and is taken early if the limit would not allow it later. */
static size_t next_window_size(const struct memory *m, size_t size, size_t full)
{
    const uint64_t rung = next_rung(size);
    if (rung > full / 2 || rung + full - size > spare(m))
        return full;
    return (size_t)rung;
}

vlz_status vlz_memory_grow_window(struct memory *m, struct codec *c, uint32_t history)
{
    const size_t size = window_size(c);
    const size_t new_size = next_window_size(m, size, full_window_size(history));
    if (new_size <= size)
        return VLZ_ERROR_NO_MEMORY; /* The address space has no room for this dictionary. */
    if (new_size > spare(m))
        return VLZ_ERROR_MEMORY_LIMIT;

    vlz_codec_unpoison(c);
    uint8_t *bytes = extend(m, c->window.bytes, size, new_size, c->window.pos);
    if (bytes == NULL)
        return VLZ_ERROR_NO_MEMORY;
    vlz_codec_adopt_window(c, bytes, new_size - WINDOW_SLACK);
    return VLZ_OK;
}

void vlz_memory_release_codec(struct memory *m, struct codec *c)
{
    vlz_codec_unpoison(c);
    vlz_memory_release(m, c->window.bytes, window_size(c));
    vlz_memory_release(m, c->lzma.probs, probs_size(c));
    vlz_codec_init(c);
}

/* Whether the limit leaves room for all that the payload may ask for, beside what is there. */
static bool can_go_on_from(const struct memory *m, const struct codec *c, struct payload payload)
{
    const size_t full = full_window_size(vlz_payload_history(payload));
    const size_t probs = wanted_probs_size(payload);
    return (uint64_t)(window_size(c) < full ? full : 0) + (probs_size(c) < probs ? probs : 0) <=
           spare(m);
}

static vlz_status supply_probs(struct memory *m, struct codec *c, size_t size)
{
    if (probs_size(c) >= size)
        return VLZ_OK;
    uint16_t *probs = vlz_memory_allocate(m, size);
    if (probs == NULL)
        return VLZ_ERROR_NO_MEMORY;
    vlz_codec_unpoison(c);
    vlz_memory_release(m, c->lzma.probs, probs_size(c));
    vlz_codec_adopt_probs(c, probs, size / sizeof(uint16_t));
    return VLZ_OK;
}

vlz_status vlz_memory_start_codec(struct memory *m, struct codec *c, struct payload payload)
{
    if (!can_go_on_from(m, c, payload)) {
        vlz_memory_release_codec(m, c);
        if (!can_go_on_from(m, c, payload))
            return VLZ_ERROR_MEMORY_LIMIT;
    }

    const uint32_t history = vlz_payload_history(payload);
    if (payload.is_lzma2)
        vlz_codec_start_lzma2(c, history);
    else
        vlz_codec_start_lzma1(c, payload.properties, history, payload.decoded_size);

    const vlz_status status = supply_probs(m, c, wanted_probs_size(payload));
    if (status != VLZ_OK || window_size(c) > 0)
        return status;
    return vlz_memory_grow_window(m, c, history);
}

/* The bodies of allocation.h. */
#include "decoder/driver.h"
#include "decoder/state.h"

static vlz_decoder *decoder_of(struct decoder_host *h)
{
    return (void *)((char *)h - offsetof(vlz_decoder, host));
}

uint8_t *vlz_extend_window(struct decoder_host *h, uint8_t *bytes, size_t size, size_t new_size,
                           size_t kept)
{
    return vlz_decoder_extend(decoder_of(h), bytes, size, new_size, kept);
}

void vlz_release_window(struct decoder_host *h, uint8_t *bytes, size_t size)
{
    vlz_memory_release(&h->memory, bytes, size);
}

uint16_t *vlz_allocate_probs(struct decoder_host *h, size_t count)
{
    return vlz_decoder_allocate(decoder_of(h), count * sizeof(uint16_t));
}

void vlz_release_probs(struct decoder_host *h, uint16_t *probs, size_t count)
{
    vlz_memory_release(&h->memory, probs, count * sizeof(uint16_t));
}

void vlz_reclaim_from_owner(struct decoder_host *h)
{
    vlz_decoder_reclaim(decoder_of(h));
}

vlz_decoder *vlz_allocate_decoder(vlz_allocator from, bool is_given)
{
    if (is_given && (from.allocate == NULL || from.release == NULL))
        return NULL;
    const struct memory unused = {.allocator = from, .limit = VLZ_UNLIMITED};
    struct memory memory = unused;
    vlz_decoder *d = vlz_memory_allocate(&memory, DECODER_SIZE);
    if (d != NULL)
        *vlz_decoder_driver(d) = (struct decoder_driver){.memory = unused};
    return d;
}

void vlz_release_decoder(vlz_allocator from, vlz_decoder *d)
{
    struct memory memory = {.allocator = from, .used = DECODER_SIZE};
    vlz_memory_release(&memory, d, DECODER_SIZE);
}

#include "decoder/blocks.h"

uint8_t *vlz_blocks_extend_window(struct decoder_host *h, uint8_t *bytes, size_t size,
                                  size_t new_size, size_t kept)
{
    return vlz_memory_extend(&h->memory, bytes, size, new_size, kept);
}

void vlz_blocks_release_window(struct decoder_host *h, uint8_t *bytes, size_t size)
{
    vlz_memory_release(&h->memory, bytes, size);
}

uint16_t *vlz_blocks_allocate_probs(struct decoder_host *h, size_t count)
{
    return vlz_memory_allocate(&h->memory, count * sizeof(uint16_t));
}

void vlz_blocks_release_probs(struct decoder_host *h, uint16_t *probs, size_t count)
{
    vlz_memory_release(&h->memory, probs, count * sizeof(uint16_t));
}

void vlz_blocks_reclaim(struct decoder_host *h)
{
    vlz_memory_reclaim(&h->memory);
}

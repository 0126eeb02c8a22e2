#include "seek/pinned_source.h"

static int64_t read_pinned(void *opaque, uint64_t offset, uint8_t *bytes, size_t size)
{
    struct pinned_source *p = opaque;
    const uint64_t index = (offset - p->start) / SOURCE_READ_MAX;
    if (index > p->pinned || index >= p->room ||
        !vlz_source_read_all(&p->source, offset, bytes, size))
        return -1;
    struct digest digest;
    vlz_digest_start(&digest, VLZ_CHECK_CRC64, vlz_decoder_stream(p->decoder)->cpu);
    vlz_digest_update(&digest, bytes, 0, size);
    if (index == p->pinned)
        p->crcs[p->pinned++] = digest.crc;
    return p->crcs[index] == digest.crc ? (int64_t)size : -1;
}

bool vlz_pin(struct pinned_source *p, uint64_t offset, uint64_t size, vlz_source *part)
{
    const uint64_t count = size / SOURCE_READ_MAX + 1;
    *part = (vlz_source){.read_at = read_pinned, .size = offset + size, .opaque = p};
    p->start = offset;
    p->pinned = 0;
    if (count <= p->room)
        return true;
    vlz_unpin(p);
    if (count <= INPUT_SIZE_MAX / sizeof *p->crcs)
        p->crcs = vlz_memory_allocate(&vlz_decoder_driver(p->decoder)->memory,
                                      (size_t)count * sizeof *p->crcs);
    p->room = p->crcs != NULL ? (size_t)count : 0;
    return p->crcs != NULL;
}

void vlz_unpin(struct pinned_source *p)
{
    vlz_memory_release(&vlz_decoder_driver(p->decoder)->memory, p->crcs, p->room * sizeof *p->crcs);
    p->crcs = NULL;
    p->room = 0;
}

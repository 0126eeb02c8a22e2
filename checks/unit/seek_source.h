/* A source over memory that counts, stints and fails its reads, and files of several blocks. */
#ifndef VLZ_CHECKS_SEEK_SOURCE_H
#define VLZ_CHECKS_SEEK_SOURCE_H

#include <string.h>

#include "hunt/kit/craft.h"
#include "unit/support/drive.h"

struct disk {
    struct buffer file;
    size_t piece;        /* The most that one read gives; 0 for no bound. */
    size_t failing_call; /* From 1; 0 for none. */
    size_t calls;
    uint64_t bytes_read;
};

static inline int64_t disk_read_at(void *opaque, uint64_t offset, uint8_t *bytes, size_t size)
{
    struct disk *disk = opaque;
    if (++disk->calls == disk->failing_call)
        return -1;
    assert_true(offset <= disk->file.size);
    const size_t left = disk->file.size - (size_t)offset;
    size = size < left ? size : left;
    size = disk->piece != 0 && disk->piece < size ? disk->piece : size;
    if (size > 0)
        memcpy(bytes, disk->file.bytes + offset, size);
    disk->bytes_read += size;
    return (int64_t)size;
}

static inline int64_t disk_read(void *opaque, uint8_t *bytes, size_t size)
{
    return disk_read_at(opaque, ((struct disk *)opaque)->bytes_read, bytes, size);
}

static inline vlz_source source_of(struct disk *disk, bool seeks)
{
    if (!seeks)
        return (vlz_source){.read = disk_read, .opaque = disk};
    return (vlz_source){.read_at = disk_read_at, .size = disk->file.size, .opaque = disk};
}

static inline int write_to_buffer(void *opaque, const uint8_t *bytes, size_t size)
{
    buffer_append(opaque, bytes, size);
    return 0;
}

static inline struct buffer slice(struct buffer buffer, size_t at, size_t size)
{
    return (struct buffer){buffer.bytes + at, size, 0};
}

#define PARTS 4

struct sample {
    struct buffer file;
    struct buffer data;
};

/* PARTS blocks in two streams, or as many members, or one .lzma, of that much data each. */
static inline struct sample make_sample(vlz_format format, size_t part)
{
    struct sample sample = {.data = sample_data(part, PARTS * part)};
    if (format == VLZ_FORMAT_LZMA) {
        const struct lzma_properties properties = {3, 0, 2};
        craft_lzma_header(&sample.file, properties, 4096, VLZ_UNKNOWN);
        craft_literals(&sample.file, properties, sample.data, true);
    }
    for (size_t i = 0; format == VLZ_FORMAT_LZIP && i < PARTS; i++)
        craft_member(&sample.file, 1, slice(sample.data, i * part, part));
    for (size_t i = 0; format == VLZ_FORMAT_XZ && i < PARTS; i += 2) {
        const struct block_plan plan = {.check = i == 0 ? VLZ_CHECK_CRC64 : VLZ_CHECK_CRC32,
                                        .has_sizes = i == 0};
        struct index_record records[2];
        craft_stream_header(&sample.file, plan.check);
        for (size_t j = 0; j < 2; j++)
            records[j] = craft_block(&sample.file, plan, slice(sample.data, (i + j) * part, part));
        craft_stream_footer(&sample.file, plan.check, craft_index(&sample.file, records, 2));
        buffer_extend(&sample.file, 4);
    }
    return sample;
}

static inline void free_sample(struct sample *sample)
{
    buffer_free(&sample->file);
    buffer_free(&sample->data);
}

#endif

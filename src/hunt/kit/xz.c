#include "hunt/kit/xz.h"

#include <stdlib.h>
#include <string.h>

#include "digest/crc32.h"
#include "digest/digest.h"
#include "hunt/util.h"

#define STORED_CHUNK_MAX 65536

void craft_vli(struct buffer *file, uint64_t value)
{
    for (; value >= 128; value /= 128)
        buffer_append_le(file, value % 128 + 128, 1);
    buffer_append_le(file, value, 1);
}

static void pad(struct buffer *file, size_t start)
{
    buffer_extend(file, (4 - (file->size - start) % 4) % 4);
}

static void add_crc(struct buffer *file, size_t start)
{
    buffer_append_le(file, vlz_crc32(0, file->bytes, start, file->size - start), 4);
}

/* Appends zeros up to a multiple of four bytes from start, and then the CRC32 from there. */
static void seal(struct buffer *file, size_t start)
{
    pad(file, start);
    add_crc(file, start);
}

static void add_flags(struct buffer *file, unsigned flags)
{
    buffer_append_le(file, flags / 256, 1);
    buffer_append_le(file, flags % 256, 1);
}

void craft_stream_header(struct buffer *file, unsigned flags)
{
    buffer_append(file, "\3757zXZ", 6);
    add_flags(file, flags);
    add_crc(file, file->size - 2);
}

void craft_stream_footer(struct buffer *file, unsigned flags, uint64_t index_size)
{
    struct buffer fields = {0};
    buffer_append_le(&fields, index_size / 4 - 1, 4);
    add_flags(&fields, flags);
    buffer_append_le(file, vlz_crc32(0, fields.bytes, 0, fields.size), 4);
    buffer_append(file, fields.bytes, fields.size);
    buffer_append_text(file, "YZ");
    buffer_free(&fields);
}

void craft_block_fields(struct buffer *fields, uint64_t compressed_size, uint64_t decoded_size,
                        unsigned dictionary_code)
{
    const uint8_t lzma2[] = {0x21, 1, (uint8_t)dictionary_code};
    buffer_append_le(fields,
                     (compressed_size != VLZ_UNKNOWN ? 0x40U : 0) |
                         (decoded_size != VLZ_UNKNOWN ? 0x80U : 0),
                     1);
    if (compressed_size != VLZ_UNKNOWN)
        craft_vli(fields, compressed_size);
    if (decoded_size != VLZ_UNKNOWN)
        craft_vli(fields, decoded_size);
    buffer_append(fields, lzma2, sizeof lzma2);
}

void craft_block_header(struct buffer *file, const uint8_t *fields, size_t size)
{
    const size_t start = file->size;
    buffer_append_le(file, size / 4 + 1, 1);
    buffer_append(file, fields, size);
    seal(file, start);
}

void craft_stored_chunks(struct buffer *file, struct buffer data)
{
    for (size_t at = 0; at < data.size; at += STORED_CHUNK_MAX) {
        const size_t count = data.size - at < STORED_CHUNK_MAX ? data.size - at : STORED_CHUNK_MAX;
        const uint8_t header[] = {at == 0 ? 1 : 2, (uint8_t)((count - 1) / 256),
                                  (uint8_t)(count - 1)};
        buffer_append(file, header, sizeof header);
        buffer_append(file, data.bytes + at, count);
    }
    buffer_extend(file, 1);
}

size_t craft_index(struct buffer *file, const struct index_record *records, size_t count)
{
    const size_t start = file->size;
    buffer_extend(file, 1);
    craft_vli(file, count);
    for (size_t i = 0; i < count; i++) {
        craft_vli(file, records[i].unpadded_size);
        craft_vli(file, records[i].decoded_size);
    }
    seal(file, start);
    return file->size - start;
}

struct index_record craft_block_end(struct buffer *file, size_t start, unsigned check,
                                    struct buffer data, size_t data_start)
{
    const size_t check_size = vlz_check_size(check);
    const struct index_record record = {file->size - start + check_size, data.size - data_start};
    pad(file, start);
    uint8_t *value = buffer_extend(file, check_size);
    if (!vlz_check_known(check))
        return record;
    struct digest digest;
    vlz_digest_start(&digest, check, 0);
    if (data.size > data_start)
        vlz_digest_update(&digest, data.bytes, data_start, data.size - data_start);
    vlz_digest_finish(&digest);
    memcpy(value, digest.value, check_size);
    return record;
}

struct index_record craft_block(struct buffer *file, struct block_plan plan, struct buffer data)
{
    struct buffer chunks = {0};
    craft_stored_chunks(&chunks, data);

    struct buffer fields = {0};
    craft_block_fields(
        &fields,
        plan.has_sizes ? (uint64_t)((int64_t)chunks.size + plan.compressed_lie) : VLZ_UNKNOWN,
        plan.has_sizes ? (uint64_t)((int64_t)data.size + plan.decoded_lie) : VLZ_UNKNOWN,
        plan.dictionary_code);

    const size_t start = file->size;
    craft_block_header(file, fields.bytes, fields.size);
    buffer_append(file, chunks.bytes, chunks.size);
    buffer_free(&fields);
    buffer_free(&chunks);
    return craft_block_end(file, start, plan.check, data, 0);
}

void craft_stream(struct buffer *file, struct block_plan plan, struct buffer data, size_t blocks)
{
    struct buffer block = {0};
    const struct index_record record = craft_block(&block, plan, data);
    struct index_record *records = allocate_exactly(blocks * sizeof *records);
    craft_stream_header(file, plan.check);
    for (size_t i = 0; i < blocks; i++) {
        buffer_append(file, block.bytes, block.size);
        records[i] = record;
    }
    craft_stream_footer(file, plan.check, craft_index(file, records, blocks));
    free(records);
    buffer_free(&block);
}

#include "unit/support/craft.h"

#include <stdlib.h>
#include <string.h>

#include "digest/crc32.h"
#include "digest/digest.h"

#define STORED_CHUNK_MAX 65536

void craft_vli(struct blob *file, uint64_t value)
{
    for (; value >= 128; value /= 128)
        blob_add_le(file, value % 128 + 128, 1);
    blob_add_le(file, value, 1);
}

static void pad(struct blob *file, size_t start)
{
    blob_extend(file, (4 - (file->size - start) % 4) % 4);
}

static void add_crc(struct blob *file, size_t start)
{
    blob_add_le(file, vlz_crc32(0, file->bytes, start, file->size - start), 4);
}

void craft_seal(struct blob *file, size_t start)
{
    pad(file, start);
    add_crc(file, start);
}

static void add_flags(struct blob *file, unsigned flags)
{
    blob_add_le(file, flags / 256, 1);
    blob_add_le(file, flags % 256, 1);
}

void craft_stream_header(struct blob *file, unsigned flags)
{
    blob_add(file, "\3757zXZ", 6);
    add_flags(file, flags);
    add_crc(file, file->size - 2);
}

void craft_stream_footer(struct blob *file, unsigned flags, uint64_t index_size)
{
    struct blob fields = {0};
    blob_add_le(&fields, index_size / 4 - 1, 4);
    add_flags(&fields, flags);
    blob_add_le(file, vlz_crc32(0, fields.bytes, 0, fields.size), 4);
    blob_add(file, fields.bytes, fields.size);
    blob_add_text(file, "YZ");
    blob_free(&fields);
}

void craft_block_header(struct blob *file, const uint8_t *fields, size_t size)
{
    const size_t start = file->size;
    blob_add_le(file, size / 4 + 1, 1);
    blob_add(file, fields, size);
    craft_seal(file, start);
}

void craft_stored_chunks(struct blob *file, struct blob data)
{
    for (size_t at = 0; at < data.size; at += STORED_CHUNK_MAX) {
        const size_t count = data.size - at < STORED_CHUNK_MAX ? data.size - at : STORED_CHUNK_MAX;
        const uint8_t header[] = {at == 0 ? 1 : 2, (uint8_t)((count - 1) / 256),
                                  (uint8_t)(count - 1)};
        blob_add(file, header, sizeof header);
        blob_add(file, data.bytes + at, count);
    }
    blob_extend(file, 1);
}

size_t craft_index(struct blob *file, const struct index_record *records, size_t count)
{
    const size_t start = file->size;
    blob_extend(file, 1);
    craft_vli(file, count);
    for (size_t i = 0; i < count; i++) {
        craft_vli(file, records[i].unpadded_size);
        craft_vli(file, records[i].decoded_size);
    }
    craft_seal(file, start);
    return file->size - start;
}

/* An unknown check is all zeros. */
static void add_check(struct blob *file, unsigned check, struct blob data)
{
    uint8_t *bytes = blob_extend(file, vlz_check_size(check));
    if (!vlz_check_known(check))
        return;
    struct digest digest;
    vlz_digest_start(&digest, check, 0);
    if (data.size > 0)
        vlz_digest_update(&digest, data.bytes, 0, data.size);
    vlz_digest_finish(&digest);
    memcpy(bytes, digest.value, vlz_check_size(check));
}

struct index_record craft_block(struct blob *file, struct block_plan plan, struct blob data)
{
    struct blob chunks = {0};
    craft_stored_chunks(&chunks, data);

    struct blob fields = {0};
    blob_add_le(&fields, plan.has_sizes ? 0xC0 : 0, 1);
    if (plan.has_sizes) {
        craft_vli(&fields, (uint64_t)((int64_t)chunks.size + plan.compressed_lie));
        craft_vli(&fields, (uint64_t)((int64_t)data.size + plan.decoded_lie));
    }
    const uint8_t lzma2[] = {0x21, 1, (uint8_t)plan.dictionary_code};
    blob_add(&fields, lzma2, sizeof lzma2);

    const size_t start = file->size;
    craft_block_header(file, fields.bytes, fields.size);
    blob_add(file, chunks.bytes, chunks.size);
    const struct index_record record = {file->size - start + vlz_check_size(plan.check), data.size};
    pad(file, start);
    add_check(file, plan.check, data);
    blob_free(&fields);
    blob_free(&chunks);
    return record;
}

void craft_stream(struct blob *file, struct block_plan plan, struct blob data, size_t blocks)
{
    struct blob block = {0};
    const struct index_record record = craft_block(&block, plan, data);
    struct index_record *records = calloc(blocks + 1, sizeof *records);
    if (records == NULL)
        abort();
    craft_stream_header(file, plan.check);
    for (size_t i = 0; i < blocks; i++) {
        blob_add(file, block.bytes, block.size);
        records[i] = record;
    }
    craft_stream_footer(file, plan.check, craft_index(file, records, blocks));
    free(records);
    blob_free(&block);
}

/* A range encoder that keeps all its digits in the file, and adds each carry there. */
struct range_encoder {
    struct blob *file;
    uint32_t range;
};

static void add_to_digits(struct range_encoder *e, uint64_t amount)
{
    for (size_t at = e->file->size - 1; amount > 0; at--) {
        amount += e->file->bytes[at];
        e->file->bytes[at] = (uint8_t)amount;
        amount /= 256;
    }
}

/* A 0 keeps the range below the bound, and a 1 that many values from it. */
static void narrow(struct range_encoder *e, unsigned bit, uint32_t bound, uint32_t above)
{
    add_to_digits(e, bit != 0 ? bound : 0);
    e->range = bit != 0 ? above : bound;
    if (e->range < UINT32_C(1) << 24) {
        e->range *= 256;
        blob_extend(e->file, 1);
    }
}

/* A probability is kept as its distance from one half, so that all start at 0. */
static void encode_bit(struct range_encoder *e, int16_t *skew, unsigned bit)
{
    const int probability = 1024 + *skew;
    const uint32_t bound = e->range / 2048 * (uint32_t)probability;
    narrow(e, bit, bound, e->range - bound);
    *skew = (int16_t)(*skew + (bit != 0 ? -probability / 32 : (2048 - probability) / 32));
}

static void encode_fresh_bits(struct range_encoder *e, unsigned bit, int count)
{
    for (int i = 0; i < count; i++)
        encode_bit(e, &(int16_t){0}, bit);
}

/* After its first bit: a new match of the least length, at a distance that is all ones. */
static void encode_end_marker(struct range_encoder *e)
{
    encode_fresh_bits(e, 0, 1 + 1 + 3);
    encode_fresh_bits(e, 1, 6);
    for (int i = 0; i < 26; i++)
        narrow(e, 1, e->range / 2, e->range / 2);
    encode_fresh_bits(e, 1, 4);
}

void craft_literals(struct blob *file, struct lzma_properties properties, struct blob data,
                    bool end_marker)
{
    const size_t lp_states = (size_t)1 << properties.lp;
    const size_t pos_states = (size_t)1 << properties.pb;
    int16_t is_match[POS_STATES] = {0};
    int16_t *trees = calloc((lp_states << properties.lc) * 256, sizeof *trees);
    if (trees == NULL)
        abort();

    struct range_encoder e = {file, UINT32_MAX};
    blob_extend(file, 5);
    for (size_t at = 0; at < data.size; at++) {
        const unsigned last = at > 0 ? data.bytes[at - 1] : 0;
        const size_t context = (at % lp_states << properties.lc) + (last >> (8 - properties.lc));
        encode_bit(&e, &is_match[at % pos_states], 0);
        const unsigned path = 256U + data.bytes[at];
        for (int shift = 7; shift >= 0; shift--)
            encode_bit(&e, &trees[context * 256 + (path >> (shift + 1))], (path >> shift) % 2);
    }
    if (end_marker) {
        encode_bit(&e, &is_match[data.size % pos_states], 1);
        encode_end_marker(&e);
    }
    free(trees);
}

void craft_lzma_header(struct blob *file, struct lzma_properties properties,
                       uint32_t dictionary_size, uint64_t size)
{
    blob_add_le(file, (properties.pb * 5 + properties.lp) * 9 + properties.lc, 1);
    blob_add_le(file, dictionary_size, 4);
    blob_add_le(file, size, 8);
}

void craft_member_around(struct blob *file, unsigned version, unsigned dictionary_code,
                         struct blob lzma, struct blob data)
{
    const size_t start = file->size;
    blob_add_text(file, "LZIP");
    blob_add_le(file, version, 1);
    blob_add_le(file, dictionary_code, 1);
    blob_add(file, lzma.bytes, lzma.size);
    add_check(file, VLZ_CHECK_CRC32, data);
    blob_add_le(file, data.size, 8);
    if (version > 0)
        blob_add_le(file, file->size + 8 - start, 8);
}

void craft_member(struct blob *file, unsigned version, struct blob data)
{
    struct blob lzma = {0};
    craft_literals(&lzma, (struct lzma_properties){3, 0, 2}, data, true);
    craft_member_around(file, version, 12, lzma, data);
    blob_free(&lzma);
}

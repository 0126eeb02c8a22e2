#include "format/xz_index_hash.h"

#define RECORD_SIZE 16

void vlz_index_hash_start(struct index_hash *hash, uint32_t cpu)
{
    hash->count = 0;
    hash->unpadded_size = 0;
    hash->decoded_size = 0;
    vlz_digest_start(&hash->digest, VLZ_CHECK_SHA256, cpu);
}

void vlz_index_hash_add(struct index_hash *hash, struct index_record record)
{
    hash->count++;
    hash->unpadded_size += record.unpadded_size;
    hash->decoded_size += record.decoded_size;
    if (hash->count == 1)
        return;

    uint8_t bytes[RECORD_SIZE];
    uint64_t unpadded = record.unpadded_size;
    uint64_t decoded = record.decoded_size;
    /*@ loop invariant at <= RECORD_SIZE / 2 && \initialized(bytes + (0 .. at - 1));
        loop invariant \initialized(bytes + (RECORD_SIZE / 2 .. RECORD_SIZE / 2 + at - 1));
        loop assigns at, unpadded, decoded, bytes[0 .. RECORD_SIZE - 1];
        loop variant RECORD_SIZE - at;
    */
    for (size_t at = 0; at < RECORD_SIZE / 2; at++) {
        bytes[at] = (uint8_t)(unpadded % 256);
        bytes[at + RECORD_SIZE / 2] = (uint8_t)(decoded % 256);
        unpadded /= 256;
        decoded /= 256;
    }
    vlz_digest_update(&hash->digest, bytes, 0, RECORD_SIZE);
}

struct fault vlz_index_hash_compare(struct index_hash *index, struct index_hash *blocks)
{
    if (index->unpadded_size != blocks->unpadded_size)
        return fault_values(VLZ_ERROR_INDEX_COMPRESSED, 0, index->unpadded_size,
                            blocks->unpadded_size);
    if (index->decoded_size != blocks->decoded_size)
        return fault_values(VLZ_ERROR_INDEX_DECODED, 0, index->decoded_size, blocks->decoded_size);

    if (blocks->count <= 1)
        return fault_none();

    vlz_digest_finish(&index->digest);
    vlz_digest_finish(&blocks->digest);
    /*@ loop invariant at <= DIGEST_SIZE_MAX;
        loop assigns at;
        loop variant DIGEST_SIZE_MAX - at;
    */
    for (size_t at = 0; at < DIGEST_SIZE_MAX; at++)
        if (index->digest.value[at] != blocks->digest.value[at])
            return fault_at(VLZ_ERROR_INDEX_MISMATCH, 0);
    return fault_none();
}

struct fault vlz_index_hash_differ(const struct index_hash *index, const struct index_hash *blocks)
{
    if (index->count != blocks->count)
        return fault_values(VLZ_ERROR_INDEX_COUNT, 0, index->count, blocks->count);
    struct index_hash of_index = *index;
    struct index_hash of_blocks = *blocks;
    return vlz_index_hash_compare(&of_index, &of_blocks);
}

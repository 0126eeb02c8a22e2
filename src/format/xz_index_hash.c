#include "format/xz_index_hash.h"

void vlz_index_hash_start(struct index_hash *hash, uint32_t cpu)
{
    hash->count = 0;
    hash->unpadded_size = 0;
    hash->decoded_size = 0;
    hash->cpu = cpu;
    /*@ loop invariant i <= 8 && \initialized(hash->words + (0 .. i - 1));
        loop invariant model: \forall integer k; 0 <= k < i ==> hash->words[k] == 0;
        loop assigns i, hash->words[0 .. 7];
        loop variant 8 - i;
    */
    for (size_t i = 0; i < 8; i++)
        hash->words[i] = 0;
}

void vlz_index_hash_add(struct index_hash *hash, struct index_record record)
{
    if (hash->count > 0)
        vlz_sha256_compress(hash->words, hash->cpu, record.unpadded_size, record.decoded_size);
    hash->count++;
    hash->unpadded_size += record.unpadded_size;
    hash->decoded_size += record.decoded_size;
}

struct fault vlz_index_hash_compare(const struct index_hash *index, const struct index_hash *blocks)
{
    if (index->unpadded_size != blocks->unpadded_size)
        return fault_values(VLZ_ERROR_INDEX_COMPRESSED, 0, index->unpadded_size,
                            blocks->unpadded_size);
    if (index->decoded_size != blocks->decoded_size)
        return fault_values(VLZ_ERROR_INDEX_DECODED, 0, index->decoded_size, blocks->decoded_size);
    /*@ loop invariant i <= 8;
        loop invariant model: \forall integer k; 0 <= k < i ==> index->words[k] == blocks->words[k];
        loop assigns i;
        loop variant 8 - i;
    */
    for (size_t i = 0; i < 8; i++)
        if (index->words[i] != blocks->words[i])
            return fault_at(VLZ_ERROR_INDEX_MISMATCH, 0);
    return fault_none();
}

struct fault vlz_index_hash_differ(const struct index_hash *index, const struct index_hash *blocks)
{
    if (index->count != blocks->count)
        return fault_values(VLZ_ERROR_INDEX_COUNT, 0, index->count, blocks->count);
    return vlz_index_hash_compare(index, blocks);
}

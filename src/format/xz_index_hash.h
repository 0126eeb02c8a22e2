/* A list of index records, summed up in constant memory. One hash follows the blocks as they
 * are decoded, and another the index; the two must agree. Any state is well formed. */
#ifndef VLZ_FORMAT_XZ_INDEX_HASH_H
#define VLZ_FORMAT_XZ_INDEX_HASH_H

#include "digest/digest.h"
#include "format/xz_index.h"

struct index_hash {
    uint64_t count;
    uint64_t unpadded_size;
    uint64_t decoded_size;
    struct digest digest; /* SHA-256 of all records but the first, which the sums then settle. */
};

/*@ requires exists: \valid(hash);
    terminates \true;
    assigns *hash;
    ensures written: \initialized(hash);
*/
void vlz_index_hash_start(struct index_hash *hash, uint32_t cpu);

/*@ requires exists: \valid(hash);
    terminates \true;
    assigns *hash;
*/
void vlz_index_hash_add(struct index_hash *hash, struct index_record record);

/* Compares two hashes of the same count, and uses them up. The fault's offset is 0. */
/*@ requires exist: \valid(index) && \valid(blocks);
    terminates \true;
    assigns index->digest, blocks->digest;
*/
struct fault vlz_index_hash_compare(struct index_hash *index, struct index_hash *blocks);

/* The same for any two, which it leaves as they are. */
/*@ requires exist: \valid_read(index) && \valid_read(blocks);
    terminates \true;
    assigns \nothing;
*/
struct fault vlz_index_hash_differ(const struct index_hash *index, const struct index_hash *blocks);

#endif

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
    uint32_t cpu;
    /* SHA-256's state, with a block for each record but the first, which the sums then settle. */
    uint32_t words[8];
};

#ifdef __FRAMAC__
#include "format/model/index_hash.h"
#endif

/*@ requires exists: \valid(hash);
    terminates \true;
    assigns *hash;
    ensures written: \initialized(hash);
    ensures model: records_of(hash) == NoRecords;
*/
void vlz_index_hash_start(struct index_hash *hash, uint32_t cpu);

/*@ requires exists: \valid(hash);
    terminates \true;
    assigns *hash;
    ensures model: Recording: tally:
      records_of(hash) == Recorded(\old(records_of(hash)), record.unpadded_size, record.decoded_size);
*/
void vlz_index_hash_add(struct index_hash *hash, struct index_record record);

/* Compares two hashes of the same count. The fault's offset is 0. */
/*@ requires exist: \valid_read(index) && \valid_read(blocks);
    terminates \true;
    assigns \nothing;
    ensures model: Comparing: tally: ended: words_differ:
      \forall integer at; is_fault(\result, at, RecordsVerdict(records_of(index), records_of(blocks), at));
*/
struct fault vlz_index_hash_compare(const struct index_hash *index,
                                    const struct index_hash *blocks);

/* The same for any two. */
/*@ requires exist: \valid_read(index) && \valid_read(blocks);
    terminates \true;
    assigns \nothing;
    ensures model: index->count != blocks->count ==> \result.status == VLZ_ERROR_INDEX_COUNT;
*/
struct fault vlz_index_hash_differ(const struct index_hash *index, const struct index_hash *blocks);

#endif

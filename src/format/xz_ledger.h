/* A list of index records, summed up in constant memory. One ledger follows the blocks as they
 * are decoded, and another the index; the two must agree. Any state is well formed. */
#ifndef VLZ_FORMAT_XZ_LEDGER_H
#define VLZ_FORMAT_XZ_LEDGER_H

#include "digest/digest.h"
#include "format/xz_index.h"

struct ledger {
    uint64_t count;
    uint64_t unpadded_size;
    uint64_t decoded_size;
    struct digest digest; /* SHA-256 of the records. */
};

/*@ requires exists: \valid(ledger);
    terminates \true;
    assigns *ledger;
*/
void vlz_ledger_start(struct ledger *ledger, uint32_t cpu);

/*@ requires exists: \valid(ledger);
    terminates \true;
    assigns *ledger;
*/
void vlz_ledger_add(struct ledger *ledger, struct index_record record);

/* Compares two ledgers of the same count, and uses them up. The fault's offset is 0. */
/*@ requires exist: \valid(index) && \valid(blocks);
    terminates \true;
    assigns index->digest, blocks->digest;
*/
struct fault vlz_ledger_compare(struct ledger *index, struct ledger *blocks);

#endif

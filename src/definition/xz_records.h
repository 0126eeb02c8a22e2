/* The list of a stream's blocks, as it is compared with the index in constant memory: by its length,
 * its two sums, and a hash of all records but the first, which the sums then settle. Two lists that
 * differ pass for equal only if SHA-256's compression function has a collision. */
#ifndef VLZ_DEFINITION_XZ_RECORDS_H
#define VLZ_DEFINITION_XZ_RECORDS_H

#include "definition/check.h"
#include "definition/part.h"

/*@ axiomatic RecordLists {
      type Records;
      logic Records Tally(integer count, integer unpadded, integer decoded, Hash h);

      logic integer Count(Records r);
      logic integer UnpaddedSum(Records r);
      logic integer DecodedSum(Records r);
      logic Hash HashOf(Records r);

      axiom tally: \forall integer n, u, d, Hash h;
        Count(Tally(n, u, d, h)) == n && UnpaddedSum(Tally(n, u, d, h)) == u &&
        DecodedSum(Tally(n, u, d, h)) == d && HashOf(Tally(n, u, d, h)) == h;
    }

    logic Records NoRecords = Tally(0, 0, 0, Words(0, 0, 0, 0, 0, 0, 0, 0));

    axiomatic Recording {
      logic Records Recorded(Records r, integer unpadded, integer decoded) =
        Tally((uint64_t)(Count(r) + 1), (uint64_t)(UnpaddedSum(r) + unpadded),
              (uint64_t)(DecodedSum(r) + decoded),
              Count(r) == 0 ? HashOf(r) : Compressed(HashOf(r), unpadded, decoded));
    }

    // Of two lists of one length. The index starts at that offset.
    axiomatic Comparing {
      logic Part RecordsVerdict(Records listed, Records blocks, integer at) =
        UnpaddedSum(listed) != UnpaddedSum(blocks) ? Ended(VLZ_ERROR_INDEX_COMPRESSED, at) :
        DecodedSum(listed) != DecodedSum(blocks) ? Ended(VLZ_ERROR_INDEX_DECODED, at) :
        HashOf(listed) != HashOf(blocks) ? Ended(VLZ_ERROR_INDEX_MISMATCH, at) : Sound;
    }
*/

#endif

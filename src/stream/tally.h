/* Counts a payload's bytes, and holds it to its declared sizes. The verdict does not depend on how
 * the bytes were split. Any state is well formed. */
#ifndef VLZ_STREAM_TALLY_H
#define VLZ_STREAM_TALLY_H

#include "format/fault.h"
#include "format/vli.h"

struct tally {
    uint64_t compressed; /* So far. */
    uint64_t decoded;
    uint64_t compressed_size; /* As declared, or VLZ_UNKNOWN. */
    uint64_t decoded_size;
};

/* With no declared size, the format's own bound applies. */
/*@ logic integer tally_left(integer count, integer size) =
      count < \min(size, VLI_MAX) ? \min(size, VLI_MAX) - count : 0;
*/

/* How many of the available bytes the codec may be given. */
/*@ terminates \true;
    assigns \nothing;
    ensures clipped: \result == \min(available, tally_left(t.compressed, t.compressed_size));
*/
size_t vlz_tally_input(struct tally t, size_t available);

/* How many of that many decoded bytes are within the declared size. */
/*@ terminates \true;
    assigns \nothing;
    ensures clipped: \result == \min(count, tally_left(t.decoded, t.decoded_size));
*/
size_t vlz_tally_output(struct tally t, size_t count);

/* Whether a payload that has ended has its declared sizes. The fault's offset is 0. */
/*@ terminates \true;
    assigns \nothing;
*/
struct fault vlz_tally_judge(struct tally t);

#endif

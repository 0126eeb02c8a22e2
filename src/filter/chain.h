/* The description of the filters that come before LZMA, in the encoder's order. */
#ifndef VLZ_FILTER_CHAIN_H
#define VLZ_FILTER_CHAIN_H

#include <stdbool.h>

#include "vlz/types.h"

#define CHAIN_MAX 3
#define DELTA_DISTANCE_MAX 256

struct filter {
    uint32_t id;        /* A vlz_filter. */
    uint32_t parameter; /* The distance for Delta, the start offset for the others. */
};

struct filter_chain {
    uint32_t count;
    struct filter filters[CHAIN_MAX];
};

/*@ predicate filter_known(integer id) = VLZ_FILTER_DELTA <= id <= VLZ_FILTER_RISCV;

    predicate filter_ok(struct filter f) =
      filter_known(f.id) && (f.id == VLZ_FILTER_DELTA ==> 1 <= f.parameter <= DELTA_DISTANCE_MAX);

    predicate chain_ok(struct filter_chain c) =
      c.count <= CHAIN_MAX && (c.count > 0 ==> filter_ok(c.filters[0])) &&
      (c.count > 1 ==> filter_ok(c.filters[1])) && (c.count > 2 ==> filter_ok(c.filters[2]));

    logic integer alignment_of(integer id) =
      id == VLZ_FILTER_IA64 ? 16 : id == VLZ_FILTER_ARM_THUMB || id == VLZ_FILTER_RISCV ? 2 :
      VLZ_FILTER_POWERPC <= id <= VLZ_FILTER_ARM64 ? 4 : 1;

    predicate filter_allowed(integer id, integer parameter) =
      filter_known(id) && parameter % alignment_of(id) == 0 &&
      (id == VLZ_FILTER_DELTA ==> 1 <= parameter <= DELTA_DISTANCE_MAX);
*/

/* Whether the ID is that of Delta or of a branch filter. */
/*@ terminates \true;
    assigns \nothing;
    ensures decides: \result != 0 <==> filter_known(id);
*/
bool vlz_filter_known(uint64_t id);

/* What a branch filter's start offset must be a multiple of; 1 for any other ID. */
/*@ terminates \true;
    assigns \nothing;
    ensures bounded: 1 <= \result <= 16;
    ensures model: \result == alignment_of(id);
*/
uint32_t vlz_filter_alignment(uint32_t id);

/* Whether a file may use this filter: filter_ok, and a start offset that is aligned. */
/*@ terminates \true;
    assigns \nothing;
    ensures sound: \result != 0 ==> filter_ok(filter);
    ensures model: \result != 0 <==> filter_allowed(filter.id, filter.parameter);
*/
bool vlz_filter_valid(struct filter filter);

#endif

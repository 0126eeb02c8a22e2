/* How far a step of the core got. */
#ifndef VLZ_CORE_ADVANCE_H
#define VLZ_CORE_ADVANCE_H

#include "vlz/status.h"

enum stall {
    STALL_NONE,
    STALL_INPUT,
    STALL_ROOM
};

struct advance {
    vlz_status status;
    enum stall stall; /* With VLZ_OK: what the step is waiting for. */
    size_t pos;       /* In the input. */
};

/*@ predicate stall_is_true(struct advance a, integer in_size, integer pos, integer limit) =
      a.stall == STALL_NONE || a.stall == STALL_INPUT && a.pos == in_size ||
      a.stall == STALL_ROOM && pos == limit;
*/

/*@ terminates \true;
    assigns \nothing;
    ensures as_given: \result.status == status && \result.stall == STALL_NONE && \result.pos == pos;
*/
static inline struct advance advance_to(vlz_status status, size_t pos)
{
    const struct advance a = {status, STALL_NONE, pos};
    return a;
}

/*@ terminates \true;
    assigns \nothing;
    ensures as_given: \result.status == VLZ_OK && \result.stall == stall && \result.pos == pos;
*/
static inline struct advance advance_stalled(enum stall stall, size_t pos)
{
    const struct advance a = {VLZ_OK, stall, pos};
    return a;
}

#endif

/* What a parser finds wrong, small enough to return by value. */
#ifndef VLZ_FORMAT_FAULT_H
#define VLZ_FORMAT_FAULT_H

#include "vlz/status.h"

struct fault {
    vlz_status status; /* VLZ_OK when nothing is wrong. */
    uint64_t offset;   /* A parser counts it from the first byte that it was given. */
    uint64_t stored;
    uint64_t computed;
};

/*@ terminates \true;
    assigns \nothing;
    ensures named: \result.status == status;
    ensures model: \result.offset == offset && \result.stored == stored &&
      \result.computed == computed;
*/
static inline struct fault fault_values(vlz_status status, uint64_t offset, uint64_t stored,
                                        uint64_t computed)
{
    const struct fault fault = {status, offset, stored, computed};
    return fault;
}

/*@ terminates \true;
    assigns \nothing;
    ensures named: \result.status == status;
    ensures model: \result.offset == offset && \result.stored == 0 && \result.computed == 0;
*/
static inline struct fault fault_at(vlz_status status, uint64_t offset)
{
    const struct fault fault = {status, offset, 0, 0};
    return fault;
}

/*@ terminates \true;
    assigns \nothing;
    ensures clean: \result.status == VLZ_OK;
*/
static inline struct fault fault_none(void)
{
    const struct fault fault = {VLZ_OK, 0, 0, 0};
    return fault;
}

#endif

/* A verdict and its place, small enough to return by value. */
#ifndef VLZ_BLOCK_FAULT_H
#define VLZ_BLOCK_FAULT_H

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
    ensures model: \result.offset == 0;
*/
static inline struct fault fault_none(void)
{
    const struct fault fault = {VLZ_OK, 0, 0, 0};
    return fault;
}

/* Stores a fault whose offset counts from base. */
/*@ requires exists: \valid(to);
    terminates \true;
    assigns to->status, to->offset, to->stored, to->computed;
    ensures named: to->status == fault.status;
    ensures written: \initialized(to);
    ensures model: to->offset == (uint64_t)(base + fault.offset) && to->stored == fault.stored &&
      to->computed == fault.computed;
*/
static inline void fault_store(struct fault *to, struct fault fault, uint64_t base)
{
    to->status = fault.status;
    to->offset = base + fault.offset;
    to->stored = fault.stored;
    to->computed = fault.computed;
}

#endif

#include "filter/stage.h"

#include "core/bytes.h"
#include "filter/branch.h"
#include "filter/delta.h"

void vlz_stage_start(struct filter_stage *stage, struct filter filter)
{
    stage->id = filter.id;
    stage->parameter = filter.parameter;
    stage->recent = 0;
    bytes_clear(stage->history, DELTA_DISTANCE_MAX);
}

/* Runs the branch filter of that ID, if there is one. */
/*@ requires exists: \valid(recent) && \initialized(recent);
    requires writable: run_writable(bytes, at, count);
    terminates \true;
    assigns *recent, bytes[at .. at + count - 1];
    ensures all_but_the_tail: count - STAGE_TAIL_MAX <= \result <= count;
*/
static size_t branch_decode(uint32_t id, uint32_t *recent, uint32_t address, uint8_t *bytes,
                            size_t at, size_t count)
{
    size_t done = count;
    switch (id) {
    case VLZ_FILTER_X86:
        done = vlz_x86_decode(recent, address, bytes, at, count);
        break;
    case VLZ_FILTER_POWERPC:
    case VLZ_FILTER_ARM:
    case VLZ_FILTER_SPARC:
    case VLZ_FILTER_ARM64:
        done = vlz_words_decode(id, address, bytes, at, count);
        break;
    case VLZ_FILTER_ARM_THUMB:
        done = vlz_thumb_decode(address, bytes, at, count);
        break;
    case VLZ_FILTER_IA64:
        done = vlz_ia64_decode(address, bytes, at, count);
        break;
    case VLZ_FILTER_RISCV:
        done = vlz_riscv_decode(address, bytes, at, count);
        break;
    default:
        break;
    }
    return done;
}

size_t vlz_stage_decode(struct filter_stage *stage, uint8_t *bytes, size_t at, size_t count)
{
    size_t done = count;
    if (stage->id == VLZ_FILTER_DELTA) {
        /* The remainder changes no valid distance, and spares the callers an invariant. */
        const size_t distance = (stage->parameter - 1) % DELTA_DISTANCE_MAX + 1;
        vlz_delta_decode(stage->history, distance, bytes, at, count);
    } else {
        done = branch_decode(stage->id, &stage->recent, stage->parameter, bytes, at, count);
        stage->parameter += (uint32_t)done;
    }
    return done;
}

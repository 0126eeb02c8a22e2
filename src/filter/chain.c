#include "filter/chain.h"

bool vlz_filter_known(uint64_t id)
{
    return VLZ_FILTER_DELTA <= id && id <= VLZ_FILTER_RISCV;
}

uint32_t vlz_filter_alignment(uint32_t id)
{
    uint32_t alignment = 1;
    switch (id) {
    case VLZ_FILTER_ARM_THUMB:
    case VLZ_FILTER_RISCV:
        alignment = 2;
        break;
    case VLZ_FILTER_POWERPC:
    case VLZ_FILTER_ARM:
    case VLZ_FILTER_SPARC:
    case VLZ_FILTER_ARM64:
        alignment = 4;
        break;
    case VLZ_FILTER_IA64:
        alignment = 16;
        break;
    default:
        break;
    }
    return alignment;
}

/*@ terminates \true;
    assigns \nothing;
    ensures decides: \result != 0 <==> filter_ok(filter);
*/
static bool filter_holds(struct filter filter)
{
    if (filter.id == VLZ_FILTER_DELTA)
        return 1 <= filter.parameter && filter.parameter <= DELTA_DISTANCE_MAX;
    return vlz_filter_known(filter.id);
}

bool vlz_filter_valid(struct filter filter)
{
    return filter_holds(filter) && filter.parameter % vlz_filter_alignment(filter.id) == 0;
}

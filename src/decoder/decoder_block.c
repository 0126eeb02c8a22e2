/* The calls of blocks.h that need the size of a decoder. */
#include "decoder/state.h"

vlz_decoder *vlz_blocks_allocate_decoder(vlz_allocator from, bool is_given)
{
    if (is_given && (from.allocate == NULL || from.release == NULL))
        return NULL;
    struct memory memory = {.allocator = from, .limit = VLZ_UNLIMITED};
    return vlz_memory_allocate(&memory, sizeof(vlz_decoder));
}

void vlz_blocks_release_decoder(vlz_allocator from, vlz_decoder *d)
{
    struct memory memory = {.allocator = from, .used = sizeof *d};
    vlz_memory_release(&memory, d, sizeof *d);
}

#include "decoder/driver.h"

#include "decoder/internal.h"
#include "decoder/state.h"

_Static_assert(sizeof(struct decoder_driver) <= DECODER_SPARE, "it fits after the decoder");

struct decoder_driver *vlz_decoder_driver(vlz_decoder *d)
{
    return (void *)(d + 1);
}

void vlz_decoder_reset_for_source(vlz_decoder *d)
{
    vlz_decoder_reset(d);
    /* A block must be released as it was allocated, so this waits until there is none. */
    if (d->options.threads != 1 && d->host.memory.used == DECODER_SIZE)
        d->host.memory.prefers_heap = false;
}

static bool announce(vlz_decoder *d, uint64_t wanted)
{
    const struct decoder_driver *driver = vlz_decoder_driver(d);
    if (driver->make_room == NULL)
        return false;
    driver->make_room(driver->holder, wanted);
    return true;
}

bool vlz_decoder_reclaim(vlz_decoder *d)
{
    return announce(d, VLZ_UNLIMITED);
}

uint8_t *vlz_decoder_extend(vlz_decoder *d, uint8_t *bytes, size_t size, size_t new_size,
                            size_t kept)
{
    announce(d, new_size);
    uint8_t *moved = vlz_memory_extend(&d->host.memory, bytes, size, new_size, kept);
    if (moved == NULL && vlz_decoder_reclaim(d))
        moved = vlz_memory_extend(&d->host.memory, bytes, size, new_size, kept);
    return moved;
}

uint64_t vlz_decoder_get(const vlz_decoder *decoder, vlz_info info)
{
    if (decoder == NULL)
        return VLZ_UNKNOWN;
    const struct decoder_driver *driver = (const void *)(decoder + 1);
    if (driver->is_ahead && info == VLZ_INFO_TOTAL_IN)
        return driver->total_in;
    if (driver->is_ahead && info == VLZ_INFO_TOTAL_OUT)
        return driver->total_out;
    if (driver->is_ahead && info == VLZ_INFO_FORMAT)
        return driver->format;
    return vlz_decoder_info(decoder, info) + (info == VLZ_INFO_MEMORY ? driver->memory.used : 0);
}

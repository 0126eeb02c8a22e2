#include "stream/decoder.h"

enum { BUFFER_SIZE = 65536 };

struct source_state {
    struct memory memory;
    uint8_t buffer[BUFFER_SIZE];
};

static void free_state(vlz_decoder *d)
{
    struct memory memory = d->source->memory;

    vlz_memory_release(&memory, d->source, sizeof *d->source);
    d->source = NULL;
}

static bool make_state(vlz_decoder *d)
{
    struct memory memory = {.allocator = d->memory.allocator, .limit = VLZ_UNLIMITED};

    d->source = vlz_memory_allocate(&memory, sizeof *d->source);
    if (!d->source)
        return false;
    d->source->memory = memory;
    d->free_source = free_state;
    return true;
}

static int64_t read_next(const vlz_source *source, uint64_t offset, uint8_t *bytes)
{
    if (!source->read_at)
        return source->read(source->opaque, bytes, BUFFER_SIZE);
    uint64_t left = source->size - offset;
    size_t size = left < BUFFER_SIZE ? (size_t)left : BUFFER_SIZE;
    return size ? source->read_at(source->opaque, offset, bytes, size) : 0;
}

vlz_status vlz_decode_source(vlz_decoder *d, const vlz_source *source, const vlz_sink *sink)
{
    if (!d || !source || !sink || !sink->write || !(source->read || source->read_at))
        return VLZ_ERROR_ARGUMENT;
    vlz_decoder_reset(d);
    if (!d->source && !make_state(d))
        return vlz_decoder_abort(d, fault_at(VLZ_ERROR_NO_MEMORY, 0));

    vlz_input in = {d->source->buffer, 0, 0};
    vlz_action action = VLZ_RUN;
    uint64_t offset = 0;
    for (;;) {
        vlz_view view;
        vlz_status status = vlz_decode_view(d, &in, &view, action);

        if (view.size && sink->write(sink->opaque, view.bytes, view.size) != 0)
            return vlz_decoder_abort(d, fault_at(VLZ_ERROR_WRITE, vlz_decoder_offset(d)));
        if (status != VLZ_OK)
            return status;
        if (view.size)
            continue;
        int64_t count = read_next(source, offset, d->source->buffer);
        if (count < 0 || count > BUFFER_SIZE)
            return vlz_decoder_abort(d, fault_at(VLZ_ERROR_READ, offset));
        in.size = (size_t)count;
        in.pos = 0;
        offset += in.size;
        action = count ? VLZ_RUN : VLZ_FINISH;
    }
}

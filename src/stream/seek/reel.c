#include "stream/seek/reel.h"

#include <string.h>

#include "stream/seek/borrow.h"

#define READ_SIZE 65536U

vlz_status vlz_reel_open(struct reel *reel, vlz_decoder *decoder, const vlz_source *source,
                         size_t history)
{
    *reel = (struct reel){.decoder = decoder,
                          .source = *source,
                          .history = history,
                          .end = source->read_at != NULL ? source->size : VLZ_UNKNOWN};
    reel->bytes = vlz_borrow_memory(decoder, history + READ_SIZE);
    return reel->bytes != NULL ? VLZ_OK : decoder->error.status;
}

void vlz_reel_close(struct reel *reel)
{
    if (reel->bytes != NULL)
        vlz_memory_release(&reel->decoder->memory, reel->bytes, reel->history + READ_SIZE);
    reel->bytes = NULL;
}

uint64_t vlz_reel_earliest(const struct reel *reel)
{
    return reel->source.read_at != NULL ? 0 : reel->start;
}

/* Drops what lies more than the history before the offset. */
static void make_room(struct reel *reel, uint64_t offset)
{
    const size_t before = (size_t)smaller(offset - reel->start, reel->size);
    const size_t dropped = (size_t)excess(before, reel->history);
    reel->size -= dropped;
    reel->start += dropped;
    memmove(reel->bytes, reel->bytes + dropped, reel->size);
}

static void read_more(struct reel *reel, uint64_t offset)
{
    const vlz_source *source = &reel->source;
    const size_t capacity = reel->history + READ_SIZE;
    if (reel->size == capacity)
        make_room(reel, offset);
    const uint64_t next = reel->start + reel->size;
    const size_t room =
        (size_t)smaller(smaller(READ_SIZE, capacity - reel->size), reel->end - next);
    uint8_t *to = reel->bytes + reel->size;
    const int64_t count = source->read_at != NULL ? source->read_at(source->opaque, next, to, room)
                                                  : source->read(source->opaque, to, room);
    reel->failed = count < 0 || (uint64_t)count > room;
    if (reel->failed || count == 0)
        reel->end = next;
    else
        reel->size += (size_t)count;
}

vlz_view vlz_reel_at(struct reel *reel, uint64_t offset, size_t wanted)
{
    const bool is_outside = offset < reel->start || offset > reel->start + reel->size;
    if (reel->source.read_at != NULL && is_outside) {
        reel->start = offset;
        reel->size = 0;
    }
    while (!reel->failed && reel->start + reel->size < smaller(offset + wanted, reel->end))
        read_more(reel, offset);
    const size_t at = (size_t)smaller(offset - reel->start, reel->size);
    return (vlz_view){reel->bytes + at, reel->size - at};
}

vlz_status vlz_reel_decode(struct reel *reel, uint64_t *offset, vlz_view *view)
{
    /* The first round reads nothing, so that no decoded byte waits for a slow pipe. */
    for (size_t wanted = 0;; wanted = 1) {
        const vlz_view held = vlz_reel_at(reel, *offset, wanted);
        if (reel->failed && held.size < wanted)
            return vlz_decoder_abort(reel->decoder, fault_at(VLZ_ERROR_READ, *offset));
        const bool is_last = !reel->failed && *offset + held.size >= reel->end;
        vlz_input input = {held.bytes, held.size, 0};
        const vlz_status status =
            vlz_decode_view(reel->decoder, &input, view, is_last ? VLZ_FINISH : VLZ_RUN);
        *offset += input.pos;
        /* A verdict is repeated, so the next call can give it. */
        if (view->size > 0)
            return VLZ_OK;
        if (status != VLZ_OK)
            return status;
    }
}

vlz_status vlz_reel_decode_all(struct reel *reel, uint64_t *offset)
{
    vlz_status status = VLZ_OK;
    while (status == VLZ_OK) {
        vlz_view view;
        status = vlz_reel_decode(reel, offset, &view);
    }
    return status;
}

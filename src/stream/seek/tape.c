#include "stream/seek/tape.h"

#include <string.h>

#include "stream/seek/borrow.h"

#define READ_SIZE 65536U

vlz_status vlz_tape_open(struct tape *tape, vlz_decoder *decoder, const vlz_source *source,
                         size_t history)
{
    *tape = (struct tape){.decoder = decoder,
                          .source = *source,
                          .history = history,
                          .end = source->read_at != NULL ? source->size : VLZ_UNKNOWN};
    tape->bytes = vlz_borrow_memory(decoder, history + READ_SIZE);
    return tape->bytes != NULL ? VLZ_OK : decoder->error.status;
}

void vlz_tape_close(struct tape *tape)
{
    if (tape->bytes != NULL)
        vlz_memory_release(&tape->decoder->memory, tape->bytes, tape->history + READ_SIZE);
    tape->bytes = NULL;
}

uint64_t vlz_tape_earliest(const struct tape *tape)
{
    return tape->source.read_at != NULL ? 0 : tape->start;
}

/* Drops what lies more than the history before the offset. */
static void make_room(struct tape *tape, uint64_t offset)
{
    const size_t before = (size_t)smaller(offset - tape->start, tape->size);
    const size_t dropped = (size_t)excess(before, tape->history);
    tape->size -= dropped;
    tape->start += dropped;
    memmove(tape->bytes, tape->bytes + dropped, tape->size);
}

static void read_more(struct tape *tape, uint64_t offset)
{
    const vlz_source *source = &tape->source;
    const size_t capacity = tape->history + READ_SIZE;
    if (tape->size == capacity)
        make_room(tape, offset);
    const uint64_t next = tape->start + tape->size;
    const size_t room =
        (size_t)smaller(smaller(READ_SIZE, capacity - tape->size), tape->end - next);
    uint8_t *to = tape->bytes + tape->size;
    const int64_t count = source->read_at != NULL ? source->read_at(source->opaque, next, to, room)
                                                  : source->read(source->opaque, to, room);
    tape->failed = count < 0 || (uint64_t)count > room;
    if (tape->failed || count == 0)
        tape->end = next;
    else
        tape->size += (size_t)count;
}

vlz_view vlz_tape_at(struct tape *tape, uint64_t offset, size_t wanted)
{
    const bool is_outside = offset < tape->start || offset > tape->start + tape->size;
    if (tape->source.read_at != NULL && is_outside) {
        tape->start = offset;
        tape->size = 0;
    }
    while (!tape->failed && tape->start + tape->size < smaller(offset + wanted, tape->end))
        read_more(tape, offset);
    const size_t at = (size_t)smaller(offset - tape->start, tape->size);
    return (vlz_view){tape->bytes + at, tape->size - at};
}

vlz_status vlz_tape_decode(struct tape *tape, uint64_t *offset, vlz_view *view)
{
    /* The first round reads nothing, so that no decoded byte waits for a slow pipe. */
    for (size_t wanted = 0;; wanted = 1) {
        const vlz_view held = vlz_tape_at(tape, *offset, wanted);
        if (tape->failed && held.size < wanted)
            return vlz_decoder_abort(tape->decoder, fault_at(VLZ_ERROR_READ, *offset));
        const bool is_last = !tape->failed && *offset + held.size >= tape->end;
        vlz_input input = {held.bytes, held.size, 0};
        const vlz_status status =
            vlz_decode_view(tape->decoder, &input, view, is_last ? VLZ_FINISH : VLZ_RUN);
        *offset += input.pos;
        /* A verdict is repeated, so the next call can give it. */
        if (view->size > 0)
            return VLZ_OK;
        if (status != VLZ_OK)
            return status;
    }
}

vlz_status vlz_tape_decode_all(struct tape *tape, uint64_t *offset)
{
    vlz_status status = VLZ_OK;
    while (status == VLZ_OK) {
        vlz_view view;
        status = vlz_tape_decode(tape, offset, &view);
    }
    return status;
}

#include "salvage/input.h"

#include "format/field.h"

/* Room to reach both ways, and to read on without moving the bytes too often. */
#define CAPACITY (512U << 10)

/* Going back, and following framing, may each add up to this many times the input, and a little. */
#define REREAD_FACTOR 4U
#define REREAD_ALLOWANCE (1U << 20)

bool vlz_input_open(struct salvage_input *in, vlz_decoder *decoder, const vlz_source *source)
{
    in->unreadable = VLZ_UNKNOWN;
    vlz_cursor_init(&in->cursor, source);
    /* A file needs no history, so it starts with what ordinary decoding would take. */
    return vlz_buffer_open(&in->buffer, decoder, source,
                           source->read_at != NULL ? SOURCE_READ_MAX : CAPACITY);
}

vlz_view vlz_input_view(struct salvage_input *in, uint64_t offset, size_t wanted)
{
    in->buffer.kept = excess(offset, INPUT_REACH);
    const vlz_view view = vlz_buffer_fill(&in->buffer, offset, wanted);
    if (in->buffer.failed)
        in->unreadable = smaller(in->unreadable, in->buffer.start + in->buffer.size);
    return view;
}

vlz_view vlz_input_peek(struct salvage_input *in, uint64_t offset)
{
    return in->buffer.source.read_at != NULL ? vlz_cursor_view(&in->cursor, offset, SCAN_SIZE_MAX)
                                             : vlz_input_view(in, offset, SCAN_SIZE_MAX);
}

uint64_t vlz_input_go_back(struct salvage_input *in, uint64_t target, uint64_t reached)
{
    const uint64_t allowed = excess(reached + REREAD_ALLOWANCE, in->reread / REREAD_FACTOR);
    target = larger(target, excess(reached, smaller(allowed, INPUT_REACH)));
    if (in->buffer.source.read_at == NULL)
        target = larger(target, in->buffer.start);
    in->reread += excess(reached, target);
    return target;
}

struct boundary vlz_input_scan(struct salvage_input *in, uint64_t from, uint64_t limit,
                               uint32_t wanted)
{
    const size_t enough = (size_t)2 * SCAN_SIZE_MAX;
    while (from < limit) {
        const vlz_view view = vlz_input_view(in, from, enough);
        if (view.size == 0)
            return (struct boundary){smaller(from, in->buffer.end), SCAN_NONE};
        /* A place is judged only once all of a header there would be in view. */
        const size_t whole = view.size < enough ? view.size : view.size - SCAN_SIZE_MAX;
        const size_t stop = (size_t)smaller(whole, limit - from);
        const size_t at = vlz_scan_first(view.bytes, stop, view.size, wanted);
        if (at < stop)
            return (struct boundary){from + at, vlz_scan_at(view.bytes, at, view.size, wanted)};
        from += stop;
    }
    return (struct boundary){limit, SCAN_NONE};
}

uint64_t vlz_input_skip_zeros(struct salvage_input *in, uint64_t offset)
{
    for (;;) {
        const vlz_view view = vlz_input_view(in, offset, 1);
        const size_t zeros = field_skip_zeros(view.bytes, 0, view.size);
        offset += zeros;
        if (zeros < view.size || view.size == 0)
            return offset;
    }
}

struct framing_run vlz_input_follow(struct salvage_input *in, struct boundary from, uint64_t check)
{
    struct framing_run best = {0, 0, false};
    uint64_t farthest = 0;
    if (in->followed / REREAD_FACTOR > from.offset + REREAD_ALLOWANCE)
        return best;
    /* If this fails it sees less, and so confirms less. */
    if (in->buffer.capacity < CAPACITY)
        (void)vlz_buffer_grow(&in->buffer, CAPACITY);
    vlz_view view = vlz_input_view(in, from.offset, INPUT_REACH + 1);
    view.size = (size_t)smaller(view.size, INPUT_REACH);
    if (from.kind == SCAN_LZIP_HEADER)
        best = vlz_scan_lzip_run(view.bytes, view.size);
    /* Every third ID has another size. */
    for (uint32_t id = 0; from.kind != SCAN_LZIP_HEADER && id <= CHECK_ID_MAX; id += 3) {
        if (check != VLZ_UNKNOWN && vlz_check_size(id) != vlz_check_size((uint32_t)check))
            continue;
        const struct framing_run run = vlz_scan_xz_run(view.bytes, view.size, id);
        farthest = larger(farthest, run.end);
        if (run.is_whole || (!best.is_whole && run.sound >= best.sound))
            best = run;
    }
    in->followed += larger(farthest, best.end);
    best.is_whole &= vlz_buffer_is_last(&in->buffer, from.offset, view);
    return best;
}

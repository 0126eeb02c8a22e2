#include "salvage/block.h"

static const struct map_entry unmapped = {.offset = VLZ_UNKNOWN, .decoded_size = VLZ_UNKNOWN};

struct salvaged_block vlz_salvaged_at_next(struct salvage *s, vlz_format format)
{
    struct salvaged_block block = {.entry = vlz_options_entry(vlz_decoder_options(s->decoder)),
                                   .mapped = vlz_map_next(&s->map, s->next.offset),
                                   .end = s->next.offset};
    block.entry.format = format;
    block.entry.offset = block.start = s->next.offset;
    if (block.mapped.offset != s->next.offset || s->map.format != format)
        block.mapped = unmapped;
    return block;
}

/* How many bytes the decoder may read before it meets the header of a stream or member. If it stands
 * at one, the output is held back. *clear is the offset up to which there is none to heed. */
static size_t before_header(struct salvage *s, struct salvaged_block *block, uint64_t *clear)
{
    const uint64_t at = block->end;
    const enum scan_match kind =
        block->entry.format == VLZ_FORMAT_XZ ? SCAN_XZ_HEADER : SCAN_LZIP_HEADER;
    if (at >= *clear) {
        /* The steps grow with the block, so that a small one costs little. */
        const uint64_t step = smaller(at - block->start + 64, SOURCE_READ_MAX);
        *clear = vlz_input_scan(&s->in, at, at + step, kind).offset;
    }
    if (*clear == at && at < s->in.buffer.end) {
        const struct framing_run run =
            vlz_input_follow(&s->in, (struct boundary){at, kind}, VLZ_UNKNOWN);
        vlz_output_hold(&s->out);
        block->before_intruder = block->decoded;
        block->intruder = at;
        block->intruder_end = at + run.end;
        *clear = at + run.sound + 1;
    }
    return (size_t)smaller(excess(*clear, at), SOURCE_READ_MAX);
}

/* Decodes, and writes the data from `from` up to `to`. It heeds no header before `clear`. */
static void run(struct salvage *s, struct salvaged_block *block, uint64_t from, uint64_t to,
                uint64_t clear)
{
    vlz_view data;
    vlz_input input = {NULL, 0, 0};
    vlz_decoder_enter(s->decoder, block->entry, 0);
    block->status = vlz_decode_view(s->decoder, &input, &data, VLZ_RUN);
    block->end = block->entry.offset;
    block->decoded = 0;
    while (block->status == VLZ_OK && s->out.sink.status == VLZ_OK) {
        const size_t most = before_header(s, block, &clear);
        vlz_view view = vlz_input_view(&s->in, block->end, 1);
        view.size = (size_t)smaller(view.size, most);
        const bool last = vlz_buffer_is_last(&s->in.buffer, block->end, view);
        if (view.size == 0 && !last)
            return;
        input = (vlz_input){view.bytes, view.size, 0};
        do {
            block->status = vlz_decode_view(s->decoder, &input, &data, last ? VLZ_FINISH : VLZ_RUN);
            for (size_t i = 0; i < block->digest_count && data.size > 0; i++)
                vlz_digest_update(&block->digests[i], data.bytes, 0, data.size);
            const size_t start = (size_t)smaller(data.size, excess(from, block->decoded));
            const size_t stop = (size_t)smaller(data.size, excess(to, block->decoded));
            if (start < stop)
                vlz_output_write(&s->out, data.bytes + start, stop - start);
            block->decoded += data.size;
        } while (data.size > 0 && s->out.sink.status == VLZ_OK);
        block->end += input.pos;
    }
}

/* Takes the block from a job, if one has found it sound. Where in the input an output limit is met,
 * only the serial decoder can tell. */
static bool take_from_job(struct salvage *s, struct salvaged_block *block)
{
    if (block->mapped.offset == VLZ_UNKNOWN || s->map.count == 0 || block->is_guessed ||
        s->out.sink.limit != VLZ_UNLIMITED ||
        (block->entry.format == VLZ_FORMAT_XZ && block->entry.check != block->mapped.check))
        return false;
    const struct job *job = vlz_ahead_take(&s->ahead, &s->map, &s->in.buffer.source);
    if (job == NULL)
        return false;
    const struct container *end = vlz_decoder_container(job->decoder);
    vlz_decoder_resume(s->decoder, end, 0);
    vlz_decoder_release_window(s->decoder);
    /* The search for headers has a budget for the whole input, so it is made here too. */
    for (uint64_t clear = block->end + 1, step = 1; block->end < end->stream.offset && step > 0;
         block->end += step)
        step = smaller(before_header(s, block, &clear), end->stream.offset - block->end);
    for (size_t count; block->decoded < job->progress.produced; block->decoded += count) {
        count = (size_t)smaller(job->progress.produced - block->decoded, BLOCK_RUN_MAX);
        vlz_output_write(&s->out, job->output + block->decoded, count);
    }
    block->status = VLZ_END;
    return true;
}

bool vlz_salvaged_decode(struct salvage *s, struct salvaged_block *block)
{
    const vlz_format format = block->entry.format;
    const bool has_parts = format == VLZ_FORMAT_XZ || format == VLZ_FORMAT_LZIP;
    if (take_from_job(s, block))
        return salvage_goes_on(s);
    /* Damage can decode to more than was there, which would shift all that follows; and a guessed
     * header can make data out of anything. */
    run(s, block, 0, block->is_guessed ? 0 : block->mapped.decoded_size,
        has_parts ? block->entry.offset + 1 : VLZ_UNLIMITED);

    const bool is_own = !block->is_guessed && (salvage_is_own(s) || block->mapped.is_outer);
    block->is_cut = is_own && block->status == VLZ_ERROR_TRUNCATED;
    if (block->is_cut)
        block->mapped = unmapped;
    /* A lack of memory is told before any damage, since the caller can mend it. */
    if (block->status > VLZ_END &&
        (s->error.status == VLZ_OK ||
         (is_own && is_damage(s->error.status) && !is_damage(block->status))))
        s->error = *vlz_decoder_error(s->decoder);
    return salvage_goes_on(s);
}

uint64_t vlz_salvaged_keep(struct salvage *s, const struct salvaged_block *block, uint64_t size)
{
    struct salvage_output *out = &s->out;
    vlz_output_release(out, excess(size, out->sink.written - out->reported));
    if (out->sink.written - out->reported < size && salvage_goes_on(s)) {
        struct salvaged_block again = {.entry = block->entry, .start = block->start};
        run(s, &again, out->sink.written - out->reported, size, VLZ_UNLIMITED);
    }
    return out->sink.written - out->reported;
}

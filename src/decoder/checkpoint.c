#include "decoder/checkpoint.h"

void vlz_container_copy(struct container *to, const struct container *from)
{
    /* The prover cannot follow `=`, so what the invariant reads is stored again. */
    const struct stream *s = &from->stream;
    const enum container_stage stage = from->stage;
    const enum stream_stage stream_stage = s->stage;
    const vlz_status status = s->verdict.status;
    const vlz_format format = s->format;
    const uint32_t check = s->check;
    const size_t lead_size = from->lead_size;
    const size_t index_held = s->index.held;
    const size_t held = s->held;
    const size_t wanted = s->wanted;
    *to = *from;
    to->stage = stage;
    to->lead_size = lead_size;
    to->stream.stage = stream_stage;
    to->stream.verdict.status = status;
    to->stream.format = format;
    to->stream.check = check;
    to->stream.index.held = index_held;
    to->stream.held = held;
    to->stream.wanted = wanted;
}

bool vlz_container_is_between(const struct container *c)
{
    const struct stream *s = &c->stream;
    return s->held == 0 && (s->format == VLZ_FORMAT_LZIP ? c->stage == AFTER_STREAM
                                                         : s->stage == STREAM_BLOCK_HEADER);
}

bool vlz_container_same_place(const struct container *a, const struct container *b)
{
    const struct stream *s = &a->stream;
    const struct stream *t = &b->stream;
    if (!vlz_container_is_between(a) || !vlz_container_is_between(b) || s->format != t->format ||
        s->offset != t->offset || a->streams != b->streams || a->extent != b->extent ||
        a->trailing != b->trailing)
        return false;
    return s->format == VLZ_FORMAT_LZIP ||
           (s->check == t->check && s->unknown_check == t->unknown_check &&
            vlz_index_hash_differ(&s->of_blocks, &t->of_blocks).status == VLZ_OK);
}

size_t vlz_container_tail_lacks(const struct container *c)
{
    const struct stream *s = &c->stream;
    const bool in_tail = s->format == VLZ_FORMAT_LZIP
                             ? s->stage == STREAM_FOOTER
                             : s->stage == STREAM_BLOCK_PADDING || s->stage == STREAM_CHECK;
    return in_tail ? s->wanted - s->held : 0;
}

void vlz_container_skip_block(struct container *c, struct index_record record)
{
    struct stream *s = &c->stream;
    /* At a payload, the record so far has the sizes of the header and of the check. */
    if (s->stage == STREAM_PAYLOAD)
        s->offset -= s->record.unpadded_size - vlz_check_size(s->check);
    s->offset += XZ_PADDED(record.unpadded_size);
    s->record.unpadded_size = record.unpadded_size;
    s->record.decoded_size = record.decoded_size;
    vlz_index_hash_add(&s->of_blocks, record);
    s->block = s->of_blocks.count;
    stream_expect(s, STREAM_BLOCK_HEADER, 1);
}

/* The layout, the reader and ranges, against the same slices of the whole output. */
#include <stdlib.h>

#include "fuzz/session.h"

const size_t fuzz_prefix_size = SESSION_CHOICES_SIZE + 4;

static void check_blocks(struct session *s, vlz_layout *layout)
{
    const vlz_layout_info *summary = vlz_layout_summary(layout);
    uint64_t decoded = 0;
    uint64_t end = 0;
    for (uint64_t i = 0; i < summary->block_count; i++) {
        const vlz_block_info block = *vlz_layout_block(layout, i);
        expect(block.offset >= end && block.offset <= summary->size &&
                   block.size <= summary->size - block.offset,
               "blocks overlap, or lie outside the input", s->c);
        expect(block.decoded_offset == decoded, "blocks do not tile the output", s->c);
        expect(vlz_layout_stream(layout, block.stream) != NULL, "a block has no stream", s->c);
        expect(block.decoded_size == 0 || vlz_layout_find(layout, decoded) == i,
               "a byte is found in another block", s->c);
        end = block.offset + block.size;
        decoded += block.decoded_size;

        const vlz_block_details *details;
        const vlz_status status = vlz_layout_read_details(layout, i, &details);
        expect(status == VLZ_OK || !s->clean || session_obstructed(s, status),
               "a good block has no details", s->c);
    }
    expect(decoded == summary->decoded_size, "the blocks' sizes miss their sum", s->c);
    expect(vlz_layout_block(layout, summary->block_count) == NULL &&
               vlz_layout_stream(layout, summary->stream_count) == NULL,
           "there is an entry past the last", s->c);
    expect(!s->clean || decoded == s->whole.output.size, "the listed size is wrong", s->c);
}

static void check_layout(struct session *s)
{
    vlz_layout *layout;
    const vlz_status status = vlz_layout_read(s->decoder, &s->io.source, &layout);
    expect((status == VLZ_OK) == (layout != NULL), "a layout disagrees with its status", s->c);
    expect(status == VLZ_OK || !s->clean || session_obstructed(s, status),
           "a good input has no layout", s->c);
    if (layout != NULL)
        check_blocks(s, layout);
    vlz_layout_free(layout);
}

static size_t slice_size(const struct session *s, uint64_t start, uint64_t length)
{
    const size_t size = s->whole.output.size;
    const size_t left = start < size ? size - (size_t)start : 0;
    return length < left ? (size_t)length : left;
}

static void check_read(struct session *s, vlz_reader *reader, uint64_t start, size_t length)
{
    vlz_output output = {allocate_exactly(length), length, 0};
    const vlz_status status = vlz_reader_read(reader, start, &output);
    expect(output.pos <= length && (status != VLZ_OK || output.pos == length),
           "a read disagrees with its status", s->c);
    if (s->clean && !session_obstructed(s, status))
        expect(status <= VLZ_END && output.pos == slice_size(s, start, length) &&
                   session_matches(s, start, output.bytes, output.pos),
               "a read differs from the slice", s->c);
    free(output.bytes);
}

static void check_reader(struct session *s, uint64_t start, size_t length)
{
    vlz_reader *reader;
    if (vlz_reader_open(s->decoder, &s->io.source, &reader) != VLZ_OK)
        return;
    check_read(s, reader, start, length);
    check_read(s, reader, start + length, length / 2);
    check_read(s, reader, start / 2, length);
    vlz_reader_free(reader);
}

static void check_range(struct session *s, int64_t start, uint64_t length)
{
    int clipped = 0;
    const vlz_status status =
        vlz_decode_range(s->decoder, &s->io.source, start, length, &s->io.sink, &clipped);
    expect(status != VLZ_OK && s->output.size <= length, "a range has no verdict, or no end", s->c);
    if (start < 0 && s->io.source.read_at == NULL) {
        expect(status == VLZ_ERROR_NOT_SEEKABLE, "a pipe is read from its end", s->c);
    } else if (s->clean && !session_obstructed(s, status)) {
        const int64_t from_start = start < 0 ? (int64_t)s->whole.output.size + start : start;
        const uint64_t first = from_start < 0 ? 0 : (uint64_t)from_start;
        expect(status == VLZ_END && s->output.size == slice_size(s, first, length) &&
                   session_matches(s, first, s->output.bytes, s->output.size),
               "a range differs from the slice", s->c);
    }
}

void fuzz_one(const uint8_t *prefix, struct hunt_case *c)
{
    struct session s;
    session_open(&s, prefix, c);
    const uint8_t *range = prefix + SESSION_CHOICES_SIZE;
    /* Mantissa and exponent, so that small numbers are as likely as large ones. */
    const size_t start = (size_t)range[0] << (range[1] % 8);
    const size_t length = (size_t)range[2] << (range[3] % 8);
    /* A bomb would be decoded in full, only to be skipped. */
    if (!s.whole.capped) {
        if (s.io.source.read_at != NULL) {
            check_layout(&s);
            check_reader(&s, start, length);
        }
        check_range(&s, range[1] >= 192 ? -(int64_t)start : (int64_t)start,
                    range[3] >= 192 ? VLZ_UNLIMITED : length);
    }
    session_close(&s);
}

/* The layout, the reader and ranges, against the same slices of the whole output. */
#include <stdlib.h>

#include "fuzz/fixture.h"

const size_t fuzz_prefix_size = FIXTURE_CHOICES_SIZE + 4;

static void expect_success(const struct fixture *f, vlz_status status, const char *what)
{
    expect(status <= VLZ_END || !f->clean || fixture_obstructed(f, status), what, f->c);
}

static void check_blocks(struct fixture *f, vlz_layout *layout)
{
    const vlz_layout_info *summary = vlz_layout_summary(layout);
    uint64_t decoded = 0;
    uint64_t end = 0;
    for (uint64_t i = 0; i < summary->block_count; i++) {
        const vlz_block_info block = *vlz_layout_block(layout, i);
        expect(block.offset >= end && block.offset <= summary->size &&
                   block.size <= summary->size - block.offset,
               "blocks overlap, or lie outside the input", f->c);
        expect(block.decoded_offset == decoded, "blocks do not tile the output", f->c);
        expect(vlz_layout_stream(layout, block.stream) != NULL, "a block has no stream", f->c);
        expect(block.decoded_size == 0 || vlz_layout_find(layout, decoded) == i,
               "a byte is found in another block", f->c);
        end = block.offset + block.size;
        decoded += block.decoded_size;

        const vlz_block_details *details;
        const vlz_status status = vlz_layout_read_details(layout, i, &details);
        expect_success(f, status, "a good block has no details");
    }
    expect(decoded == summary->decoded_size, "the blocks' sizes miss their sum", f->c);
    expect(vlz_layout_block(layout, summary->block_count) == NULL &&
               vlz_layout_stream(layout, summary->stream_count) == NULL,
           "there is an entry past the last", f->c);
    expect(!f->clean || decoded == f->whole.output.size, "the listed size is wrong", f->c);
}

static void check_layout(struct fixture *f)
{
    vlz_layout *layout;
    const vlz_status status = vlz_layout_read(f->decoder, &f->io.source, &layout);
    expect((status == VLZ_OK) == (layout != NULL), "a layout disagrees with its status", f->c);
    expect_success(f, status, "a good input has no layout");
    if (layout != NULL)
        check_blocks(f, layout);
    vlz_layout_free(layout);
}

static size_t slice_size(const struct fixture *f, uint64_t start, uint64_t length)
{
    const size_t size = f->whole.output.size;
    const size_t left = start < size ? size - (size_t)start : 0;
    return length < left ? (size_t)length : left;
}

static void check_read(struct fixture *f, vlz_reader *reader, uint64_t start, size_t length)
{
    vlz_output output = {allocate_exactly(length), length, 0};
    const vlz_status status = vlz_reader_read(reader, start, &output);
    expect(output.pos <= length && (status != VLZ_OK || output.pos == length),
           "a read disagrees with its status", f->c);
    expect(!f->intact || fixture_matches(f, start, output.bytes, output.pos),
           "a read hands out bytes that are not the slice's", f->c);
    expect(!f->intact || status > VLZ_END || output.pos == slice_size(f, start, length),
           "a read stops short of the slice's end", f->c);
    expect_success(f, status, "a read of a good input fails");
    free(output.bytes);
}

static void check_reader(struct fixture *f, uint64_t start, size_t length)
{
    vlz_reader *reader;
    const vlz_status status = vlz_reader_open(f->decoder, &f->io.source, &reader);
    expect_success(f, status, "a good input has no reader");
    if (status != VLZ_OK)
        return;
    check_read(f, reader, start, length);
    check_read(f, reader, start + length, length / 2);
    check_read(f, reader, start / 2, length);
    check_read(f, reader, f->whole.output.size - smaller(length / 2, f->whole.output.size), length);
    vlz_reader_free(reader);
}

static void check_range(struct fixture *f, int64_t start, uint64_t length)
{
    int clipped = 0;
    const vlz_status status =
        vlz_decode_range(f->decoder, &f->io.source, start, length, &f->io.sink, &clipped);
    expect(status != VLZ_OK && f->output.size <= length, "a range has no verdict, or no end", f->c);
    if (start < 0 && f->io.source.read_at == NULL) {
        expect(status == VLZ_ERROR_NOT_SEEKABLE, "a pipe is read from its end", f->c);
        return;
    }
    expect_success(f, status, "a range of a good input fails");
    if (!f->intact || status != VLZ_END)
        return;
    const size_t size = f->whole.output.size;
    const int64_t from_start = start < 0 ? (int64_t)size + start : start;
    const uint64_t first = from_start < 0 ? 0 : (uint64_t)from_start;
    expect(f->output.size == slice_size(f, first, length) &&
               fixture_matches(f, first, f->output.bytes, f->output.size),
           "a range differs from the slice", f->c);
    const bool outside =
        from_start < 0 || first > size || (length != VLZ_UNLIMITED && length > size - first);
    expect((clipped != 0) == outside, "a range is wrong about being clipped", f->c);
}

void fuzz_one(const uint8_t *prefix, struct hunt_case *c)
{
    struct fixture f;
    fixture_open(&f, prefix, c);
    const uint8_t *range = prefix + FIXTURE_CHOICES_SIZE;
    /* Mantissa and exponent, so that small numbers are as likely as large ones. */
    const size_t start = (size_t)range[0] << (range[1] % 8);
    const size_t length = (size_t)range[2] << (range[3] % 8);
    /* A bomb would be decoded in full, only to be skipped. */
    if (!f.whole.capped) {
        if (f.io.source.read_at != NULL) {
            check_layout(&f);
            check_reader(&f, start, length);
        }
        check_range(&f, range[1] >= 192 ? -(int64_t)start : (int64_t)start,
                    range[3] >= 192 ? VLZ_UNLIMITED : length);
    }
    fixture_close(&f);
}

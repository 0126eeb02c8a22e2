#include "hunt/lookalike_xz.h"

#include <string.h>

#include "hunt/kit/craft.h"
#include "hunt/lookalike_lz.h"
#include "hunt/util.h"

enum {
    STREAM_HEADER_SIZE = 12, /* The footer's too. */
    HAS_DATA_SIZE = 0x40,
    HAS_DECODED_SIZE = 0x80,
    BLOCK_SIZE_MIN = 200,
    /* Bytes or symbols before a look-alike, which leave room for it in a chunk of 64 KiB. */
    FILLER_MAX = 50000
};

struct xz_stream {
    struct lookalike *sample;
    struct prng *prng;
    vlz_check check;
    struct buffer records; /* Each a struct index_record. */
    size_t block;          /* Where the open block starts in the file, */
    size_t decoded_block;  /* and in the data. */
};

/* Appends some bytes to a stored chunk. */
typedef void content_function(struct xz_stream *stream);

static void store_be16(uint8_t *bytes, size_t value)
{
    bytes[0] = (uint8_t)(value >> 8);
    bytes[1] = (uint8_t)value;
}

static vlz_check any_check(struct prng *prng)
{
    static const vlz_check checks[] = {VLZ_CHECK_NONE, VLZ_CHECK_CRC32, VLZ_CHECK_CRC64,
                                       VLZ_CHECK_SHA256};
    return checks[prng_below(prng, COUNT_OF(checks))];
}

static void append_index_and_footer(const struct xz_stream *stream)
{
    struct buffer *file = &stream->sample->file;
    const size_t count = stream->records.size / sizeof(struct index_record);
    craft_stream_footer(file, stream->check,
                        craft_index(file, (const void *)stream->records.bytes, count));
}

/* Ends the chunks of the open block, and adds its padding, its check and its record. */
static void end_block(struct xz_stream *stream)
{
    struct lookalike *sample = stream->sample;
    buffer_extend(&sample->file, 1);
    const struct index_record record = craft_block_end(&sample->file, stream->block, stream->check,
                                                       sample->data, stream->decoded_block);
    buffer_append(&stream->records, &record, sizeof record);
}

static void add_stored_chunk(struct xz_stream *stream, size_t filler, content_function *content)
{
    struct buffer *file = &stream->sample->file;
    struct buffer *data = &stream->sample->data;
    buffer_append_le(file, data->size == stream->decoded_block ? 1 : 2, 3);
    const size_t start = file->size;
    const bool zeros = prng_one_in(stream->prng, 8);
    if (prng_one_in(stream->prng, 2))
        filler += (0 - (start + filler)) % 4;
    for (size_t i = 0; i < filler; i++)
        buffer_append_le(file, zeros ? 0 : prng_next(stream->prng), 1);
    buffer_append(data, file->bytes + start, filler);
    content(stream);
    buffer_append(data, file->bytes + start + filler, file->size - start - filler);
    store_be16(file->bytes + start - 2, file->size - start - 1);
}

static void add_lzma_chunk(struct xz_stream *stream, size_t symbols)
{
    struct buffer *file = &stream->sample->file;
    struct buffer *data = &stream->sample->data;
    const size_t header = file->size;
    const size_t decoded_start = data->size;
    buffer_append_le(file, 0, 5);
    buffer_append_le(file, craft_properties(USUAL_PROPERTIES), 1);
    const size_t start = file->size;
    struct lzma_writer writer;
    lzma_writer_start(&writer, USUAL_PROPERTIES, file, data, stream->decoded_block);
    lzma_writer_fill(&writer, stream->prng, symbols, true);
    lzma_writer_end(&writer, false);
    const size_t coded_size = data->size - decoded_start - 1;
    const unsigned resets = decoded_start == stream->decoded_block ? 0xE0 : 0xC0;
    file->bytes[header] = (uint8_t)(resets | coded_size >> 16);
    store_be16(file->bytes + header + 1, coded_size);
    store_be16(file->bytes + header + 3, file->size - start - 1);
}

/* The header's room is set aside first, since look-alikes depend on where they lie. */
static void add_block(struct xz_stream *stream, size_t size, unsigned flags,
                      content_function *content)
{
    struct buffer *file = &stream->sample->file;
    struct prng *prng = stream->prng;
    const size_t header_size = flags == 0 ? 12 : 20;
    stream->block = file->size;
    stream->decoded_block = stream->sample->data.size;
    buffer_append_le(file, 0, header_size);
    const size_t start = file->size;
    while (file->size - start < size) {
        const size_t most = smaller(size / 4, FILLER_MAX);
        if (prng_one_in(prng, 2))
            add_lzma_chunk(stream, 1 + prng_below(prng, most));
        add_stored_chunk(stream, prng_below(prng, prng_one_in(prng, 4) ? 4 : most), content);
    }

    struct buffer fields = {0};
    struct buffer header = {0};
    craft_block_fields(&fields, flags & HAS_DATA_SIZE ? file->size + 1 - start : VLZ_UNKNOWN,
                       flags & HAS_DECODED_SIZE ? stream->sample->data.size - stream->decoded_block
                                                : VLZ_UNKNOWN,
                       (unsigned)prng_below(prng, 17)); /* A dictionary of 4 KiB to 1 MiB. */
    buffer_extend(&fields, header_size - 5 - fields.size);
    craft_block_header(&header, fields.bytes, fields.size);
    buffer_free(&fields);
    memcpy(file->bytes + stream->block, header.bytes, header_size);
    buffer_free(&header);

    end_block(stream);
    lookalike_add_block(stream->sample, stream->block, stream->decoded_block, stream->check);
}

static void add_stream(struct lookalike *sample, struct prng *prng, vlz_check check, size_t blocks,
                       size_t block_size, content_function *content)
{
    struct xz_stream stream = {.sample = sample, .prng = prng, .check = check};
    const size_t sizes = prng_below(prng, 3); /* Stated in no header, in all, or at random. */
    craft_stream_header(&sample->file, check);
    for (size_t i = 0; i < blocks; i++) {
        const size_t flags = sizes == 0 ? 0 : sizes == 1 ? 3 : prng_below(prng, 4);
        const bool empty = i > 0 && prng_one_in(prng, 16);
        const size_t size = empty ? 0 : 1 + block_size / 2 + prng_below(prng, block_size);
        add_block(&stream, size, (unsigned)flags * HAS_DATA_SIZE, content);
    }
    append_index_and_footer(&stream);
    buffer_free(&stream.records);
}

static void append_text(struct xz_stream *stream)
{
    buffer_append(&stream->sample->file, "inner", 5);
}

/* All or part of another file, mostly one whose blocks would pass for this stream's. */
static void append_foreign_xz(struct xz_stream *stream)
{
    struct prng *prng = stream->prng;
    struct lookalike inner = {0};
    const vlz_check check = prng_one_in(prng, 4) ? any_check(prng) : stream->check;
    const size_t blocks = 1 + prng_below(prng, 2);
    add_stream(&inner, prng, check, blocks, prng_one_in(prng, 8) ? 300 : 20, append_text);

    const struct lookalike_block *last = &inner.blocks[blocks - 1];
    const size_t block = STREAM_HEADER_SIZE;
    const size_t chunks = block + 4 * ((size_t)inner.file.bytes[block] + 1);
    const size_t index = last->offset + last->size;
    const size_t end = inner.file.size;
    const size_t footer = end - STREAM_HEADER_SIZE;
    const size_t parts[][2] = {{0, block},      {0, chunks},   {block, chunks}, {block, index},
                               {index, footer}, {footer, end}, {index, end},    {block, end},
                               {0, end},        {0, end}};
    const size_t *part = parts[prng_below(prng, COUNT_OF(parts))];
    buffer_append(&stream->sample->file, inner.file.bytes + part[0], part[1] - part[0]);
    lookalike_free(&inner);
}

/* What would be right if the open block ended here, and perhaps its stream too. */
static void append_false_end(const struct xz_stream *stream)
{
    struct xz_stream ended = *stream;
    ended.records = (struct buffer){0};
    buffer_append(&ended.records, stream->records.bytes, stream->records.size);
    end_block(&ended);
    if (prng_one_in(stream->prng, 2))
        append_index_and_footer(&ended);
    buffer_free(&ended.records);
}

static void append_lookalike(struct xz_stream *stream)
{
    const size_t choice = prng_below(stream->prng, 8);
    if (choice == 0)
        append_plain_member(&stream->sample->file, stream->prng, prng_below(stream->prng, 40));
    else if (choice <= 2)
        append_false_end(stream);
    if (choice >= 2)
        append_foreign_xz(stream);
}

void write_lookalike_xz(struct lookalike *sample, struct prng *prng, size_t size)
{
    const size_t streams = prng_one_in(prng, 2) ? 1 : 2 + prng_below(prng, 3);
    const size_t most = smaller(size / streams / BLOCK_SIZE_MIN, 12);
    for (size_t i = 0; i < streams; i++) {
        const size_t blocks = prng_one_in(prng, 4) ? 1 : 1 + prng_below(prng, most + 1);
        const bool empty = i > 0 && prng_one_in(prng, 8);
        add_stream(sample, prng, any_check(prng), empty ? 0 : blocks, size / streams / blocks,
                   append_lookalike);
        if (prng_one_in(prng, 4))
            buffer_append_le(&sample->file, 0, 4 + 4 * prng_below(prng, 4));
    }
}

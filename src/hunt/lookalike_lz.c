#include "hunt/lookalike_lz.h"

#include "hunt/kit/craft.h"
#include "hunt/util.h"

enum {
    MEMBER_SIZE_MIN = 400
};

/* Where a true or a false member starts, in the file and in the data. */
struct start {
    size_t offset;
    size_t decoded_offset;
};

struct lz_generator {
    struct lookalike *sample;
    struct prng *prng;
    unsigned version;    /* Of the latest true member. */
    struct start member; /* The same. */
    struct start latest; /* The latest header, true or false. */
    bool chained;        /* Each false trailer points at the header just before it. */
    bool inflated;       /* False trailers claim megabytes, which makes them worth a thread. */
};

static void append_header(struct buffer *file, struct prng *prng, unsigned version)
{
    craft_member_header(file, version, 12 + (unsigned)prng_below(prng, 9)); /* 4 KiB to 1 MiB. */
}

/* The trailer that would be right for a member from start to the end of the sample, but for an
 * excess in the size of its data. */
static void append_trailer(struct buffer *to, const struct lookalike *sample, struct start start,
                           unsigned version, size_t excess)
{
    craft_member_trailer(to, version, sample->file.size - start.offset, sample->data,
                         start.decoded_offset, excess);
}

void append_plain_member(struct buffer *file, struct prng *prng, size_t symbols)
{
    struct lookalike member = {0};
    struct lzma_writer writer;
    const unsigned version = !prng_one_in(prng, 4);
    append_header(&member.file, prng, version);
    lzma_writer_start(&writer, USUAL_PROPERTIES, &member.file, &member.data, 0);
    lzma_writer_fill(&writer, prng, symbols, true);
    lzma_writer_end(&writer, true);
    append_trailer(&member.file, &member, (struct start){0, 0}, version, 0);
    buffer_append(file, member.file.bytes, member.file.size);
    lookalike_free(&member);
}

static void append_false_trailer(struct buffer *to, const struct lz_generator *g, unsigned version)
{
    const bool to_latest = g->chained || prng_one_in(g->prng, 2);
    const size_t excess = g->inflated ? prng_below(g->prng, 16 << 20) : 0;
    append_trailer(to, g->sample, to_latest ? g->latest : g->member, version, excess);
}

/* A trailer, and then a header or a whole member. Without a writer, they are trailing data. */
static void add_false_boundary(struct lz_generator *g, struct lzma_writer *writer)
{
    struct lookalike *sample = g->sample;
    struct buffer bytes = {0};
    struct start next;
    for (;;) {
        const unsigned version = g->version ^ (!g->chained && prng_one_in(g->prng, 8));
        bytes.size = 0;
        append_false_trailer(&bytes, g, version);
        next = (struct start){sample->file.size + bytes.size, sample->data.size};
        if (!g->chained && prng_one_in(g->prng, 2)) {
            append_plain_member(&bytes, g->prng, prng_below(g->prng, 16));
        } else {
            append_header(&bytes, g->prng, version);
            buffer_append_le(&bytes, 0, 1); /* Every LZMA stream starts so. */
        }
        if (writer == NULL)
            buffer_append(&sample->file, bytes.bytes, bytes.size);
        if (writer == NULL || lzma_writer_force(writer, g->prng, bytes.bytes, bytes.size))
            break;
        lzma_writer_fill(writer, g->prng, 16, false);
    }
    g->latest = next;
    buffer_free(&bytes);
}

static void add_member(struct lz_generator *g, size_t size, bool plain)
{
    struct lookalike *sample = g->sample;
    struct lzma_writer writer;
    g->member = g->latest = (struct start){sample->file.size, sample->data.size};
    g->chained = prng_one_in(g->prng, 2);
    g->inflated = prng_one_in(g->prng, 2);
    const size_t end = sample->file.size + size;
    append_header(&sample->file, g->prng, g->version);
    lzma_writer_start(&writer, USUAL_PROPERTIES, &sample->file, &sample->data, sample->data.size);
    while (!plain) {
        lzma_writer_fill(&writer, g->prng, prng_below(g->prng, size / 3), true);
        const size_t cluster = smaller(1 + size / MEMBER_SIZE_MIN, 8);
        for (size_t count = 1 + prng_below(g->prng, cluster); count > 0; count--)
            add_false_boundary(g, &writer);
        plain = sample->file.size + size / 3 >= end;
    }
    lzma_writer_fill(&writer, g->prng, end - smaller(sample->file.size, end), true);
    lzma_writer_end(&writer, true);
    append_trailer(&sample->file, sample, g->member, g->version, 0);
    lookalike_add_block(sample, g->member.offset, g->member.decoded_offset, VLZ_CHECK_CRC32);
}

static void add_trailing_data(struct lz_generator *g)
{
    struct buffer *file = &g->sample->file;
    /* It must not start like a header, even like a damaged one. */
    const uint32_t first = prng_one_in(g->prng, 2) ? 0 : 0x2D2D2D2D;
    buffer_append_le(file, first, 4 + prng_below(g->prng, 40));
    for (size_t count = prng_below(g->prng, 3); count > 0; count--)
        add_false_boundary(g, NULL);
    if (prng_one_in(g->prng, 4))
        g->member = g->latest = (struct start){0, 0};
    append_false_trailer(file, g, 1);
}

void write_lookalike_lz(struct lookalike *sample, struct prng *prng, size_t size, bool trailing)
{
    struct lz_generator g = {.sample = sample, .prng = prng};
    const size_t most = smaller(size / MEMBER_SIZE_MIN, 12);
    const size_t members = prng_one_in(prng, 3) ? 1 : 2 + prng_below(prng, most);
    const size_t surely_false = prng_below(prng, members);
    const size_t versions = prng_below(prng, 4); /* All of version 0, a mixture, or all of 1. */
    for (size_t i = 0; i < members; i++) {
        const bool plain = i != surely_false && prng_one_in(prng, 3);
        const size_t share = size / members / 2 + prng_below(prng, size / members);
        g.version = versions == 1 ? prng_one_in(prng, 2) : versions != 0;
        add_member(&g, plain && prng_one_in(prng, 4) ? 0 : share, plain);
    }
    if (trailing)
        add_trailing_data(&g);
}

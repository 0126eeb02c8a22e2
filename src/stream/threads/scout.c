#include "stream/threads/scout.h"

#include <string.h>

enum {
    /* Past a payload longer than this, the input would take too much memory to hold. */
    REACH = 256 << 20,
    /* A pipe's bytes are held while the end is sought, even if the payload proves the only one. */
    PIPE_REACH = 16 << 20,

    FRAMING_PEEK = 128,
    GUESSED_RATIO = 16, /* For a payload whose decoded size nothing tells. */

    CHUNK_STORED_LAST = 2,
    CHUNK_LZMA = 0x80,
    CHUNK_LZMA_WITH_PROPERTIES = 0xC0,
    CHUNK_STORED_HEADER_SIZE = 3,
    CHUNK_LZMA_HEADER_SIZE = 5,
};

void vlz_scout_start(struct scout *scout, struct tape *tape, const struct container *container)
{
    scout->tape = tape;
    scout->container = *container;
    scout->offset = container->offset;
    scout->framing_start = container->offset;
    scout->measuring = false;
    scout->finished = false;
}

static size_t peek(struct scout *scout, size_t size)
{
    return vlz_tape_peek(scout->tape, scout->offset, scout->buffer, size);
}

/* Whether the input ends that many bytes further on. */
static bool ends_after(const struct scout *scout, size_t count)
{
    const struct tape *tape = scout->tape;

    if (tape->source.read_at)
        return scout->offset + count >= tape->source.size;
    return tape->state == TAPE_ENDED && scout->offset + count >= tape->end;
}

/* What it means that a peek came short. On a pipe, the decoder may have overtaken the scout. */
static enum scout_event short_of_input(const struct scout *scout)
{
    const struct tape *tape = scout->tape;
    uint64_t held_from = tape->first ? tape->first->offset : tape->end;

    if (tape->source.read_at || tape->state != TAPE_OPEN || scout->offset < held_from)
        return SCOUT_LOST;
    return SCOUT_HUNGRY;
}

static enum scout_event report(struct scout *scout, uint64_t end, uint64_t decoded,
                               struct sighting *sighting)
{
    struct container *container = &scout->container;
    uint64_t compressed = end - container->offset;

    if (compressed > container->payload.compressed_size || compressed > REACH)
        return SCOUT_LOST;
    decoded = least(least(decoded, container->payload.decoded_size), VLI_MAX);
    *sighting = (struct sighting){container->payload, container->offset, end, decoded};
    vlz_container_end_payload(container, compressed, decoded);
    scout->offset = end;
    scout->framing_start = end;
    scout->measuring = false;
    return SCOUT_FOUND;
}

/* For a payload that runs to the end of the input, for all that is known. */
static enum scout_event report_last(struct scout *scout, uint64_t end, struct sighting *sighting)
{
    const struct container *container = &scout->container;
    uint64_t decoded = container->payload.decoded_size;

    if (end <= container->offset || container->has_lead)
        return SCOUT_END;
    if (decoded == VLZ_UNKNOWN)
        decoded = least(end - container->offset, REACH) * GUESSED_RATIO;
    scout->finished = true;
    return report(scout, end, decoded, sighting);
}

/* LZMA2 stores each size less one, with the high byte first. */
static uint32_t chunk_size(const uint8_t *bytes)
{
    return bytes[0] * 256U + bytes[1] + 1;
}

static enum scout_event pass_chunk(struct scout *scout, struct sighting *sighting)
{
    size_t count = peek(scout, CHUNK_LZMA_HEADER_SIZE);
    const uint8_t *header = scout->buffer;

    if (count > 0 && header[0] == 0)
        return report(scout, scout->offset + 1, scout->decoded, sighting);
    if (count < CHUNK_LZMA_HEADER_SIZE)
        return short_of_input(scout);

    if (header[0] >= CHUNK_LZMA) {
        scout->decoded += (header[0] % 32U) * 65536U + chunk_size(header + 1);
        scout->offset += CHUNK_LZMA_HEADER_SIZE + chunk_size(header + 3) +
                         (header[0] >= CHUNK_LZMA_WITH_PROPERTIES ? 1U : 0U);
    } else if (header[0] <= CHUNK_STORED_LAST) {
        scout->decoded += chunk_size(header + 1);
        scout->offset += CHUNK_STORED_HEADER_SIZE + chunk_size(header + 1);
    } else {
        return SCOUT_LOST;
    }
    return SCOUT_BUSY;
}

/* Whether buffer[at] starts a trailer that gives this member's own size. */
static bool report_trailer(struct scout *scout, size_t at, struct sighting *sighting)
{
    struct lzip_trailer trailer = vlz_lzip_trailer_parse(scout->buffer + at, 1);
    uint64_t end = scout->offset + at;

    return trailer.member_size == end + LZIP_TRAILER_SIZE - scout->container.stream_offset &&
           report(scout, end, trailer.data_size, sighting) == SCOUT_FOUND;
}

/* A trailer comes just before the next member's magic bytes, or the end of the input. */
static enum scout_event seek_trailer(struct scout *scout, struct sighting *sighting)
{
    const size_t seam = LZIP_TRAILER_SIZE + LZIP_MAGIC_SIZE;
    size_t count = peek(scout, SCOUT_BUFFER_SIZE);

    for (size_t at = 0; at + seam <= count; at++) {
        const uint8_t *from = scout->buffer + LZIP_TRAILER_SIZE;
        const uint8_t *magic = memchr(from + at, vlz_lzip_magic(0), count - seam - at + 1);

        if (!magic)
            break;
        at = (size_t)(magic - from);
        if (magic[1] == vlz_lzip_magic(1) && report_trailer(scout, at, sighting))
            return SCOUT_FOUND;
    }
    if (ends_after(scout, count)) {
        if (count >= LZIP_TRAILER_SIZE &&
            report_trailer(scout, count - LZIP_TRAILER_SIZE, sighting))
            return SCOUT_FOUND;
        return report_last(scout, scout->offset + count, sighting);
    }
    if (count < seam)
        return short_of_input(scout);
    scout->offset += count - seam + 1;
    return SCOUT_BUSY;
}

static enum scout_event measure(struct scout *scout, struct sighting *sighting)
{
    const struct container *container = &scout->container;
    const struct payload *payload = &container->payload;
    const vlz_source *source = &scout->tape->source;

    if (payload->compressed_size != VLZ_UNKNOWN && payload->decoded_size != VLZ_UNKNOWN)
        return report(scout, container->offset + payload->compressed_size, payload->decoded_size,
                      sighting);
    if (scout->offset - container->offset > (source->read_at ? REACH : PIPE_REACH))
        return SCOUT_LOST;
    if (payload->is_lzma2)
        return pass_chunk(scout, sighting);
    if (container->format == VLZ_FORMAT_LZIP)
        return seek_trailer(scout, sighting);
    return source->read_at ? report_last(scout, source->size, sighting) : SCOUT_END;
}

static enum scout_event read_framing(struct scout *scout)
{
    vlz_input in = {scout->buffer, peek(scout, FRAMING_PEEK), 0};
    enum container_event event =
        vlz_container_step(&scout->container, &in, ends_after(scout, in.size));

    scout->offset += in.pos;
    switch (event) {
    case CONTAINER_NEEDS_INPUT:
        return in.size > 0 ? SCOUT_BUSY : short_of_input(scout);
    case CONTAINER_PAYLOAD:
        scout->measuring = true;
        scout->decoded = 0;
        return SCOUT_BUSY;
    case CONTAINER_CHECK:
        return SCOUT_BUSY;
    case CONTAINER_END:
        return SCOUT_END;
    default:
        return SCOUT_LOST;
    }
}

enum scout_event vlz_scout_step(struct scout *scout, struct sighting *sighting)
{
    if (scout->finished)
        return SCOUT_END;
    /* Streams without blocks, and padding, would otherwise pile up on a pipe's tape without end. */
    if (!scout->measuring && scout->offset - scout->framing_start > PIPE_REACH)
        return SCOUT_LOST;
    return scout->measuring ? measure(scout, sighting) : read_framing(scout);
}

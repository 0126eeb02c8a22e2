/* What the proof cannot follow: pointers into a decoder, copies of all its options, and a look at
 * its allocator. */
#include "decoder/internal.h"
#include "decoder/state.h"

vlz_decoder *vlz_decoder_new_like(const vlz_decoder *d, const vlz_allocator *allocator)
{
    vlz_decoder *made = vlz_decoder_new(allocator);
    if (made != NULL) {
        made->options = d->options;
        made->options.output_limit = VLZ_UNLIMITED;
        made->host.memory.limit = d->host.memory.limit;
    }
    return made;
}

const struct decoder_options *vlz_decoder_options(const vlz_decoder *d)
{
    return &d->options;
}

const struct container *vlz_decoder_container(const vlz_decoder *d)
{
    return &d->container;
}

struct memory *vlz_decoder_memory(vlz_decoder *d)
{
    return &d->host.memory;
}

const struct stream *vlz_decoder_stream(const vlz_decoder *d)
{
    return &d->container.stream;
}

size_t vlz_decoder_available(const vlz_decoder *d)
{
    return decoder_available(d);
}

size_t vlz_decoder_chunk_left(const vlz_decoder *d)
{
    const struct block *b = &d->block;
    const bool in_chunk = d->phase == PHASE_BLOCK && b->verdict.status == VLZ_OK &&
                          b->codec.lzma2.stage == LZMA2_COMPRESSED;
    return in_chunk ? b->codec.lzma2.chunk_left : 0;
}

struct payload_progress vlz_decoder_progress(const vlz_decoder *d)
{
    const struct block *b = &d->block;
    const struct window *window = &b->codec.window;
    const bool in_block = d->phase == PHASE_BLOCK;
    return (struct payload_progress){
        .compressed = in_block ? b->compressed : 0,
        .decoded = in_block ? b->decoded : 0,
        .next = window->capacity > 0 ? window->bytes + window->pos : NULL,
        .room = window->capacity - window->pos,
        .is_room_fresh = d->host.memory.allocator.allocate == NULL && b->decoded == window->pos,
    };
}

void vlz_decoder_describe(vlz_decoder *d, vlz_format format, uint32_t unknown_check)
{
    d->container.stream.format = format;
    d->container.stream.unknown_check = unknown_check;
}

void vlz_decoder_override(vlz_decoder *d, const struct decoder_options *options)
{
    d->options = *options;
}

const vlz_error *vlz_decoder_error(const vlz_decoder *decoder)
{
    static const vlz_error no_decoder = {.status = VLZ_ERROR_ARGUMENT};
    return decoder != NULL ? &decoder->error : &no_decoder;
}

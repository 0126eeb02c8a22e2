/* What the rest of the library may see and set of a decoder. None of it reads input. */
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

struct decoder_driver *vlz_decoder_driver(vlz_decoder *d)
{
    return &d->host.driver;
}

struct memory *vlz_decoder_memory(vlz_decoder *d)
{
    return &d->host.memory;
}

void vlz_decoder_start_container(const vlz_decoder *d, struct container *c,
                                 struct container_entry entry)
{
    vlz_options_start_container(c, &d->options, entry, d->cpu);
}

struct payload_progress vlz_decoder_progress(const vlz_decoder *d)
{
    const struct window *window = &d->codec.window;
    const bool in_payload = d->phase >= PHASE_STARTING && d->phase <= PHASE_CLOSING;
    return (struct payload_progress){
        .compressed = d->sizes.compressed,
        .decoded = in_payload ? d->sizes.decoded : 0,
        .next = window->capacity > 0 ? window->bytes + window->pos : NULL,
        .room = window->capacity - window->pos,
        .is_room_fresh =
            d->host.memory.allocator.allocate == NULL && d->sizes.decoded == window->pos,
    };
}

void vlz_decoder_release_window(vlz_decoder *d)
{
    if (vlz_decoder_activity(d) == ACTIVITY_FRAMING)
        vlz_memory_release_codec(&d->host, &d->codec);
}

void vlz_decoder_override(vlz_decoder *d, const struct decoder_options *options)
{
    d->options = *options;
}

vlz_status vlz_decoder_report(vlz_decoder *d, vlz_error error)
{
    const vlz_status verdict = error.status == VLZ_OK ? VLZ_END : error.status;
    vlz_decoder_abort(d, fault_at(verdict, error.offset));
    d->error = error;
    d->total_out = error.written;
    return verdict;
}

void vlz_decoder_describe(vlz_decoder *d, vlz_format format, uint32_t unknown_check)
{
    d->container.format = format;
    d->container.unknown_check = unknown_check;
}

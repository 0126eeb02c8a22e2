#include "parallel/held_input.h"

#include <string.h>

/* The longest block or member that is worth holding. */
#define SEARCH_MAX (16U << 20)

static int64_t read_pushed(void *opaque, uint8_t *bytes, size_t size)
{
    vlz_input *in = ((struct held_input *)opaque)->from;
    const size_t count = (size_t)smaller(size, in->size - in->pos);
    memcpy(bytes, in->bytes + in->pos, count);
    in->pos += count;
    return (int64_t)count;
}

bool vlz_held_starts_block(const struct container *c, uint8_t next)
{
    return vlz_container_is_between(c) &&
           (c->stream.format == VLZ_FORMAT_XZ ? xz_block_header_size(&next) > 0
                                              : next == vlz_lzip_magic(0));
}

struct held_input *vlz_held_open(struct output_queue *q)
{
    vlz_decoder *d = q->decoder;
    struct memory *memory = &vlz_decoder_driver(d)->memory;
    const size_t capacity = (size_t)smaller(larger(queue_least_work(d), 256), SOURCE_READ_MAX);
    struct held_input *h =
        vlz_queue_affords(q, sizeof *h + capacity) ? vlz_memory_allocate(memory, sizeof *h) : NULL;
    if (h == NULL)
        return NULL;
    if (!vlz_buffer_open(&h->buffer, d, &(vlz_source){.read = read_pushed, .opaque = h},
                         capacity)) {
        vlz_memory_release(memory, h, sizeof *h);
        return NULL;
    }
    vlz_scanner_start(&h->scanner, vlz_decoder_container(d), 0, VLZ_UNKNOWN);
    h->buffer.start = h->scanner.offset;
    h->granted = 0;
    h->has_batch = false;
    h->is_scanning = true;
    return h;
}

void vlz_held_close(struct held_input *h)
{
    if (h == NULL)
        return;
    vlz_buffer_close(&h->buffer);
    vlz_memory_release(h->buffer.memory, h, sizeof *h);
}

/* An allocator, or the system, may give less than the budget, and tells so only when it is asked. */
static bool is_granted(struct held_input *h, const vlz_decoder *d, uint64_t total)
{
    const size_t more = (size_t)excess(total, vlz_decoder_get(d, VLZ_INFO_MEMORY));
    if (total > h->granted && more > 0) {
        void *trial = vlz_memory_allocate(h->buffer.memory, more);
        if (trial == NULL)
            return false;
        vlz_memory_release(h->buffer.memory, trial, more);
    }
    h->granted = larger(h->granted, total);
    return true;
}

/* What is held must leave the serial decoder its memory for each payload in sight, since it may have to
 * read them. A window is held twice as it grows. */
static bool leaves_enough(struct held_input *h, const struct output_queue *q, uint64_t capacity)
{
    const uint64_t total =
        sizeof *h + h->buffer.first_capacity + capacity + h->scanner.memory / 2 * 3;
    return total <= q->allowed.budget && is_granted(h, q->decoder, total);
}

static bool make_room(struct held_input *h, struct output_queue *q)
{
    struct source_buffer *b = &h->buffer;
    b->kept = vlz_decoder_stream(q->decoder)->offset;
    const uint64_t capacity = b->capacity + (uint64_t)b->capacity / 2;
    return !vlz_buffer_is_full(b) ||
           (leaves_enough(h, q, capacity) && vlz_queue_affords(q, capacity) &&
            vlz_buffer_grow(b, (size_t)capacity));
}

/* Whether a trailer from that offset on points back to the start of a job, which then has a false one.
 * The scanner would pass it, and perhaps the end of the last member. */
static bool has_true_trailer(const struct held_input *h, const struct job *head, uint64_t offset)
{
    const vlz_view view = vlz_buffer_held(&h->buffer, offset);
    if (!vlz_scan_any_trailer(view.bytes, view.size, offset - head->batch.start.stream.offset)
             .found)
        return false;
    for (const struct job *job = head; job != NULL; job = job->next)
        if (vlz_scan_trailer(view.bytes, view.size, offset - job->batch.start.stream.offset, 1)
                .found)
            return true;
    return false;
}

/* Members of version 0 have no trailer to go by. */
static enum scanner_event scan_held(struct held_input *h)
{
    struct scanner *s = &h->scanner;
    enum scanner_event event = SCANNER_BUSY;
    while (event == SCANNER_BUSY) {
        const struct container *c = &s->container;
        if (c->stream.stage == STREAM_PAYLOAD && c->stream.format == VLZ_FORMAT_LZIP &&
            c->stream.lzip_version == 0)
            return SCANNER_LOST;
        event = vlz_scanner_step(s, vlz_buffer_held(&h->buffer, s->offset), false);
    }
    return s->offset - s->batch.start.stream.offset <= SEARCH_MAX ? event : SCANNER_LOST;
}

void vlz_held_scan(struct held_input *h, struct output_queue *q, vlz_input *in)
{
    struct source_buffer *b = &h->buffer;
    const struct scanner *s = &h->scanner;
    const uint64_t old_end = b->start + b->size;
    const bool is_at_start = old_end == s->batch.start.stream.offset;
    h->is_scanning = (!is_at_start || vlz_held_starts_block(&s->container, in->bytes[in->pos])) &&
                     make_room(h, q);
    if (!h->is_scanning)
        return;
    h->from = in;
    vlz_buffer_fill(b, old_end, 1);

    const bool is_misled = q->head != NULL && s->container.stream.format == VLZ_FORMAT_LZIP &&
                           has_true_trailer(h, q->head, old_end - (TRAILER_SCAN_SIZE - 1));
    /* Stated sizes can take the scanner to a block's end before its bytes have come. */
    const enum scanner_event event = is_misled           ? SCANNER_LOST
                                     : s->batch.size > 0 ? SCANNER_BATCH
                                                         : scan_held(h);
    const uint64_t end = b->start + b->size;
    h->is_scanning = (event == SCANNER_BATCH || event == SCANNER_NEEDS_INPUT) &&
                     leaves_enough(h, q, b->capacity);
    h->has_batch = h->is_scanning && event == SCANNER_BATCH && s->offset <= end;
    const size_t unused = (size_t)(end - (h->has_batch     ? s->offset
                                          : h->is_scanning ? end
                                                           : old_end));
    b->size -= unused;
    in->pos -= unused;
}

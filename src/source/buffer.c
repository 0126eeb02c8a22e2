#include "source/buffer.h"

#include <string.h>

bool vlz_buffer_open(struct source_buffer *b, vlz_decoder *d, const vlz_source *source,
                     size_t capacity)
{
    struct memory *memory = &vlz_decoder_driver(d)->memory;
    uint8_t *bytes = vlz_memory_allocate(memory, capacity);
    if (bytes == NULL && vlz_decoder_reclaim(d))
        bytes = vlz_memory_allocate(memory, capacity);
    *b = (struct source_buffer){.memory = memory,
                                .bytes = bytes,
                                .capacity = capacity,
                                .first_bytes = bytes,
                                .first_capacity = capacity};
    vlz_buffer_attach(b, source);
    return bytes != NULL;
}

void vlz_buffer_close(struct source_buffer *b)
{
    if (b->bytes != b->first_bytes)
        vlz_memory_release(b->memory, b->bytes, b->capacity);
    vlz_memory_release(b->memory, b->first_bytes, b->first_capacity);
    b->bytes = b->first_bytes = NULL;
}

void vlz_buffer_attach(struct source_buffer *b, const vlz_source *source)
{
    b->source = *source;
    b->start = b->kept = 0;
    b->size = 0;
    b->end = source->read_at != NULL ? source->size : VLZ_UNKNOWN;
    b->failed = false;
}

vlz_view vlz_buffer_held(const struct source_buffer *b, uint64_t offset)
{
    const size_t at = offset < b->start ? b->size : (size_t)smaller(offset - b->start, b->size);
    return (vlz_view){b->bytes + at, b->size - at};
}

static size_t kept_size(const struct source_buffer *b)
{
    return vlz_buffer_held(b, larger(b->kept, b->start)).size;
}

static void move_kept(struct source_buffer *b, uint8_t *to)
{
    const size_t count = kept_size(b);
    memmove(to, b->bytes + (b->size - count), count);
    b->start += b->size - count;
    b->size = count;
}

/* Appends up to that many bytes, and returns how many; or -1. */
static int64_t append(struct source_buffer *b, size_t size)
{
    const vlz_source *source = &b->source;
    uint8_t *to = b->bytes + b->size;
    const int64_t count = source->read_at != NULL
                              ? source->read_at(source->opaque, b->start + b->size, to, size)
                              : source->read(source->opaque, to, size);
    if (count < 0 || (uint64_t)count > size)
        return -1;
    b->size += (size_t)count;
    return count;
}

/* A source may fail a whole read for one bad byte. Reading up to that byte makes the error's place
 * the same however the reads were cut. One byte is tried first, since failures can be slow. */
static void close_in_on_failure(struct source_buffer *b, size_t suspect)
{
    for (size_t size = 1; suspect > 1; size = suspect / 2) {
        const int64_t count = append(b, size);
        suspect = count > 0 ? suspect - (size_t)count : count < 0 ? size : 0;
    }
    b->failed = true;
}

static bool read_once(struct source_buffer *b)
{
    const uint64_t next = b->start + b->size;
    if (next >= b->end || b->failed)
        return false;
    if (b->size == b->capacity || kept_size(b) == 0)
        move_kept(b, b->bytes);
    const size_t room =
        (size_t)smaller(smaller(SOURCE_READ_MAX, b->capacity - b->size), b->end - next);
    if (room == 0)
        return false;
    const int64_t count = append(b, room);
    if (count == 0)
        b->end = next;
    if (count < 0)
        close_in_on_failure(b, room);
    return count > 0;
}

vlz_view vlz_buffer_fill(struct source_buffer *b, uint64_t offset, size_t wanted)
{
    if (b->source.read_at != NULL) {
        b->kept = offset;
        if (offset < b->start || offset - b->start > b->size) {
            b->start = offset;
            b->size = 0;
            b->failed = false;
        }
    }
    while (offset >= b->start && vlz_buffer_held(b, offset).size < wanted && read_once(b))
        continue;
    return vlz_buffer_held(b, offset);
}

bool vlz_buffer_is_last(const struct source_buffer *b, uint64_t offset, vlz_view view)
{
    return offset + view.size >= b->end;
}

/* With a quarter free after each move, a byte is moved three times at most. */
bool vlz_buffer_is_full(const struct source_buffer *b)
{
    return b->size == b->capacity && kept_size(b) > b->capacity / 4 * 3;
}

bool vlz_buffer_grow(struct source_buffer *b, size_t capacity)
{
    const bool is_first = b->bytes == b->first_bytes;
    uint8_t *bytes = is_first
                         ? vlz_memory_allocate(b->memory, capacity)
                         : vlz_memory_extend(b->memory, b->bytes, b->capacity, capacity, b->size);
    if (bytes == NULL)
        return false;
    if (is_first)
        move_kept(b, bytes);
    b->bytes = bytes;
    b->capacity = capacity;
    return true;
}

void vlz_buffer_shrink(struct source_buffer *b)
{
    if (b->bytes == b->first_bytes || kept_size(b) > b->first_capacity)
        return;
    move_kept(b, b->first_bytes);
    vlz_memory_release(b->memory, b->bytes, b->capacity);
    b->bytes = b->first_bytes;
    b->capacity = b->first_capacity;
}

vlz_status vlz_buffer_decode(struct source_buffer *b, vlz_decoder *d, uint64_t *offset,
                             vlz_view *view)
{
    /* The first round reads nothing, so that no decoded byte waits for a slow pipe. */
    for (size_t wanted = 0;; wanted = 1) {
        b->kept = *offset;
        const vlz_view held = vlz_buffer_fill(b, *offset, wanted);
        const bool last = vlz_buffer_is_last(b, *offset, held);
        if (held.size < wanted && !last)
            return vlz_decoder_stop(d, fault_at(VLZ_ERROR_READ, *offset));
        vlz_input input = {held.bytes, held.size, 0};
        const vlz_status status = vlz_decode_view(d, &input, view, last ? VLZ_FINISH : VLZ_RUN);
        *offset += input.pos;
        if (view->size > 0 || status != VLZ_OK)
            return status;
    }
}

bool vlz_source_read_all(const vlz_source *source, uint64_t offset, uint8_t *bytes, size_t size)
{
    if (size > excess(source->size, offset))
        return false;
    for (size_t at = 0; at < size;) {
        const int64_t count = source->read_at(source->opaque, offset + at, bytes + at, size - at);
        if (count <= 0 || (uint64_t)count > size - at)
            return false;
        at += (size_t)count;
    }
    return true;
}

#include "stream/threads/tape.h"

#include <string.h>

static size_t page_allocation(const struct page_stock *stock)
{
    return sizeof(struct page) + stock->page_size;
}

void vlz_stock_empty(struct page_stock *stock)
{
    while (stock->spare) {
        struct page *page = stock->spare;

        stock->spare = page->next;
        vlz_memory_release(stock->memory, page, page_allocation(stock));
    }
}

static struct page *take_page(struct page_stock *stock)
{
    struct page *page = stock->spare;

    if (!page)
        return vlz_memory_allocate(stock->memory, page_allocation(stock));
    stock->spare = page->next;
    return page;
}

static void return_page(struct page_stock *stock, struct page *page)
{
    page->next = stock->spare;
    stock->spare = page;
}

void vlz_tape_start(struct tape *tape, const vlz_source *source, struct page_stock *stock)
{
    *tape = (struct tape){.source = *source, .stock = stock, .state = TAPE_OPEN};
}

static uint64_t page_end(const struct tape *tape, const struct page *page)
{
    return page->offset + tape->stock->page_size;
}

static bool is_full(const struct tape *tape)
{
    return !tape->last || tape->end == page_end(tape, tape->last);
}

bool vlz_tape_needs_memory(const struct tape *tape)
{
    return is_full(tape) && !tape->stock->spare;
}

static bool append_page(struct tape *tape)
{
    struct page *page = take_page(tape->stock);

    if (!page)
        return false;
    page->next = NULL;
    page->offset = tape->end;
    *(tape->last ? &tape->last->next : &tape->first) = page;
    tape->last = page;
    return true;
}

/* Returns -1 also for a callback that claims more than it was asked for. */
static int64_t read_source(const vlz_source *source, uint64_t offset, uint8_t *bytes, size_t size)
{
    int64_t count = 0;

    if (!source->read_at) {
        count = source->read(source->opaque, bytes, size);
    } else if (offset < source->size) {
        size = (size_t)least(size, source->size - offset);
        count = source->read_at(source->opaque, offset, bytes, size);
    }
    return count <= (int64_t)size ? count : -1;
}

bool vlz_tape_read(struct tape *tape)
{
    if (is_full(tape) && !append_page(tape))
        return false;

    size_t held = (size_t)(tape->end - tape->last->offset);
    int64_t count = read_source(&tape->source, tape->end, tape->last->bytes + held,
                                tape->stock->page_size - held);
    if (count > 0)
        tape->end += (uint64_t)count;
    else
        tape->state = count == 0 ? TAPE_ENDED : TAPE_FAILED;
    return true;
}

bool vlz_tape_wait(const struct tape *tape, int milliseconds)
{
    const vlz_source *source = &tape->source;

    return source->read_at || !source->wait || source->wait(source->opaque, milliseconds) != 0;
}

const struct page *vlz_tape_find(struct tape *tape, uint64_t offset)
{
    if (!tape->first || offset < tape->first->offset || offset >= tape->end)
        return NULL;

    const struct page *page =
        tape->found && tape->found->offset <= offset ? tape->found : tape->first;
    while (offset >= page_end(tape, page))
        page = page->next;
    tape->found = page;
    return page;
}

vlz_input vlz_tape_view(struct tape *tape, uint64_t offset)
{
    const struct page *page = vlz_tape_find(tape, offset);

    if (!page)
        return (vlz_input){(const uint8_t *)"", 0, 0};
    return (vlz_input){page->bytes + (offset - page->offset),
                       (size_t)(least(tape->end, page_end(tape, page)) - offset), 0};
}

static size_t peek_once(struct tape *tape, uint64_t offset, uint8_t *bytes, size_t size)
{
    vlz_input held = vlz_tape_view(tape, offset);

    if (held.size > 0 || !tape->source.read_at) {
        size = (size_t)least(size, held.size);
        memcpy(bytes, held.bytes, size);
        return size;
    }
    int64_t count = read_source(&tape->source, offset, bytes, size);
    return count > 0 ? (size_t)count : 0;
}

size_t vlz_tape_peek(struct tape *tape, uint64_t offset, uint8_t *bytes, size_t size)
{
    size_t copied = 0;

    for (size_t count = 1; copied < size && count > 0; copied += count)
        count = peek_once(tape, offset + copied, bytes + copied, size - copied);
    return copied;
}

void vlz_tape_release(struct tape *tape, uint64_t offset)
{
    while (tape->first && page_end(tape, tape->first) <= offset) {
        struct page *page = tape->first;

        tape->first = page->next;
        if (tape->found == page)
            tape->found = NULL;
        return_page(tape->stock, page);
    }
    if (!tape->first)
        tape->last = NULL;
}

void vlz_tape_rewind(struct tape *tape, uint64_t offset)
{
    struct page *kept = tape->first;

    while (kept != tape->last && page_end(tape, kept) <= offset)
        kept = kept->next;
    if (!tape->source.read_at || kept == tape->last)
        return;
    while (kept->next) {
        struct page *page = kept->next;

        kept->next = page->next;
        return_page(tape->stock, page);
    }
    tape->last = kept;
    tape->found = NULL;
    tape->end = page_end(tape, kept);
    tape->state = TAPE_OPEN;
}

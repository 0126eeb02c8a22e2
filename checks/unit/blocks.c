/* The trusted calls on the allocator do what their contracts promise. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include <cmocka.h>

#include "decoder/state.h"

#define SLOTS 4

/* An allocator that knows its live blocks, and refuses those above a size. */
static struct {
    void *blocks[SLOTS];
    size_t sizes[SLOTS];
    size_t most;
} heap;

static size_t slot_of(const void *block)
{
    size_t slot = 0;
    while (slot < SLOTS - 1 && heap.blocks[slot] != block)
        slot++;
    assert_ptr_equal(heap.blocks[slot], block);
    return slot;
}

static void *allocate(void *opaque, size_t size)
{
    assert_ptr_equal(opaque, &heap);
    if (size > heap.most)
        return NULL;
    const size_t slot = slot_of(NULL);
    heap.blocks[slot] = malloc(size);
    heap.sizes[slot] = size;
    return heap.blocks[slot];
}

static void release(void *opaque, void *block, size_t size)
{
    assert_ptr_equal(opaque, &heap);
    const size_t slot = slot_of(block);
    assert_int_equal(size, heap.sizes[slot]);
    heap.blocks[slot] = NULL;
    free(block);
}

static const vlz_allocator allocators[] = {{NULL, NULL, NULL}, {allocate, release, &heap}};

/* That of a decoder which counts nothing yet. */
static struct decoder_host *host_of(vlz_decoder **d, vlz_allocator allocator)
{
    heap.most = SIZE_MAX;
    *d = vlz_allocate_decoder(allocator, allocator.allocate != NULL);
    (*d)->host = (struct decoder_host){.memory = {.allocator = allocator, .limit = VLZ_UNLIMITED}};
    return &(*d)->host;
}

static void assert_only_the_decoder_is_live(vlz_decoder *d)
{
    vlz_release_decoder(d->host.memory.allocator, d);
    for (size_t slot = 0; slot < SLOTS; slot++)
        assert_null(heap.blocks[slot]);
}

/* The sizes cross from the heap to a mapping, and on to huge pages. */
static void growth_keeps_the_bytes_and_releases_the_old_block(void **state)
{
    static const size_t sizes[] = {100, 65536, 100000, 262144, 2 << 20, 5 << 20};
    (void)state;
    for (size_t kind = 0; kind < 2; kind++) {
        vlz_decoder *d;
        struct decoder_host *host = host_of(&d, allocators[kind]);
        uint8_t *bytes = NULL;
        size_t size = 0;
        for (size_t i = 0; i < sizeof sizes / sizeof sizes[0]; i++) {
            bytes = vlz_extend_window(host, bytes, size, sizes[i], size);
            assert_non_null(bytes);
            for (size_t at = 0; at < size; at++)
                assert_true(bytes[at] == at % 251);
            for (; size < sizes[i]; size++)
                bytes[size] = (uint8_t)(size % 251);
            assert_int_equal(host->memory.used, size);
        }
        vlz_release_window(host, bytes, size);
        assert_int_equal(host->memory.used, 0);
        assert_only_the_decoder_is_live(d);
    }
}

static void failed_growth_leaves_the_old_block(void **state)
{
    (void)state;
    vlz_decoder *d;
    struct decoder_host *host = host_of(&d, allocators[1]);
    uint8_t *bytes = vlz_extend_window(host, NULL, 0, 100, 0);
    bytes[99] = 7;
    heap.most = 100;
    assert_null(vlz_extend_window(host, bytes, 100, 200, 100));
    assert_int_equal(bytes[99], 7);
    vlz_release_window(host, bytes, 100);
    assert_only_the_decoder_is_live(d);
}

static void each_block_goes_back_with_its_size_and_null_is_none(void **state)
{
    (void)state;
    vlz_decoder *d;
    struct decoder_host *host = host_of(&d, allocators[1]);
    uint16_t *probs = vlz_allocate_probs(host, 300);
    assert_int_equal(heap.sizes[slot_of(probs)], 300 * sizeof *probs);
    vlz_release_probs(host, probs, 300);
    vlz_release_probs(host, NULL, 0);
    vlz_release_window(host, NULL, 0);
    assert_int_equal(host->memory.used, 0);
    assert_only_the_decoder_is_live(d);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(growth_keeps_the_bytes_and_releases_the_old_block),
        cmocka_unit_test(failed_growth_leaves_the_old_block),
        cmocka_unit_test(each_block_goes_back_with_its_size_and_null_is_none)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Decodes an image as a boot loader would: with no heap, in memory that the caller sets aside.
 * Only main uses the C library, to stand in for the loader.
 *
 *     cc boot.c -I src libvlz-freestanding.a -o boot && ./boot <file.xz */
#include <stdalign.h>
#include <vlz.h>

struct arena {
    uint8_t *bytes; /* Aligned as max_align_t. */
    size_t size;    /* A multiple of that alignment. */
    size_t used;
};

static void *allocate(void *opaque, size_t size)
{
    struct arena *arena = opaque;
    if (size > arena->size - arena->used)
        return NULL;
    void *memory = arena->bytes + arena->used;
    arena->used += (size + alignof(max_align_t) - 1) / alignof(max_align_t) * alignof(max_align_t);
    return memory;
}

/* The whole arena is dropped at once, after the image is decoded. */
static void release(void *opaque, void *memory, size_t size)
{
    (void)opaque, (void)memory, (void)size;
}

vlz_status unpack(vlz_input *image, vlz_output *output, struct arena arena);

vlz_status unpack(vlz_input *image, vlz_output *output, struct arena arena)
{
    vlz_allocator allocator = {allocate, release, &arena};
    vlz_decoder *decoder = vlz_decoder_new(&allocator);
    if (decoder == NULL)
        return VLZ_ERROR_NO_MEMORY;
    vlz_status status = vlz_decode(decoder, image, output, VLZ_FINISH);
    vlz_decoder_free(decoder);
    return status == VLZ_OK ? VLZ_ERROR_OUTPUT_FULL : status;
}

#if __STDC_HOSTED__
#include <stdio.h>

static alignas(max_align_t) uint8_t scratch[4 << 20];
static uint8_t compressed[1 << 20];
static uint8_t decoded[16 << 20];

int main(void)
{
    vlz_input image = {compressed, fread(compressed, 1, sizeof compressed, stdin), 0};
    vlz_output output = {decoded, sizeof decoded, 0};
    vlz_status status = unpack(&image, &output, (struct arena){scratch, sizeof scratch, 0});
    if (status != VLZ_END) {
        fprintf(stderr, "status %d\n", (int)status);
        return 1;
    }
    return fwrite(decoded, 1, output.pos, stdout) != output.pos || fflush(stdout) != 0;
}
#endif

/* Decodes an .xz file to standard output through lzma_code, with two buffers of the given size.
 * With a size of 0, each of its streams goes through lzma_stream_buffer_decode, as in squashfs.
 *
 * usage: buffers BYTES FILE */
#include <lzma.h>
#include <stdio.h>
#include <stdlib.h>

/* Of the file, and of each stream's output, for a size of 0. */
#define WHOLE_MAX (64L << 20)

static lzma_ret decode(FILE *file, uint8_t *in, uint8_t *out, size_t size)
{
    lzma_stream stream = LZMA_STREAM_INIT;
    lzma_ret ret = lzma_stream_decoder(&stream, UINT64_MAX, LZMA_CONCATENATED);
    while (ret == LZMA_OK) {
        if (stream.avail_in == 0) {
            stream.next_in = in;
            stream.avail_in = fread(in, 1, size, file);
        }
        stream.next_out = out;
        stream.avail_out = size;
        ret = lzma_code(&stream, feof(file) ? LZMA_FINISH : LZMA_RUN);
        fwrite(out, 1, size - stream.avail_out, stdout);
    }
    lzma_end(&stream);
    return ret;
}

static lzma_ret decode_streams(FILE *file, uint8_t *in, uint8_t *out, size_t size)
{
    const size_t in_size = fread(in, 1, size, file);
    lzma_ret ret = LZMA_OK;
    for (size_t in_pos = 0; ret == LZMA_OK && in_pos < in_size;) {
        size_t out_pos = 0;
        ret = lzma_stream_buffer_decode(&(uint64_t){UINT64_MAX}, 0, NULL, in, &in_pos, in_size, out,
                                        &out_pos, size);
        fwrite(out, 1, out_pos, stdout);
    }
    return ret == LZMA_OK ? LZMA_STREAM_END : ret;
}

int main(int argc, char **argv)
{
    const long asked = argc == 3 ? strtol(argv[1], NULL, 10) : -1;
    const long size = asked == 0 ? WHOLE_MAX : asked;
    if (size < 1) {
        fputs("usage: buffers BYTES FILE\n", stderr);
        return 2;
    }
    FILE *file = fopen(argv[2], "rb");
    if (file == NULL) {
        perror(argv[2]);
        return 2;
    }
    uint8_t *buffers = calloc(2, (size_t)size);
    const lzma_ret ret =
        buffers != NULL
            ? (asked == 0 ? decode_streams : decode)(file, buffers, buffers + size, (size_t)size)
            : LZMA_MEM_ERROR;
    free(buffers);
    fclose(file);
    if (ret != LZMA_STREAM_END)
        fprintf(stderr, "buffers: %s: liblzma's error %d\n", argv[2], (int)ret);
    return ret != LZMA_STREAM_END || fflush(stdout) != 0 || ferror(stdout);
}

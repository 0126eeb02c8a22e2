/* Decodes an .xz file to standard output through lzma_code, with two buffers of the given size.
 *
 * usage: buffers BYTES FILE */
#include <lzma.h>
#include <stdio.h>
#include <stdlib.h>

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

int main(int argc, char **argv)
{
    const long size = argc == 3 ? strtol(argv[1], NULL, 10) : 0;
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
        buffers != NULL ? decode(file, buffers, buffers + size, (size_t)size) : LZMA_MEM_ERROR;
    free(buffers);
    fclose(file);
    if (ret != LZMA_STREAM_END)
        fprintf(stderr, "buffers: %s: liblzma's error %d\n", argv[2], (int)ret);
    return ret != LZMA_STREAM_END || fflush(stdout) != 0 || ferror(stdout);
}

/* Prints the 4096 decoded bytes at an offset, decoding only the blocks that hold them.
 *
 *     cc seek.c $(pkg-config --cflags --libs vlz) -o seek && ./seek file.xz 1000000 */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>
#include <vlz.h>

static int64_t read_at(void *opaque, uint64_t offset, uint8_t *bytes, size_t size)
{
    return pread(*(const int *)opaque, bytes, size, (off_t)offset);
}

static vlz_status read_part(const vlz_source *source, uint64_t offset, vlz_output *output)
{
    vlz_decoder *decoder = vlz_decoder_new(NULL);
    if (decoder == NULL)
        return VLZ_ERROR_NO_MEMORY;

    vlz_reader *reader;
    vlz_status status = vlz_reader_open(decoder, source, &reader);
    if (status == VLZ_OK)
        status = vlz_reader_read(reader, offset, output);
    vlz_reader_free(reader);
    vlz_decoder_free(decoder);
    return status;
}

int main(int argc, char **argv)
{
    if (argc != 3) {
        fputs("usage: seek FILE OFFSET\n", stderr);
        return 2;
    }
    struct stat file;
    int descriptor = open(argv[1], O_RDONLY);
    if (descriptor < 0 || fstat(descriptor, &file) != 0) {
        perror(argv[1]);
        return 1;
    }

    uint8_t decoded[4096];
    vlz_output output = {decoded, sizeof decoded, 0};
    vlz_source source = {.read_at = read_at, .size = (uint64_t)file.st_size, .opaque = &descriptor};
    vlz_status status = read_part(&source, strtoull(argv[2], NULL, 10), &output);
    close(descriptor);
    if (status != VLZ_OK && status != VLZ_END) {
        fprintf(stderr, "%s: %s\n", argv[1], vlz_status_message(status));
        return 1;
    }
    return fwrite(decoded, 1, output.pos, stdout) != output.pos || fflush(stdout) != 0;
}

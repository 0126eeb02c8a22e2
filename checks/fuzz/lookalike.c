/* Writes a file of hunt/lookalike.h and its data, for scripts. Prints a line for each true block or
 * member: its offset and size, its decoded offset and size, and the ID of its check. */
#include <stdio.h>
#include <string.h>

#include "hunt/lookalike.h"
#include "hunt/util.h"

static void write_file(const char *path, const struct buffer *content)
{
    FILE *file = fopen(path, "wb");
    if (file == NULL || fwrite(content->bytes, 1, content->size, file) != content->size ||
        fclose(file) != 0)
        fatal("%s: cannot write it", path);
}

int main(int argc, char **argv)
{
    enum lookalike_kind kind = 0;
    while (argc > 1 && kind < LOOKALIKE_KINDS && strcmp(argv[1], lookalike_name(kind)) != 0)
        kind++;
    uint64_t seed, size;
    if (argc != 6 || kind == LOOKALIKE_KINDS || !parse_number(argv[2], &seed) ||
        !parse_number(argv[3], &size))
        fatal("usage: lookalike xz|lz|lz-trailing SEED SIZE FILE DATA");

    struct lookalike sample = lookalike_make(kind, seed, (size_t)size);
    write_file(argv[4], &sample.file);
    write_file(argv[5], &sample.data);
    for (size_t i = 0; i < sample.block_count; i++) {
        const struct lookalike_block *block = &sample.blocks[i];
        printf("%zu %zu %zu %zu %d\n", block->offset, block->size, block->decoded_offset,
               block->decoded_size, (int)block->check);
    }
    lookalike_free(&sample);
    return 0;
}

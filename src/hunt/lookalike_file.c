#include "hunt/lookalike_file.h"

#include <stdlib.h>

#include "hunt/util.h"

void lookalike_add_block(struct lookalike *sample, size_t offset, size_t decoded_offset,
                         vlz_check check)
{
    sample->blocks = realloc(sample->blocks, (sample->block_count + 1) * sizeof *sample->blocks);
    if (sample->blocks == NULL)
        fatal("out of memory");
    sample->blocks[sample->block_count++] =
        (struct lookalike_block){offset, sample->file.size - offset, decoded_offset,
                                 sample->data.size - decoded_offset, check};
}

void lookalike_free(struct lookalike *sample)
{
    buffer_free(&sample->file);
    buffer_free(&sample->data);
    free(sample->blocks);
    *sample = (struct lookalike){0};
}

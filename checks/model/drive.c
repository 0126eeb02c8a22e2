/* Decodes standard input to standard output in calls of chosen sizes, so that a trace can be taken
 * at them. The exit status is the last vlz_status.
 *
 * usage: drive INPUT_STEP OUTPUT_STEP [OPTION VALUE]...   (options by their vlz_option numbers) */
#include <stdio.h>
#include <stdlib.h>

#include "vlz.h"

#define BUFFER_SIZE (1 << 20)

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

int main(int argc, char **argv)
{
    static uint8_t source[BUFFER_SIZE];
    static uint8_t target[BUFFER_SIZE];
    if (argc < 3)
        return VLZ_ERROR_ARGUMENT;
    const size_t input_step = strtoul(argv[1], NULL, 10);
    const size_t output_step = smaller(strtoul(argv[2], NULL, 10), sizeof target);
    const size_t size = fread(source, 1, sizeof source, stdin);

    vlz_decoder *decoder = vlz_decoder_new(NULL);
    vlz_status status = VLZ_OK;
    for (int i = 3; i + 1 < argc && status == VLZ_OK; i += 2)
        status = vlz_decoder_set(decoder, (vlz_option)strtoul(argv[i], NULL, 10),
                                 strtoull(argv[i + 1], NULL, 10));

    vlz_input input = {source, 0, 0};
    while (status == VLZ_OK) {
        vlz_output output = {target, output_step, 0};
        input.size = smaller(input.pos + input_step, size);
        status = vlz_decode(decoder, &input, &output, input.size == size ? VLZ_FINISH : VLZ_RUN);
        if (fwrite(target, 1, output.pos, stdout) != output.pos)
            abort();
    }
    vlz_decoder_free(decoder);
    return (int)status;
}

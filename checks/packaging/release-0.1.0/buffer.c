/* Decodes up to 1 MiB of standard input in one call.
 *
 *     cc buffer.c $(pkg-config --cflags --libs vlz) -o buffer && ./buffer <file.xz */
#include <stdio.h>
#include <vlz.h>

static uint8_t compressed[1 << 20];
static uint8_t decoded[16 << 20];

int main(void)
{
    vlz_input input = {compressed, fread(compressed, 1, sizeof compressed, stdin), 0};
    if (!feof(stdin)) {
        fputs("the input is unreadable, or too large\n", stderr);
        return 1;
    }

    vlz_output output = {decoded, sizeof decoded, 0};
    vlz_status status = vlz_decode_buffer(&input, &output);
    if (status != VLZ_END) {
        fprintf(stderr, "%s\n", vlz_status_message(status));
        return 1;
    }
    return fwrite(decoded, 1, output.pos, stdout) != output.pos || fflush(stdout) != 0;
}

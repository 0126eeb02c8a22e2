/* Decodes standard input to standard output, a piece at a time.
 *
 *     cc stream.c $(pkg-config --cflags --libs vlz) -o stream && ./stream <file.xz */
#include <stdio.h>
#include <vlz.h>

static int decode(vlz_decoder *decoder)
{
    static uint8_t compressed[65536];
    static uint8_t decoded[65536];
    vlz_input input = {compressed, 0, 0};
    vlz_status status = VLZ_OK;

    while (status == VLZ_OK) {
        if (input.pos == input.size && !feof(stdin)) {
            input.size = fread(compressed, 1, sizeof compressed, stdin);
            input.pos = 0;
            if (ferror(stdin)) {
                perror("read");
                return 1;
            }
        }
        vlz_output output = {decoded, sizeof decoded, 0};
        status = vlz_decode(decoder, &input, &output, feof(stdin) ? VLZ_FINISH : VLZ_RUN);
        if (fwrite(decoded, 1, output.pos, stdout) != output.pos || fflush(stdout) != 0) {
            perror("write");
            return 1;
        }
    }
    if (status == VLZ_END)
        return 0;

    char message[256];
    vlz_error_format(vlz_decoder_error(decoder), message, sizeof message);
    fprintf(stderr, "%s\n", message);
    return 1;
}

int main(void)
{
    vlz_decoder *decoder = vlz_decoder_new(NULL);
    if (decoder == NULL) {
        fprintf(stderr, "%s\n", vlz_status_message(VLZ_ERROR_NO_MEMORY));
        return 1;
    }
    int exit_status = decode(decoder);
    vlz_decoder_free(decoder);
    return exit_status;
}

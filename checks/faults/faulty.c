/* libvlz with one misbehaviour, named by the variable FAULT, for the tests of vlzhunt. The vlz
 * target, and each reproducer, is compiled with these functions in the place of the library's. */
#undef vlz_decode
#undef vlz_decode_source
#undef vlz_decoder_free

#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "contract/check.h"
#include "vlz.h"

vlz_status faulty_decode(vlz_decoder *decoder, vlz_input *in, vlz_output *out, vlz_action action);
vlz_status faulty_decode_source(vlz_decoder *decoder, const vlz_source *source,
                                const vlz_sink *sink);
void faulty_free(vlz_decoder *decoder);

static bool has(const char *fault)
{
    const char *chosen = getenv("FAULT");
    return chosen != NULL && strcmp(chosen, fault) == 0;
}

/* Numbers the processes that get here from 1, by a file in the current folder. It stands in for
 * timing, and is the same each time. */
static long run_number(void)
{
    static long number;
    FILE *counter = number == 0 ? fopen("runs", "a") : NULL;
    if (counter != NULL) {
        fputc('.', counter);
        fflush(counter);
        number = ftell(counter);
        fclose(counter);
    }
    return number;
}

static void *volatile wild = (void *)16; /* NOLINT(*-int-to-ptr) */

/* One call, which crashes in now one and now another function of libc. */
static void crash_in_libc(void)
{
    static int (*volatile const compare[])(const char *, const char *) = {strcmp, strcoll};
    exit(compare[run_number() % 2](wild, "text"));
}

/* These need a NULL input in the middle of the data, so only a schedule brings them out. */
static void mishandle_null(void)
{
    static volatile bool forever = true;
    if (has("crash"))
        raise(SIGUSR2);
    if ((has("seldom") && run_number() % 4 == 0) || (has("mostly") && run_number() % 4 != 0) ||
        (has("once") && run_number() == 1))
        raise(SIGUSR2);
    if (has("libc"))
        crash_in_libc();
    if (has("exit") || has("quit"))
        _exit(has("exit") ? 3 : 0);
    if (has("other"))
        fputs("/src/range.c:7:9: runtime error: shift exponent 99 is too large\n", stderr);
    if (has("report"))
        fputs("/src/range.c:7:3: runtime error: applying zero offset to null pointer\n", stderr);
#ifdef VLZ_CONTRACTS
    if (has("contract")) {
        SITE(__FILE__, __func__, "precondition", "input_present", "in->bytes != \\null");
        vlz_contract_begin(site, site->condition);
        vlz_contract_abort();
    }
#endif
    while (has("spin") && forever)
        continue;
    while (has("deadlock") && forever)
        pause();
}

vlz_status faulty_decode(vlz_decoder *decoder, vlz_input *in, vlz_output *out, vlz_action action)
{
    if (in->bytes == NULL && vlz_decoder_get(decoder, VLZ_INFO_TOTAL_IN) >= 5)
        mishandle_null();
    if (has("refuse"))
        return VLZ_ERROR_CHECK;
    if (has("lazy") && in->size - in->pos == 1)
        return VLZ_OK;
    if (has("overrun") && out->size == 1)
        out->bytes[1] = 0;

    const size_t first = out->pos;
    const bool at_start = vlz_decoder_get(decoder, VLZ_INFO_TOTAL_OUT) == 0;
    const vlz_status status = vlz_decode(decoder, in, out, action);
    const bool raw = vlz_decoder_get(decoder, VLZ_INFO_FORMAT) >= VLZ_FORMAT_RAW_LZMA1;
    const bool spoil =
        has("split") ? out->size == 1 : at_start && (has("bytes") || (has("raw") && raw));
    if (out->pos > first && spoil)
        out->bytes[first] ^= 1;
    return status;
}

static int lose_bytes(void *opaque, const uint8_t *bytes, size_t size)
{
    (void)opaque, (void)bytes, (void)size;
    return 0;
}

static bool holds_inner_xz(const vlz_source *source)
{
    uint8_t bytes[4096];
    const int64_t size =
        source->read_at != NULL ? source->read_at(source->opaque, 1, bytes, sizeof bytes) : 0;
    for (int64_t at = 1; at + 4 <= size; at++)
        if (memcmp(bytes + at, "7zXZ", 4) == 0)
            return true;
    return false;
}

vlz_status faulty_decode_source(vlz_decoder *decoder, const vlz_source *source,
                                const vlz_sink *sink)
{
    /* Two faults, which crash at the same place in the caller's sink. */
    if (has("sink") && source->read != NULL && sink->write(sink->opaque, wild, 8) != 0)
        return VLZ_ERROR_WRITE;
    if (has("sink") && sink->write(sink->opaque, wild, 9) == 0)
        return VLZ_END;
    const vlz_sink lossy = {.write = lose_bytes};
    const bool loses = has("pipe") ? source->read != NULL : has("nested") && holds_inner_xz(source);
    const vlz_status status = vlz_decode_source(decoder, source, loses ? &lossy : sink);
    if (has("block") && status == VLZ_ERROR_TRUNCATED)
        ((vlz_error *)vlz_decoder_error(decoder))->block++;
    return status;
}

void faulty_free(vlz_decoder *decoder)
{
    if (decoder == NULL || !has("leak") ||
        vlz_decoder_error(decoder)->status != VLZ_ERROR_NO_MEMORY)
        vlz_decoder_free(decoder);
}

#include "fuzz/session.h"

#include <string.h>

/* Data after a .lz member can imitate a header or a trailer, and a search from the end, or past
 * damage, cannot tell. */
static bool has_decoy(const struct hunt_case *c, size_t consumed)
{
    const struct buffer *data = &c->data;
    if (case_format(c) != VLZ_FORMAT_LZIP || consumed == data->size)
        return false;
    /* A member's size, in the last eight bytes, would have its upper six zero. */
    return memcmp(data->bytes + data->size - 6, "\0\0\0\0\0", 6) == 0 ||
           memmem(data->bytes + consumed - 4, data->size - consumed + 4, "LZIP", 4) != NULL;
}

void session_open(struct session *s, const uint8_t choices[SESSION_CHOICES_SIZE],
                  struct hunt_case *c)
{
    *s = (struct session){.c = c};
    run_plainly(&target_vlz, c, c->data.size, fuzz_limits, &s->whole);
    s->intact = s->whole.verdict.status == VLZ_END;
    s->clean = s->intact && !has_decoy(c, s->whole.consumed);

    c->settings[SETTING_DRIVER] = choices[0] % 4 == 0 ? DRIVER_PIPE : DRIVER_SEEKABLE;
    if (choices[0] & 4)
        c->steps[0].in = 1 + choices[0] / 32 * 5;
    if ((choices[0] & 24) == 24) {
        c->settings[SETTING_THREADS] = 2;
        c->settings[SETTING_THREAD_THRESHOLD] = 0;
    }
    /* A layout can claim any size, and salvage would write that many zeros. */
    c->settings[SETTING_OUTPUT_LIMIT] = 4 * fuzz_limits.output_cap;
    c->settings[SETTING_FAIL_ALLOCATION] = choices[1] >= 224 ? choices[1] - 222U : 0;

    ledger_open(&s->ledger, c->settings[SETTING_FAIL_ALLOCATION], fuzz_limits.junk);
    void *decoder = NULL;
    expect(target_vlz.open(&decoder, c, &s->ledger).status == VLZ_OK, "no decoder", c);
    s->decoder = decoder;
    case_io_open(&s->io, c, fuzz_limits, &s->output);
}

bool session_obstructed(const struct session *s, vlz_status status)
{
    return (status == VLZ_ERROR_NO_MEMORY && s->ledger.refused) ||
           (status == VLZ_ERROR_WRITE && s->io.capped) ||
           (status == VLZ_ERROR_OUTPUT_LIMIT && !s->clean);
}

bool session_matches(const struct session *s, uint64_t offset, const uint8_t *bytes, size_t size)
{
    const struct buffer *whole = &s->whole.output;
    return size == 0 || (offset <= whole->size && size <= whole->size - offset &&
                         memcmp(whole->bytes + offset, bytes, size) == 0);
}

void session_close(struct session *s)
{
    vlz_decoder_free(s->decoder);
    expect(s->io.misuse == NULL, s->io.misuse, s->c);
    expect(s->ledger.fault == NULL, s->ledger.fault, s->c);
    expect(ledger_close(&s->ledger) == 0, "memory leaked", s->c);
    outcome_free(&s->whole);
    buffer_free(&s->output);
}

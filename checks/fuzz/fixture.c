#include "fuzz/fixture.h"

#include <string.h>

/* Whether ordinary decoding refuses the trailing data once it is asked to look at it. */
static bool scan_shows_member(const struct hunt_case *c)
{
    vlz_decoder *decoder = vlz_decoder_new(NULL);
    vlz_input input = {c->data.bytes, c->data.size, 0};
    vlz_status status = vlz_decoder_set(decoder, VLZ_OPTION_SCAN_TRAILING, 1);
    for (vlz_view view; status == VLZ_OK;)
        status = vlz_decode_view(decoder, &input, &view, VLZ_FINISH);
    vlz_decoder_free(decoder);
    return status == VLZ_ERROR_LZIP_MAGIC;
}

/* Trailing data with a header or a trailer in it is just what a damaged last member looks like. */
static bool may_end_in_damaged_member(const struct hunt_case *c, size_t consumed)
{
    const struct buffer *data = &c->data;
    if (case_format(c) != VLZ_FORMAT_LZIP || consumed == data->size)
        return false;
    /* A member's size, in the last eight bytes, would have its upper six zero. */
    return memcmp(data->bytes + data->size - 6, "\0\0\0\0\0", 6) == 0 ||
           memmem(data->bytes + consumed - 4, data->size - consumed + 4, "LZIP", 4) != NULL ||
           scan_shows_member(c);
}

void fixture_open(struct fixture *f, const uint8_t choices[FIXTURE_CHOICES_SIZE],
                  struct hunt_case *c)
{
    *f = (struct fixture){.c = c};
    run_plainly(&target_vlz, c, c->data.size, fuzz_limits, &f->whole);
    f->intact = f->whole.verdict.status == VLZ_END;
    f->clean = f->intact && !may_end_in_damaged_member(c, f->whole.consumed);

    c->settings[SETTING_DRIVER] = choices[0] % 4 == 0 ? DRIVER_PIPE : DRIVER_SEEKABLE;
    if (choices[0] & 4)
        c->steps[0].in = 1 + choices[0] / 32 * 5;
    if ((choices[0] & 24) == 24) {
        c->settings[SETTING_THREADS] = 2 + choices[1] % 3;
        c->settings[SETTING_THREAD_THRESHOLD] = choices[1] & 4 ? choices[1] * 4U : 0;
    }
    /* A layout can claim any size, and salvage would write that many zeros. */
    c->settings[SETTING_OUTPUT_LIMIT] = 4 * fuzz_limits.output_cap;
    c->settings[SETTING_FAIL_ALLOCATION] = choices[1] >= 224 ? choices[1] - 222U : 0;

    tracker_open(&f->tracker, c->settings[SETTING_FAIL_ALLOCATION], fuzz_limits.junk);
    void *decoder = NULL;
    expect(target_vlz.open(&decoder, c, &f->tracker).status == VLZ_OK, "no decoder", c);
    f->decoder = decoder;
    case_io_open(&f->io, c, fuzz_limits, &f->output);
}

bool fixture_obstructed(const struct fixture *f, vlz_status status)
{
    return (status == VLZ_ERROR_NO_MEMORY && f->tracker.refused) ||
           (status == VLZ_ERROR_WRITE && f->io.capped) ||
           (status == VLZ_ERROR_OUTPUT_LIMIT && !f->intact);
}

bool fixture_matches(const struct fixture *f, uint64_t offset, const uint8_t *bytes, size_t size)
{
    const struct buffer *whole = &f->whole.output;
    return size == 0 || (offset <= whole->size && size <= whole->size - offset &&
                         memcmp(whole->bytes + offset, bytes, size) == 0);
}

void fixture_close(struct fixture *f)
{
    vlz_decoder_free(f->decoder);
    expect(f->io.misuse == NULL, f->io.misuse, f->c);
    expect(f->tracker.fault == NULL, f->tracker.fault, f->c);
    expect(tracker_close(&f->tracker) == 0, "memory leaked", f->c);
    outcome_free(&f->whole);
    buffer_free(&f->output);
}

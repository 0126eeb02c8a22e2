/* Salvage: it changes nothing in a good input, and accounts for each byte of a bad one. */
#include "fuzz/fixture.h"

const size_t fuzz_prefix_size = FIXTURE_CHOICES_SIZE + 1;

struct account {
    const struct fixture *fixture;
    unsigned flags;
    uint64_t covered;
};

static void check_extent(void *opaque, const vlz_extent *extent)
{
    struct account *account = opaque;
    const struct fixture *f = account->fixture;
    expect(extent->output_offset == account->covered, "extents do not tile the output", f->c);
    account->covered += extent->output_size;
    expect(account->covered <= f->output.size, "an extent comes before its bytes", f->c);
    expect(extent->input_offset <= f->c->data.size &&
               extent->input_size <= f->c->data.size - extent->input_offset,
           "an extent lies outside the input", f->c);
    if (extent->kind == VLZ_EXTENT_LOST) {
        expect((account->flags & VLZ_SALVAGE_ZERO) || extent->output_size == 0,
               "zeros that were not asked for", f->c);
        for (uint64_t i = extent->output_offset; i < account->covered; i++)
            expect(f->output.bytes[i] == 0, "what is lost is not zeros", f->c);
    }
    if (extent->kind == VLZ_EXTENT_VERIFIED || extent->kind == VLZ_EXTENT_UNVERIFIED)
        expect(extent->decoded_size == extent->output_size, "an extent has two sizes", f->c);
    if (extent->kind == VLZ_EXTENT_FRAMING)
        expect(extent->output_size == 0, "framing has data", f->c);
    if (!f->tracker.refused &&
        (f->clean || (f->intact && extent->output_offset < f->whole.output.size)))
        expect(extent->cause == VLZ_OK, "damage is seen in good data", f->c);
}

/* Only what salvage reports as a damaged member, in the trailing data, may add to the bytes. */
static void check_intact(const struct fixture *f, vlz_status status)
{
    const size_t size = f->whole.output.size;
    expect(f->output.size >= size && fixture_matches(f, 0, f->output.bytes, size),
           "salvage changes good data", f->c);
    expect(status == VLZ_END || !f->clean, "salvage fails on a good input", f->c);
    expect(status != VLZ_END || f->output.size == size, "salvage adds to good data", f->c);
}

void fuzz_one(const uint8_t *prefix, struct hunt_case *c)
{
    struct fixture f;
    fixture_open(&f, prefix, c);
    struct account account = {&f, prefix[FIXTURE_CHOICES_SIZE] & 1 ? VLZ_SALVAGE_ZERO : 0, 0};
    const vlz_status status =
        vlz_salvage(f.decoder, &f.io.source, &f.io.sink, account.flags, check_extent, &account);
    expect(status != VLZ_OK, "salvage has no verdict", c);
    if (!fixture_obstructed(&f, status) && !f.whole.capped) {
        expect(account.covered == f.output.size, "output that no extent covers", c);
        if (f.intact)
            check_intact(&f, status);
        else
            expect(status != VLZ_END, "salvage sees no damage in a bad input", c);
    }

    case_io_open(&f.io, c, fuzz_limits, &f.output);
    const vlz_status fault = vlz_decode_source(f.decoder, &f.io.source, &f.io.sink);
    if (fault != VLZ_END) {
        vlz_salvage_may_help(f.decoder, &f.io.source);
        expect(vlz_decoder_error(f.decoder)->status == fault, "the advice lost the error", c);
    }
    fixture_close(&f);
}

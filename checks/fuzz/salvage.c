/* Salvage: it changes nothing in a good input, and accounts for each byte of a bad one. */
#include "fuzz/session.h"

const size_t fuzz_prefix_size = SESSION_CHOICES_SIZE + 1;

struct account {
    const struct session *session;
    unsigned flags;
    uint64_t covered;
};

static void check_extent(void *opaque, const vlz_extent *extent)
{
    struct account *account = opaque;
    const struct session *s = account->session;
    expect(extent->output_offset == account->covered, "extents do not tile the output", s->c);
    account->covered += extent->output_size;
    expect(account->covered <= s->output.size, "an extent comes before its bytes", s->c);
    expect(extent->input_offset <= s->c->data.size &&
               extent->input_size <= s->c->data.size - extent->input_offset,
           "an extent lies outside the input", s->c);
    if (extent->kind == VLZ_EXTENT_LOST) {
        expect((account->flags & VLZ_SALVAGE_ZERO) || extent->output_size == 0,
               "zeros that were not asked for", s->c);
        for (uint64_t i = extent->output_offset; i < account->covered; i++)
            expect(s->output.bytes[i] == 0, "what is lost is not zeros", s->c);
    }
    if (s->clean)
        expect(extent->cause == VLZ_OK, "damage is seen in a good input", s->c);
}

void fuzz_one(const uint8_t *prefix, struct hunt_case *c)
{
    struct session s;
    session_open(&s, prefix, c);
    struct account account = {&s, prefix[SESSION_CHOICES_SIZE] & 1 ? VLZ_SALVAGE_ZERO : 0, 0};
    const vlz_status status =
        vlz_salvage(s.decoder, &s.io.source, &s.io.sink, account.flags, check_extent, &account);
    expect(status != VLZ_OK, "salvage has no verdict", c);
    if (!session_obstructed(&s, status) && !s.whole.capped) {
        expect(account.covered == s.output.size, "output that no extent covers", c);
        expect(status == VLZ_END ? s.intact : !s.clean, "salvage and decoding disagree on damage",
               c);
        expect(!s.clean || (s.output.size == s.whole.output.size &&
                            session_matches(&s, 0, s.output.bytes, s.output.size)),
               "salvage changes a good input", c);
    }

    case_io_open(&s.io, c, fuzz_limits, &s.output);
    const vlz_status fault = vlz_decode_source(s.decoder, &s.io.source, &s.io.sink);
    if (fault != VLZ_END) {
        vlz_salvage_may_help(s.decoder, &s.io.source);
        expect(vlz_decoder_error(s.decoder)->status == fault, "the advice lost the error", c);
    }
    session_close(&s);
}

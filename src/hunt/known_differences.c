/* Each test is as narrow as it can be: whatever it matches is not reported. */
#include "hunt/known_differences.h"

#include "hunt/container_walk.h"

struct dispute {
    const struct hunt_case *c;
    const struct outcome *ours;
    const struct outcome *theirs;
    struct hunt_case payload; /* The settings of the first payload, with no data. */
};

/* liblzma gave up at a header, with this status. */
static bool refused_outright(const struct dispute *d, vlz_status status)
{
    return d->theirs->verdict.status == status && d->theirs->output.size == 0;
}

static bool wide_literal_context(const struct dispute *d)
{
    return d->payload.settings[SETTING_LC] + d->payload.settings[SETTING_LP] > 4 &&
           (refused_outright(d, VLZ_ERROR_FORMAT) || refused_outright(d, VLZ_ERROR_OPTION) ||
            refused_outright(d, VLZ_ERROR_ARGUMENT));
}

static bool unusual_lzma_header(const struct dispute *d)
{
    const uint64_t dictionary = d->payload.settings[SETTING_DICTIONARY_SIZE];
    const uint64_t lowest_bit = dictionary & (0 - dictionary);
    const bool round =
        dictionary != 0 && (dictionary == lowest_bit || dictionary == 3 * lowest_bit);
    return d->c->settings[SETTING_FORMAT] == VLZ_FORMAT_AUTO &&
           case_format(d->c) == VLZ_FORMAT_LZMA && !round && refused_outright(d, VLZ_ERROR_FORMAT);
}

static bool zero_dictionary(const struct dispute *d)
{
    const uint64_t *header = d->payload.settings;
    const bool is_blank = case_format(d->c) == VLZ_FORMAT_LZMA && header[SETTING_LC] == 0 &&
                          header[SETTING_LP] == 0 && header[SETTING_PB] == 0 &&
                          header[SETTING_DECODED_SIZE] == 0;
    return (d->c->settings[SETTING_FORMAT] == VLZ_FORMAT_AUTO || is_blank) &&
           header[SETTING_DICTIONARY_SIZE] == 0 && d->ours->verdict.status == VLZ_ERROR_FORMAT;
}

static bool bytes_after_stream(const struct dispute *d)
{
    const vlz_status ours = d->ours->verdict.status;
    return (case_is_raw(d->c) || d->c->settings[SETTING_FORMAT] == VLZ_FORMAT_LZMA) &&
           (ours == VLZ_ERROR_TRAILING_GARBAGE || ours == VLZ_ERROR_LZMA_PADDING) &&
           d->theirs->verdict.status == VLZ_END && d->theirs->consumed < d->theirs->length &&
           d->ours->output.size == d->theirs->output.size;
}

/* liblzma has stopped after one good stream, and we have gone on. */
static bool more_lzma(const struct dispute *d)
{
    const vlz_status theirs = d->theirs->verdict.status;
    const bool went_on = d->ours->verdict.status == VLZ_END || d->ours->verdict.error.stream > 1 ||
                         d->ours->output.size > d->theirs->output.size;
    if (case_format(d->c) != VLZ_FORMAT_LZMA || d->c->settings[SETTING_SINGLE_STREAM] || !went_on ||
        d->theirs->consumed >= d->theirs->length)
        return false;
    return theirs == VLZ_END || d->c->settings[SETTING_FORMAT] == VLZ_FORMAT_AUTO;
}

static bool sync_flush(const struct dispute *d)
{
    return d->ours->verdict.status == VLZ_ERROR_LZIP_SYNC_FLUSH &&
           d->ours->output.size <= d->theirs->output.size;
}

static bool riscv_filter(const struct dispute *d)
{
    return d->theirs->verdict.status == VLZ_ERROR_OPTION &&
           (filters_in_use(d->c) & (1U << VLZ_FILTER_RISCV)) != 0;
}

static const struct {
    bool (*applies)(const struct dispute *);
    const char *text;
} differences[] = {
    {wide_literal_context, "LZMA1 with lc + lp > 4 is decoded; liblzma refuses it"},
    {unusual_lzma_header, "a .lzma file is recognised whatever its dictionary size; liblzma wants "
                          "2^n or 3 * 2^n"},
    {zero_dictionary, "a header with a dictionary size of 0, as a tar file seems to have, needs "
                      "one more sign to be taken for .lzma, and one of zeros alone is never taken; "
                      "liblzma takes both"},
    {bytes_after_stream, "bytes after a .lzma or raw stream are an error, as in xz; liblzma "
                         "leaves them to its caller"},
    {more_lzma, "more streams may follow a .lzma stream; liblzma stops after one"},
    {sync_flush, "a sync flush marker does not end an .lz member, as in lzip; liblzma takes it for "
                 "the end marker"},
    {riscv_filter, "the RISC-V filter is decoded; liblzma has it from 5.6"},
    {NULL, "all output before an error has been through the branch filters; liblzma's last bytes "
           "may not have, so these are not compared"},
    {NULL, "an error has one cause and one offset, and the same output before it, under every "
           "schedule; liblzma is only held to refusing the data"},
};

const char *deliberate_difference(const struct hunt_case *c, const struct outcome *ours,
                                  const struct outcome *theirs)
{
    struct dispute dispute = {.c = c, .ours = ours, .theirs = theirs, .payload = *c};
    if (case_format(c) == VLZ_FORMAT_LZMA)
        read_lzma_header(&c->data, &dispute.payload);
    for (size_t i = 0; i < COUNT_OF(differences); i++)
        if (differences[i].applies != NULL && differences[i].applies(&dispute))
            return differences[i].text;
    return NULL;
}

const char *deliberate_difference_at(size_t index)
{
    return index < COUNT_OF(differences) ? differences[index].text : NULL;
}

bool may_hold_unfiltered_bytes(const struct hunt_case *c, const struct outcome *theirs)
{
    return theirs->verdict.status > VLZ_END && (filters_in_use(c) & ~(1U << VLZ_FILTER_DELTA)) != 0;
}

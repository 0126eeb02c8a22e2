/* Each test is as narrow as it can be: whatever it matches is not reported. */
#include "hunt/lockstep_differences.h"

#include "hunt/container_walk.h"

enum {
    USAGE_GAP = 608,
    /* Two symbols, and the header of a chunk. */
    NOTICE_GAP_MAX = 64,
    RISCV_SINCE = 50060002
};

bool usages_agree(uint64_t ours, uint64_t theirs)
{
    return ours == theirs || ours + USAGE_GAP == theirs;
}

bool is_between_usages(uint64_t limit, uint64_t ours, uint64_t theirs)
{
    return ours <= limit && limit < theirs;
}

static vlz_status cause_of(const struct dispute *d)
{
    return vlz_compat_cause(&d->ours->driver.stream);
}

static bool finds_damage(const struct side *s)
{
    return s->ret == LZMA_DATA_ERROR || s->is_starved;
}

static bool both_find_damage(const struct dispute *d)
{
    return finds_damage(d->ours) && finds_damage(d->theirs) &&
           (d->ours->ret == LZMA_DATA_ERROR || d->theirs->ret == LZMA_DATA_ERROR);
}

static bool read_ahead(const struct dispute *d)
{
    const bool is_cut = case_decoder(d->c) == DECODER_MICROLZMA && d->c->settings[SETTING_INEXACT];
    return is_cut && !d->bytes_differ && d->ours->output.size == d->theirs->output.size &&
           d->ours->ret == LZMA_STREAM_END &&
           d->theirs->output.size == d->c->settings[SETTING_OUTPUT_SIZE];
}

static bool noticed_elsewhere(const struct dispute *d)
{
    const vlz_status cause = cause_of(d);
    if (!both_find_damage(d) || d->bytes_differ)
        return false;
    if (cause == VLZ_ERROR_CHUNK_TOO_SHORT || cause == VLZ_ERROR_OUTPUT_LIMIT ||
        cause == VLZ_ERROR_DECODED_OVERRUN || cause == VLZ_ERROR_COMPRESSED_OVERRUN)
        return true;
    if (d->ours->output.size != d->theirs->output.size)
        return false;
    /* liblzma has found damage in an index or a field that we were still reading. */
    if (d->ours->is_starved)
        return true;
    if (d->theirs->is_starved)
        return false;
    if (cause == VLZ_ERROR_INTEGER ||
        (cause >= VLZ_ERROR_INDEX_COUNT && cause <= VLZ_ERROR_INDEX_CRC))
        return true;

    /* With no cause, the glue has held a block or MicroLZMA to the caller's sizes. */
    const bool is_data = cause == VLZ_OK || cause == VLZ_ERROR_BLOCK_PADDING ||
                         (cause >= VLZ_ERROR_RANGE_PREFIX && cause <= VLZ_ERROR_CHUNK_TOO_LONG);
    const size_t ours = d->ours->consumed - vlz_compat_kept(&d->ours->driver.stream);
    const size_t theirs = d->theirs->consumed;
    return case_has_threads(d->c) ||
           (is_data && (ours > theirs ? ours - theirs : theirs - ours) <= NOTICE_GAP_MAX);
}

static bool has_branch_filter(const struct dispute *d)
{
    return (filters_in_use(d->c) & ~(1U << VLZ_FILTER_DELTA)) != 0;
}

static bool unfiltered_bytes(const struct dispute *d)
{
    return both_find_damage(d) && d->theirs->ret == LZMA_DATA_ERROR && has_branch_filter(d);
}

/* With room enough, liblzma still asks for more. */
static bool truncation_as_no_room(const struct dispute *d)
{
    return d->is_as_streamed && d->our_first == LZMA_DATA_ERROR &&
           d->their_first == LZMA_BUF_ERROR && d->theirs->ret == LZMA_BUF_ERROR;
}

/* With room enough, they agree on the other fault. */
static bool no_room_and_damage(const struct dispute *d)
{
    const lzma_ret ours = d->ours->ret;
    const lzma_ret theirs = d->theirs->ret;
    const bool both_refuse = ours >= LZMA_DATA_ERROR && ours <= LZMA_BUF_ERROR &&
                             theirs >= LZMA_DATA_ERROR && theirs <= LZMA_BUF_ERROR;
    return case_is_one_call(d->c) && d->our_first != d->their_first && both_refuse &&
           ours == theirs;
}

static bool two_faults_in_header(const struct dispute *d)
{
    const vlz_status cause = d->is_as_streamed ? d->streamed_cause : cause_of(d);
    const lzma_ret theirs = d->theirs->ret;
    if (cause == VLZ_ERROR_BLOCK_HEADER_SHORT || cause == VLZ_ERROR_INTEGER)
        return theirs == LZMA_OPTIONS_ERROR;
    const bool is_filter = cause == VLZ_ERROR_FILTER_ORDER ||
                           cause == VLZ_ERROR_FILTER_PROPERTIES ||
                           (case_is_one_call(d->c) && d->ours->ret == LZMA_OPTIONS_ERROR);
    return is_filter && (theirs == LZMA_DATA_ERROR || theirs == LZMA_MEMLIMIT_ERROR);
}

static bool split_marker(const struct dispute *d)
{
    struct hunt_case payload = *d->c;
    if (!case_is_raw(d->c) && !read_lzma_header(&d->c->data, &payload))
        return false;
    const uint64_t size = payload.settings[SETTING_DECODED_SIZE];
    return d->their_first == LZMA_DATA_ERROR && d->is_split &&
           !payload.settings[SETTING_NO_END_MARKER] && d->ours->output.size == size &&
           (has_branch_filter(d) || (!d->bytes_differ && d->theirs->output.size == size));
}

static bool lower_usage(const struct dispute *d)
{
    const struct lzma_driver *theirs = &d->theirs->driver;
    const uint64_t usage =
        case_is_one_call(d->c) ? theirs->limit : real_calls.memusage(&theirs->stream);
    const uint64_t limit = case_is_one_call(d->c) ? d->c->settings[SETTING_MEMLIMIT]
                                                  : real_calls.memlimit_get(&theirs->stream);
    return d->their_first == LZMA_MEMLIMIT_ERROR &&
           is_between_usages(limit, usage - USAGE_GAP, usage);
}

static bool repeated_limit(const struct dispute *d)
{
    return d->our_first == LZMA_MEMLIMIT_ERROR &&
           (d->theirs->ret == LZMA_MEMLIMIT_ERROR || d->theirs->is_starved) && d->is_split &&
           (d->their_first == LZMA_OK || d->their_first == LZMA_BUF_ERROR) &&
           d->ours->consumed == d->theirs->consumed;
}

static bool lacks_memory(const struct dispute *d)
{
    return d->their_first == LZMA_MEM_ERROR && !d->bytes_differ;
}

static bool riscv_filter(const struct dispute *d)
{
    return real_calls.version_number() < RISCV_SINCE && d->theirs->ret == LZMA_OPTIONS_ERROR &&
           (filters_in_use(d->c) & (1U << VLZ_FILTER_RISCV)) != 0;
}

static const struct {
    bool (*applies)(const struct dispute *);
    const char *text;
} differences[] = {
    {read_ahead, "when the output is full, either may have read further, and so may give its next "
                 "result, or LZMA_BUF_ERROR, in an earlier call"},
    {NULL, "with threads, how much each call consumes and produces depends on timing, and "
           "lzma_memusage tells what one thread needs; liblzma tells what is allocated"},
    {noticed_elsewhere,
     "damage to compressed data, block padding or an index may be noticed at another byte, and so "
     "be taken for a truncation if the input ends there; liblzma first decodes past a stated size"},
    {unfiltered_bytes, "all output before an error has been through the branch filters; liblzma's "
                       "last bytes may not have"},
    {truncation_as_no_room, "lzma_stream_buffer_decode gives LZMA_DATA_ERROR for truncated input, "
                            "as documented; liblzma 5.8.3 and older give LZMA_BUF_ERROR"},
    {no_room_and_damage, "a call that decodes a whole buffer, and has both too little room and "
                         "damaged data, may name either"},
    {two_faults_in_header, "of two faults in one block header, either may be named"},
    {split_marker, "LZMA1 with a known size and an end marker is accepted in any split; liblzma "
                   "refuses it when the input is split inside the marker"},
    {lower_usage, "memory is counted as by liblzma 5.4, which is 608 bytes less than by 5.8"},
    {repeated_limit,
     "LZMA_MEMLIMIT_ERROR is repeated until the limit is raised; for .lzma, liblzma "
     "repeats it only in a call with input"},
    {lacks_memory, "the window need hold only the output, so data may be decoded whose dictionary "
                   "liblzma cannot allocate"},
    {riscv_filter, "the RISC-V filter is decoded; liblzma has it from 5.6"},
};

const char *listed_difference(const struct dispute *d)
{
    for (size_t i = 0; i < COUNT_OF(differences); i++)
        if (differences[i].applies != NULL && differences[i].applies(d))
            return differences[i].text;
    return NULL;
}

const char *listed_difference_at(size_t index)
{
    return index < COUNT_OF(differences) ? differences[index].text : NULL;
}

#include "hunt/oracle.h"

#include <stdio.h>
#include <string.h>

#include "hunt/known_differences.h"

static const char refuses[] = "refuses data that is otherwise accepted";
static const char accepts[] = "accepts data that is otherwise refused";

static bool rejected(const struct outcome *outcome)
{
    return outcome->verdict.status > VLZ_END;
}

static bool decided(const struct outcome *outcome)
{
    return outcome->verdict.status != VLZ_OK && !outcome->capped &&
           !outcome->verdict.is_unsupported;
}

static size_t common_prefix(const struct buffer *a, const struct buffer *b)
{
    const size_t size = smaller(a->size, b->size);
    if (size == 0 || memcmp(a->bytes, b->bytes, size) == 0)
        return size;
    size_t same = 0;
    while (a->bytes[same] == b->bytes[same])
        same++;
    return same;
}

static bool bytes_differ(const struct outcome *a, const struct outcome *b)
{
    return common_prefix(&a->output, &b->output) < smaller(a->output.size, b->output.size);
}

static struct violation disagreement(enum fault_kind kind, const char *what, const char *a_name,
                                     const struct outcome *a, const char *b_name,
                                     const struct outcome *b)
{
    if (what == NULL)
        return (struct violation){0};
    struct violation violation = {.kind = kind, .what = what};
    snprintf(violation.detail, sizeof violation.detail,
             "%s: %s after %zu bytes; %s: %s after %zu bytes; the first %zu agree", a_name,
             a->verdict.name, a->output.size, b_name, b->verdict.name, b->output.size,
             common_prefix(&a->output, &b->output));
    return violation;
}

/* Whether the verdict comes from an obstacle that the case put in the decoder's way. */
static bool obstructed(const struct hunt_case *c, const struct outcome *outcome)
{
    switch (outcome->verdict.status) {
    case VLZ_ERROR_NO_MEMORY:
        return outcome->refused || c->settings[SETTING_SYSTEM_ALLOCATOR];
    case VLZ_ERROR_MEMORY_LIMIT:
        return c->settings[SETTING_MEMORY_LIMIT] != VLZ_UNLIMITED ||
               c->settings[SETTING_MEMLIMIT] != VLZ_UNLIMITED;
    case VLZ_ERROR_OUTPUT_LIMIT:
        return outcome->output.size == c->settings[SETTING_OUTPUT_LIMIT];
    case VLZ_ERROR_OUTPUT_FULL:
        return case_is_one_call(c);
    case VLZ_ERROR_READ:
    case VLZ_ERROR_WRITE:
        return outcome->io_failed;
    default:
        return false;
    }
}

static const char *error_difference(const vlz_error *a, const vlz_error *b)
{
    if (a->offset != b->offset)
        return "the error's offset differs";
    if (a->written != b->written)
        return "the error's count of bytes written differs";
    if (a->stream != b->stream || a->block != b->block)
        return "the error's stream or block differs";
    if (a->stored != b->stored || a->computed != b->computed)
        return "the error's values differ";
    const size_t size = smaller(a->check_size, VLZ_CHECK_SIZE_MAX);
    if (a->check != b->check || a->check_size != b->check_size ||
        memcmp(a->stored_check, b->stored_check, size) != 0 ||
        memcmp(a->computed_check, b->computed_check, size) != 0)
        return "the error's checks differ";
    return NULL;
}

static const char *verdict_difference(const struct outcome *a, const struct outcome *b)
{
    if (a->verdict.status != b->verdict.status)
        return "the verdicts differ";
    /* The place of a failed write depends on the sizes of the pieces. */
    if (a->output.size != b->output.size && a->verdict.status != VLZ_ERROR_WRITE)
        return "the amount of output differs";
    return error_difference(&a->verdict.error, &b->verdict.error);
}

static const char *exact_difference(const struct hunt_case *c, const struct outcome *scheduled,
                                    const struct outcome *plain)
{
    if (bytes_differ(scheduled, plain))
        return "the bytes differ";
    if (scheduled->output.size > c->settings[SETTING_OUTPUT_LIMIT])
        return "the output passes its limit";
    if (!decided(plain) || obstructed(c, plain))
        return NULL;
    if (scheduled->output.size > plain->output.size)
        return "the amount of output differs";
    if (scheduled->verdict.status == VLZ_ERROR_OUTPUT_LIMIT &&
        scheduled->output.size == plain->output.size && !rejected(plain))
        return "output that fits its limit is refused";
    if (!decided(scheduled) || obstructed(c, scheduled))
        return NULL;
    return verdict_difference(scheduled, plain);
}

static const char *loose_difference(const struct hunt_case *c, const struct outcome *a,
                                    const struct outcome *b, bool bytes_comparable)
{
    if (bytes_comparable && bytes_differ(a, b))
        return "the bytes differ";
    if (!decided(a) || !decided(b) || obstructed(c, a) || obstructed(c, b))
        return NULL;
    if (rejected(a) != rejected(b))
        return rejected(a) ? refuses : accepts;
    if (!rejected(a) && a->output.size != b->output.size)
        return "the amount of output differs";
    return NULL;
}

/* Where .lz trailing data is read to is left open, so only a single stream has a defined end. */
static const char *end_difference(const struct hunt_case *c, const struct outcome *a,
                                  const struct outcome *b)
{
    const bool comparable = c->settings[SETTING_SINGLE_STREAM] && a->consumed != SIZE_MAX &&
                            a->verdict.status == VLZ_END && b->verdict.status == VLZ_END;
    return comparable && a->consumed != b->consumed ? "the stream ends at different bytes" : NULL;
}

/* Inexact MicroLZMA ends wherever its decoder has read to. And liblzma is known to refuse a split end
 * marker after a known size, which any file would show once a case states its size. */
static bool has_open_end(const struct target *target, const struct hunt_case *c)
{
    const bool is_sized = c->settings[SETTING_DECODER] != DECODER_BY_FORMAT &&
                          c->settings[SETTING_DECODED_SIZE] != VLZ_UNKNOWN;
    return c->settings[SETTING_INEXACT] || (is_sized && strcmp(target->name, "liblzma") == 0);
}

struct violation oracle_schedules(const struct target *target, const struct hunt_case *c,
                                  const struct outcome *scheduled, const struct outcome *plain)
{
    const char *what = NULL;
    if (!target->exact && has_open_end(target, c))
        return (struct violation){0};
    if (target->exact)
        what = exact_difference(c, scheduled, plain);
    else
        what = loose_difference(c, scheduled, plain,
                                !may_hold_unfiltered_bytes(c, scheduled) &&
                                    !may_hold_unfiltered_bytes(c, plain));
    if (what == NULL)
        what = end_difference(c, scheduled, plain);
    return disagreement(KIND_SCHEDULES, what, "this schedule", scheduled, "the plain one", plain);
}

static bool ran_out_of_memory(const struct hunt_case *c, const struct outcome *outcome)
{
    return outcome->verdict.status == VLZ_ERROR_NO_MEMORY && obstructed(c, outcome);
}

struct violation oracle_threads(const struct hunt_case *c, const struct outcome *threaded,
                                const struct outcome *serial)
{
    const char *what = bytes_differ(threaded, serial) ? "the bytes differ" : NULL;
    /* The allocation that is made to fail is not the same one in both. */
    if (what == NULL && !ran_out_of_memory(c, threaded) && !ran_out_of_memory(c, serial))
        what = verdict_difference(threaded, serial);
    return disagreement(KIND_SCHEDULES, what, "threads", threaded, "one thread", serial);
}

/* Of a truncated input, libvlz gives all that can be decoded. */
static bool withholds_output(const struct hunt_case *c, const struct outcome *ours,
                             const struct outcome *theirs)
{
    return ours->verdict.status == VLZ_ERROR_TRUNCATED &&
           theirs->verdict.status == VLZ_ERROR_TRUNCATED && !may_hold_unfiltered_bytes(c, theirs) &&
           ours->output.size < theirs->output.size;
}

/* Whether liblzma's decoder is the one that the format would choose, and so does what libvlz is told. */
static bool has_counterpart(const struct hunt_case *c)
{
    struct hunt_case by_format = *c;
    by_format.settings[SETTING_DECODER] = DECODER_BY_FORMAT;
    by_format.settings[SETTING_THREADS] = 1;
    const enum decoder_call decoder = case_decoder(c);
    return c->settings[SETTING_DECODER] == DECODER_BY_FORMAT ||
           case_decoder(&by_format) == (decoder == DECODER_STREAM_MT ? DECODER_STREAM : decoder);
}

struct violation oracle_targets(const struct target *other, const struct hunt_case *c,
                                const struct outcome *ours, const struct outcome *theirs,
                                const char **known_difference)
{
    *known_difference = NULL;
    if (!has_counterpart(c))
        return (struct violation){0};
    const bool bytes_comparable = !may_hold_unfiltered_bytes(c, theirs);
    const char *what = loose_difference(c, ours, theirs, bytes_comparable);
    if (what == refuses || what == accepts)
        what = what == refuses ? "vlz refuses data that the other accepts"
                               : "vlz accepts data that the other refuses";
    if (what == NULL)
        what = end_difference(c, ours, theirs);
    if (what == NULL && withholds_output(c, ours, theirs))
        what = "vlz yields fewer bytes of a truncated input";

    /* No deliberate difference changes a byte. */
    const bool may_be_known = what != NULL && other != &target_plugin &&
                              !(bytes_comparable && bytes_differ(ours, theirs));
    *known_difference = may_be_known ? deliberate_difference(c, ours, theirs) : NULL;
    return disagreement(KIND_TARGETS, *known_difference == NULL ? what : NULL, "vlz", ours,
                        other->name, theirs);
}

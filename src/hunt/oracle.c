#include "hunt/oracle.h"

#include <stdio.h>
#include <string.h>

#include "hunt/known_differences.h"

static bool rejected(const struct outcome *outcome)
{
    return outcome->verdict.status > VLZ_END;
}

static bool decided(const struct outcome *outcome)
{
    return outcome->verdict.status != VLZ_OK && !outcome->capped;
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

static struct violation disagreement(enum fault_kind kind, const char *what,
                                     const struct outcome *a, const struct outcome *b)
{
    if (what == NULL)
        return (struct violation){0};
    struct violation violation = {.kind = kind, .what = what};
    snprintf(violation.detail, sizeof violation.detail,
             "%s: %s after %zu bytes; %s: %s after %zu bytes; the first %zu agree",
             kind == KIND_TARGETS ? "vlz" : "this schedule", a->verdict.name, a->output.size,
             kind == KIND_TARGETS ? "liblzma" : "the plain one", b->verdict.name, b->output.size,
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
        return c->settings[SETTING_MEMORY_LIMIT] != VLZ_UNLIMITED;
    case VLZ_ERROR_OUTPUT_LIMIT:
        return outcome->output.size == c->settings[SETTING_OUTPUT_LIMIT];
    case VLZ_ERROR_READ:
    case VLZ_ERROR_WRITE:
        return outcome->io_failed;
    default:
        return false;
    }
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
    if (scheduled->verdict.status != plain->verdict.status)
        return "the verdicts differ";
    if (scheduled->output.size != plain->output.size)
        return "the amount of output differs";
    if (scheduled->verdict.offset != plain->verdict.offset)
        return "the error's offset differs";
    return NULL;
}

static const char *loose_difference(const struct hunt_case *c, const struct outcome *a,
                                    const struct outcome *b, bool bytes_comparable)
{
    if (bytes_comparable && bytes_differ(a, b))
        return "the bytes differ";
    if (!decided(a) || !decided(b) || obstructed(c, a) || obstructed(c, b))
        return NULL;
    if (rejected(a) != rejected(b))
        return rejected(a) ? "refuses data that is otherwise accepted"
                           : "accepts data that is otherwise refused";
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

struct violation oracle_schedules(const struct target *target, const struct hunt_case *c,
                                  const struct outcome *scheduled, const struct outcome *plain)
{
    const char *what = NULL;
    if (target->exact)
        what = exact_difference(c, scheduled, plain);
    else
        what = loose_difference(c, scheduled, plain,
                                !may_hold_unfiltered_bytes(c, scheduled) &&
                                    !may_hold_unfiltered_bytes(c, plain));
    if (what == NULL)
        what = end_difference(c, scheduled, plain);
    return disagreement(KIND_SCHEDULES, what, scheduled, plain);
}

/* Of a truncated input, libvlz gives all that can be decoded. */
static bool withholds_output(const struct hunt_case *c, const struct outcome *ours,
                             const struct outcome *theirs)
{
    return ours->verdict.status == VLZ_ERROR_TRUNCATED &&
           theirs->verdict.status == VLZ_ERROR_TRUNCATED && !may_hold_unfiltered_bytes(c, theirs) &&
           ours->output.size < theirs->output.size;
}

struct violation oracle_targets(const struct hunt_case *c, const struct outcome *ours,
                                const struct outcome *theirs, const char **known_difference)
{
    const bool bytes_comparable = !may_hold_unfiltered_bytes(c, theirs);
    const char *what = loose_difference(c, ours, theirs, bytes_comparable);
    if (what == NULL)
        what = end_difference(c, ours, theirs);
    if (what == NULL && withholds_output(c, ours, theirs))
        what = "yields fewer bytes of a truncated input";

    /* No deliberate difference changes a byte. */
    const bool may_be_known = what != NULL && !(bytes_comparable && bytes_differ(ours, theirs));
    *known_difference = may_be_known ? deliberate_difference(c, ours, theirs) : NULL;
    return disagreement(KIND_TARGETS, *known_difference == NULL ? what : NULL, ours, theirs);
}

#include "hunt/case.h"

#include <string.h>

static const char *const format_words[] = {"auto", "xz", "lzma", "lzip", "raw-lzma1", "raw-lzma2"};
static const char *const driver_words[] = {"calls", "pipe", "seekable", "slow-pipe"};
static const char *const decoder_words[] = {
    "by-format", "stream", "stream-mt", "auto",          "alone",        "lzip",
    "raw",       "block",  "microlzma", "stream-buffer", "block-buffer", "raw-buffer"};

#define OPTION(name) .option_name = "VLZ_OPTION_" #name, .option = VLZ_OPTION_##name

const struct setting_rule setting_rules[SETTING_COUNT] = {
    [SETTING_FORMAT] = {"format", 0, VLZ_FORMAT_RAW_LZMA2, OPTION(FORMAT), .words = format_words},
    [SETTING_DICTIONARY_SIZE] = {"dictionary-size", 8U << 20, UINT32_MAX, OPTION(DICTIONARY_SIZE)},
    [SETTING_LC] = {"lc", 3, 8, OPTION(LC)},
    [SETTING_LP] = {"lp", 0, 4, OPTION(LP)},
    [SETTING_PB] = {"pb", 2, 4, OPTION(PB)},
    [SETTING_DECODED_SIZE] = {"decoded-size", VLZ_UNKNOWN, UINT64_MAX, OPTION(DECODED_SIZE)},
    [SETTING_SINGLE_STREAM] = {"single-stream", 0, 1, OPTION(SINGLE_STREAM)},
    [SETTING_IGNORE_CHECK] = {"ignore-check", 0, 1, OPTION(IGNORE_CHECK)},
    [SETTING_NO_END_MARKER] = {"no-end-marker", 0, 1, OPTION(NO_END_MARKER)},
    [SETTING_DECODER] = {"decoder", 0, DECODER_RAW_BUFFER, .words = decoder_words},
    [SETTING_CHECK] = {"check", 0, .maximum = 15},
    [SETTING_INPUT_SIZE] = {"input-size", VLZ_UNKNOWN, .maximum = UINT64_MAX},
    [SETTING_OUTPUT_SIZE] = {"output-size", VLZ_UNKNOWN, .maximum = UINT64_MAX},
    [SETTING_INEXACT] = {"inexact", 0, .maximum = 1},
    [SETTING_MEMORY_LIMIT] = {"memory-limit", VLZ_UNLIMITED, UINT64_MAX, OPTION(MEMORY_LIMIT)},
    [SETTING_OUTPUT_LIMIT] = {"output-limit", VLZ_UNLIMITED, UINT64_MAX, OPTION(OUTPUT_LIMIT)},
    [SETTING_THREADS] = {"threads", 1, 16384, OPTION(THREADS)},
    [SETTING_THREAD_MEMORY] = {"thread-memory", VLZ_UNKNOWN, UINT64_MAX, OPTION(THREAD_MEMORY)},
    [SETTING_THREAD_THRESHOLD] = {"thread-threshold", VLZ_UNKNOWN, UINT64_MAX,
                                  OPTION(THREAD_THRESHOLD)},
    [SETTING_DRIVER] = {"driver", DRIVER_CALLS, DRIVER_SLOW_PIPE, .words = driver_words},
    [SETTING_SYSTEM_ALLOCATOR] = {"system-allocator", 0, .maximum = 1},
    [SETTING_FAIL_ALLOCATION] = {"fail-allocation", 0, .maximum = UINT32_MAX},
    [SETTING_FAIL_READ] = {"fail-read", VLZ_UNKNOWN, .maximum = UINT64_MAX},
    [SETTING_FAIL_WRITE] = {"fail-write", VLZ_UNKNOWN, .maximum = UINT64_MAX},
    [SETTING_FLAGS] = {"flags", 0, .maximum = UINT32_MAX},
    [SETTING_MEMLIMIT] = {"memlimit", VLZ_UNLIMITED, .maximum = UINT64_MAX},
    [SETTING_TIMEOUT] = {"timeout", 0, .maximum = UINT32_MAX},
};

static void preset_from(struct hunt_case *c, enum setting first)
{
    for (size_t i = first; i < SETTING_COUNT; i++)
        c->settings[i] = setting_rules[i].preset;
}

void case_init(struct hunt_case *c)
{
    *c = (struct hunt_case){0};
    preset_from(c, SETTING_FORMAT);
}

void case_copy(struct hunt_case *to, const struct hunt_case *from)
{
    *to = *from;
    to->data = to->preset = to->earlier = (struct buffer){0};
    buffer_append(&to->data, from->data.bytes, from->data.size);
    buffer_append(&to->preset, from->preset.bytes, from->preset.size);
    buffer_append(&to->earlier, from->earlier.bytes, from->earlier.size);
}

void case_free(struct hunt_case *c)
{
    buffer_free(&c->data);
    buffer_free(&c->preset);
    buffer_free(&c->earlier);
}

void case_clear_schedule(struct hunt_case *c)
{
    preset_from(c, SETTING_FIRST_OF_SCHEDULE);
    c->earlier.size = 0;
    c->step_count = 0;
    c->loop = 0;
}

void case_add_step(struct hunt_case *c, size_t in, size_t out, unsigned flags)
{
    if (c->step_count == CASE_STEPS_MAX)
        fatal("a case holds at most %d steps", CASE_STEPS_MAX);
    c->steps[c->step_count++] =
        (struct step){smaller(in, STEP_ALL), smaller(out, STEP_ROOM_MAX), flags};
}

void case_add_loop_step(struct hunt_case *c, size_t in, size_t out, unsigned flags)
{
    case_add_step(c, in, out, flags);
    c->loop++;
}

size_t case_total_steps(const struct hunt_case *c)
{
    return c->earlier.size / sizeof(struct step) + c->step_count;
}

struct step case_step(const struct hunt_case *c, size_t index)
{
    struct step step;
    const size_t earlier = c->earlier.size / sizeof step;
    if (index >= earlier)
        return c->steps[index - earlier];
    memcpy(&step, c->earlier.bytes + index * sizeof step, sizeof step);
    return step;
}

void case_replace_steps(struct hunt_case *c, size_t at, size_t count, const struct step *step)
{
    struct buffer *all = &c->earlier;
    const size_t loop_start = case_total_steps(c) - c->loop;
    const size_t removed = count - (step != NULL);
    if (at + removed > loop_start)
        c->loop -= at + removed - (at > loop_start ? at : loop_start);
    buffer_append(all, c->steps, c->step_count * sizeof *step);
    buffer_remove(all, at * sizeof *step, removed * sizeof *step);
    if (step != NULL)
        memcpy(all->bytes + at * sizeof *step, step, sizeof *step);
    c->step_count = smaller(all->size / sizeof *step, CASE_STEPS_MAX);
    all->size -= c->step_count * sizeof *step;
    memcpy(c->steps, all->bytes + all->size, c->step_count * sizeof *step);
}

static size_t step_input_end(struct step step, size_t consumed, size_t length)
{
    const uint64_t end = step.flags & STEP_UPTO ? step.in : consumed + step.in;
    return end < consumed ? consumed : end < length ? (size_t)end : length;
}

size_t offer_step(struct offer *offer, const struct hunt_case *c, struct step step, size_t consumed,
                  bool looping)
{
    const size_t end = step_input_end(step, consumed, offer->length);
    if (end > offer->seen)
        offer->seen = end;
    if (!offer->finishing && ((step.flags & STEP_FINISH) || case_is_one_call(c))) {
        offer->finishing = true;
        offer->length = offer->seen;
    }
    if (looping && consumed == offer->length)
        offer->finishing = true;
    return offer->finishing ? offer->length : end;
}

void case_make_plain(struct hunt_case *c)
{
    case_clear_schedule(c);
    case_add_loop_step(c, STEP_ALL, STEP_AMPLE, STEP_FINISH);
}

bool case_loop_is_fair(const struct hunt_case *c)
{
    bool fair = c->loop == 0;
    for (size_t i = c->step_count - c->loop; i < c->step_count; i++) {
        if (c->steps[i].flags & (STEP_RESET | STEP_UPTO | STEP_LIMIT))
            return false;
        fair = fair || (c->steps[i].in > 0 && c->steps[i].out > 0);
    }
    return fair;
}

unsigned case_source_rounds(const struct hunt_case *c)
{
    for (size_t i = 0; i < c->step_count; i++)
        if (c->steps[i].flags & STEP_RESET)
            return 2;
    return 1;
}

vlz_format case_format(const struct hunt_case *c)
{
    if (c->settings[SETTING_FORMAT] != VLZ_FORMAT_AUTO || c->data.size == 0)
        return (vlz_format)c->settings[SETTING_FORMAT];
    if (c->data.bytes[0] == 0xFD)
        return VLZ_FORMAT_XZ;
    const bool lzip = memcmp(c->data.bytes, "LZIP", smaller(c->data.size, 4)) == 0;
    return lzip ? VLZ_FORMAT_LZIP : VLZ_FORMAT_LZMA;
}

enum decoder_call case_decoder(const struct hunt_case *c)
{
    static const enum decoder_call by_format[] = {DECODER_AUTO, DECODER_STREAM, DECODER_ALONE,
                                                  DECODER_LZIP, DECODER_RAW,    DECODER_RAW};
    if (c->settings[SETTING_DECODER] != DECODER_BY_FORMAT)
        return (enum decoder_call)c->settings[SETTING_DECODER];
    if (c->settings[SETTING_THREADS] > 1 && case_format(c) == VLZ_FORMAT_XZ)
        return DECODER_STREAM_MT;
    return case_format(c) == VLZ_FORMAT_LZIP ? DECODER_LZIP
                                             : by_format[c->settings[SETTING_FORMAT]];
}

bool case_has_threads(const struct hunt_case *c)
{
    const enum decoder_call decoder = case_decoder(c);
    const bool heeds_variable = decoder == DECODER_STREAM || decoder == DECODER_AUTO ||
                                decoder == DECODER_LZIP || decoder == DECODER_STREAM_BUFFER;
    return decoder == DECODER_STREAM_MT || (heeds_variable && c->settings[SETTING_THREADS] != 1);
}

bool case_is_one_call(const struct hunt_case *c)
{
    return case_decoder(c) >= DECODER_STREAM_BUFFER;
}

bool case_is_raw(const struct hunt_case *c)
{
    return c->settings[SETTING_FORMAT] >= VLZ_FORMAT_RAW_LZMA1;
}

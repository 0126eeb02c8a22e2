/* A case: some data, a decoder's settings, and the calls to make. */
#ifndef VLZ_HUNT_CASE_H
#define VLZ_HUNT_CASE_H

#include "hunt/buffer.h"
#include "hunt/prng.h"
#include "hunt/util.h"
#include "vlz.h"

enum setting {
    /* These say what the data means. */
    SETTING_FORMAT,
    SETTING_DICTIONARY_SIZE,
    SETTING_LC,
    SETTING_LP,
    SETTING_PB,
    SETTING_DECODED_SIZE,
    SETTING_SINGLE_STREAM,
    SETTING_IGNORE_CHECK,
    SETTING_NO_END_MARKER,
    SETTING_DECODER, /* This and the next four are for liblzma's interface. */
    SETTING_CHECK,
    SETTING_INPUT_SIZE, /* Of a block, or of MicroLZMA. */
    SETTING_OUTPUT_SIZE,
    SETTING_INEXACT,
    /* These belong to the schedule: a plain run has their defaults. */
    SETTING_MEMORY_LIMIT,
    SETTING_OUTPUT_LIMIT,
    SETTING_THREADS,
    SETTING_THREAD_MEMORY,
    SETTING_THREAD_THRESHOLD,
    SETTING_DRIVER,
    SETTING_SYSTEM_ALLOCATOR,
    SETTING_FAIL_ALLOCATION, /* Which one fails, from 1. */
    SETTING_FAIL_READ,       /* Reads fail from this offset. */
    SETTING_FAIL_WRITE,      /* The write of this byte fails. */
    SETTING_FLAGS,           /* This and the next two are for liblzma's interface. */
    SETTING_MEMLIMIT,
    SETTING_TIMEOUT,
    SETTING_COUNT,
    SETTING_FIRST_OF_SCHEDULE = SETTING_MEMORY_LIMIT
};

/* With a source, the steps only give the sizes of the reads. */
enum driver {
    DRIVER_CALLS,
    DRIVER_PIPE,
    DRIVER_SEEKABLE,
    DRIVER_SLOW_PIPE /* One that can be waited on, and is often not ready. */
};

/* Which of liblzma's decoders a case takes. */
enum decoder_call {
    DECODER_BY_FORMAT, /* As xz would choose, by the format and the threads. */
    DECODER_STREAM,
    DECODER_STREAM_MT,
    DECODER_AUTO,
    DECODER_ALONE,
    DECODER_LZIP,
    DECODER_RAW,
    DECODER_BLOCK,
    DECODER_MICROLZMA,
    /* With these, the first call is the only one. */
    DECODER_STREAM_BUFFER,
    DECODER_BLOCK_BUFFER,
    DECODER_RAW_BUFFER
};

/* liblzma's flags that have no setting of their own. */
enum {
    TELL_NO_CHECK = 1,
    TELL_UNSUPPORTED_CHECK = 2,
    TELL_ANY_CHECK = 4,
    FAIL_FAST = 32,
    CASE_FLAGS = TELL_NO_CHECK | TELL_UNSUPPORTED_CHECK | TELL_ANY_CHECK | FAIL_FAST
};

struct setting_rule {
    const char *name;
    uint64_t preset;
    uint64_t maximum;
    const char *option_name; /* NULL where libvlz has no such option. */
    vlz_option option;
    const char *const *words; /* The values' names, where they have any. */
};

extern const struct setting_rule setting_rules[SETTING_COUNT];

enum step_flag {
    STEP_NULL_IN = 1,  /* An empty input is passed as NULL. */
    STEP_NULL_OUT = 2, /* So is an empty output. */
    STEP_FINISH = 4,   /* The data ends with this input; each later call gets all that is left. */
    STEP_VIEW = 8,     /* Take the output as a view, where the target can. */
    STEP_OFFSET = 16,  /* The buffers' positions do not start at 0. */
    STEP_RESET = 32,   /* Not a call: reuse the decoder, from the start of the data. */
    STEP_UPTO = 64,    /* The input ends at an offset in the data, and not after a count. */
    STEP_LIMIT = 128,  /* Not a call of the decoder: sets liblzma's memory limit to `in`. */
    STEP_FLAG_COUNT = 8
};

#define STEP_ALL UINT32_MAX
#define STEP_AMPLE 65536U
#define STEP_ROOM_MAX (1U << 28)

struct step {
    uint64_t in;  /* At most this many of the bytes not yet consumed. */
    uint64_t out; /* Room for this many. */
    unsigned flags;
};

enum {
    CASE_STEPS_MAX = 256,
    CASE_FILTERS_MAX = 3
};

struct case_filter {
    vlz_filter id;
    uint32_t parameter;
};

struct hunt_case {
    struct buffer data;
    uint64_t settings[SETTING_COUNT];
    struct case_filter filters[CASE_FILTERS_MAX];
    size_t filter_count;
    struct buffer preset;
    /* Steps that come before those below. Only a recorded case is so long. */
    struct buffer earlier;
    struct step steps[CASE_STEPS_MAX];
    size_t step_count;
    /* The last so many steps repeat until there is a verdict, and then once more. They say that
     * the input is finished when it is all consumed. */
    size_t loop;
};

/* No data, no steps, and default settings. */
void case_init(struct hunt_case *c);
void case_copy(struct hunt_case *to, const struct hunt_case *from);
void case_free(struct hunt_case *c);

void case_clear_schedule(struct hunt_case *c);
void case_add_step(struct hunt_case *c, size_t in, size_t out, unsigned flags);
void case_add_loop_step(struct hunt_case *c, size_t in, size_t out, unsigned flags);

/* These count the earlier steps too. */
size_t case_total_steps(const struct hunt_case *c);
struct step case_step(const struct hunt_case *c, size_t index);

/* Puts in the place of that many steps one other, or with NULL, none. */
void case_replace_steps(struct hunt_case *c, size_t at, size_t count, const struct step *step);

/* What a decoder has been shown of the data. That is never taken back. */
struct offer {
    size_t length; /* Of the data: less than all of it, if the schedule finished early. */
    size_t seen;   /* How far into the data any call could see. */
    bool finishing;
};

/* Returns where a step's input ends, when that much of the data has been consumed. */
size_t offer_step(struct offer *offer, const struct hunt_case *c, struct step step, size_t consumed,
                  bool looping);

/* The most ordinary schedule: all the input at once, and ample room until there is a verdict. */
void case_make_plain(struct hunt_case *c);

/* Whether the loop, if there is one, gives a correct decoder the means to reach a verdict. */
bool case_loop_is_fair(const struct hunt_case *c);

/* How often one decoder decodes the source: twice if a reset is among the steps. */
unsigned case_source_rounds(const struct hunt_case *c);

/* What the format setting says, or for VLZ_FORMAT_AUTO, the first bytes. */
vlz_format case_format(const struct hunt_case *c);

/* Never DECODER_BY_FORMAT. liblzma's detecting decoder refuses data after a .lz member, so xz picks
 * the .lz decoder itself, and so do we. */
enum decoder_call case_decoder(const struct hunt_case *c);

/* Whether libvlz-lzma has threads for it: as the threaded decoder, or as for VLZ_THREADS. */
bool case_has_threads(const struct hunt_case *c);

/* Whether that decodes a whole buffer. */
bool case_is_one_call(const struct hunt_case *c);

bool case_is_raw(const struct hunt_case *c);

#endif

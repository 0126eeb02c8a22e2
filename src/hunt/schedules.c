#include "hunt/schedules.h"

#include "hunt/container_walk.h"
#include "hunt/lzma_choices.h"
#include "hunt/mutate.h"

enum {
    NULLS = STEP_NULL_IN | STEP_NULL_OUT
};

/* The ways of giving a call nothing to read, nowhere to write, or both. */
static const struct step empty_calls[] = {{0, STEP_AMPLE, STEP_NULL_IN},
                                          {STEP_ALL, 0, STEP_NULL_OUT},
                                          {0, 0, NULLS},
                                          {0, STEP_AMPLE, 0},
                                          {STEP_ALL, 0, 0},
                                          {0, 0, STEP_OFFSET},
                                          {0, 1, STEP_NULL_IN | STEP_VIEW}};

enum {
    EMPTY_CALLS = COUNT_OF(empty_calls)
};

/* The index-th of the places 0 to size, from both ends inwards: if time runs out on a large file,
 * its headers and trailers are done. */
static size_t place(size_t index, size_t size)
{
    return index % 2 == 0 ? index / 2 : size - index / 2;
}

static void add_rest(struct hunt_case *c)
{
    case_add_loop_step(c, STEP_ALL, STEP_AMPLE, 0);
}

static void add_empty_call(struct hunt_case *c, size_t index)
{
    const struct step step = empty_calls[index % EMPTY_CALLS];
    case_add_step(c, step.in, step.out, step.flags);
}

/* Every family has the same parameters, and few need them all. */
#define FAMILY(name)                                                                               \
    static void name(                                                                              \
        struct hunt_case *c, __attribute__((unused)) const struct sample_facts *facts,             \
        __attribute__((unused)) size_t index, __attribute__((unused)) struct prng *random)

static const uint32_t piece_sizes[] = {1, STEP_ALL, 2, 3, 7, 21, 65, 4096};

enum {
    PIECE_SIZES = COUNT_OF(piece_sizes)
};

FAMILY(small_buffers)
{
    const uint32_t out = piece_sizes[index / PIECE_SIZES % PIECE_SIZES];
    case_add_loop_step(c, piece_sizes[index % PIECE_SIZES], smaller(out, STEP_AMPLE),
                       index / PIECE_SIZES == PIECE_SIZES ? STEP_VIEW : 0);
}

FAMILY(empty_calls_throughout)
{
    add_empty_call(c, index);
    c->loop++;
    case_add_loop_step(c, 1, index < EMPTY_CALLS ? STEP_AMPLE : 1, NULLS);
}

FAMILY(exact_buffers)
{
    case_add_step(c, STEP_ALL, facts->output, index % 2 == 0 ? STEP_FINISH : 0);
    add_empty_call(c, index / 2);
    add_rest(c);
}

FAMILY(split_input)
{
    case_add_step(c, place(index, facts->input), facts->output + 1, 0);
    add_rest(c);
}

FAMILY(split_output)
{
    case_add_step(c, STEP_ALL, place(index, facts->output), 0);
    add_rest(c);
}

FAMILY(empty_call_at_split)
{
    case_add_step(c, place(index / EMPTY_CALLS, facts->input), facts->output + 1, 0);
    add_empty_call(c, index);
    add_rest(c);
}

FAMILY(finish_early)
{
    const size_t length = place(index / 2, facts->input);
    if (index % 2 == 0) {
        case_add_loop_step(c, length + (length == 0), STEP_AMPLE, STEP_FINISH);
        c->data.size = length;
    } else {
        case_add_step(c, length, facts->output + 1, 0);
        case_add_step(c, 0, 1, STEP_FINISH | NULLS);
        add_rest(c);
    }
}

FAMILY(after_the_end)
{
    c->settings[SETTING_SINGLE_STREAM] = index / EMPTY_CALLS;
    case_add_step(c, STEP_ALL, facts->output + 1, 0);
    case_add_step(c, STEP_ALL, 1, STEP_FINISH);
    add_empty_call(c, index);
    add_rest(c);
}

FAMILY(reuse)
{
    const size_t length = place(index / 2, facts->input);
    case_add_step(c, length, facts->output + 1, index % 2 == 0 ? 0 : STEP_FINISH);
    case_add_step(c, 0, 0, STEP_RESET);
    add_rest(c);
}

FAMILY(failed_allocation)
{
    c->settings[SETTING_FAIL_ALLOCATION] = index / 3 + 1;
    if (index % 3 == 1) {
        case_add_step(c, STEP_ALL, facts->output + 1, STEP_FINISH);
        case_add_step(c, 0, 0, STEP_RESET);
    }
    case_add_loop_step(c, index % 3 == 2 ? 1 : STEP_ALL, STEP_AMPLE, 0);
}

/* The lowest bit makes a field wrong by one, which is what a check is likeliest to let through. */
FAMILY(flipped_bit)
{
    const size_t at = place(index / 2, facts->input);
    if (at < c->data.size)
        c->data.bytes[at] ^= index % 2 == 0 ? 0x01 : 0x80;
    if (!case_is_raw(c))
        repair_crcs(c->data.bytes, c->data.size);
    case_make_plain(c);
}

static void use_threads(struct hunt_case *c, enum driver driver, size_t threads)
{
    c->settings[SETTING_DRIVER] = driver;
    c->settings[SETTING_THREADS] = threads;
    c->settings[SETTING_THREAD_THRESHOLD] = 0;
}

FAMILY(threaded_truncation)
{
    c->data.size = place(index / 2, facts->input);
    use_threads(c, index % 2 == 0 ? DRIVER_PIPE : DRIVER_SEEKABLE, 2);
    add_rest(c);
}

/* Mostly tiny, sometimes anything up to the limit. */
static size_t random_size(struct prng *random, size_t limit)
{
    static const size_t scales[] = {1, 2, 4, 24, 80, 600, SIZE_MAX};
    const size_t scale = scales[prng_below(random, COUNT_OF(scales))];
    return prng_below(random, smaller(scale, limit + 1));
}

static unsigned random_flags(struct prng *random)
{
    const unsigned flags = (unsigned)prng_next(random) & (NULLS | STEP_OFFSET);
    return prng_one_in(random, 5) ? flags | STEP_VIEW : flags;
}

static void add_random_obstacle(struct hunt_case *c, struct prng *random)
{
    switch (prng_below(random, 20)) {
    case 0:
    case 1:
        c->settings[SETTING_FAIL_ALLOCATION] = 1 + random_size(random, 40);
        break;
    case 2:
        c->settings[SETTING_MEMORY_LIMIT] = 1 + random_size(random, 4096) * 4096;
        break;
    case 3:
        c->settings[SETTING_OUTPUT_LIMIT] = random_size(random, 4 * c->data.size);
        break;
    case 4:
        c->settings[SETTING_SYSTEM_ALLOCATOR] = 1;
        break;
    default:
        break;
    }
}

void add_random_calls(struct hunt_case *c, struct prng *random)
{
    add_random_obstacle(c, random);
    for (size_t steps = random_size(random, 30); steps > 0; steps--) {
        const size_t in = random_size(random, c->data.size);
        const size_t out = random_size(random, STEP_AMPLE);
        const unsigned flags = random_flags(random);
        const size_t rarity = prng_below(random, 40);
        if (rarity == 0)
            case_add_step(c, 0, 0, STEP_RESET);
        else
            case_add_step(c, in, out, rarity == 1 ? flags | STEP_FINISH : flags);
    }
    for (size_t steps = 1 + prng_below(random, 3); steps > 0; steps--) {
        const size_t least = steps == 1; /* The last one lets the decoder make progress. */
        const size_t in = least + random_size(random, c->data.size);
        const size_t out = least + random_size(random, STEP_AMPLE);
        case_add_loop_step(c, in, out, random_flags(random));
    }
}

void add_random_threads(struct hunt_case *c, struct prng *random)
{
    const enum driver pipe = prng_one_in(random, 3) ? DRIVER_SLOW_PIPE : DRIVER_PIPE;
    const enum driver driver = prng_one_in(random, 2) ? pipe : DRIVER_SEEKABLE;
    use_threads(c, driver, 1 + prng_below(random, prng_one_in(random, 8) ? 16 : 4));
    if (prng_one_in(random, 2))
        c->settings[SETTING_THREAD_THRESHOLD] = random_size(random, 2 * c->data.size);
    if (prng_one_in(random, 8))
        c->settings[SETTING_THREAD_MEMORY] = 1 + random_size(random, 4096) * 16384;
    if (prng_one_in(random, 10))
        c->settings[SETTING_FAIL_READ] = prng_below(random, c->data.size + 1);
    if (prng_one_in(random, 10))
        c->settings[SETTING_FAIL_WRITE] = random_size(random, 4 * c->data.size);
    if (prng_one_in(random, 3))
        add_rest(c);
    else
        add_random_calls(c, random);
}

static void damage(struct hunt_case *c, struct prng *random)
{
    mutate(c, random);
    /* Without the check, wrong bytes are not the end, and the rest of the file is reached. */
    c->settings[SETTING_IGNORE_CHECK] = prng_one_in(random, 3);
    c->settings[SETTING_SINGLE_STREAM] = prng_one_in(random, 8);
}

FAMILY(random_calls)
{
    add_random_calls(c, random);
}

FAMILY(damaged)
{
    damage(c, random);
    case_make_plain(c);
}

FAMILY(damaged_random_calls)
{
    damage(c, random);
    add_random_calls(c, random);
}

FAMILY(threaded)
{
    add_random_threads(c, random);
}

FAMILY(damaged_threaded)
{
    damage(c, random);
    add_random_threads(c, random);
}

void add_random_decoder(struct hunt_case *c, size_t output_size, bool is_damaged,
                        struct prng *random)
{
    choose_decoder(c, output_size, random);
    if (is_damaged)
        mutate(c, random);
    if (case_is_one_call(c)) {
        const size_t room = prng_one_in(random, 2) ? output_size : random_size(random, STEP_AMPLE);
        case_add_step(c, STEP_ALL, room, STEP_FINISH | (random_flags(random) & ~STEP_VIEW));
    } else if (prng_one_in(random, 4)) {
        add_rest(c);
    } else {
        if (prng_one_in(random, 4)) {
            case_add_step(c, random_size(random, c->data.size), STEP_AMPLE, 0);
            case_add_step(c, prng_below(random, 40) * 4096, 0, STEP_LIMIT);
        }
        add_random_calls(c, random);
    }
}

FAMILY(each_decoder)
{
    add_random_decoder(c, facts->output, false, random);
}

FAMILY(each_decoder_damaged)
{
    add_random_decoder(c, facts->output, true, random);
}

const struct family families[FAMILY_COUNT] = {
    {"small buffers", small_buffers, .fixed = (size_t)PIECE_SIZES * (PIECE_SIZES + 1)},
    {"empty and NULL calls throughout", empty_calls_throughout, .fixed = (size_t)2 * EMPTY_CALLS},
    {"buffers of exact size", exact_buffers, .fixed = (size_t)2 * EMPTY_CALLS},
    {"input split at each byte", split_input, .per_input = 1},
    {"output split at each byte", split_output, .per_output = 1},
    {"empty and NULL call at each byte", empty_call_at_split, .per_input = EMPTY_CALLS},
    {"finishing early at each byte", finish_early, .per_input = 2},
    {"calls after the end", after_the_end, .fixed = (size_t)2 * EMPTY_CALLS},
    {"reuse from each byte", reuse, .per_input = 2},
    {"each allocation failing", failed_allocation, .per_allocation = 3},
    {"a bit flipped in each byte", flipped_bit, .per_input = 2},
    {"threads, truncated at each byte", threaded_truncation, .per_input = 2},
    {"random calls", random_calls, .endless = true},
    {"damaged data", damaged, .endless = true},
    {"damaged data, random calls", damaged_random_calls, .endless = true},
    {"threads, short reads", threaded, .endless = true},
    {"threads, damaged data", damaged_threaded, .endless = true},
    {"liblzma's decoders and flags", each_decoder, .endless = true},
    {"liblzma's decoders, damaged data", each_decoder_damaged, .endless = true},
};

size_t family_size(const struct family *family, const struct sample_facts *facts)
{
    if (family->endless)
        return SIZE_MAX;
    return family->fixed + family->per_input * (facts->input + 1) +
           family->per_output * (facts->output + 1) + family->per_allocation * facts->allocations;
}

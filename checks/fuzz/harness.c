#include "fuzz/harness.h"

#include <stdlib.h>
#include <string.h>

#include "hunt/casefile.h"
#include "hunt/container_walk.h"
#include "hunt/lookalike.h"
#include "hunt/oracle.h"
#include "hunt/schedules.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);
size_t LLVMFuzzerMutate(uint8_t *bytes, size_t size, size_t capacity);
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t capacity, unsigned seed);
const char *__asan_default_options(void);

/* Several executions fit in this quarantine, and a larger one is paid for in page faults. */
const char *__asan_default_options(void)
{
    return "quarantine_size_mb=8:allocator_release_to_os_interval_ms=-1";
}

/* Enough to make a small window grow and wrap; more would only cost executions. */
const struct run_limits fuzz_limits = {.output_cap = 100000, .junk = 0xA5};

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    if (size < fuzz_prefix_size)
        return 0;
    (void)target_liblzma.library();
    struct hunt_case c;
    case_init(&c);
    case_make_plain(&c);
    buffer_append(&c.data, bytes + fuzz_prefix_size, size - fuzz_prefix_size);
    fuzz_one(bytes, &c);
    case_free(&c);
    return 0;
}

/* Replaces an .xz or .lz file with a fresh one of its format, if that fits. Returns the size. */
static size_t generate(uint8_t *file, size_t size, size_t capacity, struct prng *random)
{
    const vlz_format format = vlz_detect(file, smaller(size, VLZ_DETECT_SIZE));
    if (format != VLZ_FORMAT_XZ && format != VLZ_FORMAT_LZIP)
        return size;
    const enum lookalike_kind lz = prng_one_in(random, 2) ? LOOKALIKE_LZ : LOOKALIKE_LZ_TRAILING;
    const size_t wanted = prng_below(random, capacity / 2);
    struct lookalike sample =
        lookalike_make(format == VLZ_FORMAT_XZ ? LOOKALIKE_XZ : lz, prng_next(random), wanted);
    if (sample.file.size <= capacity) {
        size = sample.file.size;
        memcpy(file, sample.file.bytes, size);
    }
    lookalike_free(&sample);
    return size;
}

/* Few mutations leave a file valid, and the oracles know most about valid files. So some change
 * only the choices, and some bring a new file. Repairing here, and not in the harness, keeps each
 * saved input an ordinary file. */
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t capacity, unsigned seed)
{
    struct prng random = {seed};
    const size_t prefix = fuzz_prefix_size;
    if (size > prefix && size <= capacity && prng_one_in(&random, 32))
        return prefix + generate(bytes + prefix, size - prefix, capacity - prefix, &random);
    if (prefix > 0 && size > prefix && size <= capacity && prng_one_in(&random, 8)) {
        const size_t at = prng_below(&random, prefix);
        bytes[at] = (uint8_t)prng_next(&random);
        return size;
    }
    size = LLVMFuzzerMutate(bytes, size, capacity);
    if (size > prefix && !prng_one_in(&random, 8))
        repair_crcs(bytes + prefix, size - prefix);
    return size;
}

void abort_in(const char *targets, struct violation violation, const struct hunt_case *c)
{
    if (violation.kind == KIND_NONE)
        return;
    casefile_write_head(stderr);
    fprintf(stderr, "# %s: %s\n# %s\n", kind_names[violation.kind], violation.what,
            violation.detail);
    casefile_write(stderr, c, targets);
    abort();
}

static void abort_on(struct violation violation, const struct hunt_case *c)
{
    abort_in(violation.kind == KIND_TARGETS ? "both" : "vlz", violation, c);
}

void expect(bool condition, const char *what, const struct hunt_case *c)
{
    if (!condition)
        abort_on((struct violation){.kind = KIND_INTERFACE, .what = what}, c);
}

vlz_status compare_targets(const struct hunt_case *c)
{
    struct outcome ours;
    struct outcome theirs;
    const char *known_difference;
    run_plainly(&target_vlz, c, c->data.size, fuzz_limits, &ours);
    abort_on(ours.violation, c);
    run_plainly(&target_liblzma, c, c->data.size, fuzz_limits, &theirs);
    abort_on(oracle_targets(&target_liblzma, c, &ours, &theirs, &known_difference), c);
    outcome_free(&ours);
    outcome_free(&theirs);
    return ours.verdict.status;
}

static void compare_with_one_thread(const struct hunt_case *c, const struct outcome *threaded)
{
    struct hunt_case one_thread = *c;
    struct outcome serial;
    one_thread.settings[SETTING_THREADS] = 1;
    run_case(&target_vlz, &one_thread, fuzz_limits, &serial);
    abort_on(serial.violation, &one_thread);
    abort_on(oracle_threads(c, threaded, &serial), c);
    outcome_free(&serial);
}

void compare_schedules(const struct hunt_case *c)
{
    struct outcome scheduled;
    struct outcome plain;
    /* Calls of one byte make the output dear. */
    struct run_limits limits = fuzz_limits;
    if (c->settings[SETTING_DRIVER] == DRIVER_CALLS)
        limits.output_cap /= 10;
    run_case(&target_vlz, c, limits, &scheduled);
    abort_on(scheduled.violation, c);
    run_plainly(&target_vlz, c, scheduled.length, limits, &plain);
    abort_on(plain.violation, c);
    abort_on(oracle_schedules(&target_vlz, c, &scheduled, &plain), c);
    if (c->settings[SETTING_THREADS] != 1)
        compare_with_one_thread(c, &scheduled);
    outcome_free(&scheduled);
    outcome_free(&plain);
}

void fuzz_format(struct hunt_case *c, vlz_format format)
{
    /* The choices come from the data, so that an input is a file and nothing else. */
    struct prng random = {hash_bytes(c->data.bytes, c->data.size)};
    if (case_format(c) != format || prng_one_in(&random, 2))
        c->settings[SETTING_FORMAT] = format;
    c->settings[SETTING_SINGLE_STREAM] = prng_one_in(&random, 8);
    if (compare_targets(c) == VLZ_ERROR_CHECK) {
        c->settings[SETTING_IGNORE_CHECK] = 1;
        compare_targets(c);
    }
    if (prng_one_in(&random, 32)) {
        case_clear_schedule(c);
        add_random_calls(c, &random);
        compare_schedules(c);
    }
}

/* The bytes: flags, LZMA1 properties, dictionary size, decoded size (two), and three filters. */
void choose_raw_settings(const uint8_t choices[RAW_CHOICES_SIZE], struct hunt_case *c)
{
    const bool lzma2 = choices[0] & 1;
    c->settings[SETTING_FORMAT] = lzma2 ? VLZ_FORMAT_RAW_LZMA2 : VLZ_FORMAT_RAW_LZMA1;
    c->settings[SETTING_SINGLE_STREAM] = (choices[0] & 4) != 0;
    c->settings[SETTING_DICTIONARY_SIZE] = choices[2] == 255 ? UINT32_MAX : choices[2] * 67U;
    if (!lzma2) {
        c->settings[SETTING_LC] = choices[1] % 9;
        c->settings[SETTING_LP] = choices[1] / 9 % 5;
        c->settings[SETTING_PB] = choices[1] / 45 % 5;
        if (choices[0] & 2)
            c->settings[SETTING_DECODED_SIZE] = choices[3] + 256U * choices[4];
    }
    for (size_t i = 5; i < RAW_CHOICES_SIZE; i++) {
        const uint32_t id = choices[i] % 16;
        const uint32_t level = choices[i] / 16;
        /* A multiple of 16 suits any instruction size; the largest makes addresses wrap. */
        const uint32_t parameter = id == VLZ_FILTER_DELTA ? level * 17 + 1 : level * 0x11111110U;
        if (id >= VLZ_FILTER_DELTA && id <= VLZ_FILTER_RISCV)
            c->filters[c->filter_count++] = (struct case_filter){(vlz_filter)id, parameter};
    }
}

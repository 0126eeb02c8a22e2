#include "hunt/hunt.h"

#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "hunt/container_walk.h"
#include "hunt/embedded.h"
#include "hunt/lookalike.h"
#include "hunt/schedules.h"

enum {
    PAYLOADS_PER_FILE = 4,
    LOOKALIKE_SIZE = 4000,
    LOOKALIKE_LARGE_SIZE = 300000, /* Passes the size of a decoder's buffers. */
    LOOKALIKE_LARGE_EVERY = 32,
    FINDINGS_MAX = 100,
    NAMES_MAX = 128
};

struct sample {
    struct sample *next;
    char name[256];
    struct hunt_case c;
    struct sample_facts facts;
    bool generated; /* It lasts one round, too few for a family that goes through each byte. */
};

/* Static strings, told apart by their addresses. */
struct name_set {
    const char *names[NAMES_MAX];
    size_t count;
};

struct hunter {
    const struct hunt_options *options;
    struct sample *samples;
    struct sample **samples_end;
    size_t sample_count, lookalike_count;
    struct findings *findings;
    uint64_t family_cases[FAMILY_COUNT];
    struct name_set verdicts, known_differences;
    double start, last_progress;
    bool on_terminal;
};

static volatile sig_atomic_t interrupted;

static void interrupt(int signal_number)
{
    interrupted = signal_number;
}

static void add_sample(struct hunter *h, const struct hunt_case *c, const char *path,
                       size_t payload)
{
    struct sample *sample = allocate_exactly(sizeof *sample);
    *sample = (struct sample){.c = *c, .facts.input = c->data.size};
    if (payload == 0)
        snprintf(sample->name, sizeof sample->name, "%.200s", path);
    else
        snprintf(sample->name, sizeof sample->name, "raw stream %zu of %.200s", payload, path);
    make_printable(sample->name);
    *h->samples_end = sample;
    h->samples_end = &sample->next;
    h->sample_count++;
}

/* Takes over the data. */
static void add_data(struct hunter *h, struct buffer data, const char *name)
{
    struct hunt_case file;
    case_init(&file);
    file.data = data;
    add_sample(h, &file, name, 0);
    struct hunt_case raw;
    for (size_t i = 0; i < PAYLOADS_PER_FILE && extract_payload(&file, i, &raw); i++)
        add_sample(h, &raw, name, i + 1);
}

static void add_file(struct hunter *h, const char *path)
{
    struct buffer data = {0};
    buffer_read_file(&data, path);
    if (vlz_detect(data.bytes, smaller(data.size, VLZ_DETECT_SIZE)) == VLZ_FORMAT_AUTO)
        warning("%s: not a .xz, .lzma or .lz file, so few cases will get past its first bytes",
                path);
    add_data(h, data, path);
}

static void add_seeds(struct hunter *h)
{
    for (const struct embedded_file *seed = embedded_seeds; seed->name != NULL; seed++) {
        struct buffer data = {0};
        char *name = printed("the built-in %s", seed->name);
        buffer_append(&data, seed->bytes, seed->size);
        add_data(h, data, name);
        free(name);
    }
}

static void remember(struct name_set *set, const char *name)
{
    for (size_t i = 0; i < set->count; i++)
        if (set->names[i] == name)
            return;
    if (name != NULL && set->count < NAMES_MAX)
        set->names[set->count++] = name;
}

static void clear_progress(const struct hunter *h)
{
    if (h->on_terminal)
        fputs("\r\033[K", stderr);
}

static void show_progress(struct hunter *h, const char *activity)
{
    const double now = seconds_now();
    if (!h->on_terminal || now - h->last_progress < 0.2)
        return;
    h->last_progress = now;
    clear_progress(h);
    fprintf(stderr, "%.0f of %.0f s, %" PRIu64 " cases, %zu found: %s", now - h->start,
            h->options->seconds, h->findings->cases, h->findings->new_count, activity);
}

static bool has_found_enough(const struct hunter *h)
{
    return h->findings->new_count >= h->options->findings_max ||
           h->findings->new_count == FINDINGS_MAX;
}

static void report(struct hunter *h, const struct hunt_case *c, const struct execution *execution,
                   const struct sample *sample, const char *family)
{
    char *origin = printed("%s (%s), after %.1f s", sample->name, family, seconds_now() - h->start);
    clear_progress(h);
    for (size_t i = 0; i < execution->signatures.count && !has_found_enough(h); i++) {
        struct fault *fault = findings_meet(h->findings, &execution->signatures.list[i], origin);
        if (fault == NULL)
            continue;
        if (h->on_terminal)
            fputs("shrinking\r", stderr);
        findings_save(h->findings, fault, c, &execution->log);
    }
    free(origin);
}

static void try_case(struct hunter *h, const struct hunt_case *c, const struct sample *sample,
                     const char *family, struct execution *execution)
{
    show_progress(h, family);
    execution_run(execution, c, &h->options->targets, h->options->timeout);
    h->findings->cases++;
    h->findings->accepted += execution->stats.is_accepted;
    h->findings->calls += execution->stats.calls;
    /* A child that went wrong may have written anything there. */
    if (execution->signatures.count == 0) {
        for (size_t i = 0; i < TARGETS_MAX; i++)
            remember(&h->verdicts, execution->stats.verdicts[i]);
        remember(&h->known_differences, execution->stats.known_difference);
    } else {
        report(h, c, execution, sample, family);
    }
    execution_free(execution);
}

static bool may_go_on(const struct hunter *h)
{
    return !interrupted && !has_found_enough(h) && h->findings->cases < h->options->cases_max &&
           seconds_now() - h->start < h->options->seconds;
}

static void measure(struct hunter *h, struct sample *sample)
{
    struct hunt_case plain = sample->c;
    case_make_plain(&plain);
    struct execution execution;
    try_case(h, &plain, sample, "plain", &execution);
    sample->facts.output = execution.stats.output;
    sample->facts.allocations = (size_t)execution.stats.allocations;
}

static void try_round(struct hunter *h, const struct sample *sample, size_t round,
                      struct prng *random)
{
    for (size_t i = 0; i < FAMILY_COUNT && may_go_on(h); i++) {
        if (!families[i].endless &&
            (sample->generated || round >= family_size(&families[i], &sample->facts)))
            continue;
        struct hunt_case c;
        case_copy(&c, &sample->c);
        families[i].make(&c, &sample->facts, round, random);
        struct execution execution;
        try_case(h, &c, sample, families[i].name, &execution);
        h->family_cases[i]++;
        case_free(&c);
    }
}

static void try_lookalike(struct hunter *h, size_t round, struct prng *random)
{
    const enum lookalike_kind kind = round % LOOKALIKE_KINDS;
    const bool large = (round + 1) % LOOKALIKE_LARGE_EVERY == 0;
    const size_t size = large ? LOOKALIKE_LARGE_SIZE : prng_below(random, LOOKALIKE_SIZE);
    struct lookalike file = lookalike_make(kind, prng_next(random), size);
    struct sample sample = {.generated = true};
    snprintf(sample.name, sizeof sample.name, "a generated %s file with look-alikes",
             lookalike_name(kind));
    case_init(&sample.c);
    sample.c.data = file.file;
    h->lookalike_count++;
    try_round(h, &sample, round, random);
    lookalike_free(&file);
}

static void print_family(const struct hunter *h, size_t i)
{
    printf("  %-34s %8" PRIu64, families[i].name, h->family_cases[i]);
    uint64_t total = 0;
    for (const struct sample *sample = h->samples; sample != NULL; sample = sample->next)
        total += family_size(&families[i], &sample->facts);
    if (!families[i].endless)
        printf(" of %" PRIu64, total);
    putchar('\n');
}

static int by_text(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static void print_coverage(struct hunter *h)
{
    printf("Covered %" PRIu64 " cases and %" PRIu64 " calls on %zu streams in %.1f s, seed %" PRIu64
           "\n",
           h->findings->cases, h->findings->calls, h->sample_count, seconds_now() - h->start,
           h->options->seed);
    for (size_t i = 0; i < FAMILY_COUNT; i++)
        print_family(h, i);
    printf("  generated files with look-alikes: %zu\n", h->lookalike_count);

    qsort(h->verdicts.names, h->verdicts.count, sizeof h->verdicts.names[0], by_text);
    int column = printf("  statuses:");
    for (size_t i = 0; i < h->verdicts.count; i++) {
        if ((size_t)column + strlen(h->verdicts.names[i]) >= 80)
            column = printf("\n   ") - 1;
        column += printf(" %s", h->verdicts.names[i]);
    }
    putchar('\n');
    for (size_t i = 0; i < h->known_differences.count; i++)
        printf("  deliberate: %s\n", h->known_differences.names[i]);
    findings_print_count(h->findings);
}

void hunt(struct findings *findings, const struct paths *paths)
{
    const struct hunt_options *options = findings->options;
    struct hunter h = {
        .options = options, .findings = findings, .on_terminal = isatty(STDERR_FILENO)};
    h.samples_end = &h.samples;
    for (size_t i = 0; i < paths->count; i++)
        add_file(&h, paths->list[i]);
    if (paths->count == 0)
        add_seeds(&h);
    signal(SIGINT, interrupt);
    signal(SIGTERM, interrupt);

    h.start = seconds_now();
    struct prng random = {options->seed};
    for (size_t round = 0; may_go_on(&h); round++) {
        for (struct sample *s = h.samples; s != NULL && may_go_on(&h); s = s->next) {
            if (round == 0)
                measure(&h, s);
            try_round(&h, s, round, &random);
        }
        if (may_go_on(&h))
            try_lookalike(&h, round, &random);
    }
    clear_progress(&h);
    print_coverage(&h);

    while (h.samples != NULL) {
        struct sample *sample = h.samples;
        h.samples = sample->next;
        case_free(&sample->c);
        free(sample);
    }
}

/* Compares builds of the symbol loop, finely enough to show a step of 1%. Each build of libvlz.so
 * decodes a slice of a file, and then the next build decodes that slice, so that a slow spell of
 * the machine falls on all alike. It prints how many times as fast as the first each other one is.
 *
 * A pass over a file counts as the median of its slices' ratios, which an interruption cannot move.
 * The 95% interval is that of the mean of the passes.
 *
 * usage: alternate PASSES LIBRARY LIBRARY... -- FILE... */
#include <dlfcn.h>
#include <errno.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "vlz.h"

#define BUILDS_MAX 12
#define PASSES_MAX 1000
/* Of input: some milliseconds, in which caches and branch predictors have long been refilled. */
#define SLICE ((size_t)64 << 10)
#define SLICES_MAX 4096 /* The rest of a file is left out. */

struct build {
    __typeof__(vlz_decoder_new) *new_decoder;
    __typeof__(vlz_decoder_free) *free_decoder;
    __typeof__(vlz_decode_view) *decode_view;
    __typeof__(vlz_status_message) *message;
    const char *path;
};

/* A build's natural logarithms of its speed, as a ratio to the first build's: one for each pass. */
typedef double samples[PASSES_MAX];

static _Noreturn void fail(const char *subject, const char *cause)
{
    fprintf(stderr, "alternate: %s: %s\n", subject, cause);
    exit(1);
}

static struct build load(const char *path)
{
    /* dlopen would look for a bare name among the system's libraries. */
    char *whole = realpath(path, NULL);
    if (whole == NULL)
        fail(path, strerror(errno));
    void *library = dlopen(whole, RTLD_NOW | RTLD_LOCAL);
    free(whole);
    if (library == NULL)
        fail(path, dlerror());
    const struct build b = {dlsym(library, "vlz_decoder_new"), dlsym(library, "vlz_decoder_free"),
                            dlsym(library, "vlz_decode_view"), dlsym(library, "vlz_status_message"),
                            path};
    if (b.new_decoder == NULL || b.free_decoder == NULL || b.decode_view == NULL ||
        b.message == NULL)
        fail(path, "not a libvlz");
    return b;
}

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

/* Returns whether more is to come. An empty slice is the end of the file, whose own check judges the
 * bytes. */
static bool decode(const struct build *b, vlz_decoder *decoder, vlz_input slice, const char *name)
{
    const vlz_action action = slice.size > 0 ? VLZ_RUN : VLZ_FINISH;
    vlz_view view;
    vlz_status status;
    do
        status = b->decode_view(decoder, &slice, &view, action);
    while (status == VLZ_OK && view.size > 0);
    if (status != VLZ_OK && status != VLZ_END) {
        fprintf(stderr, "alternate: %s: %s, with %s\n", name, b->message(status), b->path);
        exit(1);
    }
    return status == VLZ_OK && action == VLZ_RUN;
}

static int ascending(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double median(double *values, size_t count)
{
    qsort(values, count, sizeof *values, ascending);
    return (values[(count - 1) / 2] + values[count / 2]) / 2;
}

/* Decodes the file once with each build. A pass takes new memory, and another build goes first. */
static void run_pass(const struct build *builds, size_t count, const char *name, size_t pass,
                     samples *logs)
{
    static uint8_t bytes[SLICE];
    static double ratios[BUILDS_MAX][SLICES_MAX];
    vlz_decoder *decoders[BUILDS_MAX];
    FILE *file = fopen(name, "rb");
    if (file == NULL)
        fail(name, strerror(errno));
    for (size_t n = 0; n < count; n++)
        if ((decoders[n] = builds[n].new_decoder(NULL)) == NULL)
            fail(name, "no memory");

    size_t slices = 0;
    for (bool more = true; more && slices < SLICES_MAX; slices++) {
        const vlz_input slice = {bytes, fread(bytes, 1, SLICE, file), 0};
        if (ferror(file))
            fail(name, strerror(errno));
        double seconds[BUILDS_MAX];
        for (size_t turn = 0; turn < count; turn++) {
            const size_t n = (pass + slices + turn) % count;
            const double start = now();
            more = decode(&builds[n], decoders[n], slice, name);
            seconds[n] = now() - start;
        }
        if (slice.size == 0)
            break;
        for (size_t n = 0; n < count; n++)
            ratios[n][slices] = seconds[0] / seconds[n];
    }

    for (size_t n = 0; n < count; n++) {
        logs[n][pass] = log(median(ratios[n], slices));
        builds[n].free_decoder(decoders[n]);
    }
    fclose(file);
}

/* The geometric mean, and half the width of its 95% interval. */
static void print_ratio(const double *logs, size_t passes)
{
    const double count = (double)passes;
    double mean = 0;
    double squares = 0;
    for (size_t pass = 0; pass < passes; pass++)
        mean += logs[pass] / count;
    for (size_t pass = 0; pass < passes; pass++)
        squares += (logs[pass] - mean) * (logs[pass] - mean);
    /* Student's t, by a series that is within 2% from three degrees of freedom up. */
    const double freedom = count - 1;
    const double t = 1.96 + (2.37 + (2.82 + 2.56 / freedom) / freedom) / freedom;
    printf("%.3f +-%.3f   ", exp(mean), exp(mean) * t * sqrt(squares / freedom / count));
}

static void print_row(samples *logs, size_t count, size_t passes, const char *title)
{
    for (size_t n = 1; n < count; n++)
        print_ratio(logs[n], passes);
    puts(title);
    fflush(stdout);
}

int main(int argc, char **argv)
{
    int dashes = 2;
    while (dashes < argc && strcmp(argv[dashes], "--") != 0)
        dashes++;
    const size_t count = (size_t)dashes - 2;
    const bool is_number = argc > 1 && argv[1][strspn(argv[1], "0123456789")] == '\0';
    const size_t passes = is_number ? strtoul(argv[1], NULL, 10) : 0;
    const int files = argc - dashes - 1;
    if (passes < 4 || passes > PASSES_MAX || count < 2 || count > BUILDS_MAX || files < 1) {
        fprintf(stderr,
                "usage: alternate PASSES LIBRARY LIBRARY... -- FILE...\n"
                "with 4 to %d passes, and 2 to %d builds of libvlz.so\n",
                PASSES_MAX, BUILDS_MAX);
        return 2;
    }

    struct build builds[BUILDS_MAX];
    for (size_t n = 0; n < count; n++)
        builds[n] = load(argv[2 + n]);
    static samples logs[BUILDS_MAX];
    static samples means[BUILDS_MAX];
    for (char **name = &argv[dashes + 1]; *name != NULL; name++) {
        for (size_t pass = 0; pass < passes; pass++) {
            run_pass(builds, count, *name, pass, logs);
            for (size_t n = 0; n < count; n++)
                means[n][pass] += logs[n][pass] / files;
        }
        print_row(logs, count, passes, *name);
    }
    if (files > 1)
        print_row(means, count, passes, "geometric mean");
    return 0;
}

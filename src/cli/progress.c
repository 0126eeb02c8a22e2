#include "cli/progress.h"

#include <inttypes.h>
#include <signal.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "cli/message.h"
#include "cli/size.h"

#define REFRESH_SECONDS 0.5

static atomic_bool requested;
static bool on_terminal;
static char place[64];

static struct {
    const char *name; /* NULL between files. */
    uint64_t size;
    const vlz_decoder *decoder;
    const uint64_t *written;
    double started, shown;
} current;

struct summary {
    char text[160];
};

static double now(void)
{
    struct timespec time = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

PRINTF_LIKE(2) static void append(struct summary *summary, const char *format, ...)
{
    size_t length = strlen(summary->text);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(summary->text + length, sizeof summary->text - length, format, arguments);
    va_end(arguments);
}

static void append_time(struct summary *summary, double time)
{
    uint64_t seconds = time < (double)UINT32_MAX ? (uint64_t)(time + 0.5) : UINT32_MAX;
    if (seconds >= 3600)
        append(summary, ", %" PRIu64 ":%02" PRIu64, seconds / 3600, seconds / 60 % 60);
    else
        append(summary, ", %" PRIu64, seconds / 60);
    append(summary, ":%02" PRIu64, seconds % 60);
}

/* For instance "(2/5) 41.0 %, 52.1 MiB / 540.0 MiB = 0.096, 270.0 MiB/s, 0:02, 0:03 left". */
static struct summary summarize(bool complete)
{
    uint64_t out = *current.written;
    uint64_t in =
        current.decoder != NULL ? vlz_decoder_get(current.decoder, VLZ_INFO_TOTAL_IN) : out;
    uint64_t size = current.size;
    bool has_percent = !complete && size > 0 && in <= size;
    double elapsed = now() - current.started;

    struct summary summary = {""};
    append(&summary, "%s", place);
    if (has_percent)
        append(&summary, "%.1f %%, ", 100 * (double)in / (double)size);
    append(&summary, "%s / %s", size_format(in).text, size_format(out).text);
    if (out == 0 || (double)in / (double)out > 9.999)
        append(&summary, " > 9.999");
    else
        append(&summary, " = %.3f", (double)in / (double)out);
    if (elapsed < REFRESH_SECONDS)
        return summary;

    append(&summary, ", %s/s", size_format((uint64_t)((double)out / elapsed)).text);
    append_time(&summary, elapsed);
    if (has_percent && in > 0) {
        append_time(&summary, elapsed * (double)(size - in) / (double)in);
        append(&summary, " left");
    }
    return summary;
}

static void request(int signal_number)
{
    (void)signal_number;
    requested = true;
}

void progress_hold(bool hold)
{
    /* Without SA_RESTART, a read or a write that is waiting returns, and the line is printed. */
    struct sigaction action = {.sa_handler = request, .sa_flags = hold ? SA_RESTART : 0};
    (void)sigaction(SIGUSR1, &action, NULL);
#ifdef SIGINFO
    (void)sigaction(SIGINFO, &action, NULL);
#endif
}

void progress_init(bool listing)
{
    progress_hold(listing); /* A listing is written through stdio. */
    on_terminal = message_verbosity() >= VERBOSITY_VERBOSE && isatty(STDERR_FILENO);
}

void progress_count(const char *count)
{
    (void)snprintf(place, sizeof place, "%s ", count);
}

void progress_watch(const char *name, uint64_t size, const vlz_decoder *decoder,
                    const uint64_t *written)
{
    current.name = name;
    current.size = size;
    current.decoder = decoder;
    current.written = written;
    current.started = current.shown = now();
}

void progress_poll(void)
{
    if (current.name == NULL)
        return;
    if (requested) {
        requested = false;
        message_report(current.name, summarize(false).text);
    }
    if (on_terminal && now() - current.shown >= REFRESH_SECONDS) {
        current.shown = now();
        message_transient(summarize(false).text);
    }
}

void progress_end(bool complete)
{
    if (complete && message_verbosity() >= VERBOSITY_VERBOSE)
        message_report(current.name, summarize(true).text);
    current.name = NULL;
}

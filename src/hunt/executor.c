#include "hunt/executor.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "hunt/lockstep.h"
#include "hunt/oracle.h"

enum {
    OUTPUT_CAP = 16 << 20,
    LOG_MAX = 1 << 20,
    POLL_MILLISECONDS = 50,
    /* A deadlock uses no CPU, but neither does a process on a busy machine: so wait longer. */
    SLEEP_FACTOR = 10
};

static bool examine_target(const struct target *target, const struct hunt_case *c,
                           struct execution_stats *stats, struct outcome *plain)
{
    struct run_limits limits = {OUTPUT_CAP, &stats->heartbeat, 0xA5};
    struct outcome scheduled;
    log_phase(target->name, false);
    run_case(target, c, limits, &scheduled);
    log_violation(scheduled.violation);
    stats->calls += scheduled.steps;
    stats->length = scheduled.length;

    log_phase(target->name, true);
    run_plainly(target, c, scheduled.length, limits, plain);
    log_violation(plain->violation);
    if (plain->output.size > stats->output)
        stats->output = plain->output.size;
    if (plain->allocations > stats->allocations)
        stats->allocations = plain->allocations;
    stats->is_accepted = plain->verdict.status == VLZ_END;
    stats->verdicts[target != &target_vlz] = scheduled.verdict.name;

    const bool sound = scheduled.violation.kind == KIND_NONE && plain->violation.kind == KIND_NONE;
    log_phase(target->name, false);
    if (sound)
        log_violation(oracle_schedules(target, c, &scheduled, plain));
    outcome_free(&scheduled);
    return sound;
}

static void examine(const struct hunt_case *c, const struct targets *targets,
                    struct execution_stats *stats)
{
    struct outcome plain[TARGETS_MAX] = {0};
    bool comparable = targets->count == 2;
    for (size_t i = 0; i < targets->count; i++)
        comparable = examine_target(targets->list[i], c, stats, &plain[i]) && comparable;
    if (comparable && plain[0].length == plain[1].length) {
        log_phase(targets->name, false);
        log_violation(
            oracle_targets(targets->list[1], c, &plain[0], &plain[1], &stats->known_difference));
    }
#ifdef HAVE_LIBLZMA
    if (targets->reference != NULL) {
        const struct run_limits limits = {OUTPUT_CAP, &stats->heartbeat, 0xA5};
        /* Ours has just come through these calls, so a crash now is liblzma's. */
        log_phase(target_liblzma.name, false);
        const struct violation difference = lockstep_compare(c, limits, &stats->known_difference);
        log_phase(targets->name, false);
        log_violation(difference);
    }
#endif
}

static _Noreturn void be_child(const struct hunt_case *c, const struct targets *targets,
                               struct execution_stats *stats, const int ends[2])
{
    /* An interrupt is for the parent: it would look like a crash here. */
    signal(SIGINT, SIG_IGN);
    signal(SIGTERM, SIG_IGN);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    /* Bounds a spinning child that outlives its parent. */
    setrlimit(RLIMIT_CPU, &(struct rlimit){3600, 3600});
    dup2(ends[1], STDOUT_FILENO);
    dup2(ends[1], STDERR_FILENO);
    close(ends[0]);
    close(ends[1]);
    stack_trace_on_crash();
    struct hunt_case fitted = *c;
    if (targets_hold(targets, &target_plugin))
        plugin_restrict(&fitted);
    examine(&fitted, targets, stats);
    stats->is_finished = true;
    _exit(EXIT_SUCCESS);
}

static double cpu_seconds(pid_t child)
{
    /* Where the child's own clock cannot be read, all the time that passes counts against it. */
    clockid_t clock = CLOCK_MONOTONIC;
    struct timespec used;
#ifdef NO_CLOCK_GETCPUCLOCKID
    (void)child;
#else
    if (clock_getcpuclockid(child, &clock) != 0)
        return 0;
#endif
    if (clock_gettime(clock, &used) != 0)
        return 0;
    return (double)used.tv_sec + (double)used.tv_nsec / 1e9;
}

/* Gathers the log until the child closes it. Returns false if the child hangs first. */
static bool watch(pid_t child, int descriptor, struct execution_stats *stats, double timeout,
                  struct buffer *log)
{
    unsigned last_beat = 0;
    double cpu_at_beat = 0;
    unsigned silent_polls = 0; /* Not the clock, which runs on while the hunt is suspended. */
    for (;;) {
        if (poll(&(struct pollfd){descriptor, POLLIN, 0}, 1, POLL_MILLISECONDS) > 0) {
            char piece[4096];
            const ssize_t size = read(descriptor, piece, sizeof piece);
            if (size == 0)
                return true;
            if (size > 0 && log->size < LOG_MAX) {
                buffer_append(log, piece, (size_t)size);
                continue;
            }
        } else {
            silent_polls++;
        }
        if (stats->heartbeat != last_beat) {
            last_beat = stats->heartbeat;
            cpu_at_beat = cpu_seconds(child);
            silent_polls = 0;
        } else if (cpu_seconds(child) - cpu_at_beat > timeout ||
                   silent_polls * (POLL_MILLISECONDS / 1000.0) > SLEEP_FACTOR * timeout) {
            return false;
        }
    }
}

static bool has_report(const struct signatures *signatures)
{
    return signatures->count > 0 && signature_is_printed(&signatures->list[signatures->count - 1]);
}

static void diagnose(struct execution *execution, bool hung, int status)
{
    struct buffer text = {0};
    buffer_append(&text, execution->log.bytes, execution->log.size);
    const char *own_failure = strstr(buffer_text(&text), "\nvlzhunt: ");
    if (own_failure != NULL && WIFEXITED(status) && WEXITSTATUS(status) == EXIT_FATAL)
        fatal("%.*s", (int)strcspn(own_failure + 10, "\n"), own_failure + 10);
    signatures_read(&execution->signatures, buffer_text(&text));
    buffer_free(&text);

    if (hung)
        signatures_add(&execution->signatures, KIND_HANG, "a call does not return", "");
    else if ((status != 0 || !execution->stats.is_finished) && !has_report(&execution->signatures))
        signatures_add(&execution->signatures, KIND_CRASH,
                       WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "ends the process", "");
}

void execution_run(struct execution *execution, const struct hunt_case *c,
                   const struct targets *targets, double timeout)
{
    *execution = (struct execution){0};
    struct execution_stats *stats =
        mmap(NULL, sizeof *stats, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    int ends[2];
    fflush(NULL);
    const pid_t child = stats == MAP_FAILED || pipe(ends) != 0 ? -1 : fork();
    if (child < 0)
        fatal("cannot start a child process: %s", strerror(errno));
    if (child == 0)
        be_child(c, targets, stats, ends);

    close(ends[1]);
    const bool hung = !watch(child, ends[0], stats, timeout, &execution->log);
    if (hung)
        kill(child, SIGKILL);
    close(ends[0]);
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    memcpy(&execution->stats, stats, sizeof *stats);
    munmap(stats, sizeof *stats);
    diagnose(execution, hung, status);
}

void execution_free(struct execution *execution)
{
    buffer_free(&execution->log);
}

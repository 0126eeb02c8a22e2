#include "hunt/trial.h"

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

#include "hunt/judge.h"

enum {
    OUTPUT_CAP = 16 << 20,
    LOG_MAX = 1 << 20,
    POLL_MILLISECONDS = 50,
    /* A deadlock uses no CPU, but neither does a process on a busy machine: so wait longer. */
    SLEEP_FACTOR = 10
};

struct targets targets_named(const char *name)
{
    if (strcmp(name, "vlz") == 0)
        return (struct targets){"vlz", {&target_vlz}, 1};
    const bool both = strcmp(name, "both") == 0;
    if (!both && strcmp(name, "liblzma") != 0)
        fatal("unknown target '%s': choose vlz, liblzma or both", name);
#ifdef HAVE_LIBLZMA
    return both ? (struct targets){"both", {&target_vlz, &target_liblzma}, 2}
                : (struct targets){"liblzma", {&target_liblzma}, 1};
#else
    fatal("this vlzhunt was built without liblzma, so its only target is vlz");
#endif
}

static bool examine_target(const struct target *target, const struct hunt_case *c,
                           struct tally *tally, struct outcome *plain)
{
    struct run_limits limits = {OUTPUT_CAP, &tally->heartbeat, 0xA5};
    struct outcome scheduled;
    log_phase(target->name, false);
    run_case(target, c, limits, &scheduled);
    log_complaint(scheduled.complaint);
    tally->calls += scheduled.steps;
    tally->length = scheduled.length;

    log_phase(target->name, true);
    run_plainly(target, c, scheduled.length, limits, plain);
    log_complaint(plain->complaint);
    if (plain->output.size > tally->output)
        tally->output = plain->output.size;
    if (plain->allocations > tally->allocations)
        tally->allocations = plain->allocations;
    tally->verdicts[target != &target_vlz] = scheduled.verdict.name;

    const bool sound = scheduled.complaint.kind == KIND_NONE && plain->complaint.kind == KIND_NONE;
    log_phase(target->name, false);
    if (sound)
        log_complaint(judge_schedules(target, c, &scheduled, plain));
    outcome_free(&scheduled);
    return sound;
}

static void examine(const struct hunt_case *c, const struct targets *targets, struct tally *tally)
{
    struct outcome plain[TARGETS_MAX] = {0};
    bool comparable = targets->count == 2;
    for (size_t i = 0; i < targets->count; i++)
        comparable = examine_target(targets->list[i], c, tally, &plain[i]) && comparable;
    if (comparable && plain[0].length == plain[1].length) {
        log_phase(targets->name, false);
        log_complaint(judge_targets(c, &plain[0], &plain[1], &tally->excuse));
    }
}

static _Noreturn void be_child(const struct hunt_case *c, const struct targets *targets,
                               struct tally *tally, const int ends[2])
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
    examine(c, targets, tally);
    _exit(EXIT_SUCCESS);
}

static double cpu_seconds(pid_t child)
{
    clockid_t clock;
    struct timespec used;
    if (clock_getcpuclockid(child, &clock) != 0 || clock_gettime(clock, &used) != 0)
        return 0;
    return (double)used.tv_sec + (double)used.tv_nsec / 1e9;
}

/* Gathers the log until the child closes it. Returns false if the child hangs first. */
static bool watch(pid_t child, int descriptor, struct tally *tally, double timeout,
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
        if (tally->heartbeat != last_beat) {
            last_beat = tally->heartbeat;
            cpu_at_beat = cpu_seconds(child);
            silent_polls = 0;
        } else if (cpu_seconds(child) - cpu_at_beat > timeout ||
                   silent_polls * (POLL_MILLISECONDS / 1000.0) > SLEEP_FACTOR * timeout) {
            return false;
        }
    }
}

static bool has_report(const struct symptoms *symptoms)
{
    const enum kind last =
        symptoms->count > 0 ? symptoms->list[symptoms->count - 1].kind : KIND_NONE;
    return last == KIND_SANITIZER || last == KIND_CONTRACT;
}

static void diagnose(struct trial *trial, bool hung, int status)
{
    struct buffer text = {0};
    buffer_append(&text, trial->log.bytes, trial->log.size);
    const char *own_failure = strstr(buffer_text(&text), "\nvlzhunt: ");
    if (own_failure != NULL && WIFEXITED(status) && WEXITSTATUS(status) == EXIT_FATAL)
        fatal("%.*s", (int)strcspn(own_failure + 10, "\n"), own_failure + 10);
    symptoms_read(&trial->symptoms, buffer_text(&text));
    buffer_free(&text);

    if (hung)
        symptoms_add(&trial->symptoms, KIND_HANG, "a call does not return", "");
    else if (status != 0 && !has_report(&trial->symptoms))
        symptoms_add(&trial->symptoms, KIND_CRASH,
                     WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "ends the process", "");
}

void trial_run(struct trial *trial, const struct hunt_case *c, const struct targets *targets,
               double timeout)
{
    *trial = (struct trial){0};
    struct tally *tally =
        mmap(NULL, sizeof *tally, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    int ends[2];
    fflush(NULL);
    const pid_t child = tally == MAP_FAILED || pipe(ends) != 0 ? -1 : fork();
    if (child < 0)
        fatal("cannot start a child process: %s", strerror(errno));
    if (child == 0)
        be_child(c, targets, tally, ends);

    close(ends[1]);
    const bool hung = !watch(child, ends[0], tally, timeout, &trial->log);
    if (hung)
        kill(child, SIGKILL);
    close(ends[0]);
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    memcpy(&trial->tally, tally, sizeof *tally);
    munmap(tally, sizeof *tally);
    diagnose(trial, hung, status);
}

void trial_free(struct trial *trial)
{
    buffer_free(&trial->log);
}

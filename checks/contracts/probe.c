/* Searches for arguments that break a precondition, and prints how the check then ends. */
#include "contracts/probe.h"

#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define ATTEMPTS 20000
#define ARENA_WORDS (1 << 20)
#define SPARE_WORDS 64 /* For a pointer to the first of several. */

static struct {
    const char *function;
    const char *clause;
    bool broken;
    bool is_child;
    sigjmp_buf next_attempt;
    uint64_t seed;
    size_t used;
    _Alignas(64) uint32_t arena[ARENA_WORDS];
} probe;

static uint32_t below(uint32_t bound)
{
    probe.seed = probe.seed * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(probe.seed >> 33) % bound;
}

/* Clauses compare with zero, with stages, and with limits. */
static uint32_t any_word(void)
{
    const uint32_t kinds[] = {0, 1, below(16), below(256), below(UINT32_MAX), UINT32_MAX};
    return kinds[below(sizeof kinds / sizeof kinds[0])];
}

void *probe_value(size_t size)
{
    const size_t count = (size / 64 + 1) * 16 + SPARE_WORDS;
    uint32_t *words = &probe.arena[probe.used];
    probe.used += count;
    if (probe.used > ARENA_WORDS)
        abort();

    /* From wholly mixed to nearly uniform. */
    const uint32_t common = any_word();
    const uint32_t rarity = 1U << below(4);
    for (size_t i = 0; i < count; i++)
        words[i] = below(rarity) == 0 ? any_word() : common;
    return words;
}

void *probe_pointer(size_t size)
{
    /* The arena's start is where an earlier argument lies. */
    const uint32_t kind = below(16);
    return kind == 0 ? NULL : kind == 1 ? probe.arena : probe_value(size);
}

bool probe_is_chosen(const char *function, const char *clause)
{
    return strcmp(function, probe.function) == 0 && strcmp(clause, probe.clause) == 0;
}

/* Arbitrary arguments may hold a pointer or a divisor that the clause cannot use. */
static void give_up_attempt(int number)
{
    siglongjmp(probe.next_attempt, number);
}

static void on_faults(void (*handler)(int))
{
    const struct sigaction action = {.sa_handler = handler, .sa_flags = SA_NODEFER};
    (void)sigaction(SIGSEGV, &action, NULL);
    (void)sigaction(SIGBUS, &action, NULL);
    (void)sigaction(SIGFPE, &action, NULL);
    (void)sigaction(SIGILL, &action, NULL);
}

bool probe_judge(bool holds)
{
    if (probe.is_child)
        return holds;
    if (!holds) {
        const pid_t child = fork();
        if (child == 0) {
            on_faults(SIG_DFL);
            probe.is_child = true;
            return false;
        }
        int status = 0;
        probe.broken = waitpid(child, &status, 0) == child && WIFSIGNALED(status) &&
                       WTERMSIG(status) == SIGABRT;
    }
    siglongjmp(probe.next_attempt, 1);
}

static void attempt(void (*call)(void))
{
    probe.used = 0;
    if (sigsetjmp(probe.next_attempt, 0) == 0)
        call();
}

void probe_break(const char *function, const char *clause, void (*call)(void))
{
    probe.function = function;
    probe.clause = clause;
    probe.broken = false;
    probe.seed = 1;
    for (int i = 0; i < ATTEMPTS && !probe.broken; i++)
        attempt(call);
    (void)fprintf(stderr, "%s %s %s\n", probe.broken ? "aborted" : "never-false", function, clause);
}

int main(void)
{
    const struct rlimit no_core_files = {0, 0};
    (void)setrlimit(RLIMIT_CORE, &no_core_files);
    on_faults(give_up_attempt);
    probe_all();
    return 0;
}

/* Searches for arguments that break a precondition, and prints how the check then ends. */
#include "contracts/probe.h"

#include <setjmp.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define ATTEMPTS 20000
#define ARENA_WORDS (1 << 20)
#define SPARE_WORDS 64 /* For a pointer to the first of several. */

static struct {
    const char *function;
    const char *clause;
    bool broken;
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

/* Arbitrary arguments may hold a pointer that the clause cannot use. */
static void end_attempt(int number)
{
    probe.broken = number == SIGABRT;
    siglongjmp(probe.next_attempt, 1);
}

void probe_give_up(void)
{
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
    const struct sigaction action = {.sa_handler = end_attempt, .sa_flags = SA_NODEFER};
    const int signals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGABRT};
    for (size_t i = 0; i < sizeof signals / sizeof signals[0]; i++)
        (void)sigaction(signals[i], &action, NULL);
    probe_all();
    return 0;
}

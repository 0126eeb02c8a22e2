#include "hunt/recurrence.h"

#include <stdlib.h>
#include <string.h>

#include "hunt/util.h"

#define REPRODUCES "reproduces in "

enum {
    RUNS_MAX = 1000000
};

unsigned runs_to_show(struct recurrence recurrence, unsigned times)
{
    if (!is_intermittent(recurrence))
        return 1;
    const uint64_t shown = recurrence.shown > 0 ? recurrence.shown : 1;
    const uint64_t runs = ((uint64_t)times * recurrence.runs + shown - 1) / shown;
    return runs < RUNS_MAX ? (unsigned)runs : RUNS_MAX;
}

void recurrence_write(FILE *file, struct recurrence recurrence, const char *lead)
{
    if (is_intermittent(recurrence))
        fprintf(file, "%s" REPRODUCES "%u of %u runs\n", lead, recurrence.shown, recurrence.runs);
}

void recurrence_read(struct recurrence *recurrence, char *comment)
{
    if (strncmp(comment, REPRODUCES, strlen(REPRODUCES)) != 0)
        return;
    char *at = comment + strlen(REPRODUCES);
    recurrence->shown = (unsigned)smaller(strtoul(at, &at, 10), RUNS_MAX);
    if (strncmp(at, " of ", 4) == 0)
        recurrence->runs = (unsigned)smaller(strtoul(at + 4, NULL, 10), RUNS_MAX);
}

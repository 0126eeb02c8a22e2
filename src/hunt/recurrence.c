#include "hunt/recurrence.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "hunt/buffer.h"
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

struct recurrence recurrence_read(const char *path)
{
    static const char mark[] = "\n# " REPRODUCES;
    struct recurrence recurrence = {0};
    /* The case has been read once already, which is all that a pipe allows. */
    struct stat status;
    if (strcmp(path, "-") == 0 || stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return recurrence;
    struct buffer text = {0};
    buffer_read_file(&text, path);
    char *at = strstr(buffer_text(&text), mark);
    if (at != NULL) {
        recurrence.shown = (unsigned)smaller(strtoul(at + strlen(mark), &at, 10), RUNS_MAX);
        if (strncmp(at, " of ", 4) == 0)
            recurrence.runs = (unsigned)smaller(strtoul(at + 4, NULL, 10), RUNS_MAX);
    }
    buffer_free(&text);
    return recurrence;
}

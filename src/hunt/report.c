#include "hunt/report.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "hunt/casefile.h"
#include "hunt/reproducer.h"

enum {
    SHOWN_BYTES = 24,
    SHOWN_STEPS = 8,
    PATH_SIZE = 4200
};

static void write_signature(FILE *file, const struct signature *signature, const char *lead,
                            const char *indent)
{
    const bool is_pair = signature->kind == KIND_TARGETS;
    fprintf(file, "%s%s in %s%s: %s\n", lead, kind_names[signature->kind],
            strcmp(signature->targets, "both") == 0 && is_pair ? "vlz" : signature->targets,
            is_pair ? " against liblzma" : "", signature->what);
    if (signature->detail[0] != '\0')
        fprintf(file, "%s%s\n", indent, signature->detail);
}

void print_signature(const struct signature *signature)
{
    write_signature(stdout, signature, "", "  ");
}

void print_case(const struct hunt_case *c)
{
    printf("  %zu bytes%s", c->data.size, c->data.size > 0 ? ":" : "");
    for (size_t i = 0; i < smaller(c->data.size, SHOWN_BYTES); i++)
        printf(" %02x", c->data.bytes[i]);
    puts(c->data.size > SHOWN_BYTES ? " ..." : "");

    struct hunt_case shown = *c;
    const size_t count = case_total_steps(c);
    if (count > SHOWN_STEPS)
        shown.earlier.size = shown.step_count = shown.loop = 0;
    casefile_write_schedule(stdout, &shown, "    ");
    if (count > SHOWN_STEPS)
        printf("    %zu steps\n", count);
}

static void save(const char *stem, const char *suffix, const struct finding *finding,
                 void (*write_text)(FILE *, const struct finding *))
{
    char path[PATH_SIZE + 8];
    snprintf(path, sizeof path, "%s%s", stem, suffix);
    FILE *file = fopen(path, "wx");
    if (file == NULL)
        fatal("%s: %s", path, strerror(errno));
    write_text(file, finding);
    if (fflush(file) != 0 || ferror(file) || fclose(file) != 0)
        fatal("%s: %s", path, strerror(errno));
    make_printable(path);
    printf("  saved %s\n", path);
}

static void write_case(FILE *file, const struct finding *finding)
{
    casefile_write_head(file, &finding->c);
    write_signature(file, &finding->signature, "# ", "# ");
    recurrence_write(file, finding->recurrence, "# ");
    casefile_write(file, &finding->c, finding->signature.targets);
}

static bool taken(const char *stem, const char *suffix)
{
    char path[PATH_SIZE + 8];
    snprintf(path, sizeof path, "%s%s", stem, suffix);
    return access(path, F_OK) == 0;
}

void save_finding(const char *folder, const struct finding *finding)
{
    if (mkdir(folder, 0777) != 0 && errno != EEXIST)
        fatal("%s: %s", folder, strerror(errno));
    char stem[PATH_SIZE];
    unsigned number = 0;
    do {
        if (snprintf(stem, sizeof stem, "%s/finding-%u", folder, ++number) >= PATH_SIZE)
            fatal("%s: %s", folder, strerror(ENAMETOOLONG));
    } while (taken(stem, ".case") || taken(stem, ".c"));
    save(stem, ".case", finding, write_case);
    save(stem, ".c", finding, reproducer_write);
}

void print_log(char *log)
{
    while (log != NULL) {
        char *line = strsep(&log, "\n");
        if (*line != '\0' && strncmp(line, "vlzhunt-", strlen("vlzhunt-")) != 0) {
            make_printable(line);
            fprintf(stderr, "%s\n", line);
        }
    }
}

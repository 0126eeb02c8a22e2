#include "hunt/report.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "hunt/casefile.h"
#include "hunt/reproducer.h"
#include "hunt/reproducer_command.h"

enum {
    SHOWN_BYTES = 24,
    SHOWN_STEPS = 8
};

static void write_signature(FILE *file, const struct signature *signature, const char *lead,
                            const char *indent)
{
    char *title = signature_title(signature);
    fprintf(file, "%s%s\n", lead, title);
    if (signature->detail[0] != '\0')
        fprintf(file, "%s%s\n", indent, signature->detail);
    free(title);
}

void print_signature(const char *lead, const struct signature *signature)
{
    write_signature(stdout, signature, lead, "  ");
}

void write_case_summary(FILE *file, const struct hunt_case *c, const char *indent)
{
    fprintf(file, "%s%zu bytes%s", indent, c->data.size, c->data.size > 0 ? ":" : "");
    for (size_t i = 0; i < smaller(c->data.size, SHOWN_BYTES); i++)
        fprintf(file, " %02x", c->data.bytes[i]);
    fputs(c->data.size > SHOWN_BYTES ? " ...\n" : "\n", file);

    struct hunt_case shown = *c;
    const size_t count = case_total_steps(c);
    if (count > SHOWN_STEPS)
        shown.earlier.size = shown.step_count = shown.loop = 0;
    casefile_write_schedule(file, &shown, "    ");
    if (count > SHOWN_STEPS)
        fprintf(file, "    %zu steps\n", count);
}

void write_log(FILE *file, const struct buffer *log, const char *indent)
{
    const char *previous[2] = {"", ""};
    struct buffer copy = {0};
    buffer_append(&copy, log->bytes, log->size);
    for (char *rest = buffer_text(&copy); rest != NULL;) {
        char *line = strsep(&rest, "\n");
        make_printable(line);
        /* One line of source can hold several checks that fail alike. */
        const char **last = strstr(line, ": runtime error: ") != NULL ? &previous[0]
                            : strncmp(line, "SUMMARY: ", 9) == 0      ? &previous[1]
                                                                      : NULL;
        const bool is_repeat = last != NULL && strcmp(line, *last) == 0;
        if (last != NULL)
            *last = line;
        if (*line == '\0' || is_repeat || strncmp(line, "vlzhunt-", strlen("vlzhunt-")) == 0)
            continue;
        fprintf(file, "%s%s\n", indent, line);
    }
    buffer_free(&copy);
}

struct saving {
    const struct finding *finding;
    const struct buffer *log;
    const char *name;
};

static void write_case(FILE *file, const struct saving *s)
{
    casefile_write_head(file);
    write_signature(file, &s->finding->signature, "# ", "# ");
    recurrence_write(file, s->finding->recurrence, "# ");
    casefile_write(file, &s->finding->c, s->finding->signature.targets);
}

static void write_program(FILE *file, const struct saving *s)
{
    reproducer_write(file, s->finding, s->name);
}

/* In Markdown, with all that the decoder's maintainer needs. What the decoder printed is indented, so
 * that it stays text. */
static void write_report(FILE *file, const struct saving *s)
{
    const struct finding *finding = s->finding;
    const struct targets targets = targets_named(finding->signature.targets);
    write_signature(file, &finding->signature, "# ", "\n    ");
    fputs("\nvlzhunt " PACKAGE_VERSION " found this in:\n\n", file);
    targets_describe(file, &targets, "    ");
    fputs("\n## The input and the calls\n\n"
          "Each call has at most that many bytes of input, and that much room for output. "
          "`null-in` and\n"
          "`null-out` pass an empty buffer as NULL",
          file);
    fputs(targets_hold(&targets, &target_plugin) ? ".\n\n"
                                                 : ", which the library's interface accepts.\n\n",
          file);
    write_case_summary(file, &finding->c, "    ");
    recurrence_write(file, finding->recurrence, "\nIt depends on timing, and ");
    if (signature_is_printed(&finding->signature)) {
        fputs("\n## What was printed\n\n", file);
        write_log(file, s->log, "    ");
    }

    struct buffer command = {0};
    reproducer_command(&command, finding, s->name);
    fprintf(file,
            "\n## To reproduce it\n\nThe program below needs the headers that it names, so add "
            "`-I` if they are not installed.%s\nSave it as `%s.c`, and run:\n\n%s\n```c\n",
            targets.list[0] == &target_vlz || targets.list[0] == &target_plugin
                ? "\n`vlz.h`, libvlz and `vlzhunt.h` come with vlzcat."
                : "",
            s->name, buffer_text(&command));
    write_program(file, s);
    fputs("```\n", file);
    buffer_free(&command);
}

static const struct {
    const char *suffix;
    void (*write)(FILE *file, const struct saving *s);
} parts[] = {{".case", write_case}, {".c", write_program}, {".md", write_report}};

static bool is_taken(const char *stem)
{
    bool taken = false;
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        char *path = printed("%s%s", stem, parts[i].suffix);
        taken = taken || access(path, F_OK) == 0;
        free(path);
    }
    return taken;
}

static void make_folder(const char *folder)
{
    char *path = printed("%s/", folder);
    for (char *slash = path; (slash = strchr(slash + 1, '/')) != NULL; *slash = '/') {
        *slash = '\0';
        if (mkdir(path, 0777) != 0 && errno != EEXIST)
            fatal("%s: %s", path, strerror(errno));
    }
    free(path);
}

char *save_finding(const char *folder, const struct finding *finding, const struct buffer *log)
{
    make_folder(folder);
    char *stem = NULL;
    for (unsigned number = 1; stem == NULL || is_taken(stem); number++) {
        free(stem);
        stem = printed("%s/finding-%u", folder, number);
    }
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        char *path = printed("%s%s", stem, parts[i].suffix);
        FILE *file = fopen(path, "wx");
        if (file == NULL)
            fatal("%s: %s", path, strerror(errno));
        parts[i].write(file, &(struct saving){finding, log, strrchr(stem, '/') + 1});
        if (fflush(file) != 0 || ferror(file) || fclose(file) != 0)
            fatal("%s: %s", path, strerror(errno));
        make_printable(path);
        printf("  saved %s\n", path);
        free(path);
    }
    return stem;
}

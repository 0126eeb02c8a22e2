#include "hunt/json.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/text.h"

/* It changes only when a member is removed or changes its meaning. */
#define JSON_VERSION 1

static int reserved;

static void redirect_output(int descriptor)
{
    if (fflush(stdout) != 0 || reserved < 0 || dup2(descriptor, STDOUT_FILENO) < 0)
        fatal("standard output: %s", strerror(errno));
}

void json_reserve_output(void)
{
    reserved = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    redirect_output(STDERR_FILENO);
}

static void print_text(const char *lead, const char *key, const char *text, const char *suffix)
{
    char *whole = printed("%s%s", text, suffix);
    printf("%s\"%s\": ", lead, key);
    (void)text_print_json(whole);
    free(whole);
}

static void print_target(const struct target *target)
{
    const struct library *library = target->library();
    const struct instrumentation *with = &library->instrumentation;
    print_text("\n    {", "name", target->name, "");
    print_text(", ", "version", target->version(), "");
    print_text(", ", "path", library->path, "");
    printf(", \"instrumented\": %s",
           with->names[0] != '\0' || with->has_contracts ? "true" : "false");
    print_text(", ", "sanitizers", with->names, "");
    putchar('}');
}

static void print_fault(const struct fault *fault)
{
    print_text("\n    {", "kind", kind_names[fault->signature.kind], "");
    print_text(", ", "target", fault->signature.targets, "");
    print_text(", ", "what", fault->signature.what, "");
    print_text(", ", "detail", fault->signature.detail, "");
    print_text(", ", "origin", fault->origin, "");
    printf(", \"known\": %s", fault->is_known ? "true" : "false");
    if (is_intermittent(fault->recurrence))
        printf(", \"shown\": %u, \"runs\": %u", fault->recurrence.shown, fault->recurrence.runs);
    if (fault->is_known)
        print_text(", ", "case", fault->origin, "");
    if (fault->saved != NULL) {
        print_text(", ", "case", fault->saved, ".case");
        print_text(", ", "reproducer", fault->saved, ".c");
        print_text(", ", "report", fault->saved, ".md");
    }
    putchar('}');
}

void json_print(const struct findings *findings)
{
    redirect_output(reserved);
    printf("{\n  \"version\": %d,\n  \"targets\": [", JSON_VERSION);
    const char *separator = "";
    for (size_t i = 0; targets_announced(i) != NULL; i++, separator = ",") {
        fputs(separator, stdout);
        print_target(targets_announced(i));
    }
    printf("],\n  \"findings\": [");
    separator = "";
    for (const struct fault *fault = findings->faults; fault != NULL; fault = fault->next) {
        fputs(separator, stdout);
        print_fault(fault);
        separator = ",";
    }
    printf("],\n  \"mended\": [");
    for (size_t i = 0; i < findings->mended.count; i++) {
        fputs(i > 0 ? ", " : "", stdout);
        (void)text_print_json(findings->mended.list[i]);
    }
    printf("],\n  \"seed\": %" PRIu64 ", \"cases\": %" PRIu64 ", \"calls\": %" PRIu64
           ", \"new_count\": %zu, \"known_count\": %zu\n}\n",
           findings->options->seed, findings->cases, findings->calls, findings->new_count,
           findings->known_count);
}

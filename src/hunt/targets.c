#include "hunt/targets.h"

#include <string.h>

static const struct targets choices[] = {
    {"vlz", {&target_vlz}, 1, NULL},
    {"plugin", {&target_plugin}, 1, NULL},
    {"vlz+plugin", {&target_vlz, &target_plugin}, 2, NULL},
#ifdef HAVE_LIBLZMA
    {"liblzma", {&target_liblzma}, 1, NULL},
    {"both", {&target_vlz, &target_liblzma}, 2, NULL},
    {"vlz-lzma", {&target_vlz_lzma}, 1, &target_liblzma},
#endif
};

static const struct targets *find(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(choices); i++)
        if (strcmp(name, choices[i].name) == 0)
            return &choices[i];
    return NULL;
}

struct targets targets_named(const char *name)
{
    const struct targets *targets = find(name);
    if (targets == NULL)
#ifdef HAVE_LIBLZMA
        fatal("unknown target '%s': choose vlz, liblzma, both, vlz-lzma, plugin or vlz+plugin",
              name);
#else
        fatal("unknown target '%s': this vlzhunt was built without liblzma, so choose vlz, plugin "
              "or vlz+plugin",
              name);
#endif
    /* This loads each, before any child needs it. */
    for (size_t i = 0; targets_at(targets, i) != NULL; i++)
        (void)targets_at(targets, i)->library();
    return *targets;
}

const struct target *target_named(const char *name)
{
    const struct targets *targets = find(name);
    return targets != NULL && targets->count == 1 ? targets->list[0] : NULL;
}

const struct target *targets_at(const struct targets *targets, size_t index)
{
    return index < targets->count    ? targets->list[index]
           : index == targets->count ? targets->reference
                                     : NULL;
}

bool targets_hold(const struct targets *targets, const struct target *target)
{
    for (size_t i = 0; targets_at(targets, i) != NULL; i++)
        if (targets_at(targets, i) == target)
            return true;
    return false;
}

bool targets_are_at_hand(const char *name)
{
    return find(name) != NULL && (plugin_is_loaded() || !targets_hold(find(name), &target_plugin));
}

static void describe(FILE *file, const struct target *target, const char *lead)
{
    const struct library *library = target->library();
    const struct instrumentation *with = &library->instrumentation;
    struct buffer line = {0};
    buffer_printf(&line, "%s%s (%s): %s, ", lead, target->name, target->version(), library->path);
    if (with->names[0] != '\0')
        buffer_printf(&line, "instrumented with -fsanitize=%s%s", with->names,
                      with->has_contracts ? " and contracts" : "");
    else
        buffer_append_text(&line, with->has_contracts ? "instrumented with contracts"
                                                      : "not instrumented");
    make_printable(buffer_text(&line));
    fprintf(file, "%s\n", buffer_text(&line));
    buffer_free(&line);
}

void targets_describe(FILE *file, const struct targets *targets, const char *indent)
{
    for (size_t i = 0; targets_at(targets, i) != NULL; i++)
        describe(file, targets_at(targets, i), indent);
}

static const struct target *announced[COUNT_OF(choices) + 1];

void targets_announce(const struct targets *targets)
{
    for (size_t i = 0; targets_at(targets, i) != NULL; i++) {
        const struct target **place = announced;
        while (*place != NULL && *place != targets_at(targets, i))
            place++;
        if (*place == NULL) {
            *place = targets_at(targets, i);
            describe(stdout, *place, i < targets->count ? "Target " : "Against ");
        }
    }
}

const struct target *targets_announced(size_t index)
{
    return announced[index];
}

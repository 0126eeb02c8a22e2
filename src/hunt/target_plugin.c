/* Another decoder, behind the interface of vlzhunt.h. */
#include <stdlib.h>

#include "hunt/target.h"
#include "vlzhunt.h"

static struct library library;

struct instance {
    void *decoder;
    struct vlzhunt_settings settings;
    struct call_result verdict;
};

static const struct vlzhunt_plugin *plugin(void)
{
    if (!plugin_is_loaded())
        fatal("the target plugin needs --plugin=PATH");
    return library.inside;
}

void plugin_load(const char *path)
{
    library_load(&library, path, "vlzhunt_plugin");
    if (plugin()->interface != VLZHUNT_INTERFACE)
        fatal("%s has interface %u, and this vlzhunt %d", path, plugin()->interface,
              VLZHUNT_INTERFACE);
    if (!plugin()->name || !plugin()->open || !plugin()->decode || !plugin()->close)
        fatal("%s: a member of vlzhunt_plugin is NULL", path);
}

bool plugin_is_loaded(void)
{
    return library.path != NULL;
}

void plugin_restrict(struct hunt_case *c)
{
    static const enum setting beyond[] = {SETTING_IGNORE_CHECK, SETTING_NO_END_MARKER,
                                          SETTING_DECODER,      SETTING_INEXACT,
                                          SETTING_THREADS,      SETTING_DRIVER};
    for (size_t i = 0; i < COUNT_OF(beyond); i++)
        c->settings[beyond[i]] = setting_rules[beyond[i]].preset;
    c->settings[SETTING_FORMAT] =
        case_format(c) != VLZ_FORMAT_AUTO ? case_format(c) : VLZ_FORMAT_XZ;
    c->settings[SETTING_SINGLE_STREAM] = 1;
    c->filter_count = 0;
    c->preset.size = 0;
}

static const struct library *get_library(void)
{
    (void)plugin();
    return &library;
}

static const char *version(void)
{
    return plugin()->name;
}

static void *allocate(void *tracker, size_t size)
{
    return tracker != NULL ? tracker_allocate(tracker, size) : malloc(size);
}

static void release(void *tracker, void *memory)
{
    if (tracker == NULL)
        free(memory);
    else if (memory != NULL)
        tracker_release(tracker, memory, TRACKER_ANY_SIZE);
}

static struct call_result answer_for(enum vlzhunt_status status)
{
    static const struct call_result answers[] = {
        [VLZHUNT_MORE] = {.status = VLZ_OK, .name = "VLZHUNT_MORE"},
        [VLZHUNT_END] = {.status = VLZ_END, .name = "VLZHUNT_END"},
        [VLZHUNT_BAD_DATA] = {.status = STATUS_CORRUPT, .name = "VLZHUNT_BAD_DATA"},
        [VLZHUNT_UNSUPPORTED] = {.status = STATUS_CORRUPT,
                                 .name = "VLZHUNT_UNSUPPORTED",
                                 .is_unsupported = true},
        [VLZHUNT_NO_MEMORY] = {.status = VLZ_ERROR_NO_MEMORY, .name = "VLZHUNT_NO_MEMORY"}};
    if ((size_t)status < COUNT_OF(answers))
        return answers[status];
    return (struct call_result){.status = VLZ_ERROR_ARGUMENT,
                                .name = "an unknown status",
                                .broken_rule = "returned an unknown status"};
}

static struct call_result open_plugin(void **decoder, const struct hunt_case *c,
                                      struct alloc_tracker *tracker)
{
    struct instance *instance = *decoder;
    const uint64_t *settings = c->settings;
    if (instance == NULL) {
        *decoder = instance = allocate_exactly(sizeof *instance);
        *instance = (struct instance){
            .settings = {(enum vlzhunt_format)settings[SETTING_FORMAT],
                         (uint32_t)settings[SETTING_DICTIONARY_SIZE],
                         (unsigned)settings[SETTING_LC], (unsigned)settings[SETTING_LP],
                         (unsigned)settings[SETTING_PB], settings[SETTING_DECODED_SIZE], allocate,
                         release, tracker}};
    }
    if (tracker != NULL)
        tracker->map_from = DECLARED_DICTIONARY_MIN;
    instance->verdict = answer_for(plugin()->open(&instance->decoder, &instance->settings));
    return instance->verdict;
}

static struct call_result call_plugin(void *decoder, struct call *call)
{
    struct instance *instance = decoder;
    if (instance->verdict.status != VLZ_OK)
        return instance->verdict;
    struct vlzhunt_call theirs = {
        .in = call->in.pos > 0 ? call->in.bytes + call->in.pos : call->in.bytes,
        .in_size = call->in.size - call->in.pos,
        .out = call->out.pos > 0 ? call->out.bytes + call->out.pos : call->out.bytes,
        .out_size = call->out.size - call->out.pos,
        .finish = call->finish};
    const bool is_starved = call->finish && theirs.in_size == 0 && theirs.out_size > 0;
    instance->verdict = answer_for(plugin()->decode(instance->decoder, &theirs));
    call->in.pos += theirs.consumed;
    call->out.pos += theirs.produced;
    if (instance->verdict.status == VLZ_OK && is_starved && theirs.produced == 0)
        instance->verdict.status = VLZ_ERROR_TRUNCATED;
    return instance->verdict;
}

static void close_plugin(void *decoder)
{
    struct instance *instance = decoder;
    if (instance->decoder != NULL)
        plugin()->close(instance->decoder);
    free(instance);
}

const struct target target_plugin = {.name = "plugin",
                                     .version = version,
                                     .library = get_library,
                                     .open = open_plugin,
                                     .call = call_plugin,
                                     .close = close_plugin};

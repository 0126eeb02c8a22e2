/* The two targets with liblzma's interface. */
#include <stdlib.h>
#include <sys/stat.h>

#include "hunt/lzma_driver.h"

static struct library library;

void liblzma_load(const char *path)
{
    struct stat status;
    const bool is_folder = stat(path, &status) == 0 && S_ISDIR(status.st_mode);
    char *file = printed("%s%s", path, is_folder ? "/" LIBLZMA_NAME : "");
    library_load(&library, file, "lzma_code");
    driver_take_calls(&library);
    free(file);
}

static const struct library *real_library(void)
{
    if (library.path == NULL) {
        library_find(&library, LIBLZMA_NAME, "lzma_code");
        driver_take_calls(&library);
    }
    return &library;
}

static const char *real_version(void)
{
    (void)real_library();
    return real_calls.version_string();
}

struct instance {
    struct lzma_driver driver;
    bool has_decoded; /* A whole buffer. */
};

static struct call_result answer_for(lzma_ret ret)
{
    static const vlz_status statuses[] = {[LZMA_STREAM_END] = VLZ_END,
                                          [LZMA_MEM_ERROR] = VLZ_ERROR_NO_MEMORY,
                                          [LZMA_MEMLIMIT_ERROR] = VLZ_ERROR_MEMORY_LIMIT,
                                          [LZMA_FORMAT_ERROR] = VLZ_ERROR_FORMAT,
                                          [LZMA_OPTIONS_ERROR] = VLZ_ERROR_OPTION,
                                          [LZMA_DATA_ERROR] = STATUS_CORRUPT,
                                          [LZMA_BUF_ERROR] = VLZ_ERROR_TRUNCATED,
                                          [LZMA_PROG_ERROR] = VLZ_ERROR_ARGUMENT};
    if ((size_t)ret < COUNT_OF(statuses))
        return (struct call_result){.status = statuses[ret], .name = lzma_ret_name(ret)};
    return (struct call_result){.status = VLZ_ERROR_ARGUMENT,
                                .name = lzma_ret_name(ret),
                                .broken_rule = "returned a status that was not asked for"};
}

static struct call_result open_with(const struct lzma_calls *calls, void **decoder,
                                    const struct hunt_case *c, struct alloc_tracker *tracker)
{
    struct instance *instance = *decoder;
    if (instance == NULL) {
        *decoder = instance = allocate_exactly(sizeof *instance);
        driver_init(&instance->driver, calls, tracker);
    }
    instance->has_decoded = false;
    return answer_for(driver_start(&instance->driver, c));
}

static struct call_result open_real(void **decoder, const struct hunt_case *c,
                                    struct alloc_tracker *tracker)
{
    return open_with(&real_calls, decoder, c, tracker);
}

static struct call_result open_ours(void **decoder, const struct hunt_case *c,
                                    struct alloc_tracker *tracker)
{
    return open_with(&our_calls, decoder, c, tracker);
}

/* A warning ends such a call, as a lack of room does. */
static struct call_result decode_buffer(struct instance *instance, struct call *call)
{
    if (instance->has_decoded)
        return answer_for(LZMA_PROG_ERROR);
    instance->has_decoded = true;
    const lzma_ret ret = driver_call(&instance->driver, call);
    struct call_result result = answer_for(ret);
    if (result.status == VLZ_OK || ret == LZMA_BUF_ERROR)
        result.status = VLZ_ERROR_OUTPUT_FULL;
    return result;
}

static void set_limit(void *decoder, uint64_t limit)
{
    struct lzma_driver *d = &((struct instance *)decoder)->driver;
    (void)d->calls->memlimit_set(&d->stream, limit);
}

static struct call_result make_call(void *decoder, struct call *call)
{
    struct lzma_driver *d = &((struct instance *)decoder)->driver;
    if (case_is_one_call(d->c))
        return decode_buffer(decoder, call);
    const lzma_ret ret = driver_call(d, call);
    if (ret == LZMA_MEMLIMIT_ERROR && call->may_raise_limit)
        set_limit(decoder, driver_limit_needed(d));

    const bool is_idle = ret == LZMA_BUF_ERROR && !driver_is_starved(d, ret, call->finish);
    struct call_result result = answer_for(is_idle ? LZMA_OK : ret);
    if (ret == LZMA_MEMLIMIT_ERROR)
        result.status = VLZ_OK;
    if (ret >= LZMA_NO_CHECK && ret <= LZMA_GET_CHECK && d->c->settings[SETTING_FLAGS] == 0)
        result.broken_rule = "returned a status that was not asked for";
    return result;
}

static void close_instance(void *decoder)
{
    struct lzma_driver *d = &((struct instance *)decoder)->driver;
    d->calls->end(&d->stream);
    free(decoder);
}

const struct target target_liblzma = {.name = "liblzma",
                                      .version = real_version,
                                      .library = real_library,
                                      .open = open_real,
                                      .call = make_call,
                                      .set_limit = set_limit,
                                      .close = close_instance};

const struct target target_vlz_lzma = {.name = "vlz-lzma",
                                       .version = vlz_version,
                                       .library = library_of_program,
                                       .open = open_ours,
                                       .call = make_call,
                                       .set_limit = set_limit,
                                       .close = close_instance};

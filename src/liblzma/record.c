#include "liblzma/record.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "liblzma/environment.h"
#include "liblzma/message.h"
#include "os/minmax.h"

enum {
    /* A caller may offer a whole archive for each stream in it. This much is saved beyond what has
     * been consumed. */
    LOOKAHEAD = 65536,
    INPUT_MAX = 1 << 30,
    ROOM_MAX = 1 << 28, /* Of a call in a case. */
    NAME_SIZE = 48,     /* Of a case, with the slashes before it. */
    BYTES_A_LINE = 32,
    LINES_A_WRITE = 64,
    TEXT_SIZE = LINES_A_WRITE * (3 * BYTES_A_LINE + 8),
};

/* Once a process, since it may have thousands of streams. */
static void complain(const char *cause)
{
    static atomic_flag has_complained = ATOMIC_FLAG_INIT;
    if (!atomic_flag_test_and_set(&has_complained))
        say("cannot record in VLZ_RECORD", ": ", cause);
}

void vlz_record_end(struct recording *r)
{
    const int saved_errno = errno;
    free(r->path);
    free(r->text);
    r->path = r->text = NULL;
    errno = saved_errno;
}

static void give_up(struct recording *r, const char *cause)
{
    complain(cause);
    vlz_record_end(r);
}

/* Returns an errno, or 0. After a failure the file ends where it did, with a whole line. */
static int append(const struct recording *r, const char *text, size_t size)
{
    /* To pass this limit would raise a signal. */
    struct rlimit limit;
    if (getrlimit(RLIMIT_FSIZE, &limit) == 0 && r->file_size + size > (uint64_t)limit.rlim_cur)
        return EFBIG;
    const int descriptor = open(r->path, O_WRONLY | O_APPEND | O_CLOEXEC | O_NOFOLLOW);
    if (descriptor < 0)
        return errno;
    const ssize_t count = write(descriptor, text, size);
    int error = count < 0 ? errno : (size_t)count < size ? ENOSPC : 0;
    if (error != 0 && ftruncate(descriptor, (off_t)r->file_size) != 0)
        error = errno;
    close(descriptor);
    return error;
}

static void put(struct recording *r, const char *text, size_t size)
{
    if (r->path == NULL || r->writer != getpid())
        return;
    const int saved_errno = errno;
    const int error = append(r, text, size);
    if (error != 0)
        give_up(r, strerror(error));
    r->file_size += size;
    errno = saved_errno;
}

__attribute__((format(printf, 2, 3))) static void print(struct recording *r, const char *format,
                                                        ...)
{
    char line[128];
    va_list arguments;
    va_start(arguments, format);
    const int size = vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    put(r, line, (size_t)smaller((size_t)size, sizeof line - 1));
}

static void put_setting(struct recording *r, const char *name, uint64_t value, uint64_t preset)
{
    if (value != preset)
        print(r, "%s %" PRIu64 "\n", name, value);
}

static void put_bytes(struct recording *r, const char *keyword, const uint8_t *bytes, size_t size)
{
    for (size_t at = 0; at < size && r->path != NULL;) {
        char *next = r->text;
        for (size_t line = 0; line < LINES_A_WRITE && at < size; line++) {
            next = stpcpy(next, keyword);
            for (size_t i = 0; i < BYTES_A_LINE && at < size; i++, at++) {
                *next++ = ' ';
                *next++ = "0123456789abcdef"[bytes[at] / 16];
                *next++ = "0123456789abcdef"[bytes[at] % 16];
            }
            *next++ = '\n';
        }
        put(r, r->text, (size_t)(next - r->text));
    }
}

/* Returns an errno, or 0. The path is whole, since the program may change its directory. realpath
 * would take 3 KiB of stack. */
static int make_file(struct recording *r, const char *folder)
{
    static atomic_uint count;
    if (mkdir(folder, 0700) != 0 && errno != EEXIST)
        return errno;
    r->text = calloc(1, TEXT_SIZE);
    if (r->text == NULL || (folder[0] != '/' && getcwd(r->text, TEXT_SIZE) == NULL))
        return errno;
    const size_t size = strlen(r->text) + strlen(folder) + NAME_SIZE;
    r->path = malloc(size);
    if (r->path == NULL)
        return errno;
    int descriptor = -1;
    do {
        (void)snprintf(r->path, size, "%s/%s/%ld-%u.case", r->text, folder, (long)r->writer,
                       ++count);
        descriptor = open(r->path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    } while (descriptor < 0 && errno == EEXIST);
    if (descriptor < 0)
        return errno;
    close(descriptor);
    return 0;
}

static void put_description(struct recording *r, const struct described *data)
{
    const struct payload *payload = &data->payload;
    print(r, "format raw-lzma%d\n", payload->is_lzma2 ? 2 : 1);
    put_setting(r, "dictionary-size", payload->dictionary_size, VLZ_UNKNOWN);
    if (!payload->is_lzma2) {
        print(r, "lc %" PRIu32 "\nlp %" PRIu32 "\npb %" PRIu32 "\n", payload->properties.lc,
              payload->properties.lp, payload->properties.pb);
        put_setting(r, "decoded-size", payload->decoded_size, VLZ_UNKNOWN);
        put_setting(r, "no-end-marker", payload->forbids_marker, 0);
    }
    for (size_t i = 0; i < payload->chain.count; i++)
        print(r, "filter %" PRIu32 " %" PRIu32 "\n", payload->chain.filters[i].id,
              payload->chain.filters[i].parameter);
    put_bytes(r, "preset", data->preset, data->preset_size);
    put_setting(r, "check", payload->check, 0);
    put_setting(r, "input-size", payload->compressed_size, VLZ_UNKNOWN);
}

static void put_request(struct recording *r, const struct request *request, bool has_allocator)
{
    static const char *const formats[] = {[CODER_STREAM] = "xz",
                                          [CODER_AUTO] = "auto",
                                          [CODER_ALONE] = "lzma",
                                          [CODER_LZIP] = "lzip"};
    const struct coder *coder = &request->coder;
    print(r, "vlzhunt-case 2\n# Recorded by libvlz-lzma.\ntarget liblzma\ndecoder %s\n",
          request->name);
    if (coder->kind < CODER_RAW) {
        print(r, "format %s\n", formats[coder->kind]);
    } else if (coder->kind == CODER_MICROLZMA) {
        put_setting(r, "dictionary-size", coder->dictionary_size, VLZ_UNKNOWN);
        put_setting(r, "input-size", coder->input_left, VLZ_UNKNOWN);
        put_setting(r, "inexact", !coder->is_exact, 0);
    } else {
        put_description(r, &request->data);
    }
    put_setting(r, "output-size", coder->output_left, VLZ_UNKNOWN);
    put_setting(r, "single-stream", (coder->flags & LZMA_CONCATENATED) == 0, 0);
    put_setting(r, "ignore-check", (coder->flags & LZMA_IGNORE_CHECK) != 0, 0);
    put_setting(r, "flags", coder->flags & ~(LZMA_CONCATENATED | LZMA_IGNORE_CHECK), 0);
    put_setting(r, "memlimit", request->limit, VLZ_UNLIMITED);
    put_setting(r, "system-allocator", !has_allocator, 0);
    put_setting(r, "threads", request->threads, 1);
    if (request->is_mt) {
        put_setting(r, "thread-memory", request->thread_memory, VLZ_UNKNOWN);
        put_setting(r, "timeout", request->timeout, 0);
    }
}

void vlz_record_start(struct recording *r, const struct request *request, bool has_allocator)
{
    const char *folder = vlz_environment_get("VLZ_RECORD");
    *r = (struct recording){.path = NULL};
    if (folder == NULL)
        return;
    const int saved_errno = errno;
    r->writer = getpid();
    const int error = make_file(r, folder);
    if (error != 0)
        give_up(r, strerror(error));
    else
        put_request(r, request, has_allocator);
    errno = saved_errno;
}

/* Saves the call's input, up to the lookahead beyond that many bytes. */
static void save_input(struct recording *r, struct buffers b, size_t used)
{
    const uint64_t end = r->consumed + smaller(b.in_size, (uint64_t)used + LOOKAHEAD);
    if (end > INPUT_MAX)
        give_up(r, "a case holds at most 1 GiB of input");
    else if (end > r->saved)
        put_bytes(r, "data", b.in + (r->saved - r->consumed), (size_t)(end - r->saved));
    r->saved = larger(r->saved, end);
}

/* Another decoder may read a few bytes more or fewer in a call. So the input's end is given as an
 * offset, and not as a count. */
void vlz_record_call(struct recording *r, struct buffers b)
{
    save_input(r, b, 0);
    print(
        r, "call %s %" PRIu64 " out %" PRIu64 "%s%s%s\n", b.in_size > 0 || b.finish ? "upto" : "in",
        b.in_size > 0 || b.finish ? smaller(r->consumed + smaller(b.in_size, INPUT_MAX), INPUT_MAX)
                                  : 0,
        smaller(b.out_size, ROOM_MAX), b.in == NULL ? " null-in" : "",
        b.out == NULL ? " null-out" : "", b.finish ? " finish" : "");
}

void vlz_record_return(struct recording *r, struct buffers b, size_t consumed)
{
    save_input(r, b, consumed);
    r->consumed += consumed;
}

void vlz_record_limit(struct recording *r, uint64_t limit)
{
    if (r->path != NULL)
        print(r, "limit %" PRIu64 "\n", limit);
}

void vlz_record_loop(struct recording *r)
{
    if (r->path != NULL)
        print(r, "loop\ncall in all out 65536\n");
    vlz_record_end(r);
}

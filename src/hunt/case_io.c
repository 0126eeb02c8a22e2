#include "hunt/case_io.h"

#include <string.h>

static void expect_caller(struct case_io *io)
{
    if (!pthread_equal(pthread_self(), io->caller))
        io->misuse = "called back on another thread than the caller's";
}

/* The offset picks the step that limits the read, so that the order of reads changes nothing. */
static int64_t read_at(void *opaque, uint64_t offset, uint8_t *bytes, size_t size)
{
    struct case_io *io = opaque;
    const struct hunt_case *c = io->c;
    const uint64_t fail_from = c->settings[SETTING_FAIL_READ];
    expect_caller(io);
    beat(io->limits);
    if (offset >= fail_from) {
        io->failed = true;
        return -1;
    }
    if (offset >= c->data.size || size == 0)
        return 0;
    size = smaller(size, (size_t)((fail_from < c->data.size ? fail_from : c->data.size) - offset));
    if (c->step_count > 0) {
        const size_t most = (uint32_t)c->steps[offset % c->step_count].in;
        size = smaller(size, most > 0 ? most : 1);
    }
    memcpy(bytes, c->data.bytes + offset, size);
    return (int64_t)size;
}

static int64_t read_next(void *opaque, uint8_t *bytes, size_t size)
{
    struct case_io *io = opaque;
    const int64_t count = read_at(io, io->position, bytes, size);
    if (count > 0)
        io->position += (size_t)count;
    return count;
}

/* Input is late two times in three. */
static int wait_for_input(void *opaque, int milliseconds)
{
    struct case_io *io = opaque;
    (void)milliseconds;
    expect_caller(io);
    return ++io->waits % 3 == 0;
}

static int write_next(void *opaque, const uint8_t *bytes, size_t size)
{
    struct case_io *io = opaque;
    expect_caller(io);
    beat(io->limits);
    if ((uint64_t)io->output->size + size > io->c->settings[SETTING_FAIL_WRITE]) {
        io->failed = true;
        return -1;
    }
    buffer_append(io->output, bytes, size);
    io->capped = io->output->size > io->limits.output_cap;
    return io->capped ? -1 : 0;
}

void case_io_open(struct case_io *io, const struct hunt_case *c, struct run_limits limits,
                  struct buffer *output)
{
    *io = (struct case_io){.source = {.read = read_next, .opaque = io},
                           .sink = {.write = write_next, .opaque = io},
                           .c = c,
                           .limits = limits,
                           .output = output,
                           .caller = pthread_self()};
    if (c->settings[SETTING_DRIVER] == DRIVER_SLOW_PIPE)
        io->source.wait = wait_for_input;
    if (c->settings[SETTING_DRIVER] == DRIVER_SEEKABLE)
        io->source = (vlz_source){.read_at = read_at, .size = c->data.size, .opaque = io};
    output->size = 0;
}

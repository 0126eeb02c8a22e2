#include "cli/output.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/descriptor.h"
#include "cli/progress.h"

/* Holes start and end at multiples of this. Smaller ones would save little and fragment a lot. */
#define HOLE_UNIT 8192

/* Linux lets all of a user's pipes hold 64 MiB, and then makes new ones tiny. So a pipe is enlarged
 * only for a long output, and only as far as pays: about 5% for ordinary data, and a third for
 * zeros, which decode faster than a pipe can pass them on. */
#define LONG_OUTPUT (1024 * 1024)
#define PIPE_SIZE (256 * 1024)
#define PIPE_SIZE_FOR_ZEROS (512 * 1024)

/* Seeking over zeros is right only at the end of a regular file, and O_APPEND would undo it. */
static void examine(struct output *output)
{
    struct stat status;
    output->examined = true;
    if (fstat(output->fd, &status) != 0)
        return;
    output->is_pipe = S_ISFIFO(status.st_mode);
    if (!output->may_be_sparse || !S_ISREG(status.st_mode))
        return;
    int flags = fcntl(output->fd, F_GETFL);
    if (flags >= 0 && (flags & O_APPEND) == 0 && lseek(output->fd, 0, SEEK_CUR) == status.st_size) {
        output->sparse = true;
        output->position = (uint64_t)status.st_size;
    }
}

static bool write_after_hole(struct output *output, const uint8_t *bytes, size_t size)
{
    if (size == 0)
        return true;
    off_t hole = (off_t)output->hole;
    output->hole = 0;
    if ((hole == 0 || lseek(output->fd, hole, SEEK_CUR) >= 0) &&
        descriptor_write_all(output->fd, bytes, size))
        return true;
    output->error = errno;
    return false;
}

/* Ordinary data is told apart by its first few bytes, so this costs next to nothing. */
static bool is_zero(const uint8_t *bytes, size_t size)
{
    return bytes[0] == 0 && memcmp(bytes, bytes + 1, size - 1) == 0;
}

static bool write_sparsely(struct output *output, const uint8_t *bytes, size_t size)
{
    size_t start = 0; /* Of the data that waits to be written. */
    for (size_t at = 0; at < size;) {
        size_t piece = HOLE_UNIT - (size_t)((output->position + at) % HOLE_UNIT);
        if (piece > size - at)
            piece = size - at;
        if (is_zero(bytes + at, piece)) {
            if (!write_after_hole(output, bytes + start, at - start))
                return false;
            output->hole += piece;
            start = at + piece;
        }
        at += piece;
    }
    return write_after_hole(output, bytes + start, size - start);
}

static void fit_pipe(struct output *output, const uint8_t *bytes, size_t size)
{
    const int wanted = size >= HOLE_UNIT && is_zero(bytes, size) ? PIPE_SIZE_FOR_ZEROS : PIPE_SIZE;
    if (wanted > output->pipe_size) {
        output->pipe_size = wanted;
        descriptor_enlarge_pipe(output->fd, wanted);
    }
}

static bool write_bytes(struct output *output, const uint8_t *bytes, size_t size)
{
    if (!output->examined && output->position + size >= HOLE_UNIT)
        examine(output);
    if (output->is_pipe && output->position >= LONG_OUTPUT)
        fit_pipe(output, bytes, size);
    return output->sparse ? write_sparsely(output, bytes, size)
                          : write_after_hole(output, bytes, size);
}

static int count(void *opaque, size_t size)
{
    struct output *output = opaque;
    output->position += size;
    output->written += size;
    progress_poll();
    return 0;
}

static int take(void *opaque, const uint8_t *bytes, size_t size)
{
    return size == 0 || write_bytes(opaque, bytes, size) ? count(opaque, size) : -1;
}

void output_init(struct output *output, const char *name, int fd, bool may_be_sparse)
{
    *output = (struct output){
        .name = name, .fd = fd, .counter = {count, output}, .may_be_sparse = may_be_sparse};
    output->sink = fd >= 0 ? (vlz_sink){take, output} : vlz_null_sink(&output->counter);
}

bool output_flush(struct output *output)
{
    static const uint8_t zero = 0;
    if (output->hole == 0)
        return true;
    /* Seeking alone does not lengthen a file. */
    output->hole--;
    return write_after_hole(output, &zero, 1);
}

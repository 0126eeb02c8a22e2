#include "cli/input.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/allocate.h"
#include "cli/descriptor.h"
#include "cli/message.h"

#define COPY_SIZE ((size_t)128 * 1024)

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

static int64_t read_at(void *opaque, uint64_t offset, uint8_t *bytes, size_t size)
{
    struct input *input = opaque;
    ssize_t count;
    do
        count = pread(input->fd, bytes, size, (off_t)(input->start + offset));
    while (count < 0 && errno == EINTR);
    if (count < 0)
        input->error = errno;
    return count;
}

static int64_t read_descriptor(struct input *input, uint8_t *bytes, size_t size)
{
    int64_t count = descriptor_read(input->fd, bytes, size);
    if (count < 0)
        input->error = errno;
    return count;
}

static int64_t read_next(void *opaque, uint8_t *bytes, size_t size)
{
    struct input *input = opaque;
    if (input->delivered < input->head_size) {
        const int64_t count = input_reread(input, input->delivered, bytes, size);
        input->delivered += (uint64_t)count;
        return count;
    }

    int64_t count = read_descriptor(input, bytes, size);
    input->head_is_all = count == 0 && input->delivered == input->head_size;
    if (count <= 0)
        return count;
    size_t kept = smaller((size_t)count, INPUT_HEAD_SIZE - input->head_size);
    memcpy(input->head + input->head_size, bytes, kept);
    input->head_size += kept;
    input->delivered += (uint64_t)count;
    return count;
}

static int wait_for_input(void *opaque, int milliseconds)
{
    const struct input *input = opaque;
    return input->delivered < input->head_size || descriptor_wait(input->fd, milliseconds);
}

/* Files under /proc call themselves regular and empty, so an empty file is read like a pipe. */
static void choose_source(struct input *input)
{
    input->source = (vlz_source){.read = read_next, .wait = wait_for_input, .opaque = input};
    if (!S_ISREG(input->status.st_mode))
        return;
    off_t start = input->is_stdin ? lseek(input->fd, 0, SEEK_CUR) : 0;
    if (start < 0 || start >= input->status.st_size)
        return;
    input->start = (uint64_t)start;
    input->source = (vlz_source){
        .read_at = read_at, .size = (uint64_t)(input->status.st_size - start), .opaque = input};
}

static bool open_stdin(struct input *input, const struct options *options)
{
    if (fstat(input->fd, &input->status) != 0) {
        message_error(input->name, "%s", strerror(errno));
        return false;
    }
    if (options->mode == MODE_LIST && !S_ISREG(input->status.st_mode)) {
        message_error(input->name, "--list needs a regular file, not a pipe or a device");
        return false;
    }
    if (options->output_dir != NULL) {
        message_error(input->name, "--output-dir needs a file's name; use --output");
        return false;
    }
    if (S_ISCHR(input->status.st_mode) && isatty(input->fd)) {
        message_error(NULL, "Compressed data cannot be read from a terminal; try '%s --help'",
                      message_program());
        return false;
    }
    return true;
}

/* Why a file is skipped with a warning, or NULL. */
static const char *refusal(const struct stat *status, bool recursive, bool regular_only,
                           bool cautious)
{
    if (S_ISDIR(status->st_mode) && recursive)
        return "Is a symbolic link to a directory, skipping (end the name with a slash to follow "
               "it)";
    if (S_ISDIR(status->st_mode))
        return "Is a directory, skipping (see -r)";
    if (regular_only && !S_ISREG(status->st_mode))
        return "Not a regular file, skipping";
    if (cautious && (status->st_mode & (S_ISUID | S_ISGID)) != 0)
        return "Has the setuid or setgid bit set, skipping (use -k or -f)";
    if (cautious && (status->st_mode & S_ISVTX) != 0)
        return "Has the sticky bit set, skipping (use -k or -f)";
    if (cautious && status->st_nlink > 1)
        return "Has more than one hard link, skipping (use -k or -f)";
    return NULL;
}

static void report_open_failure(const char *name, int error, bool cautious)
{
    struct stat status;
    /* Systems disagree on the errno of O_NOFOLLOW. */
    if (cautious && lstat(name, &status) == 0 && S_ISLNK(status.st_mode))
        message_warning(name, "Is a symbolic link, skipping (use -k or -f)");
    else if (name[0] == '\0')
        message_error(NULL, "Empty file name, skipping");
    else if (error == ENOENT && strchr(" \t", name[strlen(name) - 1]) != NULL)
        message_error(name, "%s (the name ends with white space)", strerror(error));
    else
        message_error(name, "%s", strerror(error));
}

static bool open_file(struct input *input, const struct options *options, bool is_in_tree)
{
    bool regular_only = is_in_tree || options_write_files(options) || options->mode == MODE_LIST;
    /* Removing such a file would lose something that its decoded copy does not have. */
    bool cautious = options_write_files(options) && !options->keep && !options->force;
    /* A FIFO that is going to be refused must not make open wait for a writer. */
    int flags = O_RDONLY | O_NOCTTY | (regular_only ? O_NONBLOCK : 0) |
                (cautious || is_in_tree ? O_NOFOLLOW : 0);

    do
        input->fd = open(input->name, flags);
    while (input->fd < 0 && errno == EINTR);
    if (input->fd < 0) {
        report_open_failure(input->name, errno, cautious);
        return false;
    }

    const char *reason = NULL;
    if (fstat(input->fd, &input->status) != 0)
        message_error(input->name, "%s", strerror(errno));
    else if ((reason = refusal(&input->status, options->recursive, regular_only, cautious)) != NULL)
        message_warning(input->name, "%s", reason);
    else
        return true;
    input_close(input);
    return false;
}

static bool go_to_offset(struct input *input, uint64_t offset)
{
    if (!input_skip(input, offset) || !input_peek(input, 1))
        message_error(input->name, "Read error: %s", strerror(input->error));
    else if (input->head_size == 0)
        message_error(input->name, "--offset=%" PRIu64 " is not within its %" PRIu64 " bytes",
                      offset, input->skipped);
    else
        return true;
    input_close(input);
    return false;
}

bool input_open(struct input *input, const struct name *name, const struct options *options)
{
    static uint8_t head[INPUT_HEAD_SIZE];
    *input = (struct input){.name = names_label(name),
                            .options = options,
                            .fd = STDIN_FILENO,
                            .is_stdin = name->path == NULL,
                            .head = head};
    if (!(input->is_stdin ? open_stdin(input, options)
                          : open_file(input, options, name->is_in_tree)))
        return false;
    /* Its directory kept others from it, and the output goes elsewhere. */
    if (name->is_hidden && (options->output != NULL || options->output_dir != NULL))
        input->status.st_mode &= ~(mode_t)(S_IRWXG | S_IRWXO);
    choose_source(input);
    return options->offset == 0 || go_to_offset(input, options->offset);
}

bool input_peek(struct input *input, size_t wanted)
{
    wanted = smaller(wanted, INPUT_HEAD_SIZE);
    while (input->head_size < wanted && !input->head_is_all) {
        uint8_t *end = input->head + input->head_size;
        const int64_t count = input->source.read_at != NULL
                                  ? read_at(input, input->head_size, end, wanted - input->head_size)
                                  : read_descriptor(input, end, INPUT_HEAD_SIZE - input->head_size);
        if (count < 0)
            return false;
        input->head_size += (size_t)count;
        input->head_is_all = count == 0;
    }
    return true;
}

bool input_skip(struct input *input, uint64_t count)
{
    if (input->source.read_at != NULL) {
        count = count < input->source.size ? count : input->source.size;
        input->start += count;
        input->skipped += count;
        input->source.size -= count;
        input->head_size = 0;
        input->head_is_all = false;
        (void)lseek(input->fd, (off_t)input->start, SEEK_SET);
        return true;
    }
    if (S_ISBLK(input->status.st_mode) && input->head_size == 0 &&
        lseek(input->fd, (off_t)count, SEEK_CUR) >= 0) {
        input->skipped += count;
        return true;
    }
    while (count > 0) {
        if (!input_peek(input, 1))
            return false;
        const size_t dropped = count < input->head_size ? (size_t)count : input->head_size;
        if (dropped == 0)
            break;
        input->head_size -= dropped;
        memmove(input->head, input->head + dropped, input->head_size);
        input->skipped += dropped;
        count -= dropped;
    }
    return true;
}

int64_t input_reread(struct input *input, uint64_t offset, uint8_t *bytes, size_t size)
{
    if (offset < input->head_size) {
        size = smaller(size, input->head_size - (size_t)offset);
        memcpy(bytes, input->head + offset, size);
        return (int64_t)size;
    }
    if (input->head_is_all)
        return 0;
    return input->source.read_at != NULL ? read_at(input, offset, bytes, size) : -1;
}

vlz_status input_copy(struct input *input, const vlz_sink *sink, uint64_t limit)
{
    uint8_t *buffer = allocate(COPY_SIZE, 1);
    vlz_status status = VLZ_OK;
    while (status == VLZ_OK) {
        int64_t count = input->source.read_at != NULL ? read_descriptor(input, buffer, COPY_SIZE)
                                                      : read_next(input, buffer, COPY_SIZE);
        if (count <= 0) {
            status = count == 0 ? VLZ_END : VLZ_ERROR_READ;
            break;
        }
        size_t allowed = (uint64_t)count < limit ? (size_t)count : (size_t)limit;
        limit -= allowed;
        if (sink->write(sink->opaque, buffer, allowed) != 0)
            status = VLZ_ERROR_WRITE;
        else if (allowed < (size_t)count)
            status = VLZ_ERROR_OUTPUT_LIMIT;
    }
    free(buffer);
    return status;
}

void input_leave_at(const struct input *input, uint64_t offset)
{
    if (input->is_stdin && input->source.read_at != NULL)
        (void)lseek(input->fd, (off_t)(input->start + offset), SEEK_SET);
}

void input_close(struct input *input)
{
    if (!input->is_stdin && input->fd >= 0)
        (void)close(input->fd);
    input->fd = -1;
}

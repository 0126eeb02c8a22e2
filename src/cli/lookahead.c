#include "cli/lookahead.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#ifndef O_NOATIME
#define O_NOATIME 0
#endif

/* What tells one content from another, short of reading it. */
struct stamp {
    dev_t device;
    ino_t inode;
    off_t size;
    struct timespec changed;
};

struct foreseen {
    struct lookahead *ahead; /* NULL unless the decoder has been told of this operand. */
    const char *name;
    struct stamp stamp;
};

static bool is_unchanged(const struct stamp *stamp, const struct stat *status)
{
    return stamp->device == status->st_dev && stamp->inode == status->st_ino &&
           stamp->size == status->st_size && stamp->changed.tv_sec == status->st_ctim.tv_sec &&
           stamp->changed.tv_nsec == status->st_ctim.tv_nsec;
}

static void close_file(struct lookahead *ahead)
{
    if (ahead->open != NULL)
        (void)close(ahead->fd);
    ahead->open = NULL;
}

/* A decoded file gets its input's access time, so reading early must leave that alone. */
static bool open_file(struct lookahead *ahead, const struct foreseen *file)
{
    int flags = O_RDONLY | O_NOCTTY | O_NONBLOCK;
    struct stat status;

    close_file(ahead);
    if (options_write_files(ahead->names->options))
        flags |= O_NOATIME;
    ahead->fd = open(file->name, flags);
    if (ahead->fd < 0)
        return false;
    ahead->open = file;
    if (fstat(ahead->fd, &status) != 0 || !is_unchanged(&file->stamp, &status))
        close_file(ahead);
    return ahead->open != NULL;
}

static int64_t read_at(void *opaque, uint64_t offset, uint8_t *bytes, size_t size)
{
    const struct foreseen *file = opaque;

    if (file->ahead->open != file && !open_file(file->ahead, file))
        return -1;
    return pread(file->ahead->fd, bytes, size, (off_t)offset);
}

/* Only a regular file is opened early: opening a FIFO or a device has effects. */
static int foresee(void *opaque, uint64_t after, vlz_source *source)
{
    struct lookahead *ahead = opaque;
    const struct names *names = ahead->names;
    struct stat status;

    if (after >= names->operand_count)
        return 0;
    const char *name = names->queue[after].path;
    if (name == NULL || stat(name, &status) != 0 || !S_ISREG(status.st_mode))
        return 0;
    if (ahead->files == NULL)
        ahead->files = calloc(names->operand_count, sizeof *ahead->files);
    if (ahead->files == NULL)
        return 0;

    struct foreseen *file = &ahead->files[after];
    *file = (struct foreseen){
        ahead, name, {status.st_dev, status.st_ino, status.st_size, status.st_ctim}};
    *source = (vlz_source){.read_at = read_at,
                           .size = (uint64_t)status.st_size,
                           .opaque = file,
                           .identity = after + 1};
    return 1;
}

void lookahead_open(struct lookahead *ahead, const struct names *names, vlz_decoder *decoder)
{
    *ahead = (struct lookahead){.names = names};
    if (names->operand_count > 1)
        (void)vlz_decoder_foresee(decoder, &(vlz_forecast){foresee, ahead});
}

/* 0 disowns whatever was read early, if the name no longer stands for the same content. */
static uint64_t identity_of(const struct lookahead *ahead, const struct input *input)
{
    const struct names *names = ahead->names;
    /* Only operands are foreseen, and from their first byte. */
    const size_t current =
        names->next <= names->operand_count && names->options->offset == 0 ? names->next : 0;
    if (current == 0 || ahead->files == NULL)
        return current;
    const struct foreseen *file = &ahead->files[current - 1];
    return file->ahead == NULL || is_unchanged(&file->stamp, &input->status) ? current : 0;
}

vlz_status lookahead_decode(struct lookahead *ahead, vlz_decoder *decoder,
                            const struct input *input, const vlz_sink *sink)
{
    vlz_source source = input->source;

    source.identity = identity_of(ahead, input);
    vlz_status status = vlz_decode_source(decoder, &source, sink);
    /* The next input may need the descriptor. */
    close_file(ahead);
    return status;
}

void lookahead_close(struct lookahead *ahead, vlz_decoder *decoder)
{
    if (ahead->names->operand_count > 1)
        (void)vlz_decoder_foresee(decoder, NULL);
    free(ahead->files);
}

#include "cli/output_file.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "cli/allocate.h"
#include "cli/message.h"

static bool is_private(const struct stat *status)
{
    return S_ISREG(status->st_mode) && (~status->st_mode & (S_IRGRP | S_IROTH)) != 0;
}

void output_file_open(struct output_file *file, struct output *output,
                      const struct options *options)
{
    const char *name = options->output;
    struct stat status;
    *file = (struct output_file){.options = options};
    const bool exists = stat(name, &status) == 0;
    if (exists && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode)) {
        if (S_ISBLK(status.st_mode) && !options->force)
            message_fatal(name, "Is a block device (use -f to overwrite it)");
        const int fd = open(name, O_WRONLY | O_NOCTTY);
        if (fd < 0)
            message_fatal(name, "%s", strerror(errno));
        output_init(output, name, fd, false);
        return;
    }
    if (exists)
        file->old = status;
    file->is_private = is_private(&file->old);
    /* It may be /dev/stdout, and then neither the link nor its file is ours to replace. */
    if (lstat(name, &status) == 0 && S_ISLNK(status.st_mode))
        message_fatal(
            name, "Is a symbolic link; give the name of the file itself, or - for standard output");
    if (!target_open(&file->target, duplicate(name), options))
        message_exit();
    output_init(output, name, file->target.draft.fd, !options->no_sparse);
    output->is_draft = options->salvage == SALVAGE_OFF;
}

bool output_file_admit(struct output_file *file, const struct input *input)
{
    const struct stat *status = &input->status;
    if (S_ISREG(file->old.st_mode) && status->st_dev == file->old.st_dev &&
        status->st_ino == file->old.st_ino) {
        message_error(input->name, "It is also the output");
        return false;
    }
    file->input = *status;
    file->input_count++;
    file->is_private |= is_private(status);
    return true;
}

static mode_t usual_mode(void)
{
    const mode_t mask = umask(0);
    (void)umask(mask);
    return (S_IRUSR | S_IWUSR | S_IRGRP | S_IWGRP | S_IROTH | S_IWOTH) & ~mask;
}

void output_file_close(struct output_file *file, const struct output *output, bool is_complete)
{
    struct target *target = &file->target;
    if (target->name == NULL) {
        if (close(output->fd) != 0)
            message_error(output->name, "Write error: %s", strerror(errno));
    } else if (!is_complete) {
        target_abandon(target);
    } else if (file->input_count == 1 && S_ISREG(file->input.st_mode)) {
        (void)target_commit(target, &file->input, file->options);
    } else {
        if (!file->is_private && fchmod(output->fd, usual_mode()) != 0)
            message_warning(output->name, "Cannot set the permissions: %s", strerror(errno));
        (void)target_commit(target, NULL, file->options);
    }
}

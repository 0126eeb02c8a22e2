#include "cli/target.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/message.h"
#include "cli/path.h"
#include "cli/spared.h"

static void release(struct target *target)
{
    if (target->directory_fd >= 0)
        (void)close(target->directory_fd);
    free(target->name);
    free(target->directory);
}

/* Publishing checks again. This check only saves decoding a file that has nowhere to go. */
static bool name_is_usable(const char *name, bool force)
{
    struct stat status;
    if (lstat(name, &status) != 0)
        return true;
    if (S_ISDIR(status.st_mode))
        message_error(name, "A directory has this name");
    else if (!force)
        message_error(name, "File exists (use -f to overwrite it)");
    else if (spared_holds(name))
        message_error(
            name, "Not replaced, since it is an input of this run or the file of an earlier one");
    else
        return true;
    return false;
}

static bool create(struct target *target, const struct options *options)
{
    if (!options->keep && !options->no_sync) {
        target->directory_fd = open(target->directory, O_RDONLY | O_DIRECTORY);
        if (target->directory_fd < 0) {
            message_error(target->name, "Cannot open its directory to sync it: %s (see --no-sync)",
                          strerror(errno));
            return false;
        }
    }
    if (draft_create(&target->draft, target->directory))
        return true;
    message_error(target->name, "Cannot create the file: %s", strerror(errno));
    return false;
}

bool target_open(struct target *target, char *name, const struct options *options)
{
    *target = (struct target){.name = name, .directory = path_directory(name), .directory_fd = -1};
    if (name_is_usable(target->name, options->force) && create(target, options))
        return true;
    release(target);
    return false;
}

static void copy_mode(int fd, const char *name, const struct stat *from)
{
    mode_t mode = from->st_mode & (S_IRWXU | S_IRWXG | S_IRWXO);

    struct stat own;
    bool same_group = fstat(fd, &own) == 0 && own.st_gid == from->st_gid;
    if (!same_group && fchown(fd, (uid_t)-1, from->st_gid) != 0) {
        message_warning(name, "Cannot set the group: %s", strerror(errno));
        /* Under another group, nobody may gain a right that the input did not give them. */
        mode_t shared = (mode >> 3) & mode & S_IRWXO;
        mode = (mode & S_IRWXU) | (mode_t)(shared << 3) | shared;
    }
    if (fchmod(fd, mode) != 0)
        message_warning(name, "Cannot set the permissions: %s", strerror(errno));
}

/* Only root can give a file away, and it may then lack the right to link or to rename it. */
static void copy_owner(int fd, const char *name, const struct stat *from)
{
    if (fchown(fd, from->st_uid, (gid_t)-1) != 0 && geteuid() == 0)
        message_warning(name, "Cannot set the owner: %s", strerror(errno));
}

/* EINVAL means that the file system has no such thing as syncing. */
static bool sync_descriptor(int fd)
{
#ifdef F_FULLFSYNC
    /* On macOS, fsync leaves the data in the drive's cache. Not every file system offers more. */
    if (fcntl(fd, F_FULLFSYNC) == 0)
        return true;
    if (errno != ENOTSUP && errno != EOPNOTSUPP && errno != ENOTTY && errno != EINVAL)
        return false;
#endif
    return fsync(fd) == 0 || errno == EINVAL;
}

/* Returns what failed, with errno set, or NULL.
 *
 * The first sync keeps a crash from leaving the name on a partial file. The second is for the link
 * count: btrfs, and ext4 without a journal, recover a file that was synced with no name as gone. */
static const char *publish(struct target *target, const struct stat *from,
                           const struct options *options)
{
    /* Where the input stays, only an old file can be lost. */
    struct stat old;
    const bool replace = options->force && (!options->keep || lstat(target->name, &old) == 0);
    const bool syncing = !options->no_sync && (!options->keep || replace);
    if (syncing && !sync_descriptor(target->draft.fd))
        return "Cannot sync the file";
    if (!draft_publish(&target->draft, target->name, replace))
        return "Cannot create the file";
    if (from != NULL)
        copy_owner(target->draft.fd, target->name, from);
    if (syncing && !sync_descriptor(target->draft.fd))
        return "Cannot sync the file";
    if (target->directory_fd >= 0 && !sync_descriptor(target->directory_fd))
        return "Cannot sync its directory";
    return NULL;
}

void target_remove_input(struct input *input)
{
    const struct stat *then = &input->status;
    struct stat now;
    /* NFS would keep an open file under another name. */
    input_close(input);
    if (stat(input->name, &now) != 0 || now.st_dev != then->st_dev || now.st_ino != then->st_ino ||
        now.st_size != then->st_size || now.st_mtim.tv_sec != then->st_mtim.tv_sec ||
        now.st_mtim.tv_nsec != then->st_mtim.tv_nsec)
        message_warning(input->name, "Not removed: it was moved or changed while it was decoded");
    else if (unlink(input->name) != 0)
        message_warning(input->name, "Cannot remove it: %s", strerror(errno));
}

bool target_commit(struct target *target, const struct stat *from, const struct options *options)
{
    struct stat own;
    if (from != NULL) {
        copy_mode(target->draft.fd, target->name, from);
        (void)futimens(target->draft.fd, (const struct timespec[]){from->st_atim, from->st_mtim});
    }
    /* Where the input stays beside its file, as under -k, the file can be made again. */
    if (options->force && (!options->keep || options->output_dir != NULL) &&
        fstat(target->draft.fd, &own) == 0)
        spared_add(&own);
    const char *failure = publish(target, from, options);
    if (failure != NULL)
        message_error(target->name, "%s: %s", failure, strerror(errno));
    if (!draft_close(&target->draft) && failure == NULL) {
        failure = "Write error";
        message_error(target->name, "%s: %s", failure, strerror(errno));
    }
    release(target);
    return failure == NULL;
}

void target_abandon(struct target *target)
{
    (void)draft_close(&target->draft);
    release(target);
}

#include "cli/output_dir.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/allocate.h"
#include "cli/message.h"
#include "cli/path.h"
#include "cli/spared.h"
#include "cli/target.h"

#define ALL_RIGHTS (S_IRWXU | S_IRWXG | S_IRWXO)

/* A new directory shows its files to nobody whom the model does not. One that is there must not be a
 * link, which could lead anywhere. */
static bool make_like(const char *path, const char *model)
{
    struct stat status;
    const bool is_new = mkdir(path, S_IRWXU) == 0;
    if (!is_new && errno != EEXIST) {
        message_error(path, "Cannot create the directory: %s", strerror(errno));
        return false;
    }
    if (lstat(path, &status) != 0 || !S_ISDIR(status.st_mode)) {
        message_error(path, "A directory is needed here, and a file or a link has its name");
        return false;
    }
    const int fd = is_new ? open(path, O_RDONLY | O_DIRECTORY | O_NOFOLLOW) : -1;
    if (fd >= 0 && stat(model, &status) == 0) {
        status.st_mode |= S_IRWXU;
        target_copy_access(fd, path, &status);
    }
    if (fd >= 0)
        (void)close(fd);
    return true;
}

/* An operand such as "logs/.", for which the directory itself stands; or NULL. */
static const char *find_model(const struct options *options)
{
    for (size_t i = 0; i < options->name_count && options->recursive; i++)
        if (options->names[i][path_last_component(options->names[i])] == '\0')
            return options->names[i];
    return NULL;
}

void output_dir_create(const struct names *names)
{
    const struct options *options = names->options;
    const char *model = find_model(options);
    char *path = path_within(options->output_dir, "");
    struct stat status;
    for (char *slash = path; (slash = strchr(slash + 1, '/')) != NULL; *slash = '/') {
        const bool is_last = slash[strspn(slash, "/")] == '\0';
        *slash = '\0';
        if (is_last && model != NULL && lstat(path, &status) != 0 && !make_like(path, model))
            message_exit();
        const int error = mkdir(path, ALL_RIGHTS) == 0 || errno == EEXIST ? ENOTDIR : errno;
        if (stat(path, &status) != 0 || !S_ISDIR(status.st_mode))
            message_fatal(path, "Cannot create the directory: %s", strerror(error));
    }
    free(path);
    for (size_t i = 0; i < names->operand_count && options->force; i++)
        if (names->queue[i].path != NULL && stat(names->queue[i].path, &status) == 0)
            spared_add(&status);
}

char *output_dir_place(const char *directory, const struct name *input, const char *decoded)
{
    const char *kept = decoded + input->kept;
    char *name = path_within(directory, kept);
    const size_t start = strlen(name) - strlen(kept);
    bool is_ready = true;
    for (const char *slash = kept; is_ready && (slash = strchr(slash + 1, '/')) != NULL;) {
        char *path = join(name, start + (size_t)(slash - kept), "");
        char *model = join(decoded, (size_t)(slash - decoded), "");
        is_ready = make_like(path, model);
        free(path);
        free(model);
    }
    if (is_ready)
        return name;
    free(name);
    return NULL;
}

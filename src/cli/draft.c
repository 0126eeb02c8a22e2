#include "cli/draft.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/allocate.h"

#define DESCRIPTORS "/proc/self/fd"

static const char *_Atomic doomed; /* What a fatal signal removes. */

static void remove_and_die(int signal_number)
{
    const char *name = doomed;
    if (name != NULL)
        (void)unlink(name);
    (void)signal(signal_number, SIG_DFL);
    (void)raise(signal_number);
}

/* Leaves alone the signals that the parent ignores, as nohup does. */
static void catch_fatal_signals(sigset_t *caught)
{
    static const int fatal[] = {SIGHUP, SIGINT, SIGQUIT, SIGPIPE, SIGTERM, SIGXCPU, SIGXFSZ};
    const struct sigaction action = {.sa_handler = remove_and_die};
    (void)sigemptyset(caught);
    for (size_t i = 0; i < sizeof fatal / sizeof fatal[0]; i++) {
        struct sigaction old;
        if (sigaction(fatal[i], NULL, &old) == 0 && old.sa_handler != SIG_IGN) {
            (void)sigaction(fatal[i], &action, NULL);
            (void)sigaddset(caught, fatal[i]);
        }
    }
}

static void forget_hidden_name(struct draft *draft)
{
    doomed = NULL;
    free(draft->hidden_name);
    draft->hidden_name = NULL;
}

static bool create_hidden(struct draft *draft, const char *directory)
{
    sigset_t caught;
    sigset_t before;
    draft->hidden_name = join(directory, strlen(directory), ".unvlz-XXXXXX");
    catch_fatal_signals(&caught);
    (void)pthread_sigmask(SIG_BLOCK, &caught, &before);
    draft->fd = mkstemp(draft->hidden_name);
    int error = errno;
    if (draft->fd >= 0)
        doomed = draft->hidden_name;
    else
        forget_hidden_name(draft);
    (void)pthread_sigmask(SIG_SETMASK, &before, NULL);
    errno = error;
    return draft->fd >= 0;
}

bool draft_create(struct draft *draft, const char *directory)
{
    *draft = (struct draft){.fd = -1};
#ifdef O_TMPFILE
    if (access(DESCRIPTORS, F_OK) == 0)
        draft->fd = open(directory, O_TMPFILE | O_WRONLY, S_IRUSR | S_IWUSR);
#endif
    return draft->fd >= 0 || create_hidden(draft, directory);
}

static bool link_nameless(const struct draft *draft, const char *name, bool replace)
{
    char path[sizeof DESCRIPTORS + 16];
    (void)snprintf(path, sizeof path, DESCRIPTORS "/%d", draft->fd);
    if (replace && unlink(name) != 0 && errno != ENOENT)
        return false;
    return linkat(AT_FDCWD, path, AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0;
}

static bool rename_hidden(const char *hidden_name, const char *name, bool replace)
{
    if (!replace) {
        /* Unlike rename, link refuses a name that was taken in the meantime. */
        if (link(hidden_name, name) == 0)
            return unlink(hidden_name) == 0;
        /* Some file systems, such as FAT, have no links. */
        struct stat status;
        if (lstat(name, &status) == 0) {
            errno = EEXIST;
            return false;
        }
    }
    return rename(hidden_name, name) == 0;
}

bool draft_publish(struct draft *draft, const char *name, bool replace)
{
    if (draft->hidden_name == NULL)
        return link_nameless(draft, name, replace);

    /* NFS reports a full disk as late as close, which must be known before the name is given. */
    int copy = dup(draft->fd);
    if (copy < 0 || close(copy) != 0 || !rename_hidden(draft->hidden_name, name, replace))
        return false;
    forget_hidden_name(draft);
    return true;
}

bool draft_close(struct draft *draft)
{
    if (draft->hidden_name != NULL) {
        (void)unlink(draft->hidden_name);
        forget_hidden_name(draft);
    }
    return close(draft->fd) == 0;
}

#include "cli/draft.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "cli/allocate.h"

#define PRIVATE (S_IRUSR | S_IWUSR)
#define NAME_ATTEMPTS 100

static const char *_Atomic doomed; /* What a fatal signal removes. */

static void remove_and_die(int signal_number)
{
    const char *name = doomed;
    if (name != NULL)
        (void)unlink(name);
    (void)signal(signal_number, SIG_DFL);
    (void)raise(signal_number);
}

/* Leaves alone a signal that has a handler, or that the parent ignores, as nohup does. */
static void catch_signal(int number)
{
    const struct sigaction action = {.sa_handler = remove_and_die};
    struct sigaction old;
    if (sigaction(number, NULL, &old) == 0 && old.sa_handler == SIG_DFL)
        (void)sigaction(number, &action, NULL);
}

/* Every signal that ends a process by default, and can be caught. */
static void catch_fatal_signals(void)
{
    static const int fatal[] = {
        SIGABRT,   SIGALRM, SIGBUS, SIGFPE,  SIGHUP,  SIGILL,  SIGINT,  SIGPIPE,   SIGPROF,
        SIGQUIT,   SIGSEGV, SIGSYS, SIGTERM, SIGTRAP, SIGUSR2, SIGXCPU, SIGVTALRM, SIGXFSZ,
#ifdef __linux__
        SIGPOLL,   SIGPWR,
#endif
#ifdef SIGSTKFLT
        SIGSTKFLT,
#endif
#ifdef SIGEMT
        SIGEMT,
#endif
    };
    static bool are_caught;
    if (are_caught)
        return;
    are_caught = true;
    for (size_t i = 0; i < sizeof fatal / sizeof fatal[0]; i++)
        catch_signal(fatal[i]);
#ifdef SIGRTMIN
    for (int number = SIGRTMIN; number <= SIGRTMAX; number++)
        catch_signal(number);
#endif
}

/* Runs an action that makes a hidden name, so that no signal comes between that and its undoing. */
static bool without_signals(bool (*action)(struct draft *, const char *), struct draft *draft,
                            const char *name)
{
    sigset_t all;
    sigset_t before;
    (void)sigfillset(&all);
    const bool blocked = pthread_sigmask(SIG_BLOCK, &all, &before) == 0;
    const bool done = action(draft, name);
    const int error = errno;
    if (blocked)
        (void)pthread_sigmask(SIG_SETMASK, &before, NULL);
    errno = error;
    return done;
}

static void forget_hidden_name(struct draft *draft)
{
    const int error = errno;
    doomed = NULL;
    free(draft->hidden_name);
    draft->hidden_name = NULL;
    errno = error;
}

static void remove_hidden_name(struct draft *draft)
{
    const int error = errno;
    if (draft->hidden_name != NULL)
        (void)unlink(draft->hidden_name);
    errno = error;
    forget_hidden_name(draft);
}

static bool open_as(struct draft *draft, const char *name)
{
    draft->fd = open(name, O_WRONLY | O_CREAT | O_EXCL, PRIVATE);
    return draft->fd >= 0;
}

static bool link_as(struct draft *draft, const char *name)
{
    char path[32];
    (void)snprintf(path, sizeof path, "/proc/self/fd/%d", draft->fd);
    return linkat(AT_FDCWD, path, AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0;
}

/* Tries open_as or link_as on hidden names, until one is free. */
static bool take_hidden_name(struct draft *draft, bool (*make)(struct draft *, const char *))
{
    for (unsigned attempt = 0; attempt < NAME_ATTEMPTS; attempt++) {
        struct timespec now = {0};
        char leaf[sizeof ".unvlz-XXXXXX"];
        (void)clock_gettime(CLOCK_REALTIME, &now);
        const unsigned number = (unsigned)now.tv_nsec + (unsigned)getpid() * 256 + attempt;
        (void)snprintf(leaf, sizeof leaf, ".unvlz-%06x", number & 0xFFFFFF);
        draft->hidden_name = join(draft->directory, strlen(draft->directory), leaf);
        if (make(draft, draft->hidden_name)) {
            doomed = draft->hidden_name;
            return true;
        }
        forget_hidden_name(draft);
        if (errno != EEXIST)
            break;
    }
    return false;
}

static bool create_hidden(struct draft *draft, const char *unused)
{
    (void)unused;
    catch_fatal_signals();
    return take_hidden_name(draft, open_as);
}

/* Links a nameless draft under a hidden name, which then replaces `name` or, for NULL, goes again. */
static bool link_by_hidden_name(struct draft *draft, const char *name)
{
    if (!take_hidden_name(draft, link_as))
        return false;
    if (name != NULL && rename(draft->hidden_name, name) == 0) {
        forget_hidden_name(draft);
        return true;
    }
    remove_hidden_name(draft);
    return name == NULL;
}

static bool open_nameless(struct draft *draft)
{
#ifdef O_TMPFILE
    draft->fd = open(draft->directory, O_TMPFILE | O_WRONLY, PRIVATE);
#endif
    return draft->fd >= 0;
}

/* A system may make a nameless file and then refuse to link it, as Android does, or have no /proc.
 * That must be known before anything is decoded, so an empty one is linked first, once for each
 * file system. Having lost its last name, that one can never be linked again. */
static bool create_nameless(struct draft *draft)
{
    static bool has_linked;
    static dev_t linked_on;
    struct stat status = {0};
    if (!open_nameless(draft))
        return false;
    if (fstat(draft->fd, &status) == 0 && has_linked && status.st_dev == linked_on)
        return true;
    linked_on = status.st_dev;
    has_linked = without_signals(link_by_hidden_name, draft, NULL);
    (void)close(draft->fd);
    return has_linked && open_nameless(draft);
}

bool draft_create(struct draft *draft, const char *directory)
{
    *draft = (struct draft){.fd = -1, .directory = directory};
    return create_nameless(draft) || without_signals(create_hidden, draft, NULL);
}

static bool publish_hidden(struct draft *draft, const char *name, bool replace)
{
    if (!replace) {
        /* Unlike rename, link refuses a name that was taken in the meantime. */
        if (link(draft->hidden_name, name) == 0) {
            remove_hidden_name(draft);
            return true;
        }
        /* Some file systems, such as FAT, have no links. */
        struct stat status;
        if (lstat(name, &status) == 0)
            errno = EEXIST;
        if (errno != ENOENT)
            return false;
    }
    if (rename(draft->hidden_name, name) != 0)
        return false;
    forget_hidden_name(draft);
    return true;
}

bool draft_publish(struct draft *draft, const char *name, bool replace)
{
    /* NFS reports a full disk as late as close, which must be known before the name is given. */
    const int copy = dup(draft->fd);
    if (copy < 0 || close(copy) != 0)
        return false;
    if (draft->hidden_name != NULL)
        return publish_hidden(draft, name, replace);
    return link_as(draft, name) ||
           (replace && errno == EEXIST && without_signals(link_by_hidden_name, draft, name));
}

bool draft_close(struct draft *draft)
{
    remove_hidden_name(draft);
    return close(draft->fd) == 0;
}

#include "cli/sandbox.h"

/* The reports of sanitizers and of coverage are written at exit, by code that opens files and runs
 * programs as it likes. */
#if defined(__linux__) && !defined(VLZ_SANITIZERS) && !defined(VLZ_COVERAGE)
#include <sys/syscall.h>
#ifdef SYS_landlock_create_ruleset
#define HAS_LANDLOCK
#endif
#endif

#ifdef HAS_LANDLOCK

#include <fcntl.h>
#include <stdint.h>
#include <sys/prctl.h>
#include <unistd.h>

/* The kernel's interface is written out here, because the headers at hand are often older than the
 * kernel that the program runs on. */
#define BIT(n) (UINT64_C(1) << (n))
#define WRITE_FILE BIT(1)
#define READ_FILE BIT(2)
#define READ_DIRECTORY BIT(3)
#define REMOVE_FILE BIT(5)
#define MAKE_DIRECTORY BIT(7)
#define MAKE_FILE BIT(8)
#define ASK_VERSION 1
#define RULE_PATH_BENEATH 1

struct ruleset {
    uint64_t files, network, scopes;
};

struct __attribute__((packed)) path_rule {
    uint64_t allowed;
    int32_t fd;
};

/* How many rights of each kind the versions of Landlock can forbid, from 1 up to the last that added
 * one. The rights of a kind are numbered from 0. */
static const struct {
    unsigned files, network, scopes;
} versions[] = {
    {13, 0, 0}, {14, 0, 0},             /* Linking and renaming between directories. */
    {15, 0, 0},                         /* Truncating. */
    {15, 2, 0},                         /* Binding and connecting TCP. */
    {16, 2, 0},                         /* ioctl on devices. */
    {16, 2, 2},                         /* Abstract Unix sockets, and signals. */
    {16, 2, 2}, {16, 2, 2}, {17, 2, 2}, /* Unix sockets by their path. */
    {17, 4, 2},                         /* Binding UDP, and connecting or sending it. */
};

#define NEWEST_VERSION ((long)(sizeof versions / sizeof versions[0]))

static struct ruleset everything(long version)
{
    return (struct ruleset){.files = BIT(versions[version - 1].files) - 1,
                            .network = BIT(versions[version - 1].network) - 1,
                            .scopes = BIT(versions[version - 1].scopes) - 1};
}

/* Returns a ruleset that forbids all but the kept rights, or -1. */
static int begin(uint64_t kept)
{
    long version = syscall(SYS_landlock_create_ruleset, NULL, 0, ASK_VERSION);
    int fd = -1;
    /* A kernel may refuse a part of the version that it reports, as RHEL 9 does with signals. */
    for (version = version < NEWEST_VERSION ? version : NEWEST_VERSION; version >= 1 && fd < 0;
         version--) {
        struct ruleset ruleset = everything(version);
        ruleset.files &= ~kept;
        fd = (int)syscall(SYS_landlock_create_ruleset, &ruleset, sizeof ruleset, 0);
    }
    return fd;
}

/* The descriptor is never closed: a rule is tied to an inode, and /proc makes a new one for a
 * directory that has dropped out of the cache. */
static bool allow(int ruleset, const char *path, uint64_t rights)
{
    struct path_rule rule = {rights, open(path, O_PATH)};
    return rule.fd >= 0 &&
           syscall(SYS_landlock_add_rule, ruleset, RULE_PATH_BENEATH, &rule, 0) == 0;
}

static bool enforce(int ruleset)
{
    return prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 &&
           syscall(SYS_landlock_restrict_self, ruleset, 0) == 0;
}

bool sandbox_for_many(enum sandbox_writing writing, const char *directory)
{
    /* A directory has to be opened to be synced or walked, and to be refused with a warning. */
    const uint64_t reading = READ_FILE | READ_DIRECTORY;
    const uint64_t rights = (writing >= SANDBOX_FILES ? WRITE_FILE | MAKE_FILE | REMOVE_FILE : 0) |
                            (writing >= SANDBOX_TREE ? MAKE_DIRECTORY : 0);
    int ruleset = begin(reading | (directory == NULL ? rights : 0));
    if (ruleset < 0)
        return false;
    bool enforced = (directory == NULL || allow(ruleset, directory, rights)) && enforce(ruleset);
    (void)close(ruleset);
    return enforced;
}

bool sandbox_for_one(const char *directory)
{
    int ruleset = begin(0);
    if (ruleset < 0)
        return false;
    /* vlz_usable_cores reads these, if the input turns out to be worth a thread. */
    (void)allow(ruleset, "/proc/self", READ_FILE);
    (void)allow(ruleset, "/sys/fs/cgroup", READ_FILE);
    bool enforced = (directory == NULL || allow(ruleset, directory, MAKE_FILE | REMOVE_FILE)) &&
                    enforce(ruleset);
    (void)close(ruleset);
    return enforced;
}

#else

bool sandbox_for_many(enum sandbox_writing writing, const char *directory)
{
    (void)writing;
    (void)directory;
    return false;
}

bool sandbox_for_one(const char *directory)
{
    (void)directory;
    return false;
}

#endif

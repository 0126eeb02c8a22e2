#include "os/limits.h"

#include "os/minmax.h"
#include "vlz/source.h"

#include <errno.h>
#include <fcntl.h>
#include <sched.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

enum {
    PATH_SIZE = 1024,
    GROUPS_SIZE = 4096,
    NUMBERS_SIZE = 64
};

/* Reads the limit that one group's folder sets. */
typedef uint64_t limit_reader(const char *folder);

/* Stores the start of a file as a string, which is empty if the file cannot be read. */
static void read_text(const char *folder, const char *name, char *text, size_t size)
{
    char path[PATH_SIZE];
    int length = snprintf(path, sizeof path, "%s/%s", folder, name);
    int file = length > 0 && length < PATH_SIZE ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    ssize_t count = 0;

    if (file >= 0) {
        count = read(file, text, size - 1);
        close(file);
    }
    text[count > 0 ? count : 0] = '\0';
}

/* The kernel writes "max" or "-1" for no limit. */
static uint64_t parse_limit(const char *text)
{
    return *text >= '0' && *text <= '9' ? strtoull(text, NULL, 10) : VLZ_UNLIMITED;
}

static uint64_t read_limit(const char *folder, const char *name)
{
    char text[NUMBERS_SIZE];

    read_text(folder, name, text, sizeof text);
    return parse_limit(text);
}

/* Rounds up: a quota of one and a half cores takes two threads to use. */
static uint64_t quota_cores(uint64_t quota, uint64_t period)
{
    if (quota == VLZ_UNLIMITED || period == VLZ_UNLIMITED || period == 0)
        return VLZ_UNLIMITED;
    return quota <= period ? 1 : (quota - 1) / period + 1;
}

static uint64_t cores_v1(const char *folder)
{
    return quota_cores(read_limit(folder, "cpu.cfs_quota_us"),
                       read_limit(folder, "cpu.cfs_period_us"));
}

static uint64_t cores_v2(const char *folder)
{
    char text[NUMBERS_SIZE];

    read_text(folder, "cpu.max", text, sizeof text);
    const char *space = strchr(text, ' ');
    return space ? quota_cores(parse_limit(text), parse_limit(space + 1)) : VLZ_UNLIMITED;
}

static uint64_t memory_v1(const char *folder)
{
    return read_limit(folder, "memory.limit_in_bytes");
}

static uint64_t memory_v2(const char *folder)
{
    return read_limit(folder, "memory.max");
}

/* Walks from a group up to the mount point. In a container the group's own folder is often absent,
 * and its limits are those of the mount point. */
static uint64_t tightest(const char *root, const char *mount, const char *group, limit_reader *get)
{
    char folder[PATH_SIZE];
    int length = snprintf(folder, sizeof folder, "%s/sys/fs/cgroup/%s%s", root, mount, group);
    uint64_t limit = VLZ_UNLIMITED;

    if (length < 0 || length >= PATH_SIZE)
        return limit;
    char *below_mount = folder + ((size_t)length - strlen(group));
    for (char *end = folder + length; end; end = strrchr(below_mount, '/')) {
        *end = '\0';
        limit = smaller(limit, get(folder));
    }
    return limit;
}

static bool lists(char *controllers, const char *wanted)
{
    char *rest = NULL;

    for (char *name = strtok_r(controllers, ",", &rest); name; name = strtok_r(NULL, ",", &rest))
        if (strcmp(name, wanted) == 0)
            return true;
    return false;
}

/* Each line of /proc/self/cgroup is "id:controllers:group"; version 2 lists no controller. */
static uint64_t cgroup_limit(const char *root, const char *controller, limit_reader *v1,
                             limit_reader *v2)
{
    char text[GROUPS_SIZE];
    char *rest = NULL;
    uint64_t limit = VLZ_UNLIMITED;

    read_text(root, "proc/self/cgroup", text, sizeof text);
    for (char *line = strtok_r(text, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        char *controllers = strchr(line, ':');
        char *group = controllers ? strchr(++controllers, ':') : NULL;

        if (!group)
            continue;
        *group++ = '\0';
        if (*controllers == '\0')
            limit = smaller(limit, tightest(root, "", group, v2));
        else if (lists(controllers, controller))
            limit = smaller(limit, tightest(root, controller, group, v1));
    }
    return limit;
}

uint64_t vlz_cgroup_cores(const char *root)
{
    return cgroup_limit(root, "cpu", cores_v1, cores_v2);
}

uint64_t vlz_cgroup_memory(const char *root)
{
    return cgroup_limit(root, "memory", memory_v1, memory_v2);
}

static uint64_t affinity_cores(void)
{
#ifdef CPU_COUNT_S
    cpu_set_t sets[8]; /* The kernel refuses a mask with fewer bits than it has CPUs: 8,192. */

    if (sched_getaffinity(0, sizeof sets, sets) == 0)
        return (uint64_t)CPU_COUNT_S(sizeof sets, sets);
#endif
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (uint64_t)online : 1;
}

unsigned vlz_usable_cores(void)
{
    int saved = errno;
    uint64_t cores = affinity_cores();

    if (cores > 1)
        cores = smaller(cores, vlz_cgroup_cores(""));
    errno = saved;
    return (unsigned)cores;
}

static uint64_t soft_limit(const struct rlimit *limit)
{
    return limit->rlim_cur == RLIM_INFINITY ? VLZ_UNLIMITED : (uint64_t)limit->rlim_cur;
}

uint64_t vlz_usable_memory(void)
{
    int saved = errno;
    long pages = sysconf(_SC_PHYS_PAGES);
    long page_size = sysconf(_SC_PAGESIZE);
    uint64_t memory = smaller(SIZE_MAX, vlz_cgroup_memory(""));
    struct rlimit limit;

    if (pages > 0 && page_size > 0)
        memory = smaller(memory, (uint64_t)pages * (uint64_t)page_size);
    if (getrlimit(RLIMIT_AS, &limit) == 0)
        memory = smaller(memory, soft_limit(&limit));
    if (getrlimit(RLIMIT_DATA, &limit) == 0)
        memory = smaller(memory, soft_limit(&limit));
    errno = saved;
    return memory;
}

/* The limits of control groups, read from trees that the test lays out, and of the affinity mask. */
#include <ftw.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "os/limits.h"
#include "unit/support/data.h"
#include "vlz.h"

#define NONE VLZ_UNLIMITED

struct machine {
    const char *groups;
    uint64_t cores;
    uint64_t memory;
    const char *files[4][2]; /* Below /sys/fs/cgroup. */
};

static const struct machine machines[] = {
    {"", NONE, NONE, {{NULL}}},
    {"nonsense\n0:\n", NONE, NONE, {{"cpu.max", "100000 100000\n"}}},
    {"0::/\n", NONE, NONE, {{"cpu.max", "max 100000\n"}, {"memory.max", "max\n"}}},
    {"0::/\n", 2, 4096, {{"cpu.max", "150000 100000\n"}, {"memory.max", "4096\n"}}},
    {"0::/\n", 1, NONE, {{"cpu.max", "1000 100000\n"}}},
    {"0::/\n", NONE, NONE, {{"cpu.max", "1000 0\n"}}},
    {"0::/a/b\n", 3, NONE, {{"a/b/cpu.max", "800000 100000\n"}, {"a/cpu.max", "300000 100000\n"}}},
    {"0::/a/b\n", 4, NONE, {{"a/b/cpu.max", "400000 100000\n"}, {"c/cpu.max", "100000 100000\n"}}},
    {"0::/outside/the/container\n", 5, NONE, {{"cpu.max", "250000 50000\n"}}},
    {"4:memory:/a\n2:cpuacct,cpu:/a\n0::/\n",
     6,
     8192,
     {{"cpu/a/cpu.cfs_quota_us", "600000\n"},
      {"cpu/a/cpu.cfs_period_us", "100000\n"},
      {"memory/memory.limit_in_bytes", "8192\n"}}},
    {"2:cpu:/\n", NONE, NONE, {{"cpu/cpu.cfs_quota_us", "-1\n"}, {"cpu/cpu.cfs_period_us", "1\n"}}},
    {"3:cpuset:/\n",
     NONE,
     NONE,
     {{"cpu/cpu.cfs_quota_us", "1\n"}, {"cpu/cpu.cfs_period_us", "1\n"}}},
};

static void put(const char *root, const char *folder, const char *name, const char *text)
{
    char path[256];
    assert_in_range(snprintf(path, sizeof path, "%s/%s/%s", root, folder, name), 1,
                    sizeof path - 1);
    for (char *slash = strchr(path, '/'); slash != NULL; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        (void)mkdir(path, S_IRWXU);
        *slash = '/';
    }
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    assert_true(fputs(text, file) >= 0);
    assert_int_equal(fclose(file), 0);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status;
    (void)kind;
    (void)place;
    return remove(path);
}

static void the_tightest_group_sets_the_limit(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(machines); i++) {
        const struct machine *machine = &machines[i];
        char root[] = "cores-XXXXXX";
        assert_non_null(mkdtemp(root));
        put(root, "proc/self", "cgroup", machine->groups);
        for (size_t file = 0; machine->files[file][0] != NULL; file++)
            put(root, "sys/fs/cgroup", machine->files[file][0], machine->files[file][1]);

        const uint64_t cores = vlz_cgroup_cores(root);
        const uint64_t memory = vlz_cgroup_memory(root);
        assert_int_equal(nftw(root, remove_entry, 8, FTW_DEPTH | FTW_PHYS), 0);
        assert_int_equal(cores, machine->cores);
        assert_int_equal(memory, machine->memory);
    }
}

static void the_affinity_mask_bounds_the_cores(void **state)
{
    (void)state;
#ifdef CPU_COUNT
    cpu_set_t set;
    if (sched_getaffinity(0, sizeof set, &set) != 0)
        skip();
    assert_in_range(vlz_usable_cores(), 1, (unsigned)CPU_COUNT(&set));
    for (size_t cpu = 0; CPU_COUNT(&set) > 1; cpu++)
        CPU_CLR(cpu, &set);
    assert_int_equal(sched_setaffinity(0, sizeof set, &set), 0);
    assert_int_equal(vlz_usable_cores(), 1);
#else
    skip();
#endif
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_tightest_group_sets_the_limit),
        cmocka_unit_test(the_affinity_mask_bounds_the_cores),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

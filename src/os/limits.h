/* What the machine lets this process use. */
#ifndef VLZ_OS_LIMITS_H
#define VLZ_OS_LIMITS_H

#include <stdint.h>

/* The tightest limits of this process's control groups and of their ancestors, version 1 or 2;
 * VLZ_UNLIMITED for none. root stands for "/", so that a test can give a tree of its own. */
uint64_t vlz_cgroup_cores(const char *root);
uint64_t vlz_cgroup_memory(const char *root);

/* The least of the physical memory, the control group's limit and the resource limits. */
uint64_t vlz_usable_memory(void);

#endif

/* A clock that never goes back. */
#ifndef VLZ_OS_CLOCK_H
#define VLZ_OS_CLOCK_H

#include <stdint.h>
#include <time.h>

static inline uint64_t vlz_os_nanoseconds(void)
{
    struct timespec time = {0, 0};
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (uint64_t)time.tv_sec * 1000000000U + (uint64_t)time.tv_nsec;
}

#endif

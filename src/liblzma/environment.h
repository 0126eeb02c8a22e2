/* The variables that libvlz-lzma reads. A set-ID program ignores them. */
#ifndef VLZ_LIBLZMA_ENVIRONMENT_H
#define VLZ_LIBLZMA_ENVIRONMENT_H

#include <stdint.h>

/* NULL if it is unset or empty. */
const char *vlz_environment_get(const char *name);

/* VLZ_THREADS, where 0 stands for all. It is 1 if that is unset or no number, which is said once. */
uint32_t vlz_environment_threads(void);

#endif

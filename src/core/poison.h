/* Marks bytes inside an allocation as out of bounds, for AddressSanitizer. */
#ifndef VLZ_CORE_POISON_H
#define VLZ_CORE_POISON_H

#if defined(__SANITIZE_ADDRESS__)
#define VLZ_POISONING
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define VLZ_POISONING
#endif
#endif

#ifdef VLZ_POISONING
#include <sanitizer/asan_interface.h>
#define POISON(array, at, count)                                                                   \
    __asan_poison_memory_region(&(array)[at], (count) * sizeof *(array))
#define UNPOISON(array, at, count)                                                                 \
    __asan_unpoison_memory_region(&(array)[at], (count) * sizeof *(array))
#else
#define POISON(array, at, count) ((void)0)
#define UNPOISON(array, at, count) ((void)0)
#endif

#endif

/* Buffers, memory and the formats' own numbers. Part of vlz.h: include that. */
#ifndef VLZ_TYPES_H
#define VLZ_TYPES_H

#include <stddef.h>
#include <stdint.h>

/* A call reads bytes[pos .. size - 1] and advances pos. bytes may be NULL when size is 0. */
typedef struct vlz_input {
    const uint8_t *bytes;
    size_t size;
    size_t pos;
} vlz_input;

/* A call fills bytes[pos .. size - 1] and advances pos. bytes may be NULL when size is 0. */
typedef struct vlz_output {
    uint8_t *bytes;
    size_t size;
    size_t pos;
} vlz_output;

/* Decoded bytes that stay in the decoder's memory, until the next call on that decoder. */
typedef struct vlz_view {
    const uint8_t *bytes;
    size_t size;
} vlz_view;

/* allocate returns memory aligned as malloc's, or NULL. release gets the size that was asked for,
 * and never NULL. A decoder makes one such call at a time, even when it has threads. */
typedef struct vlz_allocator {
    void *(*allocate)(void *opaque, size_t size);
    void (*release)(void *opaque, void *memory, size_t size);
    void *opaque;
} vlz_allocator;

typedef struct vlz_decoder vlz_decoder;

#define VLZ_UNKNOWN UINT64_MAX
#define VLZ_UNLIMITED UINT64_MAX

typedef enum vlz_format {
    VLZ_FORMAT_AUTO = 0, /* .xz, .lzma or .lz, found from the content. */
    VLZ_FORMAT_XZ = 1,
    VLZ_FORMAT_LZMA = 2,
    VLZ_FORMAT_LZIP = 3,
    VLZ_FORMAT_RAW_LZMA1 = 4,
    VLZ_FORMAT_RAW_LZMA2 = 5
} vlz_format;

/* The check IDs of .xz. */
typedef enum vlz_check {
    VLZ_CHECK_NONE = 0,
    VLZ_CHECK_CRC32 = 1,
    VLZ_CHECK_CRC64 = 4,
    VLZ_CHECK_SHA256 = 10
} vlz_check;

/* The IDs of the .xz filters that may come before LZMA2. */
typedef enum vlz_filter {
    VLZ_FILTER_DELTA = 3,
    VLZ_FILTER_X86 = 4,
    VLZ_FILTER_POWERPC = 5,
    VLZ_FILTER_IA64 = 6,
    VLZ_FILTER_ARM = 7,
    VLZ_FILTER_ARM_THUMB = 8,
    VLZ_FILTER_SPARC = 9,
    VLZ_FILTER_ARM64 = 10,
    VLZ_FILTER_RISCV = 11
} vlz_filter;

#endif

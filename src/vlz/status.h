/* What a call reports. Part of vlz.h: include that. */
#ifndef VLZ_STATUS_H
#define VLZ_STATUS_H

#include <stddef.h>
#include <stdint.h>

#if defined(__GNUC__) && !defined(__FRAMAC__)
#define VLZ_API __attribute__((visibility("default")))
#else
#define VLZ_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* One code a cause. The numbers never change, and later releases add more: treat every value
 * above VLZ_END as an error. */
typedef enum vlz_status {
    VLZ_OK = 0,  /* Call again, with more input or more room. */
    VLZ_END = 1, /* All is decoded and verified. */

    /* The caller, or the machine. */
    VLZ_ERROR_ARGUMENT = 10,
    VLZ_ERROR_OPTION = 11,
    VLZ_ERROR_NO_MEMORY = 12,
    VLZ_ERROR_MEMORY_LIMIT = 13,
    VLZ_ERROR_OUTPUT_LIMIT = 14,
    VLZ_ERROR_OUTPUT_FULL = 15,
    VLZ_ERROR_READ = 16,
    VLZ_ERROR_WRITE = 17,
    VLZ_ERROR_NOT_SEEKABLE = 18,

    /* The input as a whole. */
    VLZ_ERROR_FORMAT = 30,
    VLZ_ERROR_TRUNCATED = 31,
    VLZ_ERROR_TRAILING_GARBAGE = 32,

    /* LZMA. */
    VLZ_ERROR_RANGE_PREFIX = 51,     /* The range coder's first byte is not 0. */
    VLZ_ERROR_RANGE_END = 52,        /* The range coder does not end where the data does. */
    VLZ_ERROR_DISTANCE = 53,         /* A match reaches past the history. */
    VLZ_ERROR_MATCH_OVERRUN = 54,    /* A match runs past the declared size. */
    VLZ_ERROR_DATA_OVERRUN = 55,     /* Symbols follow the declared size. */
    VLZ_ERROR_EARLY_END_MARKER = 56, /* An end marker comes before the declared size. */
    VLZ_ERROR_STRAY_END_MARKER = 57, /* An end marker where the format allows none. */

    /* LZMA2. */
    VLZ_ERROR_CHUNK_CONTROL = 70,       /* A control byte from 3 to 127. */
    VLZ_ERROR_CHUNK_NO_RESET = 71,      /* The first chunk does not reset the dictionary. */
    VLZ_ERROR_CHUNK_NO_PROPERTIES = 72, /* A compressed chunk lacks properties that are owed. */
    VLZ_ERROR_CHUNK_PROPERTIES = 73,    /* A property byte out of range, or lc + lp > 4. */
    VLZ_ERROR_CHUNK_TOO_SHORT = 74,     /* The compressed size runs out before the data ends. */
    VLZ_ERROR_CHUNK_TOO_LONG = 75,      /* The data ends before the compressed size does. */

    /* Integrity checks. */
    VLZ_ERROR_CHECK = 90,

    /* An .xz stream. */
    VLZ_ERROR_STREAM_HEADER_CRC = 100,
    VLZ_ERROR_STREAM_FLAGS = 101,   /* Reserved bits are set. */
    VLZ_ERROR_STREAM_PADDING = 102, /* Not a multiple of four bytes. */
    VLZ_ERROR_FOOTER_MAGIC = 103,
    VLZ_ERROR_FOOTER_CRC = 104,
    VLZ_ERROR_FOOTER_FLAGS = 105,  /* They differ from the header's. */
    VLZ_ERROR_BACKWARD_SIZE = 106, /* It is not the index's size. */
    VLZ_ERROR_INTEGER = 107,       /* A variable-length integer is too long, or not minimal. */

    /* An .xz block. */
    VLZ_ERROR_BLOCK_HEADER_CRC = 120,
    VLZ_ERROR_BLOCK_FLAGS = 121,          /* Reserved bits are set. */
    VLZ_ERROR_BLOCK_HEADER_SHORT = 122,   /* The header ends inside a field. */
    VLZ_ERROR_BLOCK_HEADER_PADDING = 123, /* Not all zero. */
    VLZ_ERROR_BLOCK_SIZE_FIELD = 124,     /* A compressed size that no block can have. */
    VLZ_ERROR_FILTER_UNKNOWN = 125,
    VLZ_ERROR_FILTER_ORDER = 126, /* LZMA2 is not the last filter, or not only the last. */
    VLZ_ERROR_FILTER_PROPERTIES = 127,
    VLZ_ERROR_COMPRESSED_OVERRUN = 128,  /* The data goes on past its declared compressed size. */
    VLZ_ERROR_COMPRESSED_UNDERRUN = 129, /* It ends before that. */
    VLZ_ERROR_DECODED_OVERRUN = 130,     /* It decodes to more than its declared size. */
    VLZ_ERROR_DECODED_UNDERRUN = 131,    /* It decodes to less. */
    VLZ_ERROR_BLOCK_PADDING = 132,       /* Not all zero. */

    /* An .xz index. */
    VLZ_ERROR_INDEX_COUNT = 140,      /* Not one record a block. */
    VLZ_ERROR_INDEX_RECORD = 141,     /* Sizes that no block or stream can have. */
    VLZ_ERROR_INDEX_COMPRESSED = 142, /* The sum of the unpadded sizes is not the blocks'. */
    VLZ_ERROR_INDEX_DECODED = 143,    /* The sum of the decoded sizes is not the blocks'. */
    VLZ_ERROR_INDEX_MISMATCH = 144,   /* The sums agree, but single records do not. */
    VLZ_ERROR_INDEX_PADDING = 145,    /* Not all zero. */
    VLZ_ERROR_INDEX_CRC = 146,

    /* An .lz member. */
    VLZ_ERROR_LZIP_VERSION = 160,
    VLZ_ERROR_LZIP_DICTIONARY = 161, /* Not from 4 KiB to 512 MiB. */
    VLZ_ERROR_LZIP_DATA_SIZE = 162,
    VLZ_ERROR_LZIP_MEMBER_SIZE = 163,
    VLZ_ERROR_LZIP_MAGIC = 164,      /* Only with VLZ_OPTION_SCAN_TRAILING. */
    VLZ_ERROR_LZIP_SYNC_FLUSH = 165, /* lzlib's marker, which is not supported. */

    /* What follows a .lzma stream. */
    VLZ_ERROR_LZMA_PADDING = 180, /* Zeros, which may stand for lost data. */
    VLZ_ERROR_LZMA_STREAMS = 181  /* Too many short streams with lc + lp > 4. */
} vlz_status;

#define VLZ_CHECK_SIZE_MAX 64

/* A fault and its place. The library owns each one, and later releases may append members. */
typedef struct vlz_error {
    vlz_status status;
    uint64_t offset;   /* In the input. */
    uint64_t written;  /* Decoded bytes handed out before the fault. */
    uint64_t stream;   /* The .xz stream or .lz member, from 1; 0 where there is none. */
    uint64_t block;    /* The block of that stream, from 1; 0 outside a block. */
    uint64_t stored;   /* What the file says, or the limit, for causes that compare two numbers. */
    uint64_t computed; /* What was found, or what is needed. */
    /* For VLZ_ERROR_CHECK: the kind of check, and both values in the file's byte order. */
    unsigned check;
    size_t check_size;
    uint8_t stored_check[VLZ_CHECK_SIZE_MAX];
    uint8_t computed_check[VLZ_CHECK_SIZE_MAX];
} vlz_error;

/* The code's own name, such as "VLZ_ERROR_DISTANCE". Never NULL. */
VLZ_API const char *vlz_status_name(vlz_status status);

/* The cause, as an English phrase. Never NULL. */
VLZ_API const char *vlz_status_message(vlz_status status);

/* Writes one line, with no newline: the cause, the values that disagree and the place. Cuts it to
 * fit, and returns its full length, as snprintf does. */
VLZ_API size_t vlz_error_format(const vlz_error *error, char *text, size_t size);

#ifdef __cplusplus
}
#endif

#endif

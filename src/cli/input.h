/* An opened input file. */
#ifndef CLI_INPUT_H
#define CLI_INPUT_H

#include <stdbool.h>
#include <sys/stat.h>

#include "cli/options.h"
#include "vlz.h"

/* Enough to tell .lzma from other data by decoding it. */
#define INPUT_HEAD_SIZE 4096

/* The source points back at this struct, so it must stay where input_open filled it. */
struct input {
    const char *name; /* "(stdin)" for standard input. */
    int fd;
    bool is_stdin;
    struct stat status;
    vlz_source source; /* With read_at and size for a regular file; otherwise with read. */
    uint64_t start;    /* The file offset of the source's byte 0. */
    int error;         /* The errno of a failed read, or 0. */

    /* The first bytes, kept to say what the input is. */
    uint8_t head[INPUT_HEAD_SIZE];
    size_t head_size;
    uint64_t delivered; /* How many bytes read has handed out. */
};

/* Opens a file, or standard input for NULL. Reports a failure or a refusal itself. */
bool input_open(struct input *input, const char *name, const struct options *options);

/* Reads ahead until the head has `wanted` bytes or the input ends. The source still starts at its
 * first byte. Returns false after a failed read. */
bool input_peek(struct input *input, size_t wanted);

/* Writes the whole input to the sink as it is. Returns VLZ_END, or the error of a read, a write or
 * the limit. */
vlz_status input_copy(struct input *input, const vlz_sink *sink, uint64_t limit);

/* Leaves seekable standard input at this offset of the source. */
void input_leave_at(const struct input *input, uint64_t offset);

/* May be called again. */
void input_close(struct input *input);

#endif

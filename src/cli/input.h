/* An opened input file. */
#ifndef CLI_INPUT_H
#define CLI_INPUT_H

#include <stdbool.h>
#include <sys/stat.h>

#include "cli/names.h"
#include "vlz.h"

/* Enough to find a header in the first 64 KiB, and to decode a little of what follows it. */
#define INPUT_HEAD_SIZE ((size_t)72 * 1024)

/* The source points back at this struct, so it must stay where input_open filled it. */
struct input {
    const char *name; /* "(stdin)" for standard input. */
    const struct options *options;
    int fd;
    bool is_stdin;
    struct stat status;
    vlz_source source;  /* With read_at and size for a regular file; otherwise with read. */
    uint64_t start;     /* The file offset of the source's byte 0. */
    uint64_t skipped;   /* How many bytes of the input lie before that. */
    bool is_overridden; /* It is .lzma, but the source starts after its header. */
    int error;          /* The errno of a failed read, or 0. */

    /* The first bytes, kept to say what the input is. All inputs share the room. */
    uint8_t *head;
    size_t head_size;
    uint64_t delivered; /* How many bytes read has handed out. */
    bool head_is_all;   /* The input ends with it. */
};

/* Opens a file or standard input, at --offset. Reports a failure or a refusal itself. */
bool input_open(struct input *input, const struct name *name, const struct options *options);

/* Reads ahead until the head has `wanted` bytes or the input ends. The source still starts at its
 * first byte. Returns false after a failed read. */
bool input_peek(struct input *input, size_t wanted);

/* Before the source is read: makes it start that many bytes later, or at the input's end. Returns
 * false after a failed read. */
bool input_skip(struct input *input, uint64_t count);

/* Reads some bytes of the source again, as read_at does. Past the head of a pipe that fails. */
int64_t input_reread(struct input *input, uint64_t offset, uint8_t *bytes, size_t size);

/* Writes the whole input to the sink as it is. Returns VLZ_END, or the error of a read, a write or
 * the limit. */
vlz_status input_copy(struct input *input, const vlz_sink *sink, uint64_t limit);

/* Leaves seekable standard input at this offset of the source. */
void input_leave_at(const struct input *input, uint64_t offset);

/* May be called again. */
void input_close(struct input *input);

#endif

/* For pushed input whose headers give no sizes: holds it while a scanner seeks the end of each block or
 * member, and until that has been decoded. Each call leaves with the caller what may lie past the
 * stream's end. */
#ifndef VLZ_PARALLEL_HELD_INPUT_H
#define VLZ_PARALLEL_HELD_INPUT_H

#include "parallel/output_queue.h"
#include "source/buffer.h"

struct held_input {
    struct source_buffer buffer;
    vlz_input *from; /* During a call. */
    struct scanner scanner;
    uint64_t granted; /* So much memory, with the decoder's, was to be had. */
    bool has_batch;   /* The scanner's waits for its job. */
    bool is_scanning; /* Otherwise the serial decoder reads what no job confirms. */
};

/* Whether another block or member starts with that byte, where the container stands between two. */
bool vlz_held_starts_block(const struct container *c, uint8_t next);

/* Starts at the decoder's place, between two blocks or members. Returns NULL if there is no memory. */
struct held_input *vlz_held_open(struct output_queue *q);

/* Accepts NULL. */
void vlz_held_close(struct held_input *h);

/* Takes some of the input, which is not empty. The scan ends where it finds no block, or cannot be sure
 * to stay within the stream. */
void vlz_held_scan(struct held_input *h, struct output_queue *q, vlz_input *in);

#endif

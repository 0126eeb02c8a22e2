/* The engine for input that a caller pushes, and that cannot be read again.
 *
 * The serial decoder reads all the framing. Where a block's header gives both its sizes, the rest of
 * the block is copied straight into a job, and the decoder goes on after it. Such a boundary is no
 * guess, so the job's verdict stands. The serial decoder's own output and verdict wait until no job
 * is left, and so does the index: no byte is held twice, and none is taken from past the stream.
 *
 * For a caller that did not ask for threads, it also splits .lz, and .xz blocks without sizes. Their
 * ends are sought in held input, and are guesses: such a job can only confirm, and after one that
 * fails the serial decoder reads the held bytes. */
#ifndef VLZ_PARALLEL_PUSHED_H
#define VLZ_PARALLEL_PUSHED_H

#include "parallel/pushed_queue.h"

/* As vlz_decode, but it does not wait for the workers if it could use more input, unless it was
 * given the last, or none after a call that left room. After a verdict, close the queue. */
vlz_status vlz_pushed_decode(struct pushed_engine *e, vlz_input *in, vlz_output *out, bool last);

/* How much of the input is known to be decoded. */
uint64_t vlz_pushed_progress(const struct pushed_engine *e);

void vlz_pushed_close(struct pushed_engine *e);

#endif

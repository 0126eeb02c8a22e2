/* A payload that cannot be split still gains from a second thread, if its output is slow to write
 * or its window is fresh memory.
 * A worker then runs the caller's decoder over a slice of the payload, while the calling thread takes the page faults and writes. A slice ends with its input, with the payload, or at the window's end; so it allocates
 * nothing, and overwrites nothing that is still to be written. */
#ifndef VLZ_PARALLEL_WRITE_BEHIND_H
#define VLZ_PARALLEL_WRITE_BEHIND_H

#include "parallel/scheduler.h"

/* How long the caller takes over the output. */
struct write_timer {
    uint64_t started; /* In nanoseconds; 0 unless it runs. */
    uint64_t nanoseconds;
    uint64_t bytes;
};

void vlz_write_timer_start(struct write_timer *timer, size_t bytes);
void vlz_write_timer_stop(struct write_timer *timer);

/* Whether the decoder is far enough into a payload for the timer to matter. */
bool vlz_write_behind_applies(const vlz_decoder *d);

/* Makes the next slice a job, if that pays. The queue is empty. */
bool vlz_write_behind_start(struct scheduler *s, const struct serial_place *place,
                            const struct write_timer *timer);

/* While a slice runs: reads a pipe for the next one. */
void vlz_write_behind_read(struct scheduler *s, const struct serial_place *place);

#endif

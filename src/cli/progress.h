/* How far the current input has come: under -v, and on SIGUSR1. */
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

#include <stdbool.h>

#include "vlz.h"

void progress_init(bool listing);

/* The place of the next input among several, such as "(2/5)", which is copied. */
void progress_count(const char *count);

/* Until progress_end. The size is 0 if it is not known, and the decoder NULL for a copy. */
void progress_watch(const char *name, uint64_t size, const vlz_decoder *decoder,
                    const uint64_t *written);

/* Prints what is due, if anything. Only for the main thread. */
void progress_poll(void);

/* Keeps the signal from interrupting calls, until it is let go again. */
void progress_hold(bool hold);

void progress_end(bool complete);

#endif

/* How far the current input has come: under -v, and on SIGUSR1. */
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

#include <stdbool.h>

#include "cli/input.h"
#include "cli/output.h"

void progress_init(bool listing);

/* The decoder is NULL for an input that is copied. */
void progress_begin(const struct input *input, const vlz_decoder *decoder,
                    const struct output *output);

/* Prints what is due, if anything. Only for the main thread. */
void progress_poll(void);

/* Keeps the signal from interrupting calls, until it is let go again. */
void progress_hold(bool hold);

void progress_end(bool complete);

#endif

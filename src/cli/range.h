/* --range: parts of the decoded data. */
#ifndef CLI_RANGE_H
#define CLI_RANGE_H

#include "cli/input.h"
#include "cli/options.h"
#include "cli/output.h"

/* Writes the ranges to the output's sink, in order, up to the first fault. Returns false after
 * reporting one. The decoder has the options set. */
bool range_file(const struct options *options, vlz_decoder *decoder, struct input *input,
                struct output *output);

#endif

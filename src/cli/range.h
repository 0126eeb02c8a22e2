/* --range: a part of the decoded data. */
#ifndef CLI_RANGE_H
#define CLI_RANGE_H

#include "cli/input.h"
#include "cli/options.h"
#include "cli/output.h"

/* Writes the range to the output's sink, and reports any fault. The decoder has the options set. */
void range_file(const struct options *options, vlz_decoder *decoder, struct input *input,
                struct output *output);

#endif

/* --salvage: all that can be decoded from a damaged file. */
#ifndef CLI_SALVAGE_H
#define CLI_SALVAGE_H

#include "cli/input.h"
#include "cli/options.h"
#include "cli/output.h"

/* Writes what survives to the output's sink, and reports each loss. The decoder has the options
 * set. Returns whether the output is worth keeping. */
bool salvage_file(const struct options *options, vlz_decoder *decoder, struct input *input,
                  struct output *output);

#endif

/* With --format=lzma, filters and a dictionary size on the command line change how a stream is read.
 * Its header is then read here, and its data decoded as a raw stream. */
#ifndef CLI_OVERRIDE_H
#define CLI_OVERRIDE_H

#include "cli/input.h"

/* Returns NULL if nothing changes. Otherwise moves the input past its header, and returns a decoder
 * for the rest, which the caller frees. */
vlz_decoder *override_header(const struct options *options, struct input *input);

#endif

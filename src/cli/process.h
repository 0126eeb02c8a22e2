/* Takes one input from its name to its result. */
#ifndef CLI_PROCESS_H
#define CLI_PROCESS_H

#include <stdbool.h>

#include "cli/lookahead.h"
#include "cli/options.h"
#include "cli/output.h"

/* What the inputs of one run share. */
struct job {
    const struct options *options;
    vlz_decoder *decoder;
    struct lookahead *lookahead;
    struct output standard_output; /* With --test, it discards. */
    bool single_input;
};

/* The name is NULL for standard input. Whatever goes wrong is reported. */
void process_file(struct job *job, const char *name);

#endif

/* Takes one input from its name to its result. */
#ifndef CLI_PROCESS_H
#define CLI_PROCESS_H

#include <stdbool.h>

#include "cli/lookahead.h"
#include "cli/output_file.h"

/* What the inputs of one run share. */
struct run {
    const struct options *options;
    struct names names;
    vlz_decoder *decoder;
    struct lookahead lookahead;
    struct output output; /* Standard output, or the file of --output. With --test, it discards. */
    struct output_file file;
};

/* Whatever goes wrong is reported. Returns false if the run's output lacks what this input owes it. */
bool process_file(struct run *run, const struct name *name);

#endif

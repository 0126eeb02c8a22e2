/* The defaults that follow from the name that the program is called by. */
#ifndef CLI_PERSONALITY_H
#define CLI_PERSONALITY_H

#include <stdbool.h>

#include "cli/option_table.h"
#include "vlz.h"

enum mode {
    MODE_DECODE,
    MODE_TEST,
    MODE_LIST,
    MODE_COMPRESS /* Forwarded or refused, unless a later option chooses another mode. */
};

struct personality {
    const char *name;
    bool exact;  /* Otherwise it may be a part of the name, as in "xzcat-5.8". */
    bool is_own; /* It is not one of xz's programs. */
    enum mode mode;
    bool to_stdout;
    vlz_format format;
};

/* Also gives the messages that name. */
const struct personality *personality_of(int argc, const char **argv);

enum mode personality_mode_after(enum mode mode, const struct option_entry *option);

#endif

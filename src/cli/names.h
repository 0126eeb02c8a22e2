/* The inputs to work on: the operands, and then the list of --files or --files0. */
#ifndef CLI_NAMES_H
#define CLI_NAMES_H

#include <stdbool.h>
#include <stdio.h>

#include "cli/options.h"

struct names {
    const struct options *options;
    size_t next_operand;
    FILE *list; /* NULL when there is none, or no more of it. */
    size_t line_number;
    char *line;
    size_t capacity;
};

/* Exits if the list cannot be opened. */
void names_open(struct names *names, const struct options *options);

/* Gives the next name, which lasts until the next call; NULL means standard input. Returns false at
 * the end, and after reporting a list that cannot be read. */
bool names_next(struct names *names, const char **name);

void names_close(struct names *names);

#endif

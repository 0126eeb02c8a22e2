/* The list of --files or --files0. */
#ifndef CLI_NAME_LIST_H
#define CLI_NAME_LIST_H

#include <stdbool.h>
#include <stdio.h>

#include "cli/options.h"

struct name_list {
    const struct options *options;
    FILE *file; /* NULL when there is no list. */
    size_t line_number;
    char *line;
    size_t capacity;
};

/* Exits if the list cannot be opened, unless JSON is to be printed. */
void name_list_open(struct name_list *list, const struct options *options);

/* Gives the next name, which lasts until the next call. Returns false at the end, and after reporting
 * a list that cannot be read. */
bool name_list_next(struct name_list *list, const char **name);

void name_list_close(struct name_list *list);

#endif

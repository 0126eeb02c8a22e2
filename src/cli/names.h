/* The inputs to work on: the operands, and then the list of --files or --files0. With --recursive, a
 * directory stands for its files. */
#ifndef CLI_NAMES_H
#define CLI_NAMES_H

#include "cli/name_list.h"

struct name {
    char *path;      /* NULL for standard input. */
    size_t kept;     /* From here on, the path is repeated beneath --output-dir. */
    bool is_in_tree; /* It was found by --recursive, as a regular file. */
    bool is_hidden;  /* As tree.h says. */
};

static inline const char *names_label(const struct name *name)
{
    return name->path != NULL ? name->path : "(stdin)";
}

struct names {
    const struct options *options;
    struct name_list list;
    /* The operands, which stay until names_close, and then what the list's latest line stands for. */
    struct name *queue;
    size_t operand_count, count, capacity;
    size_t next;   /* In the queue. */
    size_t number; /* Of the latest name given, from 1. */
};

/* Walks the operands' trees at once, so that no file that the run makes is taken for an input. */
void names_open(struct names *names, const struct options *options);

/* The next name, which lasts until the next call; or NULL at the end. */
const struct name *names_next(struct names *names);

/* Whether the run is known to have just one input. */
bool names_are_one(const struct names *names);

struct name_count {
    char text[48];
};

/* The latest name's place, as xz gives it: "(2/5)", or "(2)" with a list. */
struct name_count names_count(const struct names *names);

void names_close(struct names *names);

#endif

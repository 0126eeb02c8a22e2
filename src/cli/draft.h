/* A new file that gets its name only when it is complete. */
#ifndef CLI_DRAFT_H
#define CLI_DRAFT_H

#include <stdbool.h>

/* Where the file system allows, a draft has no name at all, so that nothing is left behind however
 * the process ends. Elsewhere it has a hidden name, which most signals remove. One at a time. */
struct draft {
    int fd;
    char *hidden_name; /* Or NULL. */
};

/* The directory ends with a slash. These two return false with errno set. */
bool draft_create(struct draft *draft, const char *directory);
bool draft_publish(struct draft *draft, const char *name, bool replace);

/* Removes a draft that was not published. Returns false, with errno set, if close reports a late
 * write error. */
bool draft_close(struct draft *draft);

#endif

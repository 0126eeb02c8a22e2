/* A new file that gets its name only when it is complete. */
#ifndef CLI_DRAFT_H
#define CLI_DRAFT_H

#include <stdbool.h>

/* Where the system allows, a draft has no name at all, so that nothing is left behind however the
 * process ends. Elsewhere it has a hidden name, which fatal signals remove. One at a time. */
struct draft {
    int fd;
    const char *directory;
    char *hidden_name; /* Or NULL. */
};

/* The directory ends with a slash, and outlives the draft. Returns false with errno set. */
bool draft_create(struct draft *draft, const char *directory);

/* Gives the draft its name. A file that is replaced keeps that name until the draft takes it.
 * Returns false with errno set. */
bool draft_publish(struct draft *draft, const char *name, bool replace);

/* Removes a draft that was not published. Returns false, with errno set, if close reports a late
 * write error. */
bool draft_close(struct draft *draft);

#endif

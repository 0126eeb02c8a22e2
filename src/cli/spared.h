/* The files that not even --force may replace: with one input's file, the run would lose another's. */
#ifndef CLI_SPARED_H
#define CLI_SPARED_H

#include <stdbool.h>
#include <sys/stat.h>

void spared_add(const struct stat *status);

/* Whether the name is that of such a file, however it is spelled. */
bool spared_holds(const char *name);

#endif

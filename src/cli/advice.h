/* A clause of a message that is put together piece by piece: a cause, and what to type. */
#ifndef CLI_ADVICE_H
#define CLI_ADVICE_H

#include <stddef.h>

#include "cli/message.h"

/* It starts as all zeros. What does not fit is dropped. */
struct advice {
    char text[1280];
};

PRINTF_LIKE(2) void advice_add(struct advice *advice, const char *format, ...);

/* Adds the start of a file's name so that a shell reads it back, and a command takes it for no
 * option. */
void advice_add_name(struct advice *advice, const char *name, size_t length);

#endif

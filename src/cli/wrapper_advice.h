/* Says what a wrapper is, and which options decode it. */
#ifndef CLI_WRAPPER_ADVICE_H
#define CLI_WRAPPER_ADVICE_H

#include "cli/advice.h"
#include "cli/wrapper.h"

/* Adds a clause such as "it holds an .xz stream at offset 512; try --offset=512". */
void wrapper_advise(struct advice *advice, const struct wrapper *wrapper, struct input *input);

#endif

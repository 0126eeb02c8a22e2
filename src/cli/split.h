/* Tells a part of a split file, by the names and sizes of the files beside it. */
#ifndef CLI_SPLIT_H
#define CLI_SPLIT_H

#include "cli/advice.h"
#include "cli/input.h"

/* If the input seems to be the first part, or else a later one, adds that and how to join them. */
bool split_advise(struct advice *advice, const struct input *input, bool as_first);

#endif

/* Tells a file that was transferred in text mode, which makes each LF a CR LF. */
#ifndef CLI_TEXT_MODE_H
#define CLI_TEXT_MODE_H

#include "cli/advice.h"
#include "cli/input.h"

/* For an input with a fault. If text mode is the cause, adds that and the remedy. */
bool text_mode_advise(struct advice *advice, struct input *input);

#endif

/* Looks at an input that has failed, for a cause that the decoder cannot know, and its remedy. */
#ifndef CLI_DIAGNOSE_H
#define CLI_DIAGNOSE_H

#include "cli/advice.h"
#include "cli/input.h"

/* Adds what an input with no known header is. */
void diagnose_unrecognized(struct advice *advice, struct input *input);

/* .lzma has no magic number, so another kind of file can pass for it until decoding fails. */
bool diagnose_impostor(const vlz_decoder *decoder, struct input *input);

/* If the fault only follows from another cause, adds that. */
bool diagnose_fault(struct advice *advice, const vlz_error *fault, struct input *input);

#endif

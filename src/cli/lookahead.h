/* Lets threads start on the next operands while one is being decoded. It reports nothing and changes
 * nothing: each file is still opened, judged and decoded in its turn. */
#ifndef CLI_LOOKAHEAD_H
#define CLI_LOOKAHEAD_H

#include "cli/input.h"

struct lookahead {
    const struct names *names;
    struct foreseen *files; /* One for each operand, once any is asked for. */
    const struct foreseen *open;
    int fd; /* Of that one. */
};

/* The decoder points at this struct until lookahead_close. */
void lookahead_open(struct lookahead *ahead, const struct names *names, vlz_decoder *decoder);

/* vlz_decode_source for the current operand. */
vlz_status lookahead_decode(struct lookahead *ahead, vlz_decoder *decoder,
                            const struct input *input, const vlz_sink *sink);

void lookahead_close(struct lookahead *ahead, vlz_decoder *decoder);

#endif

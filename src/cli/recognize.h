/* Whether an input is of a format that the options accept. .lzma has no magic bytes, so a doubtful
 * header is put to the test, by decoding the start of the data. */
#ifndef CLI_RECOGNIZE_H
#define CLI_RECOGNIZE_H

#include "cli/input.h"

/* After a failed read these two say yes, and leave the decoder to meet that failure and report it. */

/* Whether the decoder would start on the input. */
bool recognize(const struct options *options, struct input *input);

/* The same, but it takes only what xz would take, or what really decodes. -f copies the rest. */
bool recognize_strictly(const struct options *options, struct input *input);

/* Whether the decoder would take the input for .lzma, and write junk, when it is another wrapper, or
 * has a doubtful header and fails at once. */
bool recognize_false_lzma(const struct options *options, struct input *input);

/* Whether a .lzma header lies at that offset of the source, as far as that can be read again. */
bool recognize_lzma_at(struct input *input, uint64_t offset);

#endif

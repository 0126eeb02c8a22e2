/* Says how an input is getting on, and why it could not be decoded. */
#ifndef CLI_REPORT_H
#define CLI_REPORT_H

#include "cli/input.h"
#include "cli/output.h"

/* progress_watch for this input and output. */
void progress_begin(const struct input *input, const vlz_decoder *decoder,
                    const struct output *output);

/* Writes the one error line for a fault, and makes the exit status 1. Adds what the library cannot
 * know: the errno of a read or a write, and what an unrecognised file is. The output may be NULL. */
void report_fault(const vlz_error *error, struct input *input, const struct output *output);

/* The same for a decoder's own fault, and it suggests --salvage when that would give more. */
void report_decoding_fault(const vlz_decoder *decoder, struct input *input,
                           const struct output *output);

/* Warns if the decoder met a check of a kind that it cannot verify, and returns whether it did. */
bool report_unknown_check(const vlz_decoder *decoder, const struct input *input);

/* Says that data after the last member was not decoded. If that keeps the input from being removed,
 * it is a warning. */
void report_passed_over(const struct input *input, uint64_t offset, uint64_t size,
                        bool would_remove);

/* Says so if the decoder has ended before data other than padding, and returns whether it has. */
bool report_trailing(const vlz_decoder *decoder, struct input *input, bool would_remove);

#endif

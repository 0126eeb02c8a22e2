/* --output: one file takes the place of standard output. It gets its name once every input is done. */
#ifndef CLI_OUTPUT_FILE_H
#define CLI_OUTPUT_FILE_H

#include "cli/output.h"
#include "cli/target.h"

struct output_file {
    const struct options *options;
    struct target target; /* Its name is NULL for a device or a FIFO, which is written as it is. */
    struct stat old;      /* Of the file that is to be replaced, or all zeros. */
    struct stat input;    /* Of the latest input. */
    size_t input_count;
    bool is_private; /* Not everyone may read an input, or the file that is to be replaced. */
};

/* Sets up the output too. Exits if the file cannot be made. */
void output_file_open(struct output_file *file, struct output *output,
                      const struct options *options);

/* Returns false, with a message, for an input that the output would replace. */
bool output_file_admit(struct output_file *file, const struct input *input);

/* Unless it is complete, leaves no trace of the file. */
void output_file_close(struct output_file *file, const struct output *output, bool is_complete);

#endif

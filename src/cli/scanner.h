/* Splits words into options and operands, by the rules of getopt_long. */
#ifndef CLI_SCANNER_H
#define CLI_SCANNER_H

#include <stdbool.h>

#include "cli/option_table.h"

/* The option is NULL for an operand, and the value is NULL for an option that has none. The value
 * lasts only as long as the call. Returns whether to go on. */
typedef bool scanner_callback(void *opaque, const struct option_entry *option, const char *value);

/* Hands over each option and operand of argv[1] and on, in order. Exits on a mistake. */
void scan_arguments(int argc, const char **argv, scanner_callback *callback, void *opaque);

/* The same for the words of an environment variable, if it is set. */
void scan_variable(const char *name, scanner_callback *callback, void *opaque);

#endif

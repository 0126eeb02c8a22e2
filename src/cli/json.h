/* The values of the JSON documents that --json prints. */
#ifndef CLI_JSON_H
#define CLI_JSON_H

#include <stdbool.h>
#include <stdint.h>

#include "vlz.h"

/* Prints the start of the document and of its list of files if need be, or else a comma; and then
 * opens a file's object, with its name. */
void json_begin_file(const char *name);

/* Ends the list of files, and opens the object of totals, with that count. */
void json_begin_totals(uint64_t file_count);
void json_end(void);

/* Each prints a comma, and a member. */
void json_number(const char *key, uint64_t value);
void json_format(vlz_format format);

#endif

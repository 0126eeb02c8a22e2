/* Says what a file is, when it is not one that can be decoded. */
#ifndef CLI_IDENTIFY_H
#define CLI_IDENTIFY_H

#include <stddef.h>
#include <stdint.h>

#include "vlz.h"

/* Each gives a clause such as "it is gzip data; try gzip -d", or NULL. */

/* Where a magic number leaves no doubt. */
const char *identify_by_magic(const uint8_t *head, size_t size);

/* One of our formats, when --format, or the name lzcat or unlzma, asks for another. */
const char *identify_own(vlz_format format);

/* What a failed download leaves, and text. */
const char *identify_by_content(const uint8_t *head, size_t size);

#endif

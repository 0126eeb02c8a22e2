/* Says what a file is, when it is not one that can be decoded. */
#ifndef CLI_IDENTIFY_H
#define CLI_IDENTIFY_H

#include <stddef.h>
#include <stdint.h>

/* From the first bytes, a clause such as "it is gzip data; try gzip -d"; or NULL. */
const char *identify(const uint8_t *head, size_t size);

/* The same, but only where a magic number leaves no doubt. */
const char *identify_by_magic(const uint8_t *head, size_t size);

#endif

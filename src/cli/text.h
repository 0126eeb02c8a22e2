/* Which characters of other people's text are safe to show on a terminal. */
#ifndef CLI_TEXT_H
#define CLI_TEXT_H

#include <stdbool.h>
#include <stddef.h>

struct character {
    size_t length; /* In bytes; at least 1. */
    bool printable;
};

/* The character that non-empty text starts with, in the locale's encoding. */
struct character text_character(const char *text);

/* The length of the well-formed UTF-8 sequence that text starts with, or 0. */
size_t text_utf8_length(const char *text);

#endif

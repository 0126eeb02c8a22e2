/* Other people's text, made safe for a terminal or for JSON. */
#ifndef CLI_TEXT_H
#define CLI_TEXT_H

#include <stdbool.h>
#include <stdio.h>

struct character {
    size_t length; /* In bytes; at least 1. */
    bool printable;
};

/* The character that non-empty text starts with, in the locale's encoding. */
struct character text_character(const char *text);

/* Writes text with a '?' for each character that is not printable, as xz does in its listings. */
void text_print_masked(FILE *stream, const char *text);

/* Prints it as a JSON string. Returns false if a byte that is not UTF-8 had to be replaced. */
bool text_print_json(const char *text);

#endif

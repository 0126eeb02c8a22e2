/* Fills in the files of templates/. A name stands for a text, and holds if that is not empty.
 *
 *     @name LINE       the line, if the name holds; @!name if it does not. A line may have several
 *     $name            the text
 *     $[name TEXT]     TEXT, if the name holds; $[!name TEXT] if it does not. It holds no brackets */
#ifndef VLZ_HUNT_TEMPLATE_H
#define VLZ_HUNT_TEMPLATE_H

#include <stdbool.h>
#include <stdio.h>

#include "hunt/buffer.h"

/* The names and their texts. All zeros has none. */
struct form {
    struct {
        const char *name;
        struct buffer text;
    } values[64];
    size_t count;
};

/* Makes the name's text empty, and returns it for the caller to append to. */
struct buffer *template_text(struct form *form, const char *name);

/* Returns the condition. */
bool template_flag(struct form *form, const char *name, bool condition);

void template_write(FILE *file, struct form *form, const char *file_name);
void template_free(struct form *form);

#endif

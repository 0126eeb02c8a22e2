#include "cli/advice.h"

#include <ctype.h>
#include <stdarg.h>
#include <string.h>

#include "cli/text.h"

void advice_add(struct advice *advice, const char *format, ...)
{
    const size_t length = strlen(advice->text);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(advice->text + length, sizeof advice->text - length, format, arguments);
    va_end(arguments);
}

void advice_add_name(struct advice *advice, const char *name, size_t length)
{
    if (name[0] == '-')
        advice_add(advice, "./");
    for (size_t at = 0; at < length;) {
        const struct character character = text_character(name + at);
        const unsigned char byte = (unsigned char)name[at];
        const bool is_plain = byte > 0x7F || isalnum(byte) || strchr("+,-./:@_", byte) != NULL;
        /* A message would show the byte as \xNN, which only $'...' reads back. */
        if (character.printable)
            advice_add(advice, "%s%.*s", is_plain ? "" : "\\", (int)character.length, name + at);
        else
            advice_add(advice, "$'\\x%02x'", byte);
        at += character.printable ? character.length : 1;
    }
}

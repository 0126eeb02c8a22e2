#include "cli/text.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Goes by the locale's name: loading it costs more than decoding a small file does, and the sandbox
 * would refuse it later on. */
static bool locale_is_utf8(void)
{
    static const char *const variables[] = {"LC_ALL", "LC_CTYPE", "LANG"};
    for (size_t i = 0; i < sizeof variables / sizeof variables[0]; i++) {
        const char *name = getenv(variables[i]);
        if (name == NULL || name[0] == '\0')
            continue;
        const char *dot = strchr(name, '.');
        const char *encoding = dot != NULL ? dot + 1 : name;
        return strncasecmp(encoding, "utf-8", 5) == 0 || strncasecmp(encoding, "utf8", 4) == 0;
    }
    return false;
}

static size_t decode_utf8(const char *text, uint32_t *code)
{
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    *code = bytes[0];
    if (bytes[0] < 0x80)
        return 1;
    if (bytes[0] < 0xC0 || bytes[0] >= 0xF8)
        return 0;

    size_t length = 2 + (size_t)(bytes[0] >= 0xE0) + (size_t)(bytes[0] >= 0xF0);
    *code &= 0x7FU >> length;
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        *code = *code << 6 | (bytes[i] & 0x3FU);
    }
    bool surrogate = *code >= 0xD800 && *code <= 0xDFFF;
    return *code < smallest[length] || *code > 0x10FFFF || surrogate ? 0 : length;
}

/* The C0 and C1 controls, the line separators, and the marks that reorder what follows them. */
static bool is_control(uint32_t code)
{
    return code < 0x20 || (code >= 0x7F && code < 0xA0) || (code >= 0x2028 && code <= 0x202E) ||
           (code >= 0x2066 && code <= 0x2069);
}

struct character text_character(const char *text)
{
    uint32_t code;
    size_t length = decode_utf8(text, &code);
    if (length == 0 || (length > 1 && !locale_is_utf8()))
        return (struct character){1, false};
    return (struct character){length, !is_control(code)};
}

bool text_print_json(const char *text)
{
    bool exact = true;
    putchar('"');
    while (*text != '\0') {
        const unsigned char first = (unsigned char)text[0];
        uint32_t code;
        const size_t length = decode_utf8(text, &code);
        if (length == 0)
            printf("\\ufffd");
        else if (first == '"' || first == '\\')
            printf("\\%c", first);
        else if (first < ' ' || first == 0x7F)
            printf("\\u%04x", first);
        else if (first == 0xC2) /* U+0080 to U+00BF, where the C1 controls are. */
            printf("\\u%04x", (unsigned char)text[1]);
        else
            fwrite(text, 1, length, stdout);
        exact &= length != 0;
        text += length != 0 ? length : 1;
    }
    putchar('"');
    return exact;
}

void text_print_masked(FILE *stream, const char *text)
{
    while (*text != '\0') {
        struct character character = text_character(text);
        if (character.printable)
            (void)fwrite(text, 1, character.length, stream);
        else
            (void)fputc('?', stream);
        text += character.length;
    }
}

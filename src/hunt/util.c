#include "hunt/util.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "os/clock.h"

__attribute__((format(printf, 1, 0))) static void say(const char *format, va_list arguments)
{
    char message[5000];
    vsnprintf(message, sizeof message, format, arguments);
    make_printable(message);
    fflush(stdout);
    fprintf(stderr, "vlzhunt: %s\n", message);
}

void warning(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say(format, arguments);
    va_end(arguments);
}

void fatal(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say(format, arguments);
    va_end(arguments);
    _Exit(EXIT_FATAL);
}

void *allocate_exactly(size_t size)
{
    /* NOLINTNEXTLINE(clang-analyzer-optin.portability.UnixAPI): NULL for size 0 is handled. */
    void *memory = malloc(size);
    if (memory == NULL && size == 0)
        memory = malloc(1);
    if (memory == NULL)
        fatal("out of memory");
    return memory;
}

char *printed_from(const char *format, va_list arguments)
{
    char *text;
    if (vasprintf(&text, format, arguments) < 0)
        fatal("out of memory");
    return text;
}

char *printed(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = printed_from(format, arguments);
    va_end(arguments);
    return text;
}

/* FNV-1a. */
uint64_t hash_bytes(const void *bytes, size_t size)
{
    uint64_t hash = UINT64_C(0xCBF29CE484222325);
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ ((const uint8_t *)bytes)[i]) * UINT64_C(0x100000001B3);
    return hash;
}

bool has_suffix(const char *text, const char *suffix)
{
    return strlen(text) >= strlen(suffix) &&
           strcmp(text + strlen(text) - strlen(suffix), suffix) == 0;
}

bool parse_number(const char *text, uint64_t *value)
{
    if (text == NULL || text[0] == '\0' || text[strspn(text, "0123456789")] != '\0')
        return false;
    errno = 0;
    *value = strtoull(text, NULL, 10);
    return errno == 0;
}

void make_printable(char *text)
{
    for (unsigned char *at = (unsigned char *)text; *at != '\0'; at++) {
        const bool c1_control = at[0] == 0xC2 && at[1] >= 0x80 && at[1] < 0xA0;
        if (c1_control)
            at[1] = '?';
        if (c1_control || *at < ' ' || *at == 0x7F)
            *at = '?';
    }
}

double seconds_now(void)
{
    return (double)vlz_os_nanoseconds() / 1e9;
}

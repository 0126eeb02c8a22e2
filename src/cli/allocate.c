#include "cli/allocate.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "cli/message.h"

void out_of_memory(void)
{
    message_fatal(NULL, "Out of memory");
}

void *allocate(size_t count, size_t size)
{
    void *memory = calloc(count, size);
    if (memory == NULL)
        out_of_memory();
    return memory;
}

void *resize(void *memory, size_t count, size_t size)
{
    memory = count <= SIZE_MAX / size ? realloc(memory, count * size) : NULL;
    if (memory == NULL)
        out_of_memory();
    return memory;
}

char *printed(const char *format, ...)
{
    char *text;
    va_list arguments;
    va_start(arguments, format);
    const int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    if (length < 0)
        out_of_memory();
    return text;
}

char *duplicate(const char *text)
{
    return join("", 0, text);
}

char *join(const char *head, size_t length, const char *tail)
{
    size_t tail_size = strlen(tail) + 1;
    char *text = allocate(length + tail_size, 1);
    memcpy(text, head, length);
    memcpy(text + length, tail, tail_size);
    return text;
}

#include "cli/allocate.h"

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

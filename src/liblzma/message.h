/* One line on standard error. fprintf would take 10 KiB of a stack that may not have them. */
#ifndef VLZ_LIBLZMA_MESSAGE_H
#define VLZ_LIBLZMA_MESSAGE_H

#include <stdbool.h>
#include <string.h>
#include <sys/uio.h>
#include <unistd.h>

static inline bool say(const char *subject, const char *link, const char *cause)
{
    const char *const parts[] = {"libvlz-lzma: ", subject, link, cause, "\n"};
    struct iovec line[sizeof parts / sizeof *parts];
    int count = 0;
    for (; (size_t)count < sizeof parts / sizeof *parts; count++)
        line[count] = (struct iovec){(void *)parts[count], strlen(parts[count])};
    return writev(STDERR_FILENO, line, count) > 0;
}

#endif

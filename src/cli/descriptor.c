#include "cli/descriptor.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#include "cli/message.h"
#include "cli/progress.h"

/* After a failed call: whether to make it again. */
static bool should_retry(int fd, short event)
{
    if (errno == EAGAIN) {
        struct pollfd wait = {.fd = fd, .events = event};
        if (poll(&wait, 1, -1) >= 0)
            return true;
    }
    return errno == EINTR;
}

int64_t descriptor_read(int fd, uint8_t *bytes, size_t size)
{
    for (;;) {
        progress_poll();
        ssize_t count = read(fd, bytes, size);
        if (count >= 0 || !should_retry(fd, POLLIN))
            return count;
    }
}

bool descriptor_wait(int fd, int milliseconds)
{
    struct pollfd wait = {.fd = fd, .events = POLLIN};
    progress_poll();
    int ready = poll(&wait, 1, milliseconds);
    return ready > 0 || (ready < 0 && errno != EINTR);
}

bool descriptor_write_all(int fd, const uint8_t *bytes, size_t size)
{
    while (size > 0) {
        progress_poll();
        ssize_t count = write(fd, bytes, size);
        if (count >= 0) {
            bytes += count;
            size -= (size_t)count;
        } else if (!should_retry(fd, POLLOUT)) {
            return false;
        }
    }
    return true;
}

void descriptor_enlarge_pipe(int fd, int size)
{
#ifdef F_SETPIPE_SZ
    if (fcntl(fd, F_GETPIPE_SZ) < size)
        (void)fcntl(fd, F_SETPIPE_SZ, size);
#else
    (void)fd;
    (void)size;
#endif
}

void descriptor_reserve_standard(void)
{
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++) {
        /* Opened the wrong way round, so that using it still fails. */
        int access = fd == STDIN_FILENO ? O_WRONLY : O_RDONLY;
        if (fcntl(fd, F_GETFD) < 0 && open("/dev/null", access | O_NOCTTY) != fd)
            message_fatal("/dev/null", "%s", strerror(errno));
    }
}

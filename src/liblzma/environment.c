#include "liblzma/environment.h"

#include <errno.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "liblzma/message.h"
#include "os/minmax.h"
#include "parallel/output_queue.h"

#define SPACES " \t\r\n"

const char *vlz_environment_get(const char *name)
{
#ifdef __linux__
    const char *value = secure_getenv(name);
#else
    const char *value = issetugid() ? NULL : getenv(name);
#endif
    return value != NULL && value[0] != '\0' ? value : NULL;
}

uint32_t vlz_environment_threads(void)
{
    static atomic_flag has_complained = ATOMIC_FLAG_INIT;
    const char *text = vlz_environment_get("VLZ_THREADS");
    if (text == NULL)
        return 1;
    const int saved_errno = errno;
    text += strspn(text, SPACES);
    const char *rest = text + strspn(text, "0123456789");
    const bool is_number = rest > text && rest[strspn(rest, SPACES)] == '\0';
    const uint64_t threads = is_number ? strtoull(text, NULL, 10) : 1;
    if (!is_number && !atomic_flag_test_and_set(&has_complained))
        say("VLZ_THREADS is ignored", ": ", "it must be a whole number of threads, or 0 for all");
    errno = saved_errno;
    return (uint32_t)smaller(threads, WORKERS_MAX);
}

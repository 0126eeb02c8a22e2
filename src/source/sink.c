#include "source/sink.h"

/* The bytes may be NULL. */
static int count_only(void *opaque, const uint8_t *bytes, size_t size)
{
    const vlz_counter *counter = opaque;
    (void)bytes;
    return counter != NULL ? counter->count(counter->opaque, size) : 0;
}

vlz_sink vlz_null_sink(vlz_counter *counter)
{
    return (vlz_sink){count_only, counter != NULL && counter->count != NULL ? counter : NULL};
}

bool vlz_sink_is_null(const vlz_sink *sink)
{
    return sink->write == count_only;
}

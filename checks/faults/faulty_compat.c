/* libvlz-lzma with one misbehaviour, named by the variable FAULT: that of a decoder, or one of the
 * kinds below. The comparison with liblzma is compiled with this in the place of driver_call. */
#undef driver_call

#include <stdlib.h>
#include <string.h>

#include "hunt/lzma_driver.h"

lzma_ret faulty_driver_call(struct lzma_driver *d, struct call *call);

lzma_ret faulty_driver_call(struct lzma_driver *d, struct call *call)
{
    const lzma_ret ret = driver_call(d, call);
    const char *fault = getenv("FAULT");
    if (d->calls != &our_calls || fault == NULL)
        return ret;
    const char *decoder = setting_rules[SETTING_DECODER].words[d->c->settings[SETTING_DECODER]];
    if (strcmp(fault, decoder) == 0 && ret == LZMA_STREAM_END && call->out.pos > 0)
        call->out.bytes[0] ^= 1;
    if (strcmp(fault, "total") == 0 && ret == LZMA_STREAM_END && call->in.pos > 0)
        call->in.pos--;
    if (strcmp(fault, "code") == 0 && ret == LZMA_DATA_ERROR)
        return LZMA_OPTIONS_ERROR;
    if (strcmp(fault, "cut") == 0 && driver_is_starved(d, ret, call->finish))
        return LZMA_DATA_ERROR;
    if (strcmp(fault, "room") == 0 && ret == LZMA_DATA_ERROR &&
        strcmp(decoder, "stream-buffer") == 0)
        return LZMA_BUF_ERROR;
    if (strcmp(fault, "accepts") == 0 && ret == LZMA_DATA_ERROR)
        return LZMA_STREAM_END;
    return strcmp(fault, "silent") == 0 && ret == LZMA_GET_CHECK ? LZMA_OK : ret;
}

/* The decoding calls under liblzma's names. A stream may hold one of its encoders instead. */
#include "liblzma/calls.h"
#include "liblzma/real.h"

#define DECODER(name, parameters, arguments)                                                       \
    EXPORT lzma_ret lzma_##name parameters                                                         \
    {                                                                                              \
        if (vlz_compat_is_foreign(strm))                                                           \
            OWNERS(lzma_end)(strm);                                                                \
        return vlz_compat_##name arguments;                                                        \
    }
COMPAT_DECODERS(DECODER)

#define BUFFER_DECODER(name, parameters, arguments)                                                \
    EXPORT lzma_ret lzma_##name parameters                                                         \
    {                                                                                              \
        return vlz_compat_##name arguments;                                                        \
    }
COMPAT_BUFFER_DECODERS(BUFFER_DECODER)

/* The function of whoever has set the stream up. */
#define OWNER(name) (vlz_compat_is_foreign(strm) ? OWNERS(lzma_##name) : vlz_compat_##name)

EXPORT lzma_ret lzma_code(lzma_stream *strm, lzma_action action)
{
    return OWNER(code)(strm, action);
}

EXPORT void lzma_end(lzma_stream *strm)
{
    OWNER(end)(strm);
}

EXPORT lzma_check lzma_get_check(const lzma_stream *strm)
{
    return OWNER(get_check)(strm);
}

EXPORT void lzma_get_progress(lzma_stream *strm, uint64_t *progress_in, uint64_t *progress_out)
{
    OWNER(get_progress)(strm, progress_in, progress_out);
}

EXPORT uint64_t lzma_memusage(const lzma_stream *strm)
{
    return OWNER(memusage)(strm);
}

EXPORT uint64_t lzma_memlimit_get(const lzma_stream *strm)
{
    return OWNER(memlimit_get)(strm);
}

EXPORT lzma_ret lzma_memlimit_set(lzma_stream *strm, uint64_t memlimit)
{
    return OWNER(memlimit_set)(strm, memlimit);
}

/* No decoder takes new filters. */
EXPORT lzma_ret lzma_filters_update(lzma_stream *strm, const lzma_filter *filters)
{
    return vlz_compat_is_foreign(strm) ? OWNERS(lzma_filters_update)(strm, filters)
                                       : LZMA_PROG_ERROR;
}

#include "liblzma/protocol.h"

lzma_ret vlz_protocol_admit(struct protocol p, struct buffers b, lzma_action action,
                            bool uses_reserved)
{
    if ((b.in == NULL && b.in_size > 0) || (b.out == NULL && b.out_size > 0) ||
        (action != LZMA_RUN && action != LZMA_FINISH))
        return LZMA_PROG_ERROR;
    if (uses_reserved)
        return LZMA_OPTIONS_ERROR;
    if (p.stage == PROTOCOL_FINISHING)
        return action == LZMA_FINISH && b.in_size == p.avail_in ? LZMA_OK : LZMA_PROG_ERROR;
    if (p.stage == PROTOCOL_ENDED)
        return LZMA_STREAM_END;
    return p.stage == PROTOCOL_RUNNING ? LZMA_OK : LZMA_PROG_ERROR;
}

struct protocol_answer vlz_protocol_conclude(struct protocol p, struct buffers b, struct transfer t,
                                             lzma_ret ret)
{
    const bool is_idle = ret == LZMA_OK && t.consumed == 0 && t.produced == 0;
    const bool goes_on = ret == LZMA_OK || ret == LZMA_NO_CHECK || ret == LZMA_UNSUPPORTED_CHECK ||
                         ret == LZMA_GET_CHECK || ret == LZMA_MEMLIMIT_ERROR;
    enum protocol_stage stage = ret == LZMA_STREAM_END ? PROTOCOL_ENDED : PROTOCOL_FAILED;
    if (goes_on)
        stage = b.finish ? PROTOCOL_FINISHING : PROTOCOL_RUNNING;
    const struct protocol_answer answer = {{stage, b.in_size - t.consumed, is_idle},
                                           is_idle && p.was_idle ? LZMA_BUF_ERROR : ret};
    return answer;
}

void vlz_protocol_advance(lzma_stream *strm, struct transfer t)
{
    if (t.consumed > 0)
        strm->next_in += t.consumed;
    if (t.produced > 0)
        strm->next_out += t.produced;
    strm->avail_in -= t.consumed;
    strm->avail_out -= t.produced;
    strm->total_in += t.consumed;
    strm->total_out += t.produced;
}

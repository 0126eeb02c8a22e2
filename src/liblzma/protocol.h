/* The rules that lzma_code lays over every decoder: the order of calls, and LZMA_BUF_ERROR. */
#ifndef VLZ_LIBLZMA_PROTOCOL_H
#define VLZ_LIBLZMA_PROTOCOL_H

#include "liblzma/types.h"

enum protocol_stage {
    PROTOCOL_RUNNING,
    PROTOCOL_FINISHING,
    PROTOCOL_ENDED,
    PROTOCOL_FAILED
};

/* All zero at the start. */
struct protocol {
    enum protocol_stage stage;
    unsigned was_idle; /* The last call made no progress. A bool's padding would be slow to copy. */
    size_t avail_in;   /* What it left. */
};

/* Returns LZMA_OK if the call may decode, and otherwise its result. */
/*@ requires given: \object_pointer(b.in) && \object_pointer(b.out);
    terminates \true;
    assigns \nothing;
    ensures buffers_given: \result == LZMA_OK ==>
      (b.in != \null || b.in_size == 0) && (b.out != \null || b.out_size == 0);
    ensures in_order: \result == LZMA_OK ==> p.stage == PROTOCOL_RUNNING ||
      p.stage == PROTOCOL_FINISHING && action == LZMA_FINISH && b.in_size == p.avail_in;
*/
static inline lzma_ret vlz_protocol_admit(struct protocol p, struct buffers b, lzma_action action,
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

struct protocol_answer {
    struct protocol next;
    lzma_ret ret;
};

/* Takes a decoder's result. */
/*@ terminates \true;
    assigns \nothing;
    ensures second_idle_call: \result.ret ==
      (ret == LZMA_OK && p.was_idle != 0 && t.consumed == 0 && t.produced == 0 ? LZMA_BUF_ERROR : ret);
    ensures ended: \result.next.stage == PROTOCOL_ENDED <==> ret == LZMA_STREAM_END;
    ensures resumable: ret == LZMA_MEMLIMIT_ERROR ==> \result.next.stage != PROTOCOL_FAILED;
*/
static inline struct protocol_answer vlz_protocol_conclude(struct protocol p, struct buffers b,
                                                           struct transfer t, lzma_ret ret)
{
    const bool is_idle = ret == LZMA_OK && t.consumed == 0 && t.produced == 0;
    const bool goes_on = ret == LZMA_OK || ret == LZMA_NO_CHECK || ret == LZMA_UNSUPPORTED_CHECK ||
                         ret == LZMA_GET_CHECK || ret == LZMA_MEMLIMIT_ERROR;
    enum protocol_stage stage = ret == LZMA_STREAM_END ? PROTOCOL_ENDED : PROTOCOL_FAILED;
    if (goes_on)
        stage = b.finish ? PROTOCOL_FINISHING : PROTOCOL_RUNNING;
    const struct protocol_answer answer = {{stage, is_idle, b.in_size - t.consumed},
                                           is_idle && p.was_idle ? LZMA_BUF_ERROR : ret};
    return answer;
}

/* Moves the stream's buffers and totals on. A pointer that has not moved may be NULL, and is not
 * added to. */
/*@ requires exists: \valid(strm);
    requires within_input: t.consumed <= strm->avail_in && \object_pointer(strm->next_in) &&
      \valid_read(strm->next_in + (0 .. t.consumed - 1));
    requires within_output: t.produced <= strm->avail_out && \object_pointer(strm->next_out) &&
      \valid(strm->next_out + (0 .. t.produced - 1));
    terminates \true;
    assigns strm->next_in, strm->avail_in, strm->total_in, strm->next_out, strm->avail_out,
      strm->total_out;
    ensures moved: strm->avail_in == \old(strm->avail_in) - t.consumed &&
      strm->avail_out == \old(strm->avail_out) - t.produced;
*/
static inline void vlz_protocol_advance(lzma_stream *strm, struct transfer t)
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

#endif

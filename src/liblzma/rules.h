/* The caller's side of liblzma's interface. These functions are their contracts: the contract build
 * names the rule that a program breaks, where the others return what liblzma does. */
#ifndef VLZ_LIBLZMA_RULES_H
#define VLZ_LIBLZMA_RULES_H

#include "liblzma/protocol.h"

/*@ requires starts_from_LZMA_STREAM_INIT: has_stray_bytes == 0;
*/
static inline void caller_passes_stream(bool has_stray_bytes)
{
    (void)has_stray_bytes;
}

/*@ requires stream_is_set_up: strm != \null && strm->internal != \null;
    requires null_input_has_no_length: strm->next_in != \null || strm->avail_in == 0;
    requires null_output_has_no_length: strm->next_out != \null || strm->avail_out == 0;
*/
static inline void caller_of_lzma_code(const lzma_stream *strm)
{
    (void)strm;
}

/*@ requires action_is_run_or_finish: action == LZMA_RUN || action == LZMA_FINISH;
    requires action_kept_after_finish: last.stage == PROTOCOL_FINISHING ==> action == LZMA_FINISH;
    requires input_kept_after_finish: last.stage == PROTOCOL_FINISHING ==>
      strm->avail_in == last.avail_in;
*/
static inline void caller_of_decoder(const lzma_stream *strm, lzma_action action,
                                     struct protocol last)
{
    (void)strm, (void)action, (void)last;
}

/*@ requires check_was_just_told: last == LZMA_NO_CHECK || last == LZMA_UNSUPPORTED_CHECK ||
      last == LZMA_GET_CHECK;
*/
static inline void caller_of_lzma_get_check(lzma_ret last)
{
    (void)last;
}

/*@ requires position_is_in_buffer: pos != \null && *pos <= size;
    requires null_buffer_has_no_length: bytes != \null || *pos == size;
*/
static inline void caller_of_buffer_decode(const uint8_t *bytes, const size_t *pos, size_t size)
{
    (void)bytes, (void)pos, (void)size;
}

#endif

/* What an lzma_stream holds while it is one of our decoders. */
#ifndef VLZ_LIBLZMA_STREAM_H
#define VLZ_LIBLZMA_STREAM_H

#include "liblzma/request.h"

/* After a failure the stream holds nothing. */
lzma_ret vlz_compat_start(lzma_stream *strm, const struct request *request);

/* Whether decoded bytes wait for room. */
bool vlz_compat_holds_output(const lzma_stream *strm);

/* Says that a stream which has been started will give up to that much output, and then be ended. */
void vlz_compat_expect(lzma_stream *strm, size_t size);

#endif

/* liblzma's decoding calls under names of our own. A stream that they get holds nothing, or one of
 * our decoders. */
#ifndef VLZ_LIBLZMA_CALLS_H
#define VLZ_LIBLZMA_CALLS_H

#include <lzma.h>
#include <stdbool.h>

#include "vlz.h"

/* X(name without lzma_, parameters, arguments) */
#define COMPAT_DECODERS(X)                                                                         \
    X(stream_decoder, (lzma_stream * strm, uint64_t memlimit, uint32_t flags),                     \
      (strm, memlimit, flags))                                                                     \
    X(stream_decoder_mt, (lzma_stream * strm, const lzma_mt *options), (strm, options))            \
    X(auto_decoder, (lzma_stream * strm, uint64_t memlimit, uint32_t flags),                       \
      (strm, memlimit, flags))                                                                     \
    X(alone_decoder, (lzma_stream * strm, uint64_t memlimit), (strm, memlimit))                    \
    X(lzip_decoder, (lzma_stream * strm, uint64_t memlimit, uint32_t flags),                       \
      (strm, memlimit, flags))                                                                     \
    X(raw_decoder, (lzma_stream * strm, const lzma_filter *filters), (strm, filters))              \
    X(block_decoder, (lzma_stream * strm, lzma_block * block), (strm, block))                      \
    X(microlzma_decoder,                                                                           \
      (lzma_stream * strm, uint64_t comp_size, uint64_t uncomp_size,                               \
       lzma_bool uncomp_size_is_exact, uint32_t dict_size),                                        \
      (strm, comp_size, uncomp_size, uncomp_size_is_exact, dict_size))

#define COMPAT_BUFFERS                                                                             \
    const lzma_allocator *allocator, const uint8_t *in, size_t *in_pos, size_t in_size,            \
        uint8_t *out, size_t *out_pos, size_t out_size
#define COMPAT_BUFFER_NAMES allocator, in, in_pos, in_size, out, out_pos, out_size

#define COMPAT_BUFFER_DECODERS(X)                                                                  \
    X(stream_buffer_decode, (uint64_t * memlimit, uint32_t flags, COMPAT_BUFFERS),                 \
      (memlimit, flags, COMPAT_BUFFER_NAMES))                                                      \
    X(block_buffer_decode, (lzma_block * block, COMPAT_BUFFERS), (block, COMPAT_BUFFER_NAMES))     \
    X(raw_buffer_decode, (const lzma_filter *filters, COMPAT_BUFFERS),                             \
      (filters, COMPAT_BUFFER_NAMES))

#define COMPAT_DECLARE(name, parameters, arguments) lzma_ret vlz_compat_##name parameters;
COMPAT_DECODERS(COMPAT_DECLARE)
COMPAT_BUFFER_DECODERS(COMPAT_DECLARE)

lzma_ret vlz_compat_code(lzma_stream *strm, lzma_action action);
void vlz_compat_end(lzma_stream *strm);
lzma_check vlz_compat_get_check(const lzma_stream *strm);
void vlz_compat_get_progress(lzma_stream *strm, uint64_t *progress_in, uint64_t *progress_out);
uint64_t vlz_compat_memusage(const lzma_stream *strm);
uint64_t vlz_compat_memlimit_get(const lzma_stream *strm);
lzma_ret vlz_compat_memlimit_set(lzma_stream *strm, uint64_t memlimit);

/* For tests: the VLZ_OPTION_THREAD_THRESHOLD of the streams that are started from now on, so that small
 * inputs get threads. VLZ_UNKNOWN is the decoder's own. */
void vlz_compat_set_threshold(uint64_t threshold);

/* The decoder's own name for what it last found wrong, or VLZ_OK. */
vlz_status vlz_compat_cause(const lzma_stream *strm);

/* How many of the bytes that total_in counts the decoder has yet to see, in a stream with no threads. */
size_t vlz_compat_kept(const lzma_stream *strm);

/* Whether the stream holds something of liblzma's. It accepts any stream, and NULL. */
bool vlz_compat_is_foreign(const lzma_stream *strm);

#endif

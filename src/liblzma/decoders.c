/* Each of liblzma's decoders as a request, and its calls that decode a whole buffer. */
#include "liblzma/calls.h"
#include "liblzma/environment.h"
#include "liblzma/rules.h"
#include "liblzma/stream.h"
#include "os/minmax.h"

#define THREADS_MAX 16384

static struct request request_for(const char *name, enum coder_kind kind, uint64_t limit,
                                  uint32_t flags)
{
    return (struct request){
        .name = name,
        .coder = {kind, flags, .input_left = VLZ_UNKNOWN, .output_left = VLZ_UNKNOWN},
        .data = {.ret = (flags & ~CODER_FLAGS) == 0 ? LZMA_OK : LZMA_OPTIONS_ERROR},
        .limit = limit,
        .threads = 1,
    };
}

static struct request request_for_file(const char *name, enum coder_kind kind, uint64_t limit,
                                       uint32_t flags)
{
    struct request request = request_for(name, kind, limit, flags);
    request.threads = vlz_environment_threads();
    request.thread_memory = VLZ_UNLIMITED;
    return request;
}

static struct request request_for_raw(const char *name, const lzma_filter *filters)
{
    struct request request = request_for(name, CODER_RAW, VLZ_UNLIMITED, 0);
    request.data = vlz_describe_chain(filters);
    return request;
}

static struct request request_for_block(const char *name, lzma_block *block)
{
    struct request request = request_for(name, CODER_BLOCK, VLZ_UNLIMITED, 0);
    request.data = vlz_describe_block(block);
    if (request.data.ret == LZMA_OK) {
        request.block = block;
        request.coder.flags = block->version >= 1 && block->ignore_check ? LZMA_IGNORE_CHECK : 0;
        request.coder.output_left = block->uncompressed_size;
    }
    return request;
}

static lzma_ret start(lzma_stream *strm, struct request request)
{
    return vlz_compat_start(strm, &request);
}

lzma_ret vlz_compat_stream_decoder(lzma_stream *strm, uint64_t memlimit, uint32_t flags)
{
    return start(strm, request_for_file("stream", CODER_STREAM, memlimit, flags));
}

lzma_ret vlz_compat_stream_decoder_mt(lzma_stream *strm, const lzma_mt *options)
{
    if (options == NULL)
        return start(strm, (struct request){.data = {.ret = LZMA_PROG_ERROR}});
    struct request request =
        request_for("stream-mt", CODER_STREAM, options->memlimit_stop, options->flags);
    request.is_mt = true;
    request.threads = options->threads;
    request.thread_memory = smaller(options->memlimit_threading, options->memlimit_stop);
    request.timeout = options->timeout;
    if (options->threads == 0 || options->threads > THREADS_MAX)
        request.data.ret = LZMA_OPTIONS_ERROR;
    return start(strm, request);
}

lzma_ret vlz_compat_auto_decoder(lzma_stream *strm, uint64_t memlimit, uint32_t flags)
{
    return start(strm, request_for_file("auto", CODER_AUTO, memlimit, flags));
}

lzma_ret vlz_compat_alone_decoder(lzma_stream *strm, uint64_t memlimit)
{
    return start(strm, request_for("alone", CODER_ALONE, memlimit, 0));
}

lzma_ret vlz_compat_lzip_decoder(lzma_stream *strm, uint64_t memlimit, uint32_t flags)
{
    return start(strm, request_for_file("lzip", CODER_LZIP, memlimit, flags));
}

lzma_ret vlz_compat_raw_decoder(lzma_stream *strm, const lzma_filter *filters)
{
    return start(strm, request_for_raw("raw", filters));
}

lzma_ret vlz_compat_block_decoder(lzma_stream *strm, lzma_block *block)
{
    return start(strm, request_for_block("block", block));
}

lzma_ret vlz_compat_microlzma_decoder(lzma_stream *strm, uint64_t comp_size, uint64_t uncomp_size,
                                      lzma_bool uncomp_size_is_exact, uint32_t dict_size)
{
    struct request request = request_for("microlzma", CODER_MICROLZMA, VLZ_UNLIMITED, 0);
    request.coder.input_left = comp_size;
    request.coder.output_left = uncomp_size;
    request.coder.is_exact = uncomp_size_is_exact;
    request.coder.dictionary_size = dict_size;
    if (uncomp_size > LZMA_VLI_MAX)
        request.data.ret = LZMA_OPTIONS_ERROR;
    return start(strm, request);
}

static bool is_buffer(const uint8_t *bytes, const size_t *pos, size_t size)
{
    caller_of_buffer_decode(bytes, pos, size);
    return pos != NULL && *pos <= size && (bytes != NULL || *pos == size);
}

/* The positions move on success alone, and the limit is written on LZMA_MEMLIMIT_ERROR alone. */
static lzma_ret decode_buffer(struct request request, uint64_t *memlimit, COMPAT_BUFFERS)
{
    if (!is_buffer(in, in_pos, in_size) || !is_buffer(out, out_pos, out_size))
        return LZMA_PROG_ERROR;
    lzma_stream strm = {.next_in = *in_pos > 0 && in != NULL ? in + *in_pos : in,
                        .avail_in = in_size - *in_pos,
                        .next_out = *out_pos > 0 && out != NULL ? out + *out_pos : out,
                        .avail_out = out_size - *out_pos,
                        .allocator = allocator};
    lzma_ret ret = vlz_compat_start(&strm, &request);
    if (ret == LZMA_OK) {
        vlz_compat_expect(&strm, strm.avail_out);
        ret = vlz_compat_code(&strm, LZMA_FINISH);
    }

    if (ret == LZMA_STREAM_END) {
        *in_pos = in_size - strm.avail_in;
        *out_pos = out_size - strm.avail_out;
        ret = LZMA_OK;
    } else if (ret == LZMA_OK) {
        /* A caller answers LZMA_BUF_ERROR with a larger buffer, so that must be able to help. */
        ret = vlz_compat_holds_output(&strm) ? LZMA_BUF_ERROR : LZMA_DATA_ERROR;
    } else if (ret == LZMA_MEMLIMIT_ERROR && memlimit != NULL) {
        *memlimit = vlz_compat_memusage(&strm);
    }
    vlz_compat_end(&strm);
    return ret;
}

lzma_ret vlz_compat_stream_buffer_decode(uint64_t *memlimit, uint32_t flags, COMPAT_BUFFERS)
{
    if (memlimit == NULL || (flags & LZMA_TELL_ANY_CHECK) != 0)
        return LZMA_PROG_ERROR;
    return decode_buffer(request_for_file("stream-buffer", CODER_STREAM, *memlimit, flags),
                         memlimit, COMPAT_BUFFER_NAMES);
}

lzma_ret vlz_compat_block_buffer_decode(lzma_block *block, COMPAT_BUFFERS)
{
    return decode_buffer(request_for_block("block-buffer", block), NULL, COMPAT_BUFFER_NAMES);
}

lzma_ret vlz_compat_raw_buffer_decode(const lzma_filter *filters, COMPAT_BUFFERS)
{
    return decode_buffer(request_for_raw("raw-buffer", filters), NULL, COMPAT_BUFFER_NAMES);
}

#include "liblzma/stream.h"

#include <stdlib.h>
#include <string.h>

#include "decoder/estimate.h"
#include "liblzma/calls.h"
#include "liblzma/order.h"
#include "liblzma/record.h"
#include "liblzma/rules.h"
#include "liblzma/small_input.h"
#include "os/clock.h"
#include "os/minmax.h"
#include "parallel/pushed.h"

/* Its address marks a state as ours. liblzma's starts with a pointer too. */
static const char mark;

/* A window that grows in steps has the heap shrink and grow again for each stream. One block of this
 * size does not, and costs only the pages that are used. */
#define EXPECTED_WINDOW ((size_t)1 << 20)
#define EXPECTED_MIN ((size_t)64 << 10)

static uint64_t thread_threshold = VLZ_UNKNOWN;

struct lzma_internal_s {
    const char *mark;
    const lzma_allocator *allocator; /* The stream's at the last call: the caller may change it. */
    bool has_allocator;              /* Otherwise the decoder maps its own memory. */
    vlz_decoder *decoder;

    struct protocol protocol;
    struct order order;
    struct coder coder;
    lzma_ret last;
    uint64_t limit;
    uint64_t estimate; /* Of the last payload of the streams before this one. */
    lzma_block *block;
    bool is_threaded;
    struct recording recording;

    /* These are large, and are set up only as they are needed. */
    struct small_input small_input;
    struct pushed_engine engine;
};

static void *allocate_with(const lzma_allocator *allocator, size_t size)
{
    const bool is_custom = allocator != NULL && allocator->alloc != NULL;
    return is_custom ? allocator->alloc(allocator->opaque, 1, size) : malloc(size);
}

static void release_with(const lzma_allocator *allocator, void *memory)
{
    if (allocator != NULL && allocator->free != NULL)
        allocator->free(allocator->opaque, memory);
    else
        free(memory);
}

static void *allocate(void *state, size_t size)
{
    return allocate_with(((lzma_internal *)state)->allocator, size);
}

static void release(void *state, void *memory, size_t size)
{
    (void)size;
    release_with(((lzma_internal *)state)->allocator, memory);
}

static bool uses_reserved(const lzma_stream *strm)
{
    return strm->reserved_ptr1 != NULL || strm->reserved_ptr2 != NULL ||
           strm->reserved_ptr3 != NULL || strm->reserved_ptr4 != NULL || strm->reserved_int2 != 0 ||
           strm->reserved_int3 != 0 || strm->reserved_int4 != 0 ||
           strm->reserved_enum1 != LZMA_RESERVED_ENUM || strm->reserved_enum2 != LZMA_RESERVED_ENUM;
}

bool vlz_compat_is_foreign(const lzma_stream *strm)
{
    const char *first = &mark;
    caller_passes_stream(strm != NULL && uses_reserved(strm));
    if (strm != NULL && strm->internal != NULL)
        memcpy(&first, strm->internal, sizeof first);
    return first != &mark;
}

/* NULL if the stream holds nothing. */
static lzma_internal *state_of(const lzma_stream *strm)
{
    return strm != NULL ? strm->internal : NULL;
}

static lzma_internal *create(const lzma_allocator *allocator)
{
    lzma_internal *s = allocate_with(allocator, sizeof *s);
    if (s == NULL)
        return NULL;
    memset(s, 0, offsetof(lzma_internal, small_input));
    s->mark = &mark;
    s->allocator = allocator;
    s->has_allocator = allocator != NULL;
    s->decoder = vlz_decoder_new(s->has_allocator ? &(vlz_allocator){allocate, release, s} : NULL);
    if (s->decoder == NULL) {
        release_with(allocator, s);
        return NULL;
    }
    if (s->has_allocator)
        vlz_decoder_take_whole_windows(s->decoder);
    return s;
}

static void stop(lzma_internal *s, const lzma_allocator *allocator)
{
    s->allocator = allocator;
    if (s->is_threaded)
        vlz_pushed_close(&s->engine);
    s->is_threaded = false;
    vlz_record_end(&s->recording);
}

void vlz_compat_end(lzma_stream *strm)
{
    lzma_internal *s = state_of(strm);
    if (s == NULL)
        return;
    stop(s, strm->allocator);
    vlz_decoder_free(s->decoder);
    release_with(strm->allocator, s);
    strm->internal = NULL;
}

void vlz_compat_set_threshold(uint64_t threshold)
{
    thread_threshold = threshold;
}

static lzma_ret start_threads(lzma_internal *s, const struct request *request)
{
    const struct thread_allowance allowed = {
        .threads =
            request->threads > 0 ? (unsigned)smaller(request->threads, WORKERS_MAX) : WORKERS_MAX,
        .budget = smaller(request->thread_memory, SIZE_MAX / 2),
    };
    vlz_decoder_set(s->decoder, VLZ_OPTION_THREADS, request->threads);
    if (thread_threshold != VLZ_UNKNOWN)
        vlz_decoder_set(s->decoder, VLZ_OPTION_THREAD_THRESHOLD, thread_threshold);
    const lzma_ret ret = vlz_coder_start(s->coder, s->decoder, request->data, s->limit);

    s->is_threaded = true;
    s->engine = (struct pushed_engine){.decoder = s->decoder,
                                       .allowed = allowed,
                                       .limit = s->limit,
                                       .is_unasked = !request->is_mt,
                                       .timeout = request->timeout * UINT64_C(1000000),
                                       .fails_fast = request->is_mt &&
                                                     (s->coder.flags & LZMA_FAIL_FAST) != 0};
    return ret;
}

static bool is_reusable(const lzma_stream *strm, const struct request *request)
{
    const lzma_internal *s = strm->internal;
    return s->has_allocator == (strm->allocator != NULL) &&
           vlz_decoder_get(s->decoder, VLZ_INFO_MEMORY) <= request->limit;
}

static struct order order_for(const struct request *request)
{
    static const vlz_format formats[] = {[CODER_STREAM] = VLZ_FORMAT_XZ,
                                         [CODER_AUTO] = VLZ_FORMAT_AUTO,
                                         [CODER_ALONE] = VLZ_FORMAT_LZMA,
                                         [CODER_LZIP] = VLZ_FORMAT_LZIP};
    const enum coder_kind kind = request->coder.kind;
    if (kind >= CODER_RAW)
        return (struct order){.stage = ORDER_STREAM, .check = request->data.payload.check};
    return (struct order){
        .format = formats[kind], .flags = request->coder.flags, .detects = kind == CODER_AUTO};
}

static lzma_ret start(lzma_stream *strm, const struct request *request)
{
    if (request->data.ret != LZMA_OK)
        return request->data.ret;
    if (strm->internal != NULL && !is_reusable(strm, request))
        vlz_compat_end(strm);
    if (strm->internal != NULL) {
        stop(strm->internal, strm->allocator);
        vlz_decoder_reset(strm->internal->decoder);
    } else if ((strm->internal = create(strm->allocator)) == NULL) {
        return LZMA_MEM_ERROR;
    }

    lzma_internal *s = strm->internal;
    s->protocol = (struct protocol){.stage = PROTOCOL_RUNNING};
    s->order = order_for(request);
    s->coder = request->coder;
    s->estimate = ESTIMATE_IDLE;
    s->last = LZMA_OK;
    s->limit = larger(request->limit, 1);
    s->block = request->block;
    s->small_input.size = 0;
    vlz_record_start(&s->recording, request, s->has_allocator);
    if (request->threads != 1 || request->timeout > 0)
        return start_threads(s, request);
    return vlz_coder_start(s->coder, s->decoder, request->data, s->limit);
}

lzma_ret vlz_compat_start(lzma_stream *strm, const struct request *request)
{
    if (strm == NULL)
        return LZMA_PROG_ERROR;
    strm->total_in = strm->total_out = 0;
    const lzma_ret ret = start(strm, request);
    if (ret != LZMA_OK)
        vlz_compat_end(strm);
    return ret;
}

static void report_block(lzma_block *block, const struct stream *c)
{
    block->compressed_size = c->record.unpadded_size;
    block->uncompressed_size = c->record.decoded_size;
    memcpy(block->raw_check, c->field, vlz_check_size(c->check));
}

static struct coder_step decode_with_threads(lzma_internal *s, struct buffers b)
{
    vlz_input in = {b.in, (size_t)smaller(b.in_size, INPUT_SIZE_MAX), 0};
    vlz_output out = {b.out, b.out_size, 0};
    const bool last = b.finish && in.size == b.in_size;
    const vlz_status status = vlz_pushed_decode(&s->engine, &in, &out, last);
    return vlz_coder_conclude(s->coder, s->decoder, (struct transfer){status, in.pos, out.pos});
}

/* No header gives a size of 0. */
static uint64_t estimate(const lzma_internal *s)
{
    const struct payload *payload = &vlz_decoder_stream(s->decoder)->payload;
    return payload->compressed_size == 0 ? s->estimate : vlz_estimate_memory(*payload);
}

static lzma_ret decode_stream(lzma_internal *s, const struct buffers *b, struct transfer *t)
{
    if (!s->is_threaded && small_input_applies(&s->small_input, &s->coder, b->in_size))
        return vlz_small_input_decode(&s->small_input, &s->coder, s->decoder, b, t);
    const struct coder_step step =
        s->is_threaded ? decode_with_threads(s, *b) : vlz_coder_decode(s->coder, s->decoder, *b);
    s->coder = step.next;
    *t = step.transfer;
    return step.ret;
}

/* Reads up to the next stream's data, and enters the decoder there. .lzma has no blocks for threads.
 * Inlined, its copies of the entry would lie on the stack under every deeper call. */
__attribute__((noinline)) static lzma_ret read_order(lzma_internal *s, const struct buffers *b,
                                                     struct transfer *t)
{
    const size_t size = (size_t)smaller(b->in_size, INPUT_SIZE_MAX);
    const struct order_step step =
        vlz_order_read(&s->order, b->in, size, b->finish && size == b->in_size);
    *t = (struct transfer){step.status, step.consumed, 0};
    if (step.status != VLZ_OK)
        return vlz_coder_answer(
            s->decoder, vlz_decoder_stop(s->decoder, fault_at(step.status, s->order.offset)));
    if (s->order.stage == ORDER_STREAM) {
        s->is_threaded = s->is_threaded && s->order.format != VLZ_FORMAT_LZMA;
        s->estimate = estimate(s);
        vlz_decoder_enter(s->decoder, vlz_order_entry(&s->order), 0);
    }
    return step.tells_check ? coder_tell(s->coder.flags, s->order.check) : LZMA_OK;
}

/* Goes from header to stream and on to the next, for as long as the buffers allow. */
static lzma_ret decode(lzma_internal *s, const struct buffers *b, struct transfer *t)
{
    struct buffers rest;
    size_t consumed = 0;
    size_t produced = 0;
    /* The engine's own deadline starts anew with each stream. */
    const uint64_t timeout = s->is_threaded ? s->engine.timeout : 0;
    const uint64_t deadline = timeout > 0 ? vlz_os_nanoseconds() + timeout : 0;
    lzma_ret ret;
    for (;;) {
        if (s->order.stage == ORDER_STREAM) {
            ret = decode_stream(s, b, t);
            if (ret != LZMA_STREAM_END ||
                !vlz_order_end_stream(&s->order, vlz_decoder_get(s->decoder, VLZ_INFO_TOTAL_IN)))
                break;
        } else {
            ret = read_order(s, b, t);
            if (ret != LZMA_OK || s->order.stage != ORDER_STREAM ||
                (deadline > 0 && consumed > 0 && vlz_os_nanoseconds() >= deadline))
                break;
        }
        consumed += t->consumed;
        produced += t->produced;
        rest = buffers_after(*b, *t);
        b = &rest;
    }
    /* Here the stack is shallow. The first join binds a function within glibc, which takes 3 KiB. */
    if (t->status != VLZ_OK && s->is_threaded)
        vlz_pushed_close_queue(&s->engine);
    /* lzma_auto_decoder allows no data even after .lz. */
    const bool is_followed = ret == LZMA_STREAM_END && b->in_size > t->consumed &&
                             s->order.detects && coder_has(s->coder.flags, LZMA_CONCATENATED);
    t->consumed += consumed;
    t->produced += produced;
    return is_followed ? LZMA_DATA_ERROR : ret;
}

lzma_ret vlz_compat_code(lzma_stream *strm, lzma_action action)
{
    caller_of_lzma_code(strm);
    lzma_internal *s = state_of(strm);
    if (s == NULL)
        return LZMA_PROG_ERROR;
    caller_of_decoder(strm, action, s->protocol);
    const struct buffers b = {strm->next_in, strm->avail_in, strm->next_out, strm->avail_out,
                              action == LZMA_FINISH};
    s->last = vlz_protocol_admit(s->protocol, b, action, uses_reserved(strm));
    if (s->last != LZMA_OK)
        return s->last;

    s->allocator = strm->allocator;
    if (s->recording.path != NULL)
        vlz_record_call(&s->recording, b);
    struct transfer transfer;
    const lzma_ret ret = decode(s, &b, &transfer);
    if (s->recording.path != NULL)
        vlz_record_return(&s->recording, b, transfer.consumed);
    const struct protocol_answer answer = vlz_protocol_conclude(s->protocol, b, transfer, ret);
    s->protocol = answer.next;
    s->last = answer.ret;
    if (answer.next.stage >= PROTOCOL_ENDED && s->is_threaded)
        vlz_record_loop(&s->recording);
    vlz_protocol_advance(strm, transfer);
    if (answer.ret == LZMA_STREAM_END && s->block != NULL)
        report_block(s->block, vlz_decoder_stream(s->decoder));
    return answer.ret;
}

void vlz_compat_expect(lzma_stream *strm, size_t size)
{
    const lzma_internal *s = strm->internal;
    if (!s->has_allocator && size > EXPECTED_MIN && s->limit > 2 * EXPECTED_WINDOW)
        (void)vlz_decoder_reserve(s->decoder, EXPECTED_WINDOW);
}

bool vlz_compat_holds_output(const lzma_stream *strm)
{
    const lzma_internal *s = strm->internal;
    return s->is_threaded ? s->engine.needs_room
                          : vlz_decoder_activity(s->decoder) == ACTIVITY_OUTPUT;
}

vlz_status vlz_compat_cause(const lzma_stream *strm)
{
    const lzma_internal *s = state_of(strm);
    return s != NULL ? vlz_decoder_error(s->decoder)->status : VLZ_OK;
}

size_t vlz_compat_kept(const lzma_stream *strm)
{
    const lzma_internal *s = state_of(strm);
    return s != NULL ? s->small_input.size : 0;
}

lzma_check vlz_compat_get_check(const lzma_stream *strm)
{
    const lzma_internal *s = state_of(strm);
    caller_of_lzma_get_check(s != NULL ? s->last : LZMA_OK);
    return s != NULL ? (lzma_check)s->order.check : LZMA_CHECK_NONE;
}

void vlz_compat_get_progress(lzma_stream *strm, uint64_t *progress_in, uint64_t *progress_out)
{
    const lzma_internal *s = state_of(strm);
    const bool reads_ahead = s != NULL && s->is_threaded && s->order.stage == ORDER_STREAM;
    *progress_in =
        reads_ahead ? smaller(vlz_pushed_progress(&s->engine), strm->total_in) : strm->total_in;
    *progress_out = strm->total_out;
}

/* NULL unless the stream has a memory limit. */
static lzma_internal *limited_state_of(const lzma_stream *strm)
{
    lzma_internal *s = state_of(strm);
    return s != NULL && s->coder.kind < CODER_RAW ? s : NULL;
}

uint64_t vlz_compat_memusage(const lzma_stream *strm)
{
    const lzma_internal *s = limited_state_of(strm);
    return s != NULL ? estimate(s) : 0;
}

uint64_t vlz_compat_memlimit_get(const lzma_stream *strm)
{
    const lzma_internal *s = limited_state_of(strm);
    return s != NULL ? s->limit : 0;
}

lzma_ret vlz_compat_memlimit_set(lzma_stream *strm, uint64_t memlimit)
{
    lzma_internal *s = limited_state_of(strm);
    if (s == NULL)
        return LZMA_PROG_ERROR;
    vlz_record_limit(&s->recording, memlimit);
    if (memlimit < vlz_compat_memusage(strm))
        return LZMA_MEMLIMIT_ERROR;
    s->limit = memlimit;
    vlz_decoder_limit_estimate(s->decoder, memlimit);
    if (s->is_threaded)
        vlz_pushed_limit(&s->engine, memlimit);
    return LZMA_OK;
}

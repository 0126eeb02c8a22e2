#include "unit/support/session.h"

#include <string.h>

#include "hunt/kit/craft.h"
#include "parallel/scheduler.h"
#include "unit/support/encode.h"

vlz_decoder *eager_decoder(const vlz_allocator *allocator, unsigned threads)
{
    vlz_decoder *decoder = vlz_decoder_new(allocator);
    assert_non_null(decoder);
    set_option(decoder, VLZ_OPTION_THREADS, threads);
    set_option(decoder, VLZ_OPTION_THREAD_THRESHOLD, 0);
    return decoder;
}

static int64_t read_at(void *opaque, uint64_t offset, uint8_t *bytes, size_t size)
{
    struct session *session = opaque;
    assert_true(pthread_equal(session->caller, pthread_self()));
    assert_true(offset <= session->file.size);
    size = (size_t)smaller(smaller(size, session->file.size - offset),
                           session->piece > 0 ? session->piece : size);
    if (offset < session->unreadable && session->unreadable <= offset + size)
        return -1;
    if (size > 0)
        memcpy(bytes, session->file.bytes + offset, size);
    session->bytes_read += size;
    return (int64_t)size;
}

static int64_t read_next(void *opaque, uint8_t *bytes, size_t size)
{
    struct session *session = opaque;
    if (session->offset < session->silent_after)
        size = (size_t)smaller(size, session->silent_after - session->offset);
    else if (session->offset == session->silent_after)
        session->written_at_silence = session->written;
    const int64_t count = read_at(session, session->offset, bytes, size);
    session->offset += count > 0 ? (size_t)count : 0;
    return count;
}

static int wait_for_input(void *opaque, int milliseconds)
{
    const struct session *session = opaque;
    if (milliseconds > 0)
        sched_yield();
    return session->silent_after == 0 || session->offset != session->silent_after;
}

static int count_bytes(void *opaque, size_t size)
{
    struct session *session = opaque;
    const struct decoder_driver *driver = vlz_decoder_driver(session->decoder);
    const struct scheduler *scheduler = driver->holder;
    const struct output_queue *queue = scheduler != NULL ? &scheduler->queue : NULL;
    assert_true(pthread_equal(session->caller, pthread_self()));
    if (session->unwritable > 0 && session->unwritable <= session->written + size)
        return -1;

    if (queue != NULL && driver->is_ahead)
        *(queue->head->is_slice ? &session->from_slices : &session->from_jobs) += size;
    if (queue != NULL && queue->pool.workers > session->workers)
        session->workers = queue->pool.workers;
    if (session->on_write != NULL)
        session->on_write(session);
    session->written += size;
    assert_int_equal(vlz_decoder_get(session->decoder, VLZ_INFO_TOTAL_OUT), session->written);
    return 0;
}

static int write_all(void *opaque, const uint8_t *bytes, size_t size)
{
    struct session *session = opaque;
    if (count_bytes(session, size) != 0)
        return -1;
    buffer_append(&session->outcome.data, bytes, size);
    return 0;
}

vlz_source session_source(struct session *session)
{
    session->caller = pthread_self();
    if (session->piped)
        return (vlz_source){.read = read_next, .wait = wait_for_input, .opaque = session};
    return (vlz_source){.read_at = read_at,
                        .size =
                            session->stated_size > 0 ? session->stated_size : session->file.size,
                        .opaque = session,
                        .identity = session->identity};
}

struct session session_run(vlz_decoder *decoder, struct session plan)
{
    const vlz_source source = session_source(&plan);
    vlz_counter counter = {count_bytes, &plan};
    const vlz_sink sink = plan.discards ? vlz_null_sink(&counter) : (vlz_sink){write_all, &plan};
    plan.decoder = decoder;
    plan.outcome.status = vlz_decode_source(decoder, &source, &sink);
    plan.outcome.error = *vlz_decoder_error(decoder);
    plan.outcome.consumed = (size_t)vlz_decoder_get(decoder, VLZ_INFO_TOTAL_IN);
    assert_int_equal(vlz_decoder_get(decoder, VLZ_INFO_TOTAL_OUT), plan.written);
    vlz_decoder_reset(decoder);
    return plan;
}

void assert_same_result(const struct outcome *actual, const struct outcome *expected)
{
    const vlz_error *a = &actual->error;
    const vlz_error *b = &expected->error;
    assert_outcomes_equal(actual, expected);
    assert_status(actual->status, expected->status);

    const uint64_t fields[][2] = {
        {a->status, b->status},     {a->offset, b->offset}, {a->written, b->written},
        {a->stream, b->stream},     {a->block, b->block},   {a->stored, b->stored},
        {a->computed, b->computed}, {a->check, b->check},   {a->check_size, b->check_size}};
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        assert_int_equal(fields[i][0], fields[i][1]);
    assert_memory_equal(a->stored_check, b->stored_check, VLZ_CHECK_SIZE_MAX);
    assert_memory_equal(a->computed_check, b->computed_check, VLZ_CHECK_SIZE_MAX);
}

struct session assert_threads_agree(vlz_decoder *decoder, struct session plan, unsigned threads)
{
    set_option(decoder, VLZ_OPTION_THREADS, 1);
    struct session alone = session_run(decoder, plan);
    set_option(decoder, VLZ_OPTION_THREADS, threads);
    struct session together = session_run(decoder, plan);

    assert_int_equal(alone.workers, 0);
    assert_in_range(together.workers, 0, threads);
    assert_same_result(&together.outcome, &alone.outcome);
    buffer_free(&alone.outcome.data);
    buffer_free(&together.outcome.data);

    /* Neither outcome has data by now. */
    plan.discards = true;
    const struct session counted = session_run(decoder, plan);
    assert_int_equal(counted.written, alone.written);
    assert_same_result(&counted.outcome, &alone.outcome);
    return together;
}

/* liblzma's one-call block encoder stores the sizes in the header. */
static struct index_record add_sized_block(struct buffer *file, struct recipe recipe,
                                           struct buffer data)
{
    lzma_filter filters[] = {{LZMA_FILTER_LZMA2, &recipe.lzma}, {LZMA_VLI_UNKNOWN, NULL}};
    lzma_block block = {.check = LZMA_CHECK_CRC64, .filters = filters};
    size_t end = file->size;
    buffer_extend(file, lzma_block_buffer_bound(data.size));
    assert_int_equal(lzma_block_buffer_encode(&block, NULL, data.bytes, data.size, file->bytes,
                                              &end, file->size),
                     LZMA_OK);
    file->size = end;
    return (struct index_record){.unpadded_size = lzma_block_unpadded_size(&block),
                                 .decoded_size = data.size};
}

static struct buffer part_of(struct buffer data, size_t at, size_t part)
{
    return (struct buffer){data.bytes + at, (size_t)smaller(part, data.size - at), 0};
}

static void add_sized_stream(struct buffer *file, struct recipe recipe, struct buffer data,
                             size_t part)
{
    struct index_record records[256];
    size_t count = 0;
    craft_stream_header(file, VLZ_CHECK_CRC64);
    for (size_t at = 0; at < data.size; at += part) {
        assert_true(count < COUNT_OF(records));
        records[count++] = add_sized_block(file, recipe, part_of(data, at, part));
    }
    craft_stream_footer(file, VLZ_CHECK_CRC64, craft_index(file, records, count));
}

struct buffer encode_parts(enum layout layout, struct buffer data, size_t part)
{
    struct recipe recipe =
        recipe_for(layout == LZ_MEMBERS ? VLZ_FORMAT_LZIP : VLZ_FORMAT_XZ, 0, DICTIONARY_MIN);
    struct buffer file = {0};
    if (layout == XZ_FILTERED) {
        recipe.chain = (struct filter_chain){2, {{VLZ_FILTER_X86, 0}, {VLZ_FILTER_DELTA, 1}}};
        recipe.check = VLZ_CHECK_SHA256;
    }

    if (layout == XZ_SIZED) {
        add_sized_stream(&file, recipe, data, part);
    } else if (layout == XZ_UNSIZED || layout == XZ_FILTERED) {
        recipe.flush_every = part;
        encode(&file, &recipe, data);
    } else {
        for (size_t at = 0; at < data.size; at += part) {
            encode(&file, &recipe, part_of(data, at, part));
            buffer_extend(&file, layout == XZ_STREAMS ? 4 : 0);
        }
    }
    return file;
}

#include "parallel/engine.h"

enum {
    /* The input buffer is an eighth of the threshold, from this on. The other sizes follow from the
     * threshold too, so that a low one has a small input meet every case. */
    BUFFER_SIZE_MIN = 256,

    /* One thread cannot sleep on both a pipe and the workers. While it wants both, it waits for the
     * pipe this long at a time. */
    PIPE_WAIT_MS = 2,
};

bool vlz_engine_open(struct engine *e, vlz_decoder *d, const vlz_source *source,
                     struct engine_bounds bounds, bool discards)
{
    const struct decoder_options *options = vlz_decoder_options(d);
    const size_t capacity =
        (size_t)smaller(larger(options->thread_threshold / 8, BUFFER_SIZE_MIN), SOURCE_READ_MAX);
    *e = (struct engine){.decoder = d,
                         .driver = vlz_decoder_driver(d),
                         .bounds = bounds,
                         .discards = discards,
                         .offset = vlz_decoder_get(d, VLZ_INFO_TOTAL_IN),
                         .first_offset = vlz_decoder_get(d, VLZ_INFO_TOTAL_IN),
                         .total = vlz_decoder_get(d, VLZ_INFO_TOTAL_OUT),
                         .may_engage = options->threads != 1};
    if (!vlz_buffer_open(&e->input, d, source, capacity))
        return false;
    if (options->read_to_end && !bounds.is_part)
        e->input.end = VLZ_UNKNOWN;
    if (e->driver->scheduler != NULL)
        e->is_engaged = vlz_scheduler_begin(e->driver->scheduler, source, discards);
    return true;
}

void vlz_engine_close(struct engine *e)
{
    struct decoder_driver *driver = e->driver;
    const bool in_series = driver->forecast.next != NULL && e->input.source.identity != 0;
    const bool is_small = e->total < queue_least_work(e->decoder);
    driver->streak = in_series && !is_small ? driver->streak + e->total : 0;
    driver->is_ahead = false;
    if (driver->scheduler != NULL)
        vlz_scheduler_end(driver->scheduler, &e->input.source);
    vlz_buffer_close(&e->input);
}

/* The work is what has been decoded, and the input known so far: never a header's claim.
 * A pipe is considered before the first payload's start is dropped, since the scanner needs that. */
static void consider_threads(struct engine *e)
{
    const vlz_source *source = &e->input.source;
    const uint64_t known_end = source->read_at != NULL ? smaller(source->size, VLI_MAX) : e->offset;
    const uint64_t work = e->total + excess(known_end, e->first_offset);
    if (!(source->read_at == NULL && vlz_buffer_is_full(&e->input)) &&
        (work < queue_least_work(e->decoder) ||
         work + e->driver->streak < vlz_decoder_options(e->decoder)->thread_threshold))
        return;
    if (e->driver->scheduler == NULL)
        vlz_scheduler_create(e->decoder, source, e->discards);
    e->is_engaged = e->driver->scheduler != NULL;
    e->may_engage = e->is_engaged;
}

/* No job may reach a limit: that is for the serial decoder to meet. */
static uint64_t job_limit(const struct engine *e)
{
    return smaller(vlz_decoder_options(e->decoder)->output_limit, excess(e->bounds.decoded_end, 1));
}

static struct serial_place place_of(struct engine *e)
{
    return (struct serial_place){&e->input, e->offset, job_limit(e), !e->is_following};
}

/* The next job of this source, or NULL. */
static const struct job *next_job(const struct engine *e)
{
    const struct job *job = e->is_engaged ? e->driver->scheduler->queue.head : NULL;
    return job != NULL && job->identity == e->input.source.identity ? job : NULL;
}

/* The serial decoder has used all the input before the job. */
static void arrive(struct engine *e, const struct job *job)
{
    const struct container *start = &job->batch.start;
    e->is_following =
        e->repeat == 0 && job->room <= excess(job_limit(e), e->total) &&
        (start->offset == 0 || vlz_container_same_place(vlz_decoder_container(e->decoder), start));
    if (e->is_following)
        vlz_decoder_release_window(e->decoder);
    else
        vlz_scheduler_retreat(e->driver->scheduler, &e->input.source);
}

static void start_digest(const struct engine *e, struct digest *digest)
{
    vlz_digest_start(digest, VLZ_CHECK_CRC64, vlz_decoder_container(e->decoder)->cpu);
}

static void retire(struct engine *e, const struct job *job, struct job_progress progress)
{
    if (progress.is_confirmed)
        vlz_decoder_resume(e->decoder, vlz_decoder_container(job->decoder), e->total);
    if (progress.is_confirmed || job->is_slice) {
        e->offset += progress.consumed;
    } else {
        e->repeat = job->delivered;
        start_digest(e, &e->handed_out);
        start_digest(e, &e->repeated);
        if (!e->discards)
            vlz_digest_update(&e->handed_out, job->output, 0, job->delivered);
    }
    e->is_following = false;
    e->driver->is_ahead = false;
    vlz_queue_drop_until(&e->driver->scheduler->queue, job->next);

    /* A slice can run past a false boundary. */
    const struct job *next = next_job(e);
    if (next != NULL && next->batch.start.offset < e->offset)
        vlz_scheduler_retreat(e->driver->scheduler, &e->input.source);
}

/* Takes the head's next bytes; or retires it, or waits for it. */
static void follow(struct engine *e, vlz_view *view)
{
    struct scheduler *s = e->driver->scheduler;
    struct job *job = s->queue.head;
    const struct serial_place place = place_of(e);
    vlz_queue_refresh(&s->queue);
    const struct job_progress progress = s->queue.seen.progress;
    const bool has_failed = progress.is_finished && !progress.is_confirmed && !job->is_slice;
    e->driver->is_ahead = true;
    e->driver->format = job->batch.format;
    e->driver->total_in = e->offset + progress.consumed;
    e->driver->total_out = e->total;
    const enum plan_outcome outcome = vlz_scheduler_plan(s, &place);
    if (job->is_slice)
        vlz_write_behind_read(s, &place);

    if (job->delivered < progress.produced && !has_failed) {
        *view = (vlz_view){e->discards ? NULL : job->output + job->delivered,
                           (size_t)smaller(progress.produced - job->delivered, DECODER_RUN_MAX)};
        job->delivered += view->size;
        e->driver->total_out += view->size;
        if (job->is_slice)
            vlz_write_timer_start(&e->timer, view->size);
    } else if (progress.is_finished) {
        retire(e, job, progress);
    } else if (outcome == PLAN_WANTS_INPUT) {
        (void)e->input.source.wait(e->input.source.opaque, PIPE_WAIT_MS);
    } else if (outcome == PLAN_IDLE) {
        vlz_pool_wait(&s->queue.pool);
    }
}

static vlz_status fail(struct engine *e, vlz_status status)
{
    return vlz_decoder_abort(e->decoder, fault_at(status, e->offset));
}

/* Drops the bytes that a failed job has handed out. The input was read again for this, so it
 * returns false if they have changed. */
static bool drop_repeated(struct engine *e, vlz_view *view)
{
    const size_t count = (size_t)smaller(e->repeat, view->size);
    if (count == 0)
        return true;
    if (!e->discards)
        vlz_digest_update(&e->repeated, view->bytes, 0, count);
    *view = (vlz_view){view->bytes + count, view->size - count};
    e->repeat -= count;
    return e->repeat > 0 || e->repeated.crc == e->handed_out.crc;
}

static void release_input(struct engine *e)
{
    if (e->is_engaged)
        e->input.kept = vlz_scheduler_kept(e->driver->scheduler, e->offset);
    else
        e->input.kept = e->may_engage ? vlz_decoder_container(e->decoder)->offset : e->offset;
    vlz_buffer_shrink(&e->input);
}

/* The serial decoder has used all that was read, and handed out all that it could. */
static vlz_status read_on(struct engine *e)
{
    struct source_buffer *input = &e->input;
    if (vlz_buffer_is_last(input, e->offset, (vlz_view){NULL, 0}) && e->bounds.is_part)
        return VLZ_END;
    release_input(e);
    if (vlz_buffer_is_full(input))
        input->kept = e->offset;
    const bool is_lost = vlz_buffer_fill(input, e->offset, 1).size == 0 && input->failed;
    return is_lost ? fail(e, VLZ_ERROR_READ) : VLZ_OK;
}

/* One public call, which stops short of the next job. */
static vlz_status decode(struct engine *e, vlz_view *view)
{
    /* The call may need the memory of a buffer that has grown, and cannot take it from under itself. */
    if (e->input.bytes != e->input.first_bytes)
        release_input(e);
    const struct job *job = next_job(e);
    const uint64_t stop = job != NULL ? job->batch.start.offset : VLZ_UNLIMITED;
    const vlz_view held = vlz_buffer_held(&e->input, e->offset);
    vlz_input in = {held.bytes, (size_t)smaller(held.size, stop - e->offset), 0};
    const bool last = stop > e->offset + held.size && !e->bounds.is_part &&
                      vlz_buffer_is_last(&e->input, e->offset, held);
    const vlz_status status = vlz_decode_view(e->decoder, &in, view, last ? VLZ_FINISH : VLZ_RUN);
    e->offset += in.pos;
    /* If the decoder needed the threads' memory, they are gone. */
    e->is_engaged = e->is_engaged && e->driver->scheduler != NULL;
    return status;
}

static vlz_status step_serially(struct engine *e, vlz_view *view)
{
    const vlz_status status = decode(e, view);
    const bool is_starved = status == VLZ_OK && view->size == 0;
    if (e->repeat > 0 && (status == VLZ_END || !drop_repeated(e, view)))
        return fail(e, VLZ_ERROR_READ);
    if (status != VLZ_OK)
        return status;
    if (view->size > 0 && e->total + view->size >= e->bounds.decoded_end)
        vlz_decoder_end_after_block(e->decoder);

    if (e->may_engage && !e->is_engaged)
        consider_threads(e);
    if (e->is_engaged) {
        struct scheduler *s = e->driver->scheduler;
        const struct job *job = next_job(e);
        if (is_starved && job != NULL && job->batch.start.offset == e->offset) {
            arrive(e, job);
            return VLZ_OK;
        }
        const struct serial_place place = place_of(e);
        if (s->queue.head != NULL)
            vlz_queue_refresh(&s->queue);
        vlz_scheduler_plan(s, &place);
        if (view->size > 0 && vlz_write_behind_applies(e->decoder))
            vlz_write_timer_start(&e->timer, view->size);
    }
    return is_starved && vlz_buffer_held(&e->input, e->offset).size == 0 ? read_on(e) : VLZ_OK;
}

/* A slice would not stop at the end of the last block. */
static bool start_slice(struct engine *e)
{
    if (!e->is_engaged || e->timer.bytes == 0 || e->repeat > 0 ||
        e->driver->scheduler->queue.head != NULL || e->bounds.decoded_end != VLZ_UNLIMITED)
        return false;
    const struct serial_place place = place_of(e);
    return vlz_write_behind_start(e->driver->scheduler, &place, &e->timer);
}

vlz_status vlz_engine_next(struct engine *e, vlz_view *view)
{
    vlz_write_timer_stop(&e->timer);
    vlz_status status = VLZ_OK;
    *view = (vlz_view){NULL, 0};
    while (status == VLZ_OK && view->size == 0) {
        e->is_following = e->is_following || start_slice(e);
        if (e->is_following)
            follow(e, view);
        else
            status = step_serially(e, view);
    }
    view->size = status == VLZ_OK ? view->size : 0;
    e->total += view->size;
    return status;
}

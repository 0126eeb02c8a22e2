#include "parallel/engine.h"

#include "parallel/write_behind.h"
#include "source/sink.h"

enum {
    /* One thread cannot sleep on both a pipe and the workers. While it wants both, it waits for the
     * pipe this long at a time. */
    PIPE_WAIT_MS = 2,
};

struct engine {
    vlz_decoder *decoder;
    struct decoder_driver *driver;
    /* Its offset is the serial decoder's, or that of the job that it follows. */
    struct reading *reading;
    bool discards; /* A view may then have a size and no bytes. */
    uint64_t first_offset;

    bool may_engage; /* Threads have yet to be considered. */
    bool is_engaged;
    bool is_following; /* The output comes from the queue's head. */
    struct write_timer timer;

    /* After a failed job: what the serial decoder has to repeat, and the CRC64 of both versions.
     * Discarded bytes need none: the verdict is on the second version alone. */
    uint64_t repeat;
    struct digest handed_out;
    struct digest repeated;
};

/* NULL until there has been work for threads. Whenever the decoder allocates, it may go again. */
static struct scheduler *scheduler_of(const struct engine *e)
{
    return e->driver->holder;
}

/* The work is what has been decoded, and the input known so far: never a header's claim.
 * A pipe is considered before the first payload's start is dropped, since the scanner needs that. */
static void consider_threads(struct engine *e)
{
    const vlz_source *source = &e->reading->input.source;
    const uint64_t known_end =
        source->read_at != NULL ? smaller(source->size, VLI_MAX) : e->reading->offset;
    const uint64_t work =
        vlz_decoder_get(e->decoder, VLZ_INFO_TOTAL_OUT) + excess(known_end, e->first_offset);
    if (!(source->read_at == NULL && vlz_buffer_is_full(&e->reading->input)) &&
        (!queue_is_worth_a_file(e->decoder, work) ||
         work + e->driver->streak < vlz_decoder_options(e->decoder)->thread_threshold))
        return;
    if (scheduler_of(e) == NULL)
        vlz_scheduler_create(e->decoder, source, e->discards);
    e->is_engaged = scheduler_of(e) != NULL;
    e->may_engage = e->is_engaged;
}

/* No job may reach a limit: that is for the serial decoder to meet. */
static uint64_t job_limit(const struct engine *e)
{
    return smaller(vlz_decoder_options(e->decoder)->output_limit,
                   excess(e->reading->bounds.decoded_end, 1));
}

static struct serial_place place_of(struct engine *e)
{
    return (struct serial_place){&e->reading->input, e->reading->offset, job_limit(e),
                                 !e->is_following};
}

/* The next job of this source, or NULL. */
static const struct job *next_job(const struct engine *e)
{
    const struct job *job = e->is_engaged ? scheduler_of(e)->queue.head : NULL;
    return job != NULL && job->identity == e->reading->input.source.identity ? job : NULL;
}

/* The serial decoder has used all the input before the job. */
static void arrive(struct engine *e, const struct job *job)
{
    const struct container *start = &job->batch.start;
    e->is_following = e->repeat == 0 && job->room <= excess(job_limit(e), e->reading->total) &&
                      (start->stream.offset == 0 ||
                       vlz_container_same_place(vlz_decoder_container(e->decoder), start));
    if (e->is_following)
        vlz_decoder_release_window(e->decoder);
    else
        vlz_scheduler_retreat(scheduler_of(e), &e->reading->input.source);
}

static void start_digest(const struct engine *e, struct digest *digest)
{
    vlz_digest_start(digest, VLZ_CHECK_CRC64, vlz_decoder_stream(e->decoder)->cpu);
}

static void retire(struct engine *e, const struct job *job, struct job_progress progress)
{
    if (progress.is_confirmed)
        vlz_decoder_resume(e->decoder, vlz_decoder_container(job->decoder), e->reading->total);
    if (progress.is_confirmed || job->is_slice) {
        e->reading->offset += progress.consumed;
    } else {
        e->repeat = job->delivered;
        start_digest(e, &e->handed_out);
        start_digest(e, &e->repeated);
        if (!e->discards)
            vlz_digest_update(&e->handed_out, job->output, 0, job->delivered);
    }
    e->is_following = false;
    e->driver->is_ahead = false;
    vlz_queue_drop_until(&scheduler_of(e)->queue, job->next);

    /* A slice can run past a false boundary. */
    const struct job *next = next_job(e);
    if (next != NULL && next->batch.start.stream.offset < e->reading->offset)
        vlz_scheduler_retreat(scheduler_of(e), &e->reading->input.source);
}

/* Takes the head's next bytes; or retires it, or waits for it. */
static void follow(struct engine *e, vlz_view *view)
{
    struct scheduler *s = scheduler_of(e);
    struct job *job = s->queue.head;
    const struct serial_place place = place_of(e);
    vlz_queue_refresh(&s->queue);
    const struct job_progress progress = s->queue.seen.progress;
    const bool has_failed = progress.is_finished && !progress.is_confirmed && !job->is_slice;
    e->driver->is_ahead = true;
    e->driver->format = job->batch.format;
    e->driver->total_in = e->reading->offset + progress.consumed;
    e->driver->total_out = e->reading->total;
    const enum plan_outcome outcome = vlz_scheduler_plan(s, &place);
    if (job->is_slice)
        vlz_write_behind_read(s, &place);

    if (job->delivered < progress.produced && !has_failed) {
        *view = (vlz_view){e->discards ? NULL : job->output + job->delivered,
                           (size_t)smaller(progress.produced - job->delivered, BLOCK_RUN_MAX)};
        job->delivered += view->size;
        e->driver->total_out += view->size;
        if (job->is_slice)
            vlz_write_timer_start(&e->timer, view->size);
    } else if (progress.is_finished) {
        retire(e, job, progress);
    } else if (outcome == PLAN_WANTS_INPUT) {
        (void)e->reading->input.source.wait(e->reading->input.source.opaque, PIPE_WAIT_MS);
    } else if (outcome == PLAN_IDLE) {
        vlz_pool_wait(&s->queue.pool);
    }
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
        e->reading->input.kept = vlz_scheduler_kept(scheduler_of(e), e->reading->offset);
    else
        e->reading->input.kept =
            e->may_engage ? vlz_decoder_stream(e->decoder)->offset : e->reading->offset;
    vlz_buffer_shrink(&e->reading->input);
}

/* The serial decoder has used all that was read, and handed out all that it could. */
static vlz_status read_on(struct engine *e)
{
    release_input(e);
    if (vlz_buffer_is_full(&e->reading->input))
        e->reading->input.kept = e->reading->offset;
    return vlz_reading_fill(e->reading);
}

/* It stops short of the next job. */
static vlz_status decode(struct engine *e, vlz_view *view)
{
    /* The call may need the memory of a buffer that has grown, and cannot take it from under itself. */
    if (e->reading->input.bytes != e->reading->input.first_bytes)
        release_input(e);
    const struct job *job = next_job(e);
    const vlz_status status = vlz_reading_decode(
        e->reading, job != NULL ? job->batch.start.stream.offset : VLZ_UNLIMITED, view);
    /* If the decoder needed the threads' memory, they are gone. */
    e->is_engaged = e->is_engaged && scheduler_of(e) != NULL;
    return status;
}

static vlz_status step_serially(struct engine *e, vlz_view *view)
{
    const vlz_status status = decode(e, view);
    const bool is_starved = status == VLZ_OK && view->size == 0;
    if (e->repeat > 0 && (status == VLZ_END || !drop_repeated(e, view)))
        return VLZ_ERROR_READ;
    if (status != VLZ_OK)
        return status;

    if (e->may_engage && !e->is_engaged)
        consider_threads(e);
    if (e->is_engaged) {
        struct scheduler *s = scheduler_of(e);
        const struct job *job = next_job(e);
        if (is_starved && job != NULL && job->batch.start.stream.offset == e->reading->offset) {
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
    return is_starved && vlz_buffer_held(&e->reading->input, e->reading->offset).size == 0
               ? read_on(e)
               : VLZ_OK;
}

/* A slice would not stop at the end of the last block. */
static bool start_slice(struct engine *e)
{
    if (!e->is_engaged || e->timer.bytes == 0 || e->repeat > 0 ||
        scheduler_of(e)->queue.head != NULL || e->reading->bounds.decoded_end != VLZ_UNLIMITED)
        return false;
    const struct serial_place place = place_of(e);
    return vlz_write_behind_start(scheduler_of(e), &place, &e->timer);
}

/* Returns VLZ_OK with the next bytes, or the verdict. */
static vlz_status next_bytes(struct engine *e, vlz_view *view)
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
    return status;
}

static void end_source(struct engine *e)
{
    struct decoder_driver *driver = e->driver;
    const bool in_series = driver->forecast.next != NULL && e->reading->input.source.identity != 0;
    /* A real tree has small files among the others. They count against threads, by what they lack. */
    const uint64_t total = e->reading->total;
    const uint64_t charge =
        queue_is_worth_a_file(e->decoder, total) ? 0 : queue_least_work(e->decoder) / 4;
    driver->streak = in_series ? excess(driver->streak + total, charge) : 0;
    driver->is_ahead = false;
    if (scheduler_of(e) != NULL)
        vlz_scheduler_end(scheduler_of(e), &e->reading->input.source);
}

vlz_status vlz_decode_with_threads(vlz_decoder *d, const vlz_source *source,
                                   struct reading_bounds bounds, size_t capacity,
                                   const vlz_sink *sink)
{
    struct reading reading;
    vlz_status status =
        vlz_reading_open(&reading, d, source, bounds, capacity) ? VLZ_OK : VLZ_ERROR_NO_MEMORY;
    struct engine e = {.decoder = d,
                       .driver = vlz_decoder_driver(d),
                       .reading = &reading,
                       .discards = vlz_sink_is_null(sink),
                       .first_offset = reading.offset,
                       .may_engage = true};
    e.is_engaged =
        scheduler_of(&e) != NULL && vlz_scheduler_begin(scheduler_of(&e), source, e.discards);
    for (vlz_view view; status == VLZ_OK && (status = next_bytes(&e, &view)) == VLZ_OK;)
        status = vlz_reading_write(&reading, sink, view);
    const uint64_t offset = e.driver->is_ahead ? e.driver->total_in : reading.offset;
    end_source(&e);
    return vlz_reading_close(&reading, status, offset);
}

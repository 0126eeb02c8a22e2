#include "parallel/pushed.h"

#include <string.h>

#include "os/clock.h"
#include "os/minmax.h"

/* Padding and a check. */
#define BLOCK_TAIL_MAX (3 + CHECK_SIZE_MAX)

enum outcome {
    OUTCOME_MOVED,
    OUTCOME_NEEDS_INPUT,
    OUTCOME_NEEDS_ROOM,
    OUTCOME_NEEDS_JOB, /* The head must move on first. */
    OUTCOME_VERDICT,   /* The serial decoder has it. */
};

void vlz_pushed_close(struct pushed_engine *e)
{
    if (!e->has_queue)
        return;
    if (e->filling != NULL)
        vlz_queue_give_back(&e->queue, e->filling);
    vlz_queue_destroy(&e->queue);
    vlz_decoder_memory(e->decoder)->make_room = NULL;
    e->filling = NULL;
    e->has_queue = false;
}

/* The serial decoder allocates only when no job is left, so all that the threads hold can go. */
static void make_room(void *opaque, uint64_t wanted)
{
    struct pushed_engine *e = opaque;
    if (!vlz_queue_affords(&e->queue, wanted))
        vlz_pool_stop(&e->queue.pool);
}

static bool open_queue(struct pushed_engine *e)
{
    if (!e->has_queue && vlz_queue_init(&e->queue, e->decoder, e->allowed)) {
        e->has_queue = true;
        vlz_decoder_memory(e->decoder)->make_room = make_room;
        vlz_decoder_memory(e->decoder)->make_room_opaque = e;
    }
    return e->has_queue;
}

static bool is_worth_a_job(const struct pushed_engine *e, const struct payload *payload)
{
    const uint64_t threshold = vlz_decoder_options(e->decoder)->thread_threshold;
    const uint64_t size = payload->decoded_size;
    if (e->allowed.threads < 2 || payload->compressed_size > BATCH_SIZE_MAX ||
        size > BATCH_DECODED_MAX)
        return false;
    const bool is_stored = threshold > 0 && size <= payload->compressed_size;
    return e->queue.head != NULL ||
           (!is_stored && size >= queue_least_work(e->decoder) && e->total + size >= threshold);
}

/* Jobs beyond one a worker keep the cores busy while a finished one is written. They may take only
 * about what a worker of liblzma's needs beside its block. */
static bool has_room(const struct output_queue *q, uint64_t size, const struct batch *batch)
{
    const uint64_t used = vlz_decoder_driver(q->decoder)->memory.used;
    const bool is_affordable = q->count < q->allowed.threads || q->spare != NULL ||
                               used + size <= q->allowed.threads * (size + 2 * batch->window);
    return is_affordable && !vlz_queue_is_costly(q, batch) && vlz_queue_has_credit(q, batch) &&
           vlz_queue_has_room(q, size, false, false);
}

/* The job holds the block to its sizes, and verifies its padding and its check. */
static void skip_block(struct pushed_engine *e, size_t tail_size)
{
    static const uint8_t zeros[BLOCK_TAIL_MAX];
    struct container *after = &e->scratch.container;
    *after = *vlz_decoder_container(e->decoder);
    vlz_container_end_payload(after, after->payload.compressed_size, after->payload.decoded_size);
    vlz_container_read(after, zeros, 0, tail_size, false);
    vlz_decoder_resume(e->decoder, after, 0);
    vlz_decoder_release_window(e->decoder);
}

/* Returns false if there is no room for it now. */
static bool start_job(struct pushed_engine *e)
{
    const struct container *c = vlz_decoder_container(e->decoder);
    struct batch *batch = memset(&e->scratch.batch, 0, sizeof *batch);
    batch->size = XZ_PADDED(c->payload.compressed_size) + vlz_check_size(c->check);
    vlz_batch_add(batch, &c->payload, c->payload.decoded_size);
    const uint64_t size = vlz_job_size(batch);
    struct job *job = has_room(&e->queue, size, batch) ? vlz_queue_take(&e->queue, size) : NULL;
    if (job == NULL)
        return false;
    if (!vlz_job_prepare(job, batch, e->decoder)) {
        vlz_queue_give_back(&e->queue, job);
        return false;
    }
    const struct container_entry entry = {VLZ_FORMAT_XZ, EXTENT_BLOCK, .offset = c->offset,
                                          .check = c->check, .is_past_header = true};
    vlz_decoder_enter_payload(job->decoder, entry, c->payload);
    job->batch.start.offset = c->offset;
    job->batch.size = 0;
    e->filling = job;
    e->lacking = (size_t)batch->size;
    skip_block(e, (size_t)(batch->size - c->payload.compressed_size));
    return true;
}

static enum outcome fill_job(struct pushed_engine *e, vlz_input *in)
{
    struct job *job = e->filling;
    const size_t count = (size_t)smaller(e->lacking, in->size - in->pos);
    bytes_copy(job->input, (size_t)job->batch.size, in->bytes, in->pos, count);
    in->pos += count;
    job->batch.size += count;
    e->lacking -= count;
    if (e->lacking > 0)
        return OUTCOME_NEEDS_INPUT;
    vlz_queue_push(&e->queue, job);
    e->filling = NULL;
    return OUTCOME_MOVED;
}

static void hand_out(struct pushed_engine *e, vlz_output *out, const uint8_t *bytes, size_t count)
{
    bytes_copy(out->bytes, out->pos, bytes, 0, count);
    out->pos += count;
    e->total += count;
}

/* A caller goes on from the other verdicts, or expects the output first. */
static bool is_urgent(const struct pushed_engine *e)
{
    return e->fails_fast && vlz_decoder_error(e->decoder)->status > VLZ_ERROR_TRUNCATED;
}

/* One step of the serial decoder, or the start of a job. */
static enum outcome step(struct pushed_engine *e, vlz_input *in, vlz_output *out, bool last)
{
    vlz_decoder *d = e->decoder;
    const struct container *c = vlz_decoder_container(d);
    const enum decoder_activity activity = vlz_decoder_activity(d);
    const size_t room = out->size - out->pos;
    const bool is_starting = activity == ACTIVITY_WINDOW && vlz_decoder_progress(d).compressed == 0;
    if (is_starting && is_worth_a_job(e, &c->payload) && open_queue(e) && start_job(e))
        return OUTCOME_MOVED;
    const bool is_at_index = c->stage == AT_XZ_BLOCK_OR_INDEX && in->pos < in->size &&
                             xz_block_header_size(in->bytes + in->pos) == 0;
    if (activity == ACTIVITY_DONE)
        return e->queue.head == NULL || is_urgent(e) ? OUTCOME_VERDICT : OUTCOME_NEEDS_JOB;
    if (e->queue.head != NULL && (is_starting || is_at_index))
        return OUTCOME_NEEDS_JOB;
    if (activity == ACTIVITY_OUTPUT) {
        const vlz_view view = vlz_decoder_take(d, room);
        hand_out(e, out, view.bytes, view.size);
        return room > 0 ? OUTCOME_MOVED : OUTCOME_NEEDS_ROOM;
    }
    return vlz_decoder_step(d, in, last, room) ? OUTCOME_MOVED : OUTCOME_NEEDS_INPUT;
}

/* Hands out what the job has made. Once that is all, it returns OUTCOME_NEEDS_JOB. */
static enum outcome deliver(struct pushed_engine *e, struct job *job, size_t produced,
                            vlz_output *out)
{
    if (job->delivered == produced)
        return OUTCOME_NEEDS_JOB;
    const size_t count = (size_t)smaller(produced - job->delivered, out->size - out->pos);
    hand_out(e, out, job->output + job->delivered, count);
    job->delivered += count;
    return count > 0 ? OUTCOME_MOVED : OUTCOME_NEEDS_ROOM;
}

static enum outcome fail_as(struct pushed_engine *e, const struct job *job)
{
    const vlz_error *error = vlz_decoder_error(job->decoder);
    const vlz_status status = error->status != VLZ_OK ? error->status : VLZ_ERROR_DECODED_OVERRUN;
    vlz_decoder_abort(e->decoder, fault_at(status, error->offset));
    return OUTCOME_VERDICT;
}

static enum outcome follow(struct pushed_engine *e, vlz_output *out)
{
    struct output_queue *q = &e->queue;
    vlz_queue_refresh(q);
    if (e->fails_fast && q->seen.failed != NULL)
        return fail_as(e, q->seen.failed);
    const struct job_progress progress = q->seen.progress;
    const enum outcome outcome = deliver(e, q->head, progress.produced, out);
    if (outcome != OUTCOME_NEEDS_JOB || !progress.is_finished)
        return outcome;
    if (!progress.is_confirmed)
        return fail_as(e, q->head);
    vlz_queue_drop_until(q, q->head->next);
    return OUTCOME_MOVED;
}

/* The caller has no more input for now, so this thread decodes what the job has. */
static enum outcome run_unfilled(struct pushed_engine *e, vlz_output *out)
{
    struct job *job = e->filling;
    const size_t produced = job->progress.produced;
    const enum outcome outcome = deliver(e, job, produced, out);
    if (outcome != OUTCOME_NEEDS_JOB)
        return outcome;
    vlz_job_run(job, &job->progress);
    job->progress.is_finished = false;
    if (job->progress.produced > produced)
        return OUTCOME_MOVED;
    return vlz_decoder_activity(job->decoder) == ACTIVITY_DONE ? fail_as(e, job)
                                                               : OUTCOME_NEEDS_INPUT;
}

/* Input comes first, so that the workers have theirs. */
static enum outcome advance(struct pushed_engine *e, vlz_input *in, vlz_output *out, bool last,
                            bool may_wait)
{
    const enum outcome intake = e->filling != NULL ? fill_job(e, in) : step(e, in, out, last);
    if (intake == OUTCOME_MOVED || intake == OUTCOME_VERDICT)
        return intake;
    if (e->queue.head == NULL)
        return e->filling != NULL && may_wait ? run_unfilled(e, out) : intake;
    const unsigned unfinished = e->queue.seen.unfinished;
    const enum outcome outcome = follow(e, out);
    if (outcome != OUTCOME_NEEDS_JOB)
        return outcome;
    if (intake == OUTCOME_NEEDS_INPUT && !may_wait)
        return intake;
    if (e->queue.seen.unfinished == unfinished)
        vlz_pool_wait(&e->queue.pool);
    return OUTCOME_MOVED;
}

vlz_status vlz_pushed_decode(struct pushed_engine *e, vlz_input *in, vlz_output *out, bool last)
{
    const uint64_t deadline = e->timeout > 0 ? vlz_os_nanoseconds() + e->timeout : 0;
    const size_t first_in = in->pos;
    const size_t first_out = out->pos;
    const bool may_wait = last || (in->pos == in->size && !e->was_full);
    enum outcome outcome = OUTCOME_MOVED;
    for (bool is_late = false; outcome == OUTCOME_MOVED && !is_late;) {
        outcome = advance(e, in, out, last, may_wait);
        /* Two calls that moved nothing would tell the caller that its input is cut short. */
        const bool has_moved = in->pos > first_in || out->pos > first_out;
        is_late = deadline > 0 && has_moved && vlz_os_nanoseconds() >= deadline;
    }
    e->was_full = out->pos > first_out && out->pos == out->size;
    if (outcome != OUTCOME_VERDICT)
        return VLZ_OK;
    /* No thread outlives a verdict, so that the child of a later fork can end the stream. */
    vlz_pushed_close(e);
    const vlz_status status = vlz_decoder_error(e->decoder)->status;
    return status != VLZ_OK ? status : VLZ_END;
}

uint64_t vlz_pushed_progress(const struct pushed_engine *e)
{
    if (e->queue.head != NULL)
        return e->queue.head->batch.start.offset + e->queue.seen.progress.consumed;
    if (e->filling != NULL)
        return e->filling->batch.start.offset + e->filling->progress.consumed;
    return vlz_decoder_get(e->decoder, VLZ_INFO_TOTAL_IN);
}

#include "parallel/pushed.h"

#include <string.h>

#include "os/clock.h"
#include "os/minmax.h"

enum outcome {
    OUTCOME_MOVED,
    OUTCOME_NEEDS_INPUT,
    OUTCOME_NEEDS_ROOM,
    OUTCOME_NEEDS_JOB, /* The head must move on first. */
    OUTCOME_VERDICT,   /* The serial decoder has it. */
};

static void close_held(struct pushed_engine *e)
{
    vlz_held_close(e->held);
    e->held = NULL;
}

void vlz_pushed_close(struct pushed_engine *e)
{
    vlz_pushed_close_queue(e);
    close_held(e);
}

/* The input that is left of a block whose header gives its sizes. */
static uint64_t rest_of_block(const struct container *c)
{
    return XZ_PADDED(c->stream.payload.compressed_size) + vlz_check_size(c->stream.check);
}

/* Whether the block that the serial decoder is about to start should go to a worker. */
static bool is_to_be_split(const struct pushed_engine *e, const vlz_input *in)
{
    const struct container *c = vlz_decoder_container(e->decoder);
    if (e->held != NULL || !vlz_pushed_is_worth_a_job(e, c->stream.payload.compressed_size,
                                                      c->stream.payload.decoded_size))
        return false;
    const uint64_t rest = rest_of_block(c);
    return !e->is_unasked || c->stream.of_blocks.count > 0 ||
           (rest < in->size - in->pos && xz_block_header_size(in->bytes + in->pos + rest) > 0);
}

/* The job holds the block to its sizes, and verifies its padding and its check. */
static void skip_block(struct pushed_engine *e)
{
    struct container *after = &e->scratch.container;
    *after = *vlz_decoder_container(e->decoder);
    const struct stream *s = &after->stream;
    const uint64_t unpadded_size = s->record.unpadded_size + s->payload.compressed_size;
    vlz_container_skip_block(after, (struct index_record){unpadded_size, s->payload.decoded_size});
    vlz_decoder_resume(e->decoder, after, 0);
    vlz_decoder_release_window(e->decoder);
}

static bool start_job(struct pushed_engine *e)
{
    const struct container *c = vlz_decoder_container(e->decoder);
    struct batch *batch = memset(&e->scratch.batch, 0, sizeof *batch);
    batch->start = *c;
    batch->size = rest_of_block(c);
    batch->compressed_size = c->stream.payload.compressed_size;
    vlz_batch_add(batch, &c->stream.payload, c->stream.payload.decoded_size);
    e->filling = vlz_pushed_take_job(e, batch);
    if (e->filling == NULL)
        return false;
    e->filling->batch.size = 0;
    e->lacking = (size_t)batch->size;
    skip_block(e);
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

/* Without sizes, a block or member is taken to be like the one before it. */
static bool start_scan(struct pushed_engine *e, const vlz_input *in)
{
    const struct container *c = vlz_decoder_container(e->decoder);
    const bool lacks_sizes = c->stream.payload.compressed_size == VLZ_UNKNOWN ||
                             c->stream.payload.decoded_size == VLZ_UNKNOWN;
    if (e->held != NULL || in->pos == in->size || !vlz_held_starts_block(c, in->bytes[in->pos]) ||
        !lacks_sizes || (c->stream.format == VLZ_FORMAT_XZ && c->stream.of_blocks.count == 0) ||
        !vlz_pushed_is_worth_a_job(e, 0, c->stream.record.decoded_size) ||
        !vlz_pushed_open_queue(e))
        return false;
    e->held = vlz_held_open(&e->queue);
    return e->held != NULL;
}

static enum outcome queue_scanned(struct pushed_engine *e)
{
    struct held_input *h = e->held;
    const struct batch *batch = &h->scanner.batch;
    struct job *job = vlz_pushed_is_worth_a_job(e, batch->compressed_size, batch->decoded_size)
                          ? vlz_pushed_take_job(e, batch)
                          : NULL;
    if (job == NULL) {
        h->is_scanning = e->queue.head != NULL;
        return h->is_scanning ? OUTCOME_NEEDS_JOB : OUTCOME_MOVED;
    }
    memcpy(job->input, vlz_buffer_held(&h->buffer, batch->start.stream.offset).bytes,
           (size_t)batch->size);
    vlz_queue_push(&e->queue, job);
    vlz_decoder_release_window(e->decoder);
    vlz_scanner_next_batch(&h->scanner);
    h->has_batch = false;
    return OUTCOME_MOVED;
}

/* A sound .lz may end after any member, and its caller need not say so. */
static enum outcome scan(struct pushed_engine *e, vlz_input *in, bool may_wait)
{
    struct held_input *h = e->held;
    if (h->has_batch)
        return queue_scanned(e);
    if (in->pos < in->size)
        vlz_held_scan(h, &e->queue, in);
    else if (may_wait)
        h->is_scanning = false;
    else
        return h->scanner.container.stage == AFTER_STREAM && e->queue.head != NULL
                   ? OUTCOME_NEEDS_JOB
                   : OUTCOME_NEEDS_INPUT;
    return OUTCOME_MOVED;
}

/* What is held comes before the caller's input. */
static enum outcome feed(struct pushed_engine *e, vlz_input *in, bool last, size_t room)
{
    vlz_decoder *d = e->decoder;
    if (e->held != NULL) {
        const vlz_view held =
            vlz_buffer_held(&e->held->buffer, vlz_decoder_get(d, VLZ_INFO_TOTAL_IN));
        if (held.size > 0) {
            (void)vlz_decoder_step(d, (vlz_input){held.bytes, held.size, 0}, false, room);
            return OUTCOME_MOVED;
        }
        close_held(e);
    }
    vlz_input given = *in;
    if (e->is_unasked)
        given.size = given.pos + vlz_scanner_clip(vlz_decoder_container(d), in->size - in->pos);
    const bool is_all = given.size == in->size;
    const struct step step = vlz_decoder_step(d, given, last && is_all, room);
    in->pos += step.consumed;
    return step.moved || !is_all ? OUTCOME_MOVED : OUTCOME_NEEDS_INPUT;
}

static enum outcome take_output(struct pushed_engine *e, vlz_output *out)
{
    if (e->repeat > 0) {
        e->repeat -= vlz_decoder_take(e->decoder, (size_t)e->repeat).size;
        return OUTCOME_MOVED;
    }
    const vlz_view view = vlz_decoder_take(e->decoder, out->size - out->pos);
    hand_out(e, out, view.bytes, view.size);
    return view.size > 0 ? OUTCOME_MOVED : OUTCOME_NEEDS_ROOM;
}

/* One step of the serial decoder, or the start of a job. */
static enum outcome step(struct pushed_engine *e, vlz_input *in, vlz_output *out, bool last)
{
    vlz_decoder *d = e->decoder;
    const struct container *c = vlz_decoder_container(d);
    const enum decoder_activity activity = vlz_decoder_activity(d);
    const bool is_starting = activity == ACTIVITY_START;
    if (is_starting && is_to_be_split(e, in) && vlz_pushed_open_queue(e) && start_job(e))
        return OUTCOME_MOVED;
    const bool is_at_index = c->stream.stage == STREAM_BLOCK_HEADER && c->stream.held == 0 &&
                             in->pos < in->size && xz_block_header_size(in->bytes + in->pos) == 0;
    if (activity == ACTIVITY_DONE)
        return e->queue.head == NULL || is_urgent(e) ? OUTCOME_VERDICT : OUTCOME_NEEDS_JOB;
    if (e->queue.head != NULL && (is_starting || is_at_index || e->held != NULL))
        return OUTCOME_NEEDS_JOB;
    if (activity == ACTIVITY_OUTPUT)
        return take_output(e, out);
    if (activity == ACTIVITY_FRAMING && e->is_unasked && start_scan(e, in))
        return OUTCOME_MOVED;
    const uint64_t least = larger(e->repeat, e->is_unasked ? DECODER_RUN_AHEAD : 0);
    return feed(e, in, last, (size_t)larger(out->size - out->pos, least));
}

/* Hands out what the job has made. Once that is all, it returns OUTCOME_NEEDS_JOB. */
static enum outcome deliver(struct pushed_engine *e, struct job *job, size_t produced,
                            vlz_output *out)
{
    if (job->delivered >= produced)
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
    vlz_decoder_stop(e->decoder, fault_at(status, error->offset));
    return OUTCOME_VERDICT;
}

/* The serial decoder goes on from the head's end if that is where the scanner took it to be. */
static void retire_guess(struct pushed_engine *e, bool is_confirmed)
{
    struct output_queue *q = &e->queue;
    const struct job *job = q->head;
    const struct container *end = vlz_decoder_container(job->decoder);
    const struct batch *next = job->next != NULL ? &job->next->batch : &e->held->scanner.batch;
    const bool holds = is_confirmed && vlz_container_same_place(end, &next->start);
    if (holds) {
        vlz_decoder_resume(e->decoder, end, 0);
    } else {
        e->repeat = job->delivered;
        e->held->is_scanning = false;
    }
    vlz_queue_drop_until(q, holds ? job->next : NULL);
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
    if (e->held != NULL)
        retire_guess(e, progress.is_confirmed);
    else if (progress.is_confirmed)
        vlz_queue_drop_until(q, q->head->next);
    else
        return fail_as(e, q->head);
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
    const enum outcome intake = e->filling != NULL                        ? fill_job(e, in)
                                : e->held != NULL && e->held->is_scanning ? scan(e, in, may_wait)
                                                                          : step(e, in, out, last);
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
    if (e->has_queue)
        vlz_queue_survive_fork(&e->queue);
    enum outcome outcome = OUTCOME_MOVED;
    for (bool is_late = false; outcome == OUTCOME_MOVED && !is_late;) {
        outcome = advance(e, in, out, last, may_wait);
        /* Two calls that moved nothing would tell the caller that its input is cut short. */
        const bool has_moved = in->pos > first_in || out->pos > first_out;
        is_late = deadline > 0 && has_moved && vlz_os_nanoseconds() >= deadline;
    }
    e->was_full = out->pos > first_out && out->pos == out->size;
    e->needs_room = outcome == OUTCOME_NEEDS_ROOM;
    if (outcome != OUTCOME_VERDICT)
        return VLZ_OK;
    const vlz_status status = vlz_decoder_error(e->decoder)->status;
    return status != VLZ_OK ? status : VLZ_END;
}

uint64_t vlz_pushed_progress(const struct pushed_engine *e)
{
    if (e->queue.head != NULL)
        return e->queue.head->batch.start.stream.offset + e->queue.seen.progress.consumed;
    if (e->filling != NULL)
        return e->filling->batch.start.stream.offset + e->filling->progress.consumed;
    return vlz_decoder_get(e->decoder, VLZ_INFO_TOTAL_IN);
}

#include "parallel/job.h"

#include <string.h>

#include "os/minmax.h"

enum {
    /* Each part starts on a cache line, after one that AddressSanitizer guards. */
    PART_ALIGN = 64,
    PARTS_MAX = 6,
    PARTS_SPACING = 2 * PART_ALIGN * PARTS_MAX,

    /* Each waking of the calling thread takes a core from a worker, so it gets this much at once.
     * A slice is short, and so hands over each run. */
    BATCH_PIECE = 4 * BLOCK_RUN_MAX,
    SLICE_PIECE = BLOCK_RUN_MAX / 2,
    PIECE_MIN = 256,

    /* A byte of input takes about as long to decode as this many take to copy. Data that expands
     * further is mostly copied, which one thread does in its cache, with no fresh pages to pay for. */
    MEMORY_PER_INPUT_BYTE = 128,
};

static uint64_t round_up(uint64_t size, uint64_t step)
{
    return (size + step - 1) / step * step;
}

static void *allocate_part(void *opaque, size_t size)
{
    struct job *job = opaque;
    const uint64_t at = round_up(job->allocated, PART_ALIGN) + PART_ALIGN;
    if (size > excess(job->size, at))
        return NULL;
    job->allocated = (size_t)at + size;
    UNPOISON((uint8_t *)job, at, size);
    return (uint8_t *)job + at;
}

/* The parts go with the job. */
static void release_part(void *opaque, void *part, size_t size)
{
    (void)opaque;
    (void)part;
    (void)size;
}

static void start(struct job *job, size_t input_size, size_t copy_size)
{
    job->allocated = sizeof *job;
    POISON((uint8_t *)job, sizeof *job, job->size - sizeof *job);
    job->input = allocate_part(job, input_size);
    job->output = job->copy = copy_size > 0 ? allocate_part(job, copy_size) : NULL;
    job->room = copy_size;
}

/* One payload with no filter can stay in a window that is long enough, which spares a copy. */
static bool stays_in_window(const struct batch *batch)
{
    return !batch->discards && batch->payloads <= 1 && !batch->is_filtered;
}

static uint64_t copy_size_of(const struct batch *batch)
{
    return batch->discards || stays_in_window(batch) ? 0 : larger(batch->decoded_size, 1);
}

static uint64_t window_of(const struct batch *batch)
{
    const uint64_t flat = batch->decoded_size + WINDOW_SLACK;
    return round_up(stays_in_window(batch) ? flat : batch->window, WINDOW_ALIGN);
}

uint64_t vlz_job_size(const struct batch *batch)
{
    return sizeof(struct job) + PARTS_SPACING + batch->size + copy_size_of(batch) +
           window_of(batch) + batch->overhead;
}

int64_t vlz_job_debt(const struct batch *batch)
{
    return (int64_t)vlz_job_size(batch) - MEMORY_PER_INPUT_BYTE * (int64_t)batch->size;
}

/* A start in a payload is that of an .xz block, which is all of the job. */
static void enter(vlz_decoder *d, const struct container *start)
{
    const struct stream *s = &start->stream;
    const struct container_entry entry = {VLZ_FORMAT_XZ,          EXTENT_BLOCK,
                                          .place = PLACE_PAYLOAD, .offset = s->offset,
                                          .check = s->check,      .payload = s->payload};
    if (start->stream.stage == STREAM_PAYLOAD)
        vlz_decoder_enter(d, entry, 0);
    else
        vlz_decoder_resume(d, start, 0);
}

/* For a job whose batch is set. */
static bool lay_out(struct job *job, const vlz_decoder *like)
{
    const struct batch *batch = &job->batch;
    start(job, (size_t)batch->size, (size_t)copy_size_of(batch));
    job->decoder = vlz_decoder_new_like(like, &(vlz_allocator){allocate_part, release_part, job});
    if (job->decoder == NULL || !vlz_decoder_reserve(job->decoder, (size_t)window_of(batch)))
        return false;
    if (job->copy == NULL) {
        job->output = vlz_decoder_progress(job->decoder).next;
        job->room = (size_t)batch->decoded_size;
    }
    if (batch->start.stream.offset > 0)
        enter(job->decoder, &batch->start);
    return true;
}

bool vlz_job_prepare(struct job *job, const struct batch *batch, const vlz_decoder *like)
{
    *job = (struct job){.size = job->size};
    job->batch = *batch;
    return lay_out(job, like);
}

void vlz_job_restart(struct job *job, const vlz_decoder *like)
{
    job->next_waiting = NULL;
    job->progress = (struct job_progress){0};
    (void)lay_out(job, like);
}

static size_t slice_copy_size(const vlz_decoder *d, size_t copy_size)
{
    return vlz_decoder_stream(d)->payload.chain.count > 0 ? copy_size : 0;
}

uint64_t vlz_job_slice_size(const vlz_decoder *d, size_t input_size, size_t copy_size)
{
    return sizeof(struct job) + PARTS_SPACING + input_size + slice_copy_size(d, copy_size);
}

void vlz_job_prepare_slice(struct job *job, vlz_decoder *d, size_t input_size, size_t copy_size)
{
    *job = (struct job){.size = job->size};
    start(job, input_size, slice_copy_size(d, copy_size));
    job->decoder = d;
    job->is_slice = true;
    job->batch.size = input_size;
    job->batch.discards = copy_size == 0;
    job->batch.format = vlz_decoder_stream(d)->format;
    if (job->copy == NULL) {
        const struct payload_progress progress = vlz_decoder_progress(d);
        job->output = progress.next;
        job->room = progress.room;
    }
}

/* Returns false if the bytes have no place: the batch was not what the scanner took it for. */
static bool collect(struct job *job, struct job_progress *progress)
{
    const size_t at = progress->produced;
    if (at == job->room)
        return false;
    const vlz_view view = vlz_decoder_take(job->decoder, job->room - at);
    if (job->copy != NULL)
        memcpy(job->copy + at, view.bytes, view.size);
    else if (!job->batch.discards && view.bytes != job->output + at)
        return false;
    progress->produced += view.size;
    return true;
}

/* The caller's decoder must not allocate here, and no window may change under its reader. */
static bool may_step(const struct job *job, enum decoder_activity activity, size_t produced)
{
    if (job->is_slice)
        return activity == ACTIVITY_PAYLOAD;
    if (activity == ACTIVITY_START || activity == ACTIVITY_WINDOW)
        return !stays_in_window(&job->batch) || produced == 0;
    return activity != ACTIVITY_DONE;
}

void vlz_job_run(struct job *job, struct job_progress *progress)
{
    vlz_decoder *d = job->decoder;
    vlz_input in = {job->input, (size_t)job->batch.size, progress->consumed};
    /* With a low threshold, a small job too hands over some output before it can fail. */
    const uint64_t threshold = smaller(vlz_decoder_options(d)->thread_threshold, BATCH_PIECE);
    const size_t piece = (size_t)larger(2 * threshold, PIECE_MIN);
    const size_t goal =
        progress->produced + (size_t)smaller(piece, job->is_slice ? SLICE_PIECE : BATCH_PIECE);
    enum decoder_activity activity = ACTIVITY_DONE;
    bool goes_on = true;
    while (goes_on && progress->produced < goal) {
        activity = vlz_decoder_activity(d);
        struct step step = {0, false};
        if (activity == ACTIVITY_OUTPUT)
            step.moved = collect(job, progress);
        else if (may_step(job, activity, progress->produced))
            step = vlz_decoder_step(d, in, false, piece);
        in.pos += step.consumed;
        goes_on = step.moved;
    }
    progress->consumed = in.pos;
    progress->is_finished = !goes_on;
    progress->is_confirmed =
        !goes_on && !job->is_slice &&
        (activity == ACTIVITY_FRAMING ||
         (activity == ACTIVITY_DONE && vlz_decoder_error(d)->status == VLZ_OK));
}

void vlz_job_clear(struct job *job)
{
    /* Its own decoder has no memory outside it, and so needs no freeing. */
    UNPOISON((uint8_t *)job, 0, job->size);
    job->decoder = NULL;
}

#include "parallel/write_behind.h"

#include "os/allocate.h"
#include "os/clock.h"

enum {
    /* A sink that is faster than this at most looks at the bytes, as for the holes of a sparse file.
     * Handing over the slices would cost more than that does. */
    IDLE_SINK_BYTES_PER_NANOSECOND = 16,

    /* Fresh pages cost a few percent of the time that it takes to fill them. */
    PREFAULT_MIN = 2 << 20,
    PREFAULT_MAX = 16 << 20,

    /* In units of the input buffer's first capacity, which shrinks with the threshold. */
    SLICE_INPUT = 16,
    SLICE_COPY = 32,
    SLICE_ROOM_MIN = 4,
};

void vlz_write_timer_start(struct write_timer *timer, size_t bytes)
{
    timer->started = vlz_os_nanoseconds();
    timer->bytes += bytes;
}

void vlz_write_timer_stop(struct write_timer *timer)
{
    if (timer->started != 0)
        timer->nanoseconds += vlz_os_nanoseconds() - timer->started;
    timer->started = 0;
}

/* Stored chunks are copied as fast as a worker could be given them. */
bool vlz_write_behind_applies(const vlz_decoder *d)
{
    const struct payload_progress progress = vlz_decoder_progress(d);
    const uint64_t threshold = vlz_decoder_options(d)->thread_threshold;
    return progress.decoded > threshold &&
           (threshold == 0 || !vlz_decoder_stream(d)->payload.is_lzma2 ||
            progress.decoded > progress.compressed + progress.compressed / 8);
}

/* What is left of a file, or held of a pipe; but no more than the window is likely to take. */
static size_t input_size_for(const vlz_decoder *d, const struct serial_place *place)
{
    const struct source_buffer *input = place->input;
    const struct payload_progress progress = vlz_decoder_progress(d);
    const uint64_t ratio = larger(progress.decoded / larger(progress.compressed, 1) / 2, 1);
    const uint64_t available = input->source.read_at != NULL
                                   ? excess(input->source.size, place->offset)
                                   : vlz_buffer_held(input, place->offset).size;
    return (size_t)smaller(smaller(available, SLICE_INPUT * input->first_capacity),
                           progress.room / ratio + input->first_capacity);
}

bool vlz_write_behind_start(struct scheduler *s, const struct serial_place *place,
                            const struct write_timer *timer)
{
    vlz_decoder *d = s->decoder;
    const struct source_buffer *input = place->input;
    const size_t unit = input->first_capacity;
    const struct payload_progress progress = vlz_decoder_progress(d);
    const bool prefaults = progress.is_room_fresh && progress.room >= PREFAULT_MIN;
    const bool pays = prefaults ||
                      timer->nanoseconds * IDLE_SINK_BYTES_PER_NANOSECOND > timer->bytes ||
                      vlz_decoder_options(d)->thread_threshold == 0;
    if (!pays || !vlz_write_behind_applies(d) || vlz_decoder_activity(d) != ACTIVITY_PAYLOAD ||
        progress.room < SLICE_ROOM_MIN * unit)
        return false;
    const size_t size = input_size_for(d, place);
    const size_t copy_size = s->discards ? 0 : SLICE_COPY * unit;
    const uint64_t most = vlz_job_slice_size(d, SLICE_INPUT * unit, copy_size);
    struct job *job = size >= unit / 8 ? vlz_queue_take(&s->queue, most, false) : NULL;
    if (job == NULL)
        return false;

    vlz_job_prepare_slice(job, d, size, copy_size);
    job->identity = input->source.identity;
    job->batch.start.stream.offset = place->offset;
    if (input->source.read_at == NULL) {
        bytes_copy(job->input, 0, vlz_buffer_held(input, place->offset).bytes, 0, size);
    } else if (!vlz_source_read_all(&input->source, place->offset, job->input, size)) {
        vlz_queue_give_back(&s->queue, job);
        return false;
    }
    vlz_queue_push(&s->queue, job);
    if (prefaults)
        vlz_os_prefault(progress.next, (size_t)smaller(progress.room, PREFAULT_MAX));
    return true;
}

void vlz_write_behind_read(struct scheduler *s, const struct serial_place *place)
{
    const struct source_buffer *input = place->input;
    const uint64_t wanted = s->queue.head->batch.size + SLICE_INPUT * input->first_capacity;
    while (input->source.read_at == NULL && vlz_buffer_held(input, place->offset).size < wanted &&
           vlz_scheduler_read_ahead(s, place) == PLAN_BUSY)
        continue;
}

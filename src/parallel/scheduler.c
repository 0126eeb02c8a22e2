#include "parallel/scheduler.h"

#include "core/cpu.h"
enum {
    /* A pipe's bytes are held while a payload's end is sought, even if it proves the only one. */
    PIPE_SEARCH_MAX = 16 << 20,

    /* One round's work, in bytes read, after which the output gets its turn. */
    ROUND_SIZE = 8 << 20,
    STEP_COST = 256,

    BRIEF_JOBS_PER_THREAD = 4,
};

static uint64_t threshold_of(const struct scheduler *s)
{
    return smaller(vlz_decoder_options(s->decoder)->thread_threshold, BATCH_SIZE_MAX);
}

static void destroy(struct scheduler *s)
{
    struct decoder_driver *driver = vlz_decoder_driver(s->decoder);
    driver->make_room = NULL;
    vlz_queue_destroy(&s->queue);
    vlz_buffer_close(&s->scanned);
    vlz_memory_release(&driver->memory, s, sizeof *s);
    driver->holder = NULL;
}

/* The serial decoder must get all the memory that it would have had alone. */
static void make_room(void *opaque, uint64_t wanted)
{
    struct scheduler *s = opaque;
    if (!vlz_queue_affords(&s->queue, wanted))
        destroy(s);
}

static void rest_until(struct scheduler *s, uint64_t offset)
{
    s->state = SCHEDULER_RESTING;
    s->resume_at = offset;
}

static void turn_to(struct scheduler *s, const vlz_source *source)
{
    vlz_buffer_attach(&s->scanned, source);
    rest_until(s, 0);
    s->rest = 0;
    s->poor_batches = 0;
}

void vlz_scheduler_create(vlz_decoder *d, const vlz_source *source, bool discards)
{
    struct decoder_driver *driver = vlz_decoder_driver(d);
    const uint64_t threshold = vlz_decoder_options(d)->thread_threshold;
    const size_t capacity = (size_t)smaller(larger(threshold / 16, STEP_COST), SOURCE_READ_MAX / 2);
    const struct thread_allowance allowed = vlz_thread_allowance(d);
    const uint64_t needed =
        vlz_decoder_get(d, VLZ_INFO_MEMORY) + sizeof(struct scheduler) + capacity;
    struct scheduler *s = allowed.threads > 1 && needed <= allowed.budget
                              ? vlz_memory_allocate(&driver->memory, sizeof *s)
                              : NULL;
    if (s == NULL)
        return;
    *s = (struct scheduler){.decoder = d, .discards = discards};
    if (!vlz_queue_init(&s->queue, d, allowed)) {
        vlz_memory_release(&driver->memory, s, sizeof *s);
        return;
    }
    if (!vlz_buffer_open(&s->scanned, d, source, capacity)) {
        destroy(s);
        return;
    }
    driver->make_room = make_room;
    driver->holder = s;
}

static void drop_up_to(struct scheduler *s, uint64_t identity)
{
    const struct job *job = s->queue.head;
    while (job != NULL && job->identity <= identity)
        job = job->next;
    vlz_queue_drop_until(&s->queue, job);
}

bool vlz_scheduler_begin(struct scheduler *s, const vlz_source *source, bool discards)
{
    drop_up_to(s, source->identity - 1);
    const struct job *head = s->queue.head;
    /* A source that was passed over has no job, but those after it may. */
    const bool is_foreseen =
        head != NULL && (head->identity == source->identity ? head->source_size == source->size
                                                            : source->identity > s->ended);
    if (!is_foreseen || source->read_at == NULL || discards != s->discards) {
        vlz_queue_drop_until(&s->queue, NULL);
        s->discards = discards;
        turn_to(s, source);
        return false;
    }
    if (s->scanned.source.identity == source->identity)
        vlz_buffer_attach(&s->scanned, source);
    if (s->state == SCHEDULER_DONE)
        s->state = SCHEDULER_SCANNING; /* The forecast may see further by now. */
    return true;
}

void vlz_scheduler_end(struct scheduler *s, const vlz_source *source)
{
    drop_up_to(s, source->identity);
    s->ended = source->identity;
    if (s->queue.head == NULL)
        vlz_pool_stop(&s->queue.pool);
}

static bool scans(const struct scheduler *s, const vlz_source *source)
{
    return s->scanned.source.identity == source->identity;
}

/* No byte is scanned twice, nor decoded more than twice, however many boundaries are false. */
void vlz_scheduler_retreat(struct scheduler *s, const vlz_source *source)
{
    const uint64_t reached = scans(s, source) ? s->scanner.offset : VLZ_UNLIMITED;
    vlz_queue_drop_until(&s->queue, NULL);
    turn_to(s, source);
    rest_until(s, reached);
}

/* Each rest is twice the last, so that input with nothing for threads is hardly scanned at all; but
 * none is so long that much work for them could pass unseen. */
static void back_off(struct scheduler *s)
{
    s->rest = smaller(2 * larger(s->rest, 2 * threshold_of(s)), 32 * threshold_of(s));
    rest_until(s, s->scanner.offset + s->rest);
}

static void start_scanner(struct scheduler *s, const struct container *from, uint64_t decoded)
{
    const vlz_source *source = &s->scanned.source;
    vlz_scanner_start(&s->scanner, from, threshold_of(s) / 2,
                      source->read_at != NULL ? source->size : VLZ_UNKNOWN);
    s->decoded_offset = decoded;
    s->state = SCHEDULER_SCANNING;
}

/* The scanner goes on from the decoder's place, once that is past all that it has seen. */
static bool resume(struct scheduler *s, const struct serial_place *place)
{
    const struct container *c = vlz_decoder_container(s->decoder);
    if (c->stream.offset < s->resume_at || s->queue.head != NULL ||
        c->stream.stage != STREAM_PAYLOAD || !scans(s, &place->input->source))
        return false;
    vlz_buffer_attach(&s->scanned, &place->input->source);
    start_scanner(s, c,
                  excess(vlz_decoder_get(s->decoder, VLZ_INFO_TOTAL_OUT),
                         vlz_decoder_progress(s->decoder).decoded));
    return true;
}

static void scan_next_source(struct scheduler *s)
{
    const vlz_forecast *forecast = &vlz_decoder_driver(s->decoder)->forecast;
    const uint64_t after = s->scanned.source.identity;
    vlz_source source = {.identity = 0};
    s->state = SCHEDULER_DONE;
    if (forecast->next == NULL || after == 0 || s->poor_batches++ > POOR_JOBS_MAX ||
        !forecast->next(forecast->opaque, after, &source) || source.read_at == NULL ||
        source.identity <= after)
        return;
    struct container start;
    vlz_container_start(&start, vlz_options_entry(vlz_decoder_options(s->decoder)),
                        vlz_cpu_features());
    vlz_buffer_attach(&s->scanned, &source);
    start_scanner(s, &start, 0);
}

/* Stored chunks are only copied, which is quickest through one small window. */
static bool is_stored(const struct scheduler *s, uint64_t size, uint64_t decoded_size)
{
    return threshold_of(s) > 0 && s->scanner.container.stream.payload.is_lzma2 &&
           decoded_size <= size;
}

static bool read_batch(const struct scheduler *s, const struct serial_place *place, struct job *job)
{
    const uint64_t offset = job->batch.start.stream.offset;
    const size_t size = (size_t)job->batch.size;
    const bool is_pipe = s->scanned.source.read_at == NULL;
    const vlz_view held = vlz_buffer_held(is_pipe ? place->input : &s->scanned, offset);
    if (held.size < size)
        return !is_pipe && vlz_source_read_all(&s->scanned.source, offset, job->input, size);
    bytes_copy(job->input, 0, held.bytes, 0, size);
    return true;
}

/* Returns false if the batch has to wait. */
static bool make_job(struct scheduler *s, const struct serial_place *place)
{
    const struct batch *batch = &s->scanner.batch;
    const uint64_t size = vlz_job_size(batch);
    const bool is_last = s->scanner.offset + batch->size / 2 > s->scanner.input_size;
    const bool has_room = batch->is_brief
                              ? s->queue.count < BRIEF_JOBS_PER_THREAD * (s->queue.pool.workers + 1)
                              : vlz_queue_has_room(&s->queue, size, place->is_decoding, is_last);
    if (!has_room || !vlz_queue_has_credit(&s->queue, batch))
        return false;
    struct job *job = vlz_queue_take(&s->queue, size, batch->is_brief);
    if (job == NULL)
        return false;
    if (vlz_job_prepare(job, batch, s->decoder) && read_batch(s, place, job)) {
        job->identity = s->scanned.source.identity;
        job->source_size = s->scanned.source.size;
        vlz_queue_push(&s->queue, job);
    } else {
        vlz_queue_give_back(&s->queue, job);
    }
    return true;
}

/* A batch that never finds room is left to the serial decoder, once that arrives. So is one that is
 * not worth its memory; but the scanner passes over a few of those, to find the workers other work. */
static bool place_batch(struct scheduler *s, const struct serial_place *place)
{
    struct batch *batch = &s->scanner.batch;
    batch->discards = s->discards;
    const uint64_t decoded_end = s->decoded_offset + batch->decoded_size;
    const bool is_current = scans(s, &place->input->source);
    const bool starts_file = s->scanned.source.identity != 0 && s->decoded_offset == 0;
    batch->is_brief = starts_file && batch->decoded_size < 4 * queue_least_work(s->decoder);
    const bool is_small = starts_file ? !queue_is_worth_a_file(s->decoder, batch->decoded_size)
                                      : batch->decoded_size < queue_least_work(s->decoder);
    const bool is_poor = is_small || is_stored(s, batch->compressed_size, batch->decoded_size);
    /* A small file says nothing of the next, so the scanner goes past a few even with no job in hand. */
    const bool is_idle = s->queue.head == NULL && !(is_small && starts_file && !is_current);
    if (is_poor && (is_idle || s->poor_batches > POOR_JOBS_MAX)) {
        back_off(s);
        return false;
    }
    if (decoded_end > place->job_limit) {
        rest_until(s, VLZ_UNLIMITED);
        return false;
    }
    const bool is_reached = is_current && batch->start.stream.offset <= place->offset;
    const bool is_early =
        s->scanned.source.read_at == NULL && s->scanner.offset + decoded_end < threshold_of(s);
    const bool is_huge = batch->size > BATCH_SIZE_MAX || batch->decoded_size > BATCH_DECODED_MAX;
    const bool is_costly = !is_huge && vlz_queue_is_costly(&s->queue, batch);
    if (!is_reached && !is_early &&
        (is_costly ? s->poor_batches > POOR_JOBS_MAX : is_huge || !make_job(s, place)))
        return false;
    s->poor_batches = is_poor || is_costly ? s->poor_batches + 1 : 0;
    s->rest = is_poor ? s->rest : 0;
    s->decoded_offset = decoded_end;
    s->state = SCHEDULER_SCANNING;
    vlz_scanner_next_batch(&s->scanner);
    return true;
}

uint64_t vlz_scheduler_kept(const struct scheduler *s, uint64_t offset)
{
    const bool lags = s->state == SCHEDULER_SCANNING && s->scanner.offset < offset &&
                      offset - s->scanner.offset <= SCANNER_VIEW_MIN;
    return lags ? s->scanner.offset : offset;
}

enum plan_outcome vlz_scheduler_read_ahead(struct scheduler *s, const struct serial_place *place)
{
    struct source_buffer *input = place->input;
    const vlz_source *source = &input->source;
    input->kept = vlz_scheduler_kept(s, place->offset);

    /* What is read from a pipe cannot be given back. So it must leave the decoder all that it may
     * need, with a window that is held twice as it grows. */
    const struct container *c = vlz_decoder_container(s->decoder);
    const uint64_t memory = larger(
        s->scanner.memory,
        c->stream.stage == STREAM_PAYLOAD ? vlz_decoder_memory_needed(c->stream.payload) : 0);
    const bool is_full = vlz_buffer_is_full(input);
    const uint64_t capacity = input->capacity + (is_full ? (uint64_t)input->capacity / 2 : 0);
    if (input->failed || input->end != VLZ_UNKNOWN || capacity > INPUT_SIZE_MAX ||
        capacity + memory / 2 * 3 > s->queue.allowed.budget)
        return PLAN_IDLE;
    if (source->wait != NULL && source->wait(source->opaque, 0) == 0)
        return PLAN_WANTS_INPUT;
    if (is_full &&
        !(vlz_queue_affords(&s->queue, capacity) && vlz_buffer_grow(input, (size_t)capacity)))
        return PLAN_IDLE;
    vlz_buffer_fill(input, input->start + input->size, 1);
    return PLAN_BUSY;
}

/* Whether the scanner has gone further than a job could be worth. */
static bool is_astray(const struct scheduler *s, const struct source_buffer *input)
{
    const struct scanner *scanner = &s->scanner;
    const bool is_pipe = input->source.read_at == NULL;
    const bool in_payload = scanner->container.stream.stage == STREAM_PAYLOAD;
    const uint64_t searched = scanner->offset - scanner->container.stream.offset;
    const uint64_t batch_size = scanner->offset - scanner->batch.start.stream.offset;
    if (is_pipe && (scanner->offset < input->start || searched > PIPE_SEARCH_MAX))
        return true;
    /* Padding, and streams without blocks, could go on without end. */
    if (is_pipe && !in_payload &&
        batch_size > PIPE_SEARCH_MAX + scanner->container.stream.record.unpadded_size)
        return true;
    return batch_size > BATCH_SIZE_MAX;
}

/* Whether a long payload has been stored chunks so far, with no job to keep going. */
static bool is_in_stored_data(const struct scheduler *s)
{
    const uint64_t searched = s->scanner.offset - s->scanner.container.stream.offset;
    return s->queue.head == NULL && searched > threshold_of(s) &&
           is_stored(s, searched, s->scanner.decoded);
}

static enum plan_outcome scan(struct scheduler *s, const struct serial_place *place, uint64_t *cost)
{
    const bool is_pipe = s->scanned.source.read_at == NULL;
    struct source_buffer *input = is_pipe ? place->input : &s->scanned;
    if (s->scanner.verdict == SCANNER_BUSY && is_astray(s, input)) {
        rest_until(s, s->scanner.offset + 1);
        return PLAN_IDLE;
    }
    if (s->scanner.verdict == SCANNER_BUSY && is_in_stored_data(s)) {
        back_off(s);
        return PLAN_IDLE;
    }
    const uint64_t offset = s->scanner.offset;
    const vlz_view view =
        is_pipe ? vlz_buffer_held(input, offset) : vlz_buffer_fill(input, offset, SCANNER_VIEW_MIN);
    const enum scanner_event event =
        vlz_scanner_step(&s->scanner, view, vlz_buffer_is_last(input, offset, view));
    *cost += smaller(s->scanner.offset - offset, view.size);

    if (event == SCANNER_NEEDS_INPUT && is_pipe) {
        *cost += SOURCE_READ_MAX;
        return vlz_scheduler_read_ahead(s, place);
    }
    if (event == SCANNER_BATCH)
        s->state = SCHEDULER_HOLDING;
    else if (event == SCANNER_END)
        scan_next_source(s);
    else if (event != SCANNER_BUSY)
        rest_until(s, s->scanner.offset + 1);
    return PLAN_BUSY;
}

enum plan_outcome vlz_scheduler_plan(struct scheduler *s, const struct serial_place *place)
{
    enum plan_outcome outcome = PLAN_BUSY;
    for (uint64_t cost = 0; outcome == PLAN_BUSY && cost < ROUND_SIZE; cost += STEP_COST) {
        if (s->state == SCHEDULER_SCANNING) {
            outcome = scan(s, place, &cost);
        } else if (s->state == SCHEDULER_HOLDING) {
            cost += s->scanner.batch.size;
            outcome = place_batch(s, place) ? PLAN_BUSY : PLAN_IDLE;
        } else if (s->state == SCHEDULER_DONE || !resume(s, place)) {
            outcome = PLAN_IDLE;
        }
    }
    return outcome;
}

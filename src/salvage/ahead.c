#include "salvage/ahead.h"

#include "core/cpu.h"
#include "os/minmax.h"
#include "source/buffer.h"

/* With no check, a block that ends well may still be damaged. Stored ones are only copied. */
static bool is_worth_a_job(const struct block_map *map, const struct map_entry *entry)
{
    const uint64_t size = entry->end - entry->offset;
    const bool is_stored =
        vlz_decoder_options(map->decoder)->thread_threshold > 0 && entry->decoded_size <= size;
    return entry->check != VLZ_CHECK_NONE && vlz_check_known(entry->check) && !is_stored &&
           entry->decoded_size >= queue_least_work(map->decoder) && size <= BATCH_SIZE_MAX &&
           entry->decoded_size <= BATCH_DECODED_MAX;
}

/* Returns false if its header is damaged. */
static bool describe(struct batch *batch, const struct block_map *map,
                     const struct map_entry *entry, struct cursor *cursor)
{
    struct container_entry at = vlz_options_entry(vlz_decoder_options(map->decoder));
    at.format = map->format;
    at.extent = map->format == VLZ_FORMAT_XZ ? EXTENT_BLOCK : EXTENT_STREAM;
    at.place = map->format == VLZ_FORMAT_XZ ? PLACE_XZ_BLOCK : PLACE_FILE;
    at.offset = entry->offset;
    at.check = entry->check;
    *batch = (struct batch){.size = entry->end - entry->offset};
    vlz_container_start(&batch->start, at, vlz_cpu_features());

    struct container header = batch->start;
    const vlz_view view = vlz_cursor_view(cursor, entry->offset, SCAN_SIZE_MAX);
    (void)vlz_container_read(&header, view.bytes, 0, view.size, false);
    if (header.stream.stage != STREAM_PAYLOAD)
        return false;
    vlz_batch_add(batch, &header.stream.payload, entry->decoded_size);
    return true;
}

/* Returns false if it has to wait. */
static bool plan_one(struct output_queue *q, const struct block_map *map, size_t index,
                     struct cursor *cursor)
{
    const struct map_entry *entry = &map->entries[index];
    struct batch batch;
    if (!is_worth_a_job(map, entry) || !describe(&batch, map, entry, cursor) ||
        vlz_queue_is_costly(q, &batch))
        return true;
    const uint64_t size = vlz_job_size(&batch);
    const bool may_start =
        vlz_queue_has_credit(q, &batch) && vlz_queue_has_room(q, size, false, index == 0);
    struct job *job = may_start ? vlz_queue_take(q, size, false) : NULL;
    if (job == NULL)
        return q->head == NULL;
    if (vlz_job_prepare(job, &batch, map->decoder) &&
        vlz_source_read_all(&cursor->source, entry->offset, job->input, (size_t)batch.size)) {
        /* At offset 0 too, it ends with its member. */
        vlz_decoder_resume(job->decoder, &batch.start, 0);
        vlz_queue_push(q, job);
    } else {
        vlz_queue_give_back(q, job);
    }
    return true;
}

static void open_queue(struct salvage_ahead *ahead, const struct block_map *map,
                       uint64_t input_size)
{
    const struct decoder_options *options = vlz_decoder_options(map->decoder);
    if (ahead->has_asked || options->threads == 1 || options->single_stream || map->count < 2 ||
        input_size + map->entries[map->count - 1].decoded_size < options->thread_threshold)
        return;
    const struct thread_allowance allowed = vlz_thread_allowance(map->decoder);
    ahead->has_asked = true;
    ahead->has_queue = allowed.threads > 1 && vlz_queue_init(&ahead->queue, map->decoder, allowed);
    ahead->unplanned = map->count;
}

const struct job *vlz_ahead_take(struct salvage_ahead *ahead, const struct block_map *map,
                                 const vlz_source *source)
{
    open_queue(ahead, map, source->size);
    if (!ahead->has_queue)
        return NULL;
    struct output_queue *q = &ahead->queue;
    const uint64_t offset = map->entries[map->count - 1].offset;
    const struct job *job = q->head;
    while (job != NULL && job->batch.start.stream.offset < offset)
        job = job->next;
    vlz_queue_drop_until(q, job);

    struct cursor cursor;
    vlz_cursor_init(&cursor, source);
    for (ahead->unplanned = (size_t)smaller(ahead->unplanned, map->count);; vlz_queue_refresh(q)) {
        while (ahead->unplanned > 0 && plan_one(q, map, ahead->unplanned - 1, &cursor))
            ahead->unplanned--;
        job = q->head;
        if (job == NULL || job->batch.start.stream.offset != offset)
            return NULL;
        if (q->seen.progress.is_finished)
            return q->seen.progress.is_confirmed &&
                           vlz_decoder_activity(job->decoder) == ACTIVITY_DONE
                       ? job
                       : NULL;
        vlz_pool_wait(&q->pool);
    }
}

void vlz_ahead_make_room(struct salvage_ahead *ahead, uint64_t wanted)
{
    if (ahead->has_queue && !vlz_queue_affords(&ahead->queue, wanted)) {
        vlz_queue_destroy(&ahead->queue);
        ahead->has_queue = false;
    }
}

/* Reads ahead of the serial decoder, through its source and those that are foreseen, and makes jobs
 * of what the scanner finds. A decoder keeps its scheduler from one source to the next. */
#ifndef VLZ_PARALLEL_SCHEDULER_H
#define VLZ_PARALLEL_SCHEDULER_H

#include "parallel/output_queue.h"
#include "source/buffer.h"

enum scheduler_state {
    SCHEDULER_RESTING, /* Until the decoder is at resume_at, in the scanned source. */
    SCHEDULER_SCANNING,
    SCHEDULER_HOLDING, /* The scanner's batch waits for room. */
    SCHEDULER_DONE,    /* No more is foreseen. */
};

struct scheduler {
    vlz_decoder *decoder;
    struct output_queue queue;
    bool discards; /* Its jobs keep no output. */
    enum scheduler_state state;
    struct source_buffer scanned; /* Reads for the scanner, unless the source is a pipe. */
    struct scanner scanner;
    uint64_t decoded_offset; /* Of the scanner's batch, in its source. */
    uint64_t resume_at;
    uint64_t rest; /* How long the last rest was, since the last batch that was worthwhile. */
    unsigned poor_batches; /* Since then. */
    uint64_t ended;        /* The identity of the last source that the decoder was given. */
};

/* Where the serial decoder is. */
struct serial_place {
    struct source_buffer *input;
    uint64_t offset;
    uint64_t job_limit; /* No job may take the output beyond this total. */
    bool is_decoding;   /* On the calling thread. */
};

/* Gives the decoder a scheduler, if the options and the memory allow threads. Whenever the decoder
 * allocates, it may free that again. */
void vlz_scheduler_create(vlz_decoder *d, const vlz_source *source, bool discards);

/* Drops all work that was not foreseen to start with this source, or was done for the other kind of
 * sink. Returns whether any is left. */
bool vlz_scheduler_begin(struct scheduler *s, const vlz_source *source, bool discards);

/* Drops the work on the source that has ended. The workers end too, unless they have jobs. */
void vlz_scheduler_end(struct scheduler *s, const vlz_source *source);

/* Drops all work, because the scanner has gone by a false boundary in this source. */
void vlz_scheduler_retreat(struct scheduler *s, const vlz_source *source);

enum plan_outcome {
    PLAN_IDLE,        /* It can do nothing until the decoder or a job has moved on. */
    PLAN_BUSY,        /* It has more to do. */
    PLAN_WANTS_INPUT, /* It would read, but the pipe is not ready. */
};

/* Does a bounded amount of work. It blocks only in the read of a pipe that has no wait function. */
enum plan_outcome vlz_scheduler_plan(struct scheduler *s, const struct serial_place *place);

/* Reads a pipe once, into memory that is within the budget. PLAN_BUSY means that it has. */
enum plan_outcome vlz_scheduler_read_ahead(struct scheduler *s, const struct serial_place *place);

/* The first byte of a pipe that is still needed, when the decoder is at that offset. */
uint64_t vlz_scheduler_kept(const struct scheduler *s, uint64_t offset);

#endif

/* A stretch of input that a worker runs through an ordinary decoder.
 *
 * A job is one allocation, which holds this struct, its decoder, its input and its output. So a
 * worker makes no callback, and reads nothing that another thread could free. */
#ifndef VLZ_PARALLEL_JOB_H
#define VLZ_PARALLEL_JOB_H

#include "decoder/internal.h"
#include "parallel/scanner.h"

struct job_progress {
    size_t consumed;
    size_t produced;
    bool is_finished;
    bool is_confirmed; /* It has decoded all its input without a fault, and is between payloads. */
};

struct job {
    /* Fixed while the pool has the job. */
    size_t size; /* Of the allocation. */
    vlz_decoder *decoder;
    bool is_slice; /* The decoder is the caller's: see write_behind.h. */
    uint64_t identity;
    uint64_t source_size;
    struct batch batch;
    uint8_t *input;
    const uint8_t *output; /* copy, or else the decoder's window; not for a batch that discards. */
    uint8_t *copy;
    size_t room;

    /* The worker's. */
    size_t allocated;

    /* Under the pool's lock. */
    struct job *next_waiting;
    struct job_progress progress;
    bool is_cancelled;

    /* The calling thread's. */
    struct job *next;
    size_t delivered;
};

/* The allocation that a batch needs. */
uint64_t vlz_job_size(const struct batch *batch);

/* How much of that its input does not justify, or less than 0 if the input would justify more. The
 * batch is within BATCH_SIZE_MAX and BATCH_DECODED_MAX. */
int64_t vlz_job_debt(const struct batch *batch);

/* Makes a job, of which only size is set, ready for the batch and for input to be filled in. Its
 * decoder gets the options of that one. Returns false if the size is too small. */
bool vlz_job_prepare(struct job *job, const struct batch *batch, const vlz_decoder *like);

/* Prepares it again as it was. Its input stays, and so does the count of what was delivered. */
void vlz_job_restart(struct job *job, const vlz_decoder *like);

/* The same two for a slice: that much input for the caller's decoder, which is inside a payload. A
 * filter's output is copied, up to that much; with 0, all output is discarded. */
uint64_t vlz_job_slice_size(const vlz_decoder *d, size_t input_size, size_t copy_size);
void vlz_job_prepare_slice(struct job *job, vlz_decoder *d, size_t input_size, size_t copy_size);

/* Decodes until there is output worth handing over, or the job is finished. */
void vlz_job_run(struct job *job, struct job_progress *progress);

/* Leaves the job ready to be prepared again, or released. */
void vlz_job_clear(struct job *job);

#endif

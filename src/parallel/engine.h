/* Hands out the decoded bytes of one source, in order: from the serial decoder, or from a job.
 *
 * The serial decoder is the one judge of the input. A job can only confirm: its output counts once
 * the decoder has arrived at its start in the very state that it started from, and the decoder
 * then goes on from the job's end. If the job fails instead, the decoder goes over that input
 * itself, past what was already handed out, and finds the verdict. */
#ifndef VLZ_PARALLEL_ENGINE_H
#define VLZ_PARALLEL_ENGINE_H

#include "source/reading.h"

/* As vlz_decode_plainly. It blocks in a read only once all that can be decoded has been written. */
vlz_status vlz_decode_with_threads(vlz_decoder *d, const vlz_source *source,
                                   struct reading_bounds bounds, size_t capacity,
                                   const vlz_sink *sink);

#endif

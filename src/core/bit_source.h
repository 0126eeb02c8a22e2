/* What bits are decoded from, and which form of each range decoder step does it. */
#ifndef VLZ_CORE_BIT_SOURCE_H
#define VLZ_CORE_BIT_SOURCE_H

#include "core/input.h"
#include "core/probs.h"
#include "core/range_step.h"
#include "core/range_step_arm64.h"
#include "core/range_step_tuned.h"
#include "core/range_step_x86.h"

/* In the symbol loop this is a constant, so that choosing by it costs nothing. */
enum bit_path {
    PATH_DRY, /* Stores no probability. No symbol uses one twice, so a dry run is exact. */
    PATH_PORTABLE,
    PATH_TUNED,
    PATH_EAGER /* Tuned for the chain from bit to bit, not for the number of instructions. */
};

struct bit_source {
    const uint8_t *in;
    size_t in_size;
    uint16_t *probs;
    size_t probs_count;
    enum bit_path path;
};

/*@ predicate source_ok{L}(struct bit_source s) =
      s.in_size <= INPUT_SIZE_MAX && \valid_read(s.in + (0 .. s.in_size - 1)) &&
      PROBS_LITERAL <= s.probs_count <= PROBS_MAX && \valid(s.probs + (0 .. s.probs_count - 1)) &&
      probs_sane(s.probs, s.probs_count);

    predicate took(struct range_decoder after, struct range_decoder before, integer most) =
      before.pos <= after.pos <= before.pos + most;
*/

#define SOURCE_FOOTPRINT(s) (s).probs[0..(s).probs_count - 1]

/* Sanitizers cannot see into assembly, so their builds take the portable path.
 * checks/fuzz/assembly.c holds the shipped path to it. */
#ifdef VLZ_SANITIZERS
#define PATH_FASTEST PATH_PORTABLE
#else
#define PATH_FASTEST PATH_TUNED
#endif

/* The tuned form of a step where the path asks for it and the build has it, or the portable one. A dry
 * run takes the fastest. */
#if RANGE_TUNED
#define BY_PATH(path, tuned, portable)                                                             \
    (((path) == PATH_DRY ? PATH_FASTEST : (path)) >= PATH_TUNED ? (tuned) : (portable))
#else
#define BY_PATH(path, tuned, portable) ((void)(path), (portable))
#endif

#endif

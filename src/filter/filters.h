/* A chain of filters at work on the codec's output, which it never alters.
 *
 * Start; feed each run; at the payload's end, flush. Any split gives the same bytes. After an error or
 * a truncation do not flush: the bytes held back may be half an instruction. */
#ifndef VLZ_FILTER_FILTERS_H
#define VLZ_FILTER_FILTERS_H

#include "core/hints.h"
#include "filter/stage.h"

/* The most that one feed takes. */
#define FILTERS_RUN_MAX 65536
#define FILTERS_TAIL_MAX 45 /* STAGE_TAIL_MAX for each stage. */
#define FILTERS_CAPACITY (FILTERS_RUN_MAX + FILTERS_TAIL_MAX)

struct filters {
    size_t ready; /* bytes[0 .. ready - 1] are decided, and stay until the next feed or flush. */
    size_t held[CHAIN_MAX]; /* How many of the bytes after those wait for each stage. */
    struct filter_stage stages[CHAIN_MAX];
    uint8_t bytes[FILTERS_CAPACITY] WRITTEN_LATER;
};

/*@ logic integer held_back(struct filters *f) = f->held[0] + f->held[1] + f->held[2];

    predicate tails_ok(struct filters *f) =
      \valid(f) && f->held[0] <= STAGE_TAIL_MAX && f->held[1] <= STAGE_TAIL_MAX &&
      f->held[2] <= STAGE_TAIL_MAX;

    predicate filters_ok(struct filters *f) =
      tails_ok(f) && f->ready + held_back(f) <= FILTERS_CAPACITY &&
      \initialized(f->bytes + (0 .. f->ready + held_back(f) - 1));
*/

#ifdef __FRAMAC__
#include "filter/model/filters.h"
#endif

/* Needs no earlier state. */
/*@ requires exists: \valid(f);
    requires chain_usable: chain_ok(chain);
    terminates \true;
    assigns *f;
    ensures well_formed: filters_ok(f);
    ensures written: \initialized(f);
    ensures model: held_back(f) == 0;
    admit ensures model: filters_started(f, chain);
*/
void vlz_filters_start(struct filters *f, struct filter_chain chain);

/* Takes bytes[at .. at + count - 1]. It may decide none, or up to FILTERS_TAIL_MAX more than that. */
/*@ requires well_formed: filters_ok(f);
    requires readable: count <= FILTERS_RUN_MAX && run_readable(bytes, at, count);
    requires apart: \separated(f, bytes + (at .. at + count - 1));
    terminates \true;
    assigns *f;
    ensures well_formed: filters_ok(f);
    ensures model: f->ready + held_back(f) == \old(held_back(f)) + count;
    admit ensures model: filters_fed{Pre, Post}(f, bytes, at, count);
*/
void vlz_filters_feed(struct filters *f, const uint8_t *bytes, size_t at, size_t count);

/* Ends the payload, once, and decides what was held back. */
/*@ requires well_formed: filters_ok(f);
    terminates \true;
    assigns *f;
    ensures well_formed: filters_ok(f);
    ensures only_the_tail: f->ready <= FILTERS_TAIL_MAX;
    ensures model: f->ready == \old(held_back(f)) && held_back(f) == 0;
    admit ensures model: filters_flushed{Pre, Post}(f);
*/
void vlz_filters_flush(struct filters *f);

#endif

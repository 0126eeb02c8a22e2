/* The filter chain and the check, over the codec's output, which it never alters.
 *
 * Start; then for each run, pass it if there is no filter, or else feed it; at the payload's end,
 * flush, and read digest.value. Any split gives the same bytes. After an error or a truncation do
 * not flush: the bytes held back may be half an instruction. */
#ifndef VLZ_FILTER_FINISHER_H
#define VLZ_FILTER_FINISHER_H

#include "core/hints.h"
#include "digest/digest.h"
#include "filter/stage.h"

/* The most that one feed takes. */
#define FINISHER_RUN_MAX 65536
#define FINISHER_TAIL_MAX 45 /* STAGE_TAIL_MAX for each stage. */
#define FINISHER_CAPACITY (FINISHER_RUN_MAX + FINISHER_TAIL_MAX)

struct finisher {
    uint32_t filter_count;
    size_t ready;           /* bytes[0 .. ready - 1] were yielded by the last call. */
    size_t held[CHAIN_MAX]; /* How many of the bytes after those wait for each stage. */
    struct digest digest;
    struct filter_stage stages[CHAIN_MAX];
    uint8_t bytes[FINISHER_CAPACITY] WRITTEN_LATER; /* Untouched while there is no filter. */
};

struct finisher_yield {
    size_t taken; /* Of the run. */
    size_t ready; /* bytes[0 .. ready - 1] are finished, and stay until the next feed or flush. */
};

/*@ predicate finisher_ok(struct finisher *f) =
      \valid(f) && f->held[0] <= STAGE_TAIL_MAX && f->held[1] <= STAGE_TAIL_MAX &&
      f->held[2] <= STAGE_TAIL_MAX &&
      f->ready + f->held[0] + f->held[1] + f->held[2] <= FINISHER_CAPACITY &&
      \initialized(f->bytes + (0 .. f->ready + f->held[0] + f->held[1] + f->held[2] - 1));
*/

#ifdef __FRAMAC__
#include "filter/model/finisher.h"
#endif

/* Needs no earlier state. To ignore the check, give VLZ_CHECK_NONE; for .lz, VLZ_CHECK_CRC32. cpu
 * is a set of the flags of core/cpu.h. */
/*@ requires exists: \valid(f);
    requires chain_usable: chain_ok(chain);
    terminates \true;
    assigns *f;
    ensures well_formed: finisher_ok(f);
    ensures counted: f->filter_count == chain.count;
    ensures written: \initialized(f);
    ensures model: holds_nothing(f) && f->digest.check == check &&
      digest_of(check, f->digest.crc, Empty);
*/
void vlz_finisher_start(struct finisher *f, struct filter_chain chain, uint32_t check,
                        uint32_t cpu);

/* With no filter: digests bytes[at .. at + count - 1], which the caller then hands out itself. */
/*@ requires well_formed: finisher_ok(f);
    requires readable: run_readable(bytes, at, count);
    terminates \true;
    assigns f->digest;
    ensures well_formed: finisher_ok(f);
    ensures model: extended_alike: \base_addr(bytes) != \base_addr(f) ==>
      digest_fed{Pre, Post}(f, bytes, at, count);
*/
void vlz_finisher_pass(struct finisher *f, const uint8_t *bytes, size_t at, size_t count);

/* With filters: takes up to FINISHER_RUN_MAX of bytes[at .. at + count - 1], and yields what it
 * can decide, which may be nothing, or up to FINISHER_TAIL_MAX more than it took. */
/*@ requires well_formed: finisher_ok(f);
    requires readable: run_readable(bytes, at, count);
    requires apart: \separated(f, bytes + (at .. at + count - 1));
    terminates \true;
    assigns *f;
    ensures well_formed: finisher_ok(f);
    ensures takes_all_it_can: \result.taken == \min(count, FINISHER_RUN_MAX);
    ensures in_buffer: \result.ready == f->ready <= FINISHER_CAPACITY;
    ensures model: digest_fed{Pre, Post}(f, &f->bytes[0], 0, \result.ready);
    ensures model: \result.ready + held_back(f) == \old(held_back(f)) + \result.taken;
*/
struct finisher_yield vlz_finisher_feed(struct finisher *f, const uint8_t *bytes, size_t at,
                                        size_t count);

/* Ends the payload, once, with filters or without: yields what was held back, in bytes[0 ..], and
 * returns its size. The check is then in digest.value. */
/*@ requires well_formed: finisher_ok(f);
    terminates \true;
    assigns *f;
    ensures well_formed: finisher_ok(f);
    ensures only_the_tail: \result == f->ready <= FINISHER_TAIL_MAX;
    ensures model: extended_alike: digest_finished{Pre, Post}(f, \result) &&
      \result == \old(f->held[0] + f->held[1] + f->held[2]);
*/
size_t vlz_finisher_flush(struct finisher *f);

#endif

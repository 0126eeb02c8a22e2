/* The stages share one buffer, and follow one another along it. From its start it holds finished
 * bytes, those that wait for the last stage, and so on to those that wait for the first. */
#include "filter/finisher.h"

#include "core/bytes.h"

/*@ logic integer finisher_held(struct finisher *f) = f->held[0] + f->held[1] + f->held[2];

    predicate tails_ok(struct finisher *f) =
      \valid(f) && f->held[0] <= STAGE_TAIL_MAX && f->held[1] <= STAGE_TAIL_MAX &&
      f->held[2] <= STAGE_TAIL_MAX;
*/

#define HELD(f) ((f)->held[0] + (f)->held[1] + (f)->held[2])

void vlz_finisher_start(struct finisher *f, struct filter_chain chain, uint32_t check, uint32_t cpu)
{
    /* The encoder's last filter is undone first. */
    const struct filter none = {0, 0};
    vlz_stage_start(&f->stages[0], chain.count > 2 ? chain.filters[2] : none);
    vlz_stage_start(&f->stages[1], chain.count > 1 ? chain.filters[1] : none);
    vlz_stage_start(&f->stages[2], chain.count > 0 ? chain.filters[0] : none);
    vlz_digest_start(&f->digest, check, cpu);
    f->filter_count = chain.count;
    f->ready = 0;
    f->held[0] = 0;
    f->held[1] = 0;
    f->held[2] = 0;
}

void vlz_finisher_pass(struct finisher *f, const uint8_t *bytes, size_t at, size_t count)
{
    vlz_digest_update(&f->digest, bytes, at, count);
}

/* Takes the held bytes, which start at bytes[at], and the count new ones after them, through the
 * stages and the digest. Returns how many are finished. At the payload's end that is all: what a
 * stage cannot decide then, its encoder left alone too. */
/*@ requires tails_short: tails_ok(f);
    requires writable: run_writable(bytes, at, finisher_held(f) + count);
    requires apart: \separated(&f->stages[0 .. CHAIN_MAX - 1],
                               bytes + (at .. at + finisher_held(f) + count - 1));
    terminates \true;
    assigns f->held[0 .. CHAIN_MAX - 1], f->stages[0 .. CHAIN_MAX - 1], f->digest,
            bytes[at .. at + finisher_held(f) + count - 1];
    ensures tails_short: tails_ok(f);
    ensures conserved: \result + finisher_held(f) == \old(finisher_held(f)) + count;
    ensures at_most_all: \result <= \old(finisher_held(f)) + count;
    ensures model: extended_alike: bytes == &f->bytes[0] ==>
      digest_fed{Pre, Post}(f, bytes, at, \result);
    ensures model: last != 0 ==> \result == \old(finisher_held(f)) + count;
*/
static size_t advance(struct finisher *f, uint8_t *bytes, size_t at, size_t count, bool last)
{
    const size_t total = HELD(f) + count;

    const size_t second_at = at + f->held[2];
    const size_t first_at = second_at + f->held[1];
    const size_t end = at + total;

    const size_t first_done = vlz_stage_decode(&f->stages[0], bytes, first_at, end - first_at);
    const size_t second_end = last ? end : first_at + first_done;
    const size_t second_done =
        vlz_stage_decode(&f->stages[1], bytes, second_at, second_end - second_at);
    const size_t third_end = last ? end : second_at + second_done;
    const size_t third_done = vlz_stage_decode(&f->stages[2], bytes, at, third_end - at);
    const size_t finished = last ? total : third_done;
    vlz_digest_update(&f->digest, bytes, at, finished);

    f->held[0] = end - second_end;
    f->held[1] = second_end - third_end;
    f->held[2] = third_end - at - finished;
    return finished;
}

/* Moves the held bytes over those that were yielded, to the start of the buffer. */
/*@ requires well_formed: finisher_ok(f);
    terminates \true;
    assigns f->bytes[0 .. FINISHER_TAIL_MAX - 1];
*/
static void drop_yielded(struct finisher *f)
{
    bytes_copy(f->bytes, 0, f->bytes, f->ready, HELD(f));
}

struct finisher_yield vlz_finisher_feed(struct finisher *f, const uint8_t *bytes, size_t at,
                                        size_t count)
{
    const size_t taken = count < FINISHER_RUN_MAX ? count : FINISHER_RUN_MAX;
    drop_yielded(f);
    bytes_copy(f->bytes, HELD(f), bytes, at, taken);
    const size_t ready = advance(f, f->bytes, 0, taken, false);
    f->ready = ready;
    return (struct finisher_yield){taken, ready};
}

size_t vlz_finisher_flush(struct finisher *f)
{
    drop_yielded(f);
    const size_t ready = HELD(f) > 0 ? advance(f, f->bytes, 0, 0, true) : 0;
    f->ready = ready;
    vlz_digest_finish(&f->digest);
    return ready;
}

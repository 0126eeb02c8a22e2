/* The stages share one buffer, and follow one another along it. From its start it holds decided
 * bytes, those that wait for the last stage, and so on to those that wait for the first. */
#include "filter/filters.h"

#include "core/bytes.h"

#define HELD(f) ((f)->held[0] + (f)->held[1] + (f)->held[2])

void vlz_filters_start(struct filters *f, struct filter_chain chain)
{
    /* The encoder's last filter is undone first. */
    const struct filter none = {0, 0};
    vlz_stage_start(&f->stages[0], chain.count > 2 ? chain.filters[2] : none);
    vlz_stage_start(&f->stages[1], chain.count > 1 ? chain.filters[1] : none);
    vlz_stage_start(&f->stages[2], chain.count > 0 ? chain.filters[0] : none);
    f->ready = 0;
    f->held[0] = 0;
    f->held[1] = 0;
    f->held[2] = 0;
}

/* Takes the held bytes, which start the buffer, and the count new ones after them, through the
 * stages. Returns how many are decided. At the payload's end that is all: what a stage cannot decide
 * then, its encoder left alone too. */
/*@ requires tails_short: tails_ok(f);
    requires writable: run_writable(bytes, 0, held_back(f) + count);
    requires apart: \separated(&f->stages[0 .. CHAIN_MAX - 1], bytes + (0 .. held_back(f) + count - 1));
    terminates \true;
    assigns f->held[0 .. CHAIN_MAX - 1], f->stages[0 .. CHAIN_MAX - 1],
            bytes[0 .. held_back(f) + count - 1];
    ensures tails_short: tails_ok(f);
    ensures conserved: \result + held_back(f) == \old(held_back(f)) + count;
    ensures all_at_the_end: last != 0 ==> \result == \old(held_back(f)) + count;
*/
static size_t advance(struct filters *f, uint8_t *bytes, size_t count, bool last)
{
    const size_t second_at = f->held[2];
    const size_t first_at = second_at + f->held[1];
    const size_t end = HELD(f) + count;

    const size_t first_done = vlz_stage_decode(&f->stages[0], bytes, first_at, end - first_at);
    const size_t second_end = last ? end : first_at + first_done;
    const size_t second_done =
        vlz_stage_decode(&f->stages[1], bytes, second_at, second_end - second_at);
    const size_t third_end = last ? end : second_at + second_done;
    const size_t third_done = vlz_stage_decode(&f->stages[2], bytes, 0, third_end);
    const size_t decided = last ? end : third_done;

    f->held[0] = end - second_end;
    f->held[1] = second_end - third_end;
    f->held[2] = third_end - decided;
    return decided;
}

/* Moves the held bytes over those that were decided, to the start of the buffer. */
/*@ requires well_formed: filters_ok(f);
    terminates \true;
    assigns f->bytes[0 .. FILTERS_TAIL_MAX - 1];
*/
static void drop_decided(struct filters *f)
{
    bytes_copy(f->bytes, 0, f->bytes, f->ready, HELD(f));
}

void vlz_filters_feed(struct filters *f, const uint8_t *bytes, size_t at, size_t count)
{
    drop_decided(f);
    bytes_copy(f->bytes, HELD(f), bytes, at, count);
    f->ready = advance(f, f->bytes, count, false);
}

void vlz_filters_flush(struct filters *f)
{
    drop_decided(f);
    f->ready = advance(f, f->bytes, 0, true);
}

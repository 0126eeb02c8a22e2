/* The symbol loop as it is shipped, with its assembly, against the portable one that sanitizer
 * builds take. fuzz.py compiles the loop a second time, and has the linker send its calls here. */
#include "core/symbols.h"
#include "fuzz/harness.h"
#include "hunt/oracle.h"

typedef struct advance symbol_loop(struct lzma_decoder *l, struct window *w, const uint8_t *in,
                                   size_t size, size_t pos, size_t end, size_t stop);
typedef struct symbol_trial dry_run(const struct lzma_decoder *l, const struct window *w,
                                    bool adapt);

symbol_loop shipped_symbols_decode, __real_vlz_symbols_decode, __wrap_vlz_symbols_decode;
dry_run shipped_symbols_try, __real_vlz_symbols_try, __wrap_vlz_symbols_try;

const size_t fuzz_prefix_size = RAW_CHOICES_SIZE;

static bool use_shipped;
static uint64_t states; /* A digest of the state after each call so far. */

struct advance __wrap_vlz_symbols_decode(struct lzma_decoder *l, struct window *w,
                                         const uint8_t *in, size_t size, size_t pos, size_t end,
                                         size_t stop)
{
    /* The shipped loop does not tell AddressSanitizer which bytes it has written. */
    if (use_shipped)
        UNPOISON(w->bytes, 0, w->capacity + WINDOW_SLACK);
    const struct advance a = (use_shipped ? shipped_symbols_decode : __real_vlz_symbols_decode)(
        l, w, in, size, pos, end, stop);

    const struct lzma_recent r = l->recent;
    const uint64_t state[] = {states,  a.status, a.pos,  w->pos, l->range, l->code,
                              r.state, r.rep0,   r.rep1, r.rep2, r.rep3,   l->pending};
    states = hash_bytes(state, sizeof state);
    return a;
}

/* The two builds lay the probabilities out differently, so each needs its own dry run. */
struct symbol_trial __wrap_vlz_symbols_try(const struct lzma_decoder *l, const struct window *w,
                                           bool adapt)
{
    return (use_shipped ? shipped_symbols_try : __real_vlz_symbols_try)(l, w, adapt);
}

static uint64_t run_on(bool shipped, const struct hunt_case *c, struct outcome *outcome)
{
    use_shipped = shipped;
    states = 0;
    run_plainly(&target_vlz, c, c->data.size, fuzz_limits, outcome);
    expect(outcome->violation.kind == KIND_NONE, outcome->violation.what, c);
    return states;
}

void fuzz_one(const uint8_t *prefix, struct hunt_case *c)
{
    struct outcome portable;
    struct outcome shipped;
    choose_raw_settings(prefix, c);
    const uint64_t portable_states = run_on(false, c, &portable);
    expect(run_on(true, c, &shipped) == portable_states, "the loops reach different states", c);

    const struct violation difference = oracle_schedules(&target_vlz, c, &shipped, &portable);
    expect(difference.kind == KIND_NONE, difference.what, c);
    outcome_free(&portable);
    outcome_free(&shipped);
}

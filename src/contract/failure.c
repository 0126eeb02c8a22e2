/* What the contract build does when a clause is false. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "contract/check.h"
#include "contract/recorder.h"

#ifdef VLZ_CONTRACTS

static const char *broken_function = "";
static const char *broken_clause = "";

void vlz_contract_begin(const char *place, const char *function, const char *kind,
                        const char *clause, const char *condition)
{
    /* Never unlocked, so that no other thread breaks into the report. */
    flockfile(stderr);
    broken_function = function;
    broken_clause = clause;
    (void)fprintf(stderr, "%s: %s: %s '%s' violated: %s\n", place, function, kind, clause,
                  condition);
}

void vlz_contract_false(const char *part)
{
    (void)fprintf(stderr, "  false: %s\n", part);
}

void vlz_contract_show(const char *name, contract_integer value)
{
    const bool is_negative = HIGH(value) < 0;
    const contract_integer size = is_negative ? SUB(INTEGER(0), value) : value;
    const char *sign = is_negative ? "-" : "";
    if (HIGH(size) == 0)
        (void)fprintf(stderr, "    %s = %s%" PRIu64 " (%s0x%" PRIx64 ")\n", name, sign, LOW(size),
                      sign, LOW(size));
    else
        (void)fprintf(stderr, "    %s = %s0x%" PRIx64 "%016" PRIx64 "\n", name, sign,
                      (uint64_t)HIGH(size), LOW(size));
}

void vlz_contract_abort(void)
{
    (void)fflush(stderr);
    vlz_trace_violation(broken_function, broken_clause);
    abort();
}

#endif

/* What the contract build does when a clause is false. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "contract/check.h"
#include "contract/recorder.h"

#ifdef VLZ_CONTRACTS

static const struct contract_site *broken;

void vlz_contract_begin(const struct contract_site *site, const char *part)
{
    /* Never unlocked, so that no other thread breaks into the report. */
    flockfile(stderr);
    broken = site;
    (void)fprintf(stderr, "%s: %s: %s '%s' violated: %s\n", site->place, site->function, site->kind,
                  site->clause, site->condition);
    if (strcmp(part, site->condition) != 0)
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
    vlz_trace_violation(broken->function, broken->clause);
    abort();
}

#endif

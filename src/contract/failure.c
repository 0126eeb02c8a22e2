/* What the contract build does when a clause is false. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "contract/recorder.h"
#include "core/contract.h"

#ifdef VLZ_CONTRACTS

/* The length of the first expression of a list: a comma inside brackets does not end it. */
static size_t expression_length(const char *list)
{
    size_t length = 0;
    for (int depth = 0; list[length] != '\0' && (list[length] != ',' || depth > 0); length++) {
        depth += strchr("([{", list[length]) != NULL;
        depth -= strchr(")]}", list[length]) != NULL;
    }
    return length;
}

void vlz_contract_failed(const struct contract_site *site, const uint64_t *values, size_t count)
{
    /* Never unlocked, so that no other thread breaks into the report. */
    flockfile(stderr);
    (void)fprintf(stderr, "%s:%d: %s: %s '%s' violated: %s\n", site->file, site->line,
                  site->function, site->kind, site->name, site->condition);
    const char *names = site->value_names;
    for (size_t i = 0; i < count; i++) {
        names += strspn(names, ", ");
        const size_t length = expression_length(names);
        (void)fprintf(stderr, "    %.*s = %" PRIu64 " (0x%" PRIx64 ")\n", (int)length, names,
                      values[i], values[i]);
        names += length;
    }
    (void)fflush(stderr);
    vlz_trace_violation(site->function, site->name);
    abort();
}

#endif

#include "cli/split.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "cli/allocate.h"

/* split counts in two letters, or in digits as other programs do. */
#define LETTERS 2

/* Files whose names differ only in a counter at their end, each one more than the last. All have
 * one size, but the last may be smaller. */
struct parts {
    char *first;
    char *last;
    size_t counter_at;
    bool has_digits;
};

/* Returns false if the counter is at its greatest. */
static bool increment(const struct parts *parts, char *name)
{
    for (size_t at = strlen(name); at-- > parts->counter_at;) {
        if (name[at] != (parts->has_digits ? '9' : 'z')) {
            name[at]++;
            return true;
        }
        name[at] = parts->has_digits ? '0' : 'a';
    }
    return false;
}

static off_t size_of(const char *name)
{
    struct stat status;
    return stat(name, &status) == 0 && S_ISREG(status.st_mode) ? status.st_size : 0;
}

static void find_last(struct parts *parts)
{
    const off_t full = size_of(parts->first);
    char *next = duplicate(parts->first);
    parts->last = duplicate(parts->first);
    for (off_t size = full; size == full && increment(parts, next);) {
        size = size_of(next);
        if (size == 0 || size > full)
            break;
        memcpy(parts->last, next, strlen(next));
    }
    free(next);
}

/* Returns NULL if the name has no counter. Each of many parts has a message, so the last answer is
 * kept. */
static const struct parts *find_parts(const char *name)
{
    static struct parts known;
    const size_t length = strlen(name);
    struct parts parts = {.counter_at = length};
    while (parts.counter_at > 0 && isdigit((unsigned char)name[parts.counter_at - 1]))
        parts.counter_at--;
    parts.has_digits = parts.counter_at < length;
    if (!parts.has_digits) {
        if (length < LETTERS || !islower((unsigned char)name[length - 1]) ||
            !islower((unsigned char)name[length - 2]))
            return NULL;
        parts.counter_at = length - LETTERS;
    }
    parts.first = duplicate(name);
    memset(parts.first + parts.counter_at, parts.has_digits ? '0' : 'a', length - parts.counter_at);
    if (parts.has_digits && size_of(parts.first) == 0)
        parts.first[length - 1] = '1';
    if (known.first != NULL && strcmp(known.first, parts.first) == 0) {
        free(parts.first);
        return &known;
    }
    find_last(&parts);
    free(known.first);
    free(known.last);
    known = parts;
    return &known;
}

/* A pattern for the counters from the first to the last, and few others. */
static void add_pattern(struct advice *advice, const struct parts *parts)
{
    size_t at = parts->counter_at;
    while (parts->first[at] == parts->last[at])
        at++;
    advice_add_name(advice, parts->first, at);
    advice_add(advice, "[%c-%c]", parts->first[at], parts->last[at]);
    while (parts->first[++at] != '\0')
        advice_add(advice, "%s", parts->has_digits ? "[0-9]" : "[a-z]");
}

bool split_advise(struct advice *advice, const struct input *input, bool as_first)
{
    const struct parts *parts = input->is_stdin ? NULL : find_parts(input->name);
    if (parts == NULL || strcmp(parts->first, parts->last) == 0 ||
        (strcmp(input->name, parts->first) == 0) != as_first ||
        strcmp(input->name, parts->first) < 0 || strcmp(input->name, parts->last) > 0)
        return false;
    advice_add(advice, "it seems to be %s part of a split file; try cat ",
               as_first ? "the first" : "a later");
    add_pattern(advice, parts);
    advice_add(advice, " | vlzcat");
    return true;
}

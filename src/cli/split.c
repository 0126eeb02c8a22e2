#include "cli/split.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "cli/allocate.h"

/* split counts in two letters, or in digits as other programs do. */
#define LETTERS 2

/* Parts have one size, but the last may be smaller, or larger by the remainder of `split -n`. */
#define REMAINDER_MAX 1024

/* A name that ends in a counter. */
struct part {
    const char *name;
    size_t stem;
    size_t width;
    bool has_digits;
};

/* The size of the file with the same stem, and a counter that ends so; or 0. */
static off_t size_of(const struct part *part, const char *ending)
{
    const size_t length = strlen(ending);
    const size_t filled = part->width > length ? part->width - length : 0;
    char *name = join(part->name, part->stem + filled, ending);
    memset(name + part->stem, '0', filled);
    struct stat status;
    const off_t size = stat(name, &status) == 0 && S_ISREG(status.st_mode) ? status.st_size : 0;
    free(name);
    return size;
}

static bool find_counter(struct part *part)
{
    const char *name = part->name;
    const size_t length = strlen(name);
    while (part->width < length && isdigit((unsigned char)name[length - 1 - part->width]))
        part->width++;
    part->has_digits = part->width > 0;
    if (!part->has_digits && length >= LETTERS && islower((unsigned char)name[length - 1]) &&
        islower((unsigned char)name[length - 2]))
        part->width = LETTERS;
    part->stem = length - part->width;
    return part->width > 0;
}

/* A pattern for all the counters, and few other names. After 89 and yz, split widens them. */
static void add_pattern(struct advice *advice, const struct part *part)
{
    advice_add_name(advice, part->name, part->stem);
    if (part->has_digits) {
        const bool is_hexadecimal = size_of(part, "a") > 0;
        for (size_t i = 0; i < part->width; i++)
            advice_add(advice, "[0-9%s]", is_hexadecimal ? "a-f" : "");
        if (part->width == 2 && size_of(part, is_hexadecimal ? "f000" : "9000") > 0)
            advice_add(advice, "*");
        if (part->width == 1 && size_of(part, "10") > 0) {
            advice_add(advice, " ");
            advice_add_name(advice, part->name, part->stem);
            advice_add(advice, "[0-9][0-9]");
        }
    } else if (size_of(part, "zaaa") > 0) {
        advice_add(advice, "[a-z][a-z]*");
    } else {
        char next[] = "ba";
        while (next[0] <= 'z' && size_of(part, next) > 0)
            next[0]++;
        advice_add(advice, next[0] == 'b' ? "%c[a-z]" : "[a-%c][a-z]", next[0] - 1);
    }
}

bool split_advise(struct advice *advice, const struct input *input, bool as_first)
{
    struct part part = {.name = input->name};
    if (input->is_stdin || !find_counter(&part))
        return false;
    /* After 9 may come 10. */
    if (part.has_digits && size_of(&part, "0") == 0 && size_of(&part, "1") == 0)
        part.width = 1;
    const bool is_from_zero = size_of(&part, "0") > 0;
    const char *first = !part.has_digits ? "aa" : is_from_zero ? "0" : "1";
    const char *second = !part.has_digits ? "ab" : is_from_zero ? "1" : "2";
    const char *counter = part.name + part.stem;
    while (counter[0] == '0' && counter[1] != '\0')
        counter++;
    const off_t full = size_of(&part, first);
    const off_t next = size_of(&part, second);
    /* That is how wget and logrotate number whole files. */
    const bool is_whole = part.width == 1 && part.stem > 0 && part.name[part.stem - 1] == '.';
    if (is_whole || full == 0 || next == 0 || next > full + REMAINDER_MAX ||
        (strcmp(counter, first) == 0) != as_first)
        return false;
    advice_add(advice, "it seems to be %s part of a split file; try cat ",
               as_first ? "the first" : "a later");
    add_pattern(advice, &part);
    advice_add(advice, " | vlzcat");
    return true;
}

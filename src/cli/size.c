#include "cli/size.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "cli/message.h"

/* Returns 0 for a suffix that is not known. */
static uint64_t multiplier(const char *suffix)
{
    if (suffix[0] == '\0')
        return 1;
    const char *rest = suffix + 1;
    if (rest[0] != '\0' && strcmp(rest, "i") != 0 && strcmp(rest, "iB") != 0 &&
        strcmp(rest, "B") != 0)
        return 0;
    if (strchr("kK", suffix[0]) != NULL)
        return KIB;
    if (strchr("mM", suffix[0]) != NULL)
        return MIB;
    return strchr("gG", suffix[0]) != NULL ? GIB : 0;
}

uint64_t size_parse(const char *option, const char *text, uint64_t min, uint64_t max)
{
    const char *next = text + strspn(text, " \t");
    if (strcmp(next, "max") == 0)
        return max;
    if (*next < '0' || *next > '9')
        message_fatal(option, "'%s' is not a whole number", text);

    uint64_t value = 0;
    bool overflow = false;
    for (; *next >= '0' && *next <= '9'; next++) {
        unsigned digit = (unsigned)(*next - '0');
        overflow = overflow || value > (UINT64_MAX - digit) / 10;
        if (!overflow)
            value = value * 10 + digit;
    }

    uint64_t unit = multiplier(next);
    if (unit == 0)
        message_fatal(option, "'%s' has an unknown suffix: use KiB, MiB or GiB", text);
    if (overflow || value > max / unit || value * unit < min)
        message_fatal(option, "'%s' is not between %" PRIu64 " and %" PRIu64, text, min, max);
    return value * unit;
}

uint64_t offset_parse(const char *option, const char *text)
{
    if (strncasecmp(text, "0x", 2) != 0)
        return size_parse(option, text, 0, INT64_MAX);
    char *end = NULL;
    const unsigned long long value = strtoull(text, &end, 16);
    if (*end != '\0' || value > INT64_MAX)
        message_fatal(option, "'%s' is not a hexadecimal number under 2^63", text);
    return value;
}

size_t choice_parse(const char *option, const char *text, const char *const *choices)
{
    char known[128] = "";
    for (size_t i = 0; choices[i] != NULL; i++) {
        if (strcmp(choices[i], text) == 0)
            return i;
        size_t length = strlen(known);
        (void)snprintf(known + length, sizeof known - length, "%s%s", i > 0 ? ", " : "",
                       choices[i]);
    }
    message_fatal(option, "'%s' is not one of: %s", text, known);
}

struct size_text size_format(uint64_t bytes)
{
    static const char *const units[] = {"KiB", "MiB", "GiB", "TiB"};
    struct size_text result;
    if (bytes < 10000) {
        (void)snprintf(result.text, sizeof result.text, "%u B", (unsigned)bytes);
        return result;
    }
    double value = (double)bytes / 1024;
    size_t unit = 0;
    for (; value > 9999.9 && unit + 1 < sizeof units / sizeof units[0]; unit++)
        value /= 1024;
    (void)snprintf(result.text, sizeof result.text, "%.1f %s", value, units[unit]);
    return result;
}

uint64_t size_in_mib(uint64_t bytes)
{
    return bytes / MIB + (bytes % MIB != 0);
}

/* The fields of a listing that are words, spelt as xz spells them. */
#include <inttypes.h>
#include <stdarg.h>
#include <string.h>

#include "cli/list_form.h"
#include "cli/message.h"

#define CHECK_IDS 16

PRINTF_LIKE(2) static void append(struct list_text *to, const char *format, ...)
{
    const size_t used = strlen(to->text);
    va_list values;
    va_start(values, format);
    vsnprintf(to->text + used, sizeof to->text - used, format, values);
    va_end(values);
}

struct list_text list_ratio(uint64_t size, uint64_t decoded_size)
{
    struct list_text ratio = {""};
    if (decoded_size == 0 || (double)size / (double)decoded_size > 9.999)
        append(&ratio, "---");
    else
        append(&ratio, "%.3f", (double)size / (double)decoded_size);
    return ratio;
}

struct list_text list_check_name(unsigned check)
{
    static const char *const names[CHECK_IDS] = {[VLZ_CHECK_NONE] = "None",
                                                 [VLZ_CHECK_CRC32] = "CRC32",
                                                 [VLZ_CHECK_CRC64] = "CRC64",
                                                 [VLZ_CHECK_SHA256] = "SHA-256"};
    struct list_text name = {""};
    if (check < CHECK_IDS && names[check] != NULL)
        append(&name, "%s", names[check]);
    else
        append(&name, "Unknown-%u", check);
    return name;
}

struct list_text list_check_names(uint32_t checks, const char *separator)
{
    if (checks == 0)
        return list_check_name(VLZ_CHECK_NONE);
    struct list_text names = {""};
    for (unsigned check = 0; check < CHECK_IDS; check++) {
        if (checks >> check & 1)
            append(&names, "%s%s", names.text[0] ? separator : "", list_check_name(check).text);
    }
    return names;
}

struct list_text list_check_value(const vlz_block_details *details)
{
    const size_t size = details->check_size;
    struct list_text value = {""};
    if (size == 0)
        append(&value, "---");
    /* A check as short as a CRC is shown as the little-endian number that it is. */
    for (size_t i = 0; i < size; i++)
        append(&value, "%02x", details->check_value[size <= sizeof(uint64_t) ? size - 1 - i : i]);
    return value;
}

struct list_text list_flags(const vlz_block_details *details)
{
    return (struct list_text){
        {details->states_data_size ? 'c' : '-', details->states_decoded_size ? 'u' : '-'}};
}

/* In the largest unit that divides it. */
static void append_size(struct list_text *to, uint32_t size)
{
    static const char *const units[] = {"", "KiB", "MiB", "GiB"};
    size_t unit = 0;
    for (; size != 0 && size % 1024 == 0; unit++)
        size /= 1024;
    append(to, "%" PRIu32 "%s", size, units[unit]);
}

static void append_filter(struct list_text *to, vlz_filter filter, uint32_t parameter)
{
    static const char *const names[] = {
        [VLZ_FILTER_DELTA] = "delta",     [VLZ_FILTER_X86] = "x86",
        [VLZ_FILTER_POWERPC] = "powerpc", [VLZ_FILTER_IA64] = "ia64",
        [VLZ_FILTER_ARM] = "arm",         [VLZ_FILTER_ARM_THUMB] = "armthumb",
        [VLZ_FILTER_SPARC] = "sparc",     [VLZ_FILTER_ARM64] = "arm64",
        [VLZ_FILTER_RISCV] = "riscv"};
    append(to, "--%s", names[filter]);
    if (parameter != 0) {
        append(to, filter == VLZ_FILTER_DELTA ? "=dist=" : "=start=");
        append_size(to, parameter);
    }
    append(to, " ");
}

struct list_text list_filters(vlz_format format, const vlz_block_details *details)
{
    struct list_text chain = {""};
    for (size_t i = 0; i < details->filter_count; i++)
        append_filter(&chain, details->filters[i], details->filter_parameters[i]);
    append(&chain, "--lzma%d=dict=", format == VLZ_FORMAT_XZ ? 2 : 1);
    append_size(&chain, details->dictionary_size);
    if (format != VLZ_FORMAT_XZ)
        append(&chain, ",lc=%u,lp=%u,pb=%u", details->lc, details->lp, details->pb);
    return chain;
}

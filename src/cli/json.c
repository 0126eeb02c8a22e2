#include "cli/json.h"

#include <inttypes.h>
#include <stdio.h>

#include "cli/text.h"

/* It changes only when a member is removed or changes its meaning. */
#define JSON_VERSION 1

static bool is_open;

static void open_document(void)
{
    printf("{\n  \"version\": %d,\n  \"files\": [", JSON_VERSION);
    is_open = true;
}

void json_begin_file(const char *name)
{
    if (is_open)
        putchar(',');
    else
        open_document();
    printf("\n    {\"name\": ");
    if (text_print_json(name))
        return;
    printf(", \"name_hex\": \"");
    for (; *name != '\0'; name++)
        printf("%02x", (unsigned char)*name);
    putchar('"');
}

void json_begin_totals(uint64_t file_count)
{
    if (!is_open)
        open_document();
    printf("],\n  \"totals\": {\"file_count\": %" PRIu64, file_count);
}

void json_end(void)
{
    puts("}\n}");
}

void json_number(const char *key, uint64_t value)
{
    printf(", \"%s\": %" PRIu64, key, value);
}

void json_format(vlz_format format)
{
    static const char *const names[] = {[VLZ_FORMAT_XZ] = "xz",
                                        [VLZ_FORMAT_LZMA] = "lzma",
                                        [VLZ_FORMAT_LZIP] = "lzip",
                                        [VLZ_FORMAT_RAW_LZMA1] = "raw",
                                        [VLZ_FORMAT_RAW_LZMA2] = "raw"};
    printf(", \"format\": \"%s\"", names[format]);
}

/* --list --json: one document for the whole run. docs/list.md describes it. */
#include <inttypes.h>
#include <stdio.h>

#include "cli/list_form.h"
#include "cli/text.h"

/* It changes only when a member is removed or changes its meaning. */
#define JSON_VERSION 1

static bool is_open;

static void open_document(void)
{
    printf("{\n  \"version\": %d,\n  \"files\": [", JSON_VERSION);
    is_open = true;
}

static void print_number(const char *key, uint64_t value)
{
    printf(", \"%s\": %" PRIu64, key, value);
}

/* Returns false if a byte that is not UTF-8 had to be replaced. */
static bool print_string(const char *text)
{
    bool exact = true;
    putchar('"');
    while (*text != '\0') {
        const unsigned char first = (unsigned char)text[0];
        const size_t length = text_utf8_length(text);
        if (length == 0)
            printf("\\ufffd");
        else if (first == '"' || first == '\\')
            printf("\\%c", first);
        else if (first < ' ' || first == 0x7F)
            printf("\\u%04x", first);
        else if (first == 0xC2) /* U+0080 to U+00BF, where the C1 controls are. */
            printf("\\u%04x", (unsigned char)text[1]);
        else
            fwrite(text, 1, length, stdout);
        exact &= length != 0;
        text += length != 0 ? length : 1;
    }
    putchar('"');
    return exact;
}

static void print_name(const char *name)
{
    printf("\"name\": ");
    if (print_string(name))
        return;
    printf(", \"name_hex\": \"");
    for (; *name != '\0'; name++)
        printf("%02x", (unsigned char)*name);
    putchar('"');
}

static void print_sizes(uint64_t size, uint64_t decoded_size)
{
    print_number("compressed_size", size);
    print_number("uncompressed_size", decoded_size);
}

static void print_tally(const struct tally *tally)
{
    print_number("stream_count", tally->streams);
    print_number("block_count", tally->blocks);
    print_sizes(tally->size, tally->decoded_size);
    print_number("padding", tally->padding);
    printf(", \"checks\": [");
    if (tally->checks != 0)
        printf("\"%s\"", list_check_names(tally->checks, "\", \"").text);
    putchar(']');
}

static void print_begin(const struct listing *listing)
{
    static const char *const formats[] = {
        [VLZ_FORMAT_XZ] = "xz", [VLZ_FORMAT_LZMA] = "lzma", [VLZ_FORMAT_LZIP] = "lzip"};
    if (is_open)
        putchar(',');
    else
        open_document();
    printf("\n    {");
    print_name(listing->name);
    printf(", \"format\": \"%s\"", formats[listing->format]);
    print_tally(&listing->tally);
    printf(",\n     \"streams\": [");
}

static void begin_row(uint64_t number, uint64_t offset, uint64_t decoded_offset)
{
    printf("%s\n       {\"number\": %" PRIu64, number > 1 ? "," : "", number);
    print_number("compressed_offset", offset);
    print_number("uncompressed_offset", decoded_offset);
}

static void print_stream(uint64_t number, const vlz_stream_info *stream)
{
    begin_row(number, stream->offset, stream->decoded_offset);
    print_sizes(stream->size, stream->decoded_size);
    print_number("block_count", stream->block_count);
    print_number("padding", stream->padding);
    printf(", \"check\": \"%s\"}", list_check_name(stream->check).text);
}

static void print_block_heading(const struct listing *listing)
{
    (void)listing;
    printf("],\n     \"blocks\": [");
}

static void print_details(vlz_format format, const vlz_block_details *details)
{
    print_number("header_size", details->header_size);
    print_number("data_size", details->data_size);
    print_number("dictionary_size", details->dictionary_size);
    print_number("memory", details->memory);
    printf(", \"header_has_compressed_size\": %s, \"header_has_uncompressed_size\": %s",
           details->states_data_size ? "true" : "false",
           details->states_decoded_size ? "true" : "false");
    printf(", \"filters\": \"%s\"", list_filters(format, details).text);
    if (details->check_size > 0)
        printf(", \"check_value\": \"%s\"", list_check_value(details).text);
}

static void print_block(const struct listing *listing, const struct block_row *row)
{
    begin_row(row->number, row->block->offset, row->block->decoded_offset);
    print_sizes(row->block->size, row->block->decoded_size);
    print_number("stream", row->block->stream + 1);
    if (row->details != NULL)
        print_details(listing->format, row->details);
    putchar('}');
}

static void print_end(const struct listing *listing)
{
    putchar(']');
    if (listing->fault != VLZ_OK)
        printf(", \"error\": \"%s\"", vlz_status_name(listing->fault));
    putchar('}');
}

static void print_totals(const struct listing *totals)
{
    if (!is_open)
        open_document();
    printf("],\n  \"totals\": {\"file_count\": %" PRIu64, totals->tally.files);
    print_tally(&totals->tally);
    puts("}\n}");
}

const struct list_form list_json = {print_begin, print_stream, print_block_heading,
                                    print_block, print_end,    print_totals};

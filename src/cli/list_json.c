/* --list --json: one document for the whole run. docs/list.md describes it. */
#include <inttypes.h>
#include <stdio.h>

#include "cli/json.h"
#include "cli/list_form.h"

static void print_sizes(uint64_t size, uint64_t decoded_size)
{
    json_number("compressed_size", size);
    json_number("uncompressed_size", decoded_size);
}

static void print_tally(const struct tally *tally)
{
    json_number("stream_count", tally->streams);
    json_number("block_count", tally->blocks);
    print_sizes(tally->size, tally->decoded_size);
    json_number("padding", tally->padding);
    printf(", \"checks\": [");
    if (tally->checks != 0)
        printf("\"%s\"", list_check_names(tally->checks, "\", \"").text);
    putchar(']');
}

static void print_begin(const struct listing *listing)
{
    json_begin_file(listing->name);
    json_format(listing->format);
    print_tally(&listing->tally);
    printf(",\n     \"streams\": [");
}

static void begin_row(uint64_t number, uint64_t offset, uint64_t decoded_offset)
{
    printf("%s\n       {\"number\": %" PRIu64, number > 1 ? "," : "", number);
    json_number("compressed_offset", offset);
    json_number("uncompressed_offset", decoded_offset);
}

static void print_stream(uint64_t number, const vlz_stream_info *stream)
{
    begin_row(number, stream->offset, stream->decoded_offset);
    print_sizes(stream->size, stream->decoded_size);
    json_number("block_count", stream->block_count);
    json_number("padding", stream->padding);
    printf(", \"check\": \"%s\"}", list_check_name(stream->check).text);
}

static void print_block_heading(const struct listing *listing)
{
    (void)listing;
    printf("],\n     \"blocks\": [");
}

static void print_details(vlz_format format, const vlz_block_details *details)
{
    json_number("header_size", details->header_size);
    json_number("data_size", details->data_size);
    json_number("dictionary_size", details->dictionary_size);
    json_number("memory", details->memory);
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
    json_number("stream", row->block->stream + 1);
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
    json_begin_totals(totals->tally.files);
    print_tally(&totals->tally);
    json_end();
}

const struct list_form list_json = {print_begin, print_stream, print_block_heading,
                                    print_block, print_end,    print_totals};

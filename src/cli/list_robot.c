/* --list --robot: xz's tab-separated lines. */
#include <inttypes.h>

#include "cli/list_form.h"
#include "cli/message.h"
#include "cli/text.h"

#define NUMBER "\t%" PRIu64

static void print_tally(const char *type, const struct tally *tally)
{
    printf("%s" NUMBER NUMBER NUMBER NUMBER "\t%s\t%s" NUMBER, type, tally->streams, tally->blocks,
           tally->size, tally->decoded_size, list_ratio(tally->size, tally->decoded_size).text,
           list_check_names(tally->checks, ",").text, tally->padding);
}

static void print_needs(const struct tally *tally)
{
    printf(NUMBER "\t%s\t%" PRIu32, tally->memory, tally->lacks_sizes ? "no" : "yes",
           tally->xz_version);
}

static void print_begin(const struct listing *listing)
{
    printf("name\t");
    text_print_masked(stdout, listing->name);
    putchar('\n');
    print_tally("file", &listing->tally);
    putchar('\n');
}

static void print_stream(uint64_t number, const vlz_stream_info *stream)
{
    printf("stream" NUMBER NUMBER NUMBER NUMBER NUMBER NUMBER "\t%s\t%s" NUMBER "\n", number,
           stream->block_count, stream->offset, stream->decoded_offset, stream->size,
           stream->decoded_size, list_ratio(stream->size, stream->decoded_size).text,
           list_check_name(stream->check).text, stream->padding);
}

static void print_block(const struct listing *listing, const struct block_row *row)
{
    const vlz_block_info *block = row->block;
    const vlz_block_details *details = row->details;
    printf("block" NUMBER NUMBER NUMBER NUMBER NUMBER NUMBER NUMBER "\t%s\t%s", block->stream + 1,
           row->number_in_stream, row->number, block->offset, block->decoded_offset, block->size,
           block->decoded_size, list_ratio(block->size, block->decoded_size).text,
           list_check_name(row->check).text);
    if (details != NULL)
        printf("\t%s\t%" PRIu32 "\t%s" NUMBER NUMBER "\t%s", list_check_value(details).text,
               details->header_size, list_flags(details).text, details->data_size, details->memory,
               list_filters(listing->format, details).text);
    putchar('\n');
}

static void print_end(const struct listing *listing)
{
    if (!listing->detailed || listing->fault != VLZ_OK)
        return;
    printf("summary");
    print_needs(&listing->tally);
    putchar('\n');
}

static void print_totals(const struct listing *totals)
{
    print_tally("totals", &totals->tally);
    printf(NUMBER, totals->tally.files);
    if (totals->detailed)
        print_needs(&totals->tally);
    putchar('\n');
}

const struct list_form list_robot = {print_begin, print_stream, NULL,
                                     print_block, print_end,    print_totals};

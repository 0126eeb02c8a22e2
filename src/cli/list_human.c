/* --list for people, in xz's columns. */
#include <inttypes.h>

#include "cli/list_form.h"
#include "cli/message.h"
#include "cli/size.h"
#include "cli/text.h"

#define PLACE_COLUMNS "    %6" PRIu64 " %9" PRIu64 " %15" PRIu64 " %15" PRIu64
#define SIZE_COLUMNS " %15" PRIu64 " %15" PRIu64 "  %5s  %-*s"
#define CHECK_NAME_WIDTH 10

/* The line of a short listing, up to the file's name. */
static void print_brief(const struct tally *tally)
{
    printf("%5" PRIu64 " %7" PRIu64 "  %11s  %11s  %5s  %-7s ", tally->streams, tally->blocks,
           size_format(tally->size).text, size_format(tally->decoded_size).text,
           list_ratio(tally->size, tally->decoded_size).text,
           list_check_names(tally->checks, ",").text);
}

static void print_size(const char *label, uint64_t size)
{
    printf("  %-18s %s", label, size_format(size).text);
    if (size >= 10000)
        printf(" (%" PRIu64 " B)", size);
    putchar('\n');
}

static void print_tally(const struct tally *tally)
{
    printf("  Streams:           %" PRIu64 "\n", tally->streams);
    printf("  Blocks:            %" PRIu64 "\n", tally->blocks);
    print_size("Compressed size:", tally->size);
    print_size("Uncompressed size:", tally->decoded_size);
    printf("  Ratio:             %s\n", list_ratio(tally->size, tally->decoded_size).text);
    printf("  Check:             %s\n", list_check_names(tally->checks, ", ").text);
    print_size("Stream Padding:", tally->padding);
}

static void print_needs(const struct tally *tally)
{
    const uint32_t version = tally->xz_version;
    printf("  Memory needed:     %" PRIu64 " MiB\n", size_in_mib(tally->memory));
    printf("  Sizes in headers:  %s\n", tally->lacks_sizes ? "No" : "Yes");
    printf("  Minimum XZ Utils version: %" PRIu32 ".%" PRIu32 ".%" PRIu32 "\n", version / 10000000,
           version / 10000 % 1000, version / 10 % 1000);
}

static void print_begin(const struct listing *listing)
{
    static bool has_heading;
    if (listing->verbose) {
        print_tally(&listing->tally);
        puts("  Streams:\n    Stream    Blocks      CompOffset    UncompOffset        CompSize"
             "      UncompSize  Ratio  Check      Padding");
        return;
    }
    if (!has_heading)
        puts("Strms  Blocks   Compressed Uncompressed  Ratio  Check   Filename");
    has_heading = true;
    print_brief(&listing->tally);
    text_print_masked(stdout, listing->name);
    putchar('\n');
}

static void print_stream(uint64_t number, const vlz_stream_info *stream)
{
    printf(PLACE_COLUMNS SIZE_COLUMNS " %7" PRIu64 "\n", number, stream->block_count,
           stream->offset, stream->decoded_offset, stream->size, stream->decoded_size,
           list_ratio(stream->size, stream->decoded_size).text, CHECK_NAME_WIDTH,
           list_check_name(stream->check).text, stream->padding);
}

static int check_value_width(const struct listing *listing)
{
    return listing->check_size > 4 ? 2 * (int)listing->check_size : 8;
}

static void print_block_heading(const struct listing *listing)
{
    if (listing->tally.blocks == 0)
        return;
    printf("  Blocks:\n    Stream     Block      CompOffset    UncompOffset       TotalSize"
           "      UncompSize  Ratio  Check");
    if (listing->detailed)
        printf("      %-*s  Header  Flags        CompSize    MemUsage  Filters",
               check_value_width(listing), "CheckVal");
    putchar('\n');
}

static void print_block(const struct listing *listing, const struct block_row *row)
{
    const vlz_block_info *block = row->block;
    const vlz_block_details *details = row->details;
    printf(PLACE_COLUMNS SIZE_COLUMNS, block->stream + 1, row->number_in_stream, block->offset,
           block->decoded_offset, block->size, block->decoded_size,
           list_ratio(block->size, block->decoded_size).text,
           details != NULL ? CHECK_NAME_WIDTH : 0, list_check_name(row->check).text);
    if (details != NULL)
        printf(" %-*s  %6" PRIu32 "  %-5s %15" PRIu64 " %7" PRIu64 " MiB  %s",
               check_value_width(listing), list_check_value(details).text, details->header_size,
               list_flags(details).text, details->data_size, size_in_mib(details->memory),
               list_filters(listing->format, details).text);
    putchar('\n');
}

static void print_end(const struct listing *listing)
{
    if (listing->detailed && listing->fault == VLZ_OK)
        print_needs(&listing->tally);
}

static void print_totals(const struct listing *totals)
{
    const struct tally *tally = &totals->tally;
    if (tally->files < 2)
        return;
    if (!totals->verbose) {
        puts("-------------------------------------------------------------------------------");
        print_brief(tally);
        printf("%" PRIu64 " files\n", tally->files);
        return;
    }
    printf("\nTotals:\n  Number of files:   %" PRIu64 "\n", tally->files);
    print_tally(tally);
    if (totals->detailed)
        print_needs(tally);
}

const struct list_form list_human = {print_begin, print_stream, print_block_heading,
                                     print_block, print_end,    print_totals};

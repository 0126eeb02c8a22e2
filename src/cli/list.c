#include "cli/list.h"

#include "cli/list_form.h"
#include "cli/message.h"
#include "cli/report.h"
#include "cli/text.h"

/* The releases of XZ Utils that first decoded each feature. */
enum {
    XZ_FIRST = 50000002,
    XZ_EMPTY_BLOCK = 50000022,
    XZ_ARM64_AND_LZIP = 50040002,
    XZ_RISCV = 50060002
};

static struct tally totals = {.xz_version = XZ_FIRST};

static const struct list_form *form_of(const struct options *options)
{
    if (options->json)
        return &list_json;
    return options->robot ? &list_robot : &list_human;
}

static struct listing new_listing(const struct options *options, struct tally tally)
{
    return (struct listing){.verbose = options->json || message_verbosity() >= VERBOSITY_VERBOSE,
                            .detailed = message_verbosity() >= VERBOSITY_DEBUG,
                            .tally = tally};
}

static void need_version(struct tally *tally, uint32_t version)
{
    if (version > tally->xz_version)
        tally->xz_version = version;
}

static void count_details(struct listing *listing, const struct block_row *row)
{
    struct tally *tally = &listing->tally;
    const vlz_block_details *details = row->details;
    if (details->memory > tally->memory)
        tally->memory = details->memory;
    tally->lacks_sizes |= !details->states_data_size || !details->states_decoded_size;
    if (listing->format == VLZ_FORMAT_LZIP)
        need_version(tally, XZ_ARM64_AND_LZIP);
    if (listing->format == VLZ_FORMAT_XZ && row->block->decoded_size == 0)
        need_version(tally, XZ_EMPTY_BLOCK);
    for (size_t i = 0; i < details->filter_count; i++) {
        if (details->filters[i] == VLZ_FILTER_ARM64)
            need_version(tally, XZ_ARM64_AND_LZIP);
        if (details->filters[i] == VLZ_FILTER_RISCV)
            need_version(tally, XZ_RISCV);
    }
}

/* Returns false, and adds nothing, if a sum would wrap. The other figures cannot pass `size`. */
static bool add_to_totals(const struct tally *file)
{
    if (file->size > UINT64_MAX - totals.size ||
        file->decoded_size > UINT64_MAX - totals.decoded_size)
        return false;
    totals.files++;
    totals.streams += file->streams;
    totals.blocks += file->blocks;
    totals.size += file->size;
    totals.decoded_size += file->decoded_size;
    totals.padding += file->padding;
    totals.checks |= file->checks;
    if (file->memory > totals.memory)
        totals.memory = file->memory;
    totals.lacks_sizes |= file->lacks_sizes;
    need_version(&totals, file->xz_version);
    return true;
}

/* The .xz format gives check IDs their sizes in threes: none, then 4 bytes, 8, and so on. */
static size_t largest_check_size(uint32_t checks)
{
    size_t size = 0;
    for (unsigned check = 1; checks >> check != 0; check++)
        size = (size_t)4 << (check - 1) / 3;
    return size;
}

static vlz_status list_blocks(const struct list_form *form, struct listing *listing,
                              vlz_layout *layout, uint64_t skipped)
{
    for (uint64_t i = 0; i < listing->tally.blocks; i++) {
        vlz_block_info block = *vlz_layout_block(layout, i);
        const vlz_stream_info *stream = vlz_layout_stream(layout, block.stream);
        block.offset += skipped;
        struct block_row row = {i + 1, i + 1 - stream->first_block, stream->check, &block, NULL};
        if (listing->detailed) {
            const vlz_status status = vlz_layout_read_details(layout, i, &row.details);
            if (status != VLZ_OK)
                return status;
            count_details(listing, &row);
        }
        form->block(listing, &row);
    }
    return VLZ_OK;
}

static vlz_status list_layout(const struct options *options, const struct input *input,
                              vlz_layout *layout)
{
    const struct list_form *form = form_of(options);
    const vlz_layout_info *info = vlz_layout_summary(layout);
    struct listing listing = new_listing(options, (struct tally){.streams = info->stream_count,
                                                                 .blocks = info->block_count,
                                                                 .size = info->size,
                                                                 .decoded_size = info->decoded_size,
                                                                 .padding = info->padding,
                                                                 .checks = info->checks,
                                                                 .xz_version = XZ_FIRST});
    listing.name = input->name;
    listing.format = info->format;
    listing.check_size = largest_check_size(info->checks);

    form->begin(&listing);
    if (listing.verbose) {
        for (uint64_t i = 0; i < info->stream_count; i++) {
            vlz_stream_info stream = *vlz_layout_stream(layout, i);
            stream.offset += input->skipped;
            form->stream(i + 1, &stream);
        }
        if (form->block_heading != NULL)
            form->block_heading(&listing);
        listing.fault = list_blocks(form, &listing, layout, input->skipped);
    }
    form->end(&listing);
    if (listing.fault == VLZ_OK && !add_to_totals(&listing.tally))
        message_error(input->name, "Left out of the totals, which would pass 2^64 - 1 bytes");
    return listing.fault;
}

void list_announce(const struct names *names, const struct name *name)
{
    if (form_of(names->options) != &list_human || message_verbosity() < VERBOSITY_VERBOSE ||
        (name->path == NULL && names_are_one(names)))
        return;
    if (names->number > 1)
        putchar('\n');
    text_print_masked(stdout, names_label(name));
    printf(" %s\n", names_count(names).text);
}

void list_file(const struct options *options, struct input *input)
{
    vlz_decoder *decoder = options_new_decoder(options);
    vlz_layout *layout = NULL;
    vlz_status status = new_listing(options, totals).verbose
                            ? vlz_layout_read(decoder, &input->source, &layout)
                            : vlz_layout_read_streams(decoder, &input->source, &layout);
    if (status == VLZ_OK)
        status = list_layout(options, input, layout);
    if (status != VLZ_OK)
        report_decoding_fault(decoder, input, NULL);
    vlz_layout_free(layout);
    vlz_decoder_free(decoder);
}

void list_finish(const struct options *options)
{
    const struct listing listing = new_listing(options, totals);
    form_of(options)->totals(&listing);
}

#include "cli/salvage.h"

#include <inttypes.h>

#include "cli/message.h"
#include "cli/progress.h"
#include "cli/report.h"

struct account {
    const struct input *input;
    vlz_extent sound; /* Neighbours with no damage, merged and not yet printed. */
};

/* The START:LENGTH of --range. */
#define RANGE "%" PRIu64 ":%" PRIu64

static void print_sound(struct account *account)
{
    const vlz_extent *extent = &account->sound;
    if (extent->output_size > 0)
        message_note(account->input->name, "%s: output " RANGE,
                     extent->kind == VLZ_EXTENT_VERIFIED ? "verified" : "unverified",
                     extent->output_offset, extent->output_size);
    account->sound.output_size = 0;
}

static void print_damage(const struct input *input, const vlz_extent *extent)
{
    char amount[48] = "";
    const char *kind = extent->kind == VLZ_EXTENT_FRAMING ? "framing" : "unverified";
    if (extent->kind == VLZ_EXTENT_LOST) {
        kind = "lost";
        if (extent->decoded_size == VLZ_UNKNOWN)
            (void)snprintf(amount, sizeof amount, " (size unknown)");
        else
            (void)snprintf(amount, sizeof amount, " (%" PRIu64 " bytes, %s)", extent->decoded_size,
                           extent->output_size > 0 ? "zeroed" : "left out");
    }
    message_error(input->name, "%s: output " RANGE "%s, input " RANGE ": %s", kind,
                  extent->output_offset, extent->output_size, amount,
                  input->skipped + extent->input_offset, extent->input_size,
                  vlz_status_message(extent->cause));
}

static void print_trailing(const struct input *input, const vlz_extent *extent)
{
    if (!input->options->ignore_trailing)
        report_passed_over(input, extent->input_offset, extent->input_size, false);
}

static void take_extent(void *opaque, const vlz_extent *extent)
{
    struct account *account = opaque;
    if (extent->cause != VLZ_OK || extent->kind != account->sound.kind)
        print_sound(account);
    if (extent->cause != VLZ_OK)
        print_damage(account->input, extent);
    else if (extent->kind == VLZ_EXTENT_FRAMING)
        print_trailing(account->input, extent);
    else if (account->sound.output_size == 0)
        account->sound = *extent;
    else
        account->sound.output_size += extent->output_size;
}

bool salvage_file(const struct options *options, vlz_decoder *decoder, struct input *input,
                  struct output *output)
{
    struct account account = {.input = input};
    const unsigned flags = options->salvage == SALVAGE_ZERO ? VLZ_SALVAGE_ZERO : 0;
    progress_begin(input, decoder, output);
    const vlz_status status =
        vlz_salvage(decoder, &input->source, &output->sink, flags, take_extent, &account);
    progress_end(status == VLZ_END);
    print_sound(&account);
    /* Damage has had its lines. What remains to be said is why it stopped, or never began. */
    const bool is_foreign = vlz_decoder_get(decoder, VLZ_INFO_FORMAT) == VLZ_FORMAT_AUTO;
    if (status == VLZ_END)
        (void)report_unknown_check(decoder, input);
    else if (status < VLZ_ERROR_FORMAT || is_foreign)
        report_fault(vlz_decoder_error(decoder), input, output);
    else
        message_fail_quietly();
    return status == VLZ_END || (output->written > 0 && output->error == 0);
}

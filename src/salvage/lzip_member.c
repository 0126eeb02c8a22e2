/* Salvage of .lz: one member. */
#include "salvage/state.h"
#include "seek/walk.h"

#define DICTIONARY_BITS_MIN 12
#define DICTIONARY_BITS_MAX 29

/* The size of the data, if a trailer at `end` says that a member starts at `start`. */
static uint64_t size_from_trailer(struct rescue *rescue, uint64_t start, uint64_t end)
{
    const uint64_t at = end - LZIP_TRAILER_SIZE;
    if (end - start < LZIP_MEMBER_MIN || at < rescue_earliest(rescue))
        return VLZ_UNKNOWN;
    const vlz_view view = rescue_view(rescue, at, LZIP_TRAILER_SIZE);
    if (view.size < LZIP_TRAILER_SIZE)
        return VLZ_UNKNOWN;
    const struct lzip_trailer trailer = vlz_lzip_trailer_parse(view.bytes, 1);
    return vlz_locate_member(end, trailer) == start ? trailer.data_size : VLZ_UNKNOWN;
}

static void search_on(struct rescue *rescue, const struct attempt *attempt)
{
    const uint64_t start = attempt->entry.offset;
    const uint64_t from = vlz_rescue_search_start(rescue, start, attempt->end);
    const struct finding next =
        vlz_rescue_search(rescue, from, vlz_rescue_next_mapped(rescue, from));
    const uint64_t size = size_from_trailer(rescue, start, next.offset);
    /* The format allows trailing data, as long as nothing shows it to have been a member. */
    if (attempt->status != VLZ_ERROR_TRAILING_GARBAGE || next.landmark != SCAN_NONE ||
        size != VLZ_UNKNOWN) {
        vlz_rescue_note(rescue, fault_at(attempt->status, start));
        vlz_rescue_report_failure(rescue, attempt, next.offset, size);
    }
    vlz_rescue_resume(rescue, next);
}

/* All that a header tells is the dictionary's size, and one as large as the data is enough. */
static void guess_header(uint8_t header[LZIP_HEADER_SIZE], uint64_t decoded_size)
{
    uint8_t bits = DICTIONARY_BITS_MIN;
    while (bits < DICTIONARY_BITS_MAX && decoded_size >> bits != 0)
        bits++;
    for (size_t i = 0; i < LZIP_MAGIC_SIZE; i++)
        header[i] = vlz_lzip_magic(i);
    header[LZIP_VERSION_AT] = 1;
    header[LZIP_HEADER_SIZE - 1] = bits;
}

static vlz_status judge_header(const struct rescue *rescue, vlz_view view)
{
    if (!vlz_walk_is_lzip(view))
        return rescue->offset > 0 ? VLZ_ERROR_TRAILING_GARBAGE : VLZ_ERROR_FORMAT;
    if (view.size < LZIP_HEADER_SIZE)
        return VLZ_ERROR_TRUNCATED;
    return vlz_lzip_header_parse(view.bytes).fault.status;
}

static void accept(struct rescue *rescue, const struct attempt *attempt, vlz_status of_header)
{
    const uint64_t start = attempt->entry.offset;
    const uint64_t end = attempt->end;
    vlz_rescue_report_data(rescue, attempt, end, true);
    if (of_header != VLZ_OK)
        vlz_rescue_report_gap(rescue, VLZ_EXTENT_FRAMING, start, start + LZIP_HEADER_SIZE,
                              of_header);
    if (attempt->status != VLZ_END)
        vlz_rescue_report_gap(rescue, VLZ_EXTENT_FRAMING, end - LZIP_TRAILER_SIZE, end,
                              attempt->status);
    vlz_rescue_resume(rescue, (struct finding){end, SCAN_LZIP_HEADER});
}

void vlz_rescue_member(struct rescue *rescue)
{
    const vlz_view view = rescue_view(rescue, rescue->offset, LZIP_HEADER_SIZE);
    const vlz_status of_header = judge_header(rescue, view);
    const vlz_block_info *mapped = vlz_rescue_mapped(rescue, rescue->offset);
    struct attempt attempt = {.entry = {.format = VLZ_FORMAT_LZIP,
                                        .extent = EXTENT_STREAM,
                                        .offset = rescue->offset,
                                        .streams_before = rescue->streams++},
                              .mapped = mapped,
                              .status = of_header,
                              .end = rescue->offset};
    uint8_t header[LZIP_HEADER_SIZE];
    if (of_header != VLZ_OK && mapped != NULL) {
        vlz_rescue_note(rescue, fault_at(of_header, rescue->offset));
        guess_header(header, mapped->decoded_size);
        attempt.header = (vlz_view){header, sizeof header};
    }
    if ((of_header == VLZ_OK || mapped != NULL) && !vlz_rescue_attempt(rescue, &attempt))
        return;
    if (vlz_rescue_is_intact(&attempt)) {
        accept(rescue, &attempt, of_header);
    } else if (mapped != NULL) {
        const uint64_t end = mapped->offset + mapped->size;
        vlz_rescue_report_failure(rescue, &attempt, end, mapped->decoded_size);
        vlz_rescue_resume(rescue, (struct finding){vlz_rescue_go_back(rescue, end, attempt.end),
                                                   SCAN_LZIP_HEADER});
    } else {
        search_on(rescue, &attempt);
    }
}

/* Salvage of .xz: one block. */
#include <string.h>

#include "salvage/state.h"

/* The checks that can be recognised by their values, the longest first: the zero CRC32 of no data
 * is also the start of its CRC64. */
static const uint32_t computed_checks[] = {VLZ_CHECK_SHA256, VLZ_CHECK_CRC64, VLZ_CHECK_CRC32};
#define COMPUTED_CHECKS (sizeof computed_checks / sizeof computed_checks[0])

/* An ID for each size of check, the smallest first. */
static const uint32_t checks_by_size[] = {VLZ_CHECK_NONE,   VLZ_CHECK_CRC32, VLZ_CHECK_CRC64, 7,
                                          VLZ_CHECK_SHA256, CHECK_ID_MAX};

/* Bytes that may lie far ahead. A pipe has to be read up to them. */
static vlz_view look_ahead(struct rescue *rescue, uint64_t offset)
{
    if (rescue->map != NULL)
        return vlz_cursor_view(&rescue->map->cursor, offset, SCAN_SIZE_MAX);
    if (offset < rescue_earliest(rescue))
        return (vlz_view){rescue->input.bytes, 0};
    return rescue_view(rescue, offset, SCAN_SIZE_MAX);
}

static bool has_successor(struct rescue *rescue, uint64_t offset)
{
    const vlz_view view = look_ahead(rescue, offset);
    const uint64_t count = vlz_scan_index_count(view.bytes, view.size);
    return (count != VLZ_UNKNOWN && count >= rescue->stream.blocks) ||
           vlz_scan_at(view.bytes, 0, view.size, SCAN_XZ_BLOCK) != SCAN_NONE;
}

/* Where the block whose check starts at that offset ends, if a block or the index follows it.
 * Otherwise VLZ_UNKNOWN. */
static uint64_t find_end(struct rescue *rescue, uint64_t check_offset)
{
    const struct rescued_stream *stream = &rescue->stream;
    const uint64_t likely = check_offset + vlz_check_size(stream->check);
    if (has_successor(rescue, likely))
        return likely;
    for (size_t i = 0; !stream->knows_check && i < sizeof checks_by_size / sizeof(uint32_t); i++) {
        const uint64_t end = check_offset + vlz_check_size(checks_by_size[i]);
        if (has_successor(rescue, end))
            return end;
    }
    return VLZ_UNKNOWN;
}

/* Finds which check follows a block that was decoded without one, and completes the attempt. */
static void infer_check(struct rescue *rescue, struct attempt *attempt)
{
    struct rescued_stream *stream = &rescue->stream;
    const vlz_view view = rescue_view(rescue, attempt->end, DIGEST_SIZE_MAX);
    for (size_t i = 0; i < COMPUTED_CHECKS; i++) {
        const size_t size = vlz_check_size(computed_checks[i]);
        vlz_digest_finish(&attempt->digests[i]);
        if (size <= view.size && memcmp(view.bytes, attempt->digests[i].value, size) == 0) {
            stream->check = computed_checks[i];
            stream->knows_check = true;
            attempt->end += size;
            return;
        }
    }
    const uint64_t end = find_end(rescue, attempt->end);
    if (end == attempt->end) {
        stream->check = VLZ_CHECK_NONE;
        stream->knows_check = true;
    } else if (end != VLZ_UNKNOWN) {
        attempt->status = VLZ_ERROR_CHECK;
        attempt->end = end;
    }
}

static void accept(struct rescue *rescue, const struct attempt *attempt)
{
    struct rescued_stream *stream = &rescue->stream;
    const bool is_verified =
        stream->knows_check && stream->check != VLZ_CHECK_NONE && vlz_check_known(stream->check);
    vlz_rescue_report_data(rescue, attempt, attempt->end, is_verified);
    if (stream->is_whole) {
        const struct index_record record = vlz_decoder_container(rescue->decoder)->record;
        vlz_index_hash_add(&stream->ledger, record);
        stream->records_size += vli_size(record.unpadded_size) + vli_size(record.decoded_size);
    }
    rescue->offset = attempt->end;
}

/* Goes on at the known end of a damaged block. */
static void step_over(struct rescue *rescue, const struct attempt *attempt, uint64_t end,
                      uint64_t decoded_size)
{
    vlz_rescue_report_failure(rescue, attempt, end, decoded_size);
    rescue->offset = vlz_rescue_go_back(rescue, end, attempt->end);
}

/* Nothing sound follows where the block should end, so more than the block may be missing. */
static void search_on(struct rescue *rescue, const struct attempt *attempt, uint64_t claimed_end,
                      uint64_t decoded_size)
{
    const uint64_t from = vlz_rescue_search_start(rescue, attempt->entry.offset, attempt->end);
    const struct finding next = vlz_rescue_search(rescue, from, VLZ_UNKNOWN);
    const bool is_sized = vlz_locate_could_yield(next.offset - attempt->entry.offset, decoded_size);
    const uint64_t end = is_sized ? smaller(claimed_end, next.offset) : next.offset;
    vlz_rescue_report_failure(rescue, attempt, end, decoded_size);
    if (vlz_locate_could_yield(end - attempt->entry.offset, decoded_size))
        vlz_rescue_report_gap(rescue, VLZ_EXTENT_LOST, end, next.offset, attempt->status);
    vlz_rescue_resume(rescue, next);
}

/* For a block that the map does not know, but whose header is sound. */
static void recover_by_header(struct rescue *rescue, const struct attempt *attempt,
                              size_t header_size, struct payload payload)
{
    uint64_t end = VLZ_UNKNOWN;
    uint64_t claimed_end = VLZ_UNKNOWN;
    if (attempt->status == VLZ_ERROR_CHECK && has_successor(rescue, attempt->end)) {
        end = attempt->end;
        payload.decoded_size = attempt->written;
    } else if (payload.compressed_size != VLZ_UNKNOWN) {
        const uint64_t check_offset = attempt->entry.offset + header_size +
                                      XZ_PADDED(smaller(payload.compressed_size, VLI_MAX / 2));
        claimed_end = check_offset + vlz_check_size(rescue->stream.check);
        end = find_end(rescue, check_offset);
    }
    if (end != VLZ_UNKNOWN)
        step_over(rescue, attempt, end, payload.decoded_size);
    else
        search_on(rescue, attempt, claimed_end, payload.decoded_size);
}

static struct header peek_header(struct rescue *rescue, size_t size)
{
    const vlz_view view = rescue_view(rescue, rescue->offset, size);
    if (view.size < size)
        return (struct header){.fault = fault_at(VLZ_ERROR_TRUNCATED, view.size)};
    if (size < XZ_BLOCK_HEADER_MIN)
        return (struct header){.fault = fault_at(VLZ_ERROR_BLOCK_HEADER_CRC, 0)};
    return vlz_xz_block_parse(view.bytes, size, rescue->stream.check);
}

static bool decode(struct rescue *rescue, struct attempt *attempt)
{
    if (rescue->stream.knows_check) {
        attempt->entry.check = rescue->stream.check;
        return vlz_rescue_attempt(rescue, attempt);
    }
    struct digest digests[COMPUTED_CHECKS];
    for (size_t i = 0; i < COMPUTED_CHECKS; i++)
        vlz_digest_start(&digests[i], computed_checks[i], vlz_cpu_features());
    attempt->digests = digests;
    attempt->digest_count = COMPUTED_CHECKS;
    const bool goes_on = vlz_rescue_attempt(rescue, attempt);
    if (goes_on && attempt->status == VLZ_END)
        infer_check(rescue, attempt);
    attempt->digests = NULL;
    return goes_on;
}

static void read_block(struct rescue *rescue, const vlz_block_info *mapped, size_t header_size)
{
    struct rescued_stream *stream = &rescue->stream;
    struct header header = peek_header(rescue, header_size);
    struct attempt attempt = {.entry = {.format = VLZ_FORMAT_XZ,
                                        .extent = EXTENT_BLOCK,
                                        .offset = rescue->offset,
                                        .streams_before = rescue->streams - 1,
                                        .blocks_before = stream->blocks},
                              .mapped = mapped,
                              .status = header.fault.status,
                              .end = rescue->offset};
    if (header.fault.status != VLZ_OK) {
        header.fault.offset += rescue->offset;
        vlz_rescue_note(rescue, header.fault);
    }
    if (header.fault.status != VLZ_OK && mapped == NULL) {
        vlz_rescue_skip_unknown(rescue, rescue->offset, header.fault.status);
        return;
    }
    stream->blocks++;
    if (header.fault.status == VLZ_OK && !decode(rescue, &attempt))
        return;
    stream->is_whole &= attempt.status == VLZ_END;
    if (attempt.status == VLZ_END)
        accept(rescue, &attempt);
    else if (mapped != NULL)
        step_over(rescue, &attempt, mapped->offset + mapped->size, mapped->decoded_size);
    else
        recover_by_header(rescue, &attempt, header_size, header.payload);
}

void vlz_rescue_block(struct rescue *rescue)
{
    const vlz_block_info *mapped = vlz_rescue_mapped(rescue, rescue->offset);
    const vlz_view view = rescue_view(rescue, rescue->offset, 1);
    if (mapped != NULL && !rescue->stream.knows_check) {
        rescue->stream.check = rescue->map->streams[mapped->stream].check;
        rescue->stream.knows_check = true;
    }
    if (view.size == 0)
        vlz_rescue_skip_unknown(rescue, rescue->offset, VLZ_ERROR_TRUNCATED);
    else if (view.bytes[0] == 0 && mapped == NULL)
        vlz_rescue_index(rescue);
    else
        read_block(rescue, mapped, XZ_BLOCK_HEADER_SIZE(view.bytes[0]));
}

/* Salvage of .xz: all that lies between the blocks. */
#include "format/field.h"
#include "salvage/state.h"

/* A stream's header and its smallest block with data. A shorter gap between streams held none. */
#define STREAM_WITH_DATA_MIN 32U

#define INDEX_CRC_SIZE 4U

static void skip_between_streams(struct rescue *rescue, uint64_t from, uint64_t reached,
                                 struct fault fault)
{
    vlz_rescue_note(rescue, fault);
    const struct finding next =
        vlz_rescue_search(rescue, reached, vlz_rescue_next_mapped(rescue, reached));
    const bool is_cut = next.landmark == SCAN_NONE &&
                        (fault.status == VLZ_ERROR_FORMAT || (fault.status == VLZ_ERROR_TRUNCATED &&
                                                              rescue->expected == EXPECT_STREAM));
    const bool is_framing = next.offset - from < STREAM_WITH_DATA_MIN && !is_cut;
    vlz_rescue_report_gap(rescue, is_framing ? VLZ_EXTENT_FRAMING : VLZ_EXTENT_LOST, from,
                          next.offset, fault.status);
    rescue->stream.blocks = 0;
    vlz_rescue_resume(rescue, next);
}

/* Zeros that reach a mapped block are damage, and not padding. */
static uint64_t skip_padding(struct rescue *rescue, uint64_t offset)
{
    const uint64_t limit = vlz_rescue_next_mapped(rescue, offset);
    for (;;) {
        const vlz_view view = rescue_view(rescue, offset, 1);
        const size_t stop = (size_t)smaller(view.size, limit - offset);
        const size_t zeros = field_skip_zeros(view.bytes, 0, stop);
        offset += zeros;
        if (zeros < stop || stop == 0)
            return offset;
    }
}

static struct xz_flags parse_header(const struct rescue *rescue, vlz_view view)
{
    struct xz_flags flags = {.fault = fault_at(VLZ_ERROR_FORMAT, 0)};
    if (view.size >= XZ_HEADER_SIZE)
        flags = vlz_xz_header_parse(view.bytes);
    else if (view.size > 0 && view.bytes[0] == vlz_xz_magic(0))
        flags.fault = fault_at(VLZ_ERROR_TRUNCATED, view.size);
    if (flags.fault.status == VLZ_ERROR_FORMAT && rescue->streams > 0)
        flags.fault.status = VLZ_ERROR_TRAILING_GARBAGE;
    return flags;
}

void vlz_rescue_stream(struct rescue *rescue)
{
    const uint64_t from = rescue->offset;
    const uint64_t start = from > 0 ? skip_padding(rescue, from) : from;
    const vlz_view view = rescue_view(rescue, start, XZ_HEADER_SIZE);
    const bool has_ended = view.size == 0 && from > 0;
    struct xz_flags flags = parse_header(rescue, view);
    if (flags.fault.status != VLZ_OK && !has_ended) {
        flags.fault.offset += start;
        skip_between_streams(rescue, from, start, flags.fault);
        return;
    }
    if ((start - from) % 4 != 0)
        vlz_rescue_report_gap(rescue, VLZ_EXTENT_FRAMING, from, start, VLZ_ERROR_STREAM_PADDING);
    if (has_ended) {
        rescue->expected = EXPECT_NOTHING;
        return;
    }
    rescue->format = VLZ_FORMAT_XZ;
    rescue->streams++;
    rescue->stream =
        (struct rescued_stream){.check = flags.check, .knows_check = true, .is_whole = true};
    vlz_index_hash_start(&rescue->stream.ledger, vlz_cpu_features());
    if (!vlz_check_known(flags.check))
        rescue->unknown_check = flags.check;
    rescue->offset = start + XZ_HEADER_SIZE;
    rescue->expected = EXPECT_BLOCK;
}

/* Whether the gap can be this stream's index, with what follows it, and so held no data. */
static bool is_index(const struct rescued_stream *stream, uint64_t count, uint64_t size,
                     enum scan_match next)
{
    const uint64_t after = (next != SCAN_XZ_FOOTER ? XZ_FOOTER_SIZE : 0) +
                           (next == SCAN_XZ_BLOCK ? XZ_HEADER_SIZE : 0);
    if (stream->is_whole) {
        const uint64_t records = 1 + vli_size(stream->blocks) + stream->records_size;
        const uint64_t expected = XZ_PADDED(records) + INDEX_CRC_SIZE + after;
        return size == expected || (count == stream->blocks && size < expected);
    }
    return count != VLZ_UNKNOWN && count >= larger(stream->blocks, 1) &&
           excess(size, after) / VLI_SIZE_MAX / 2 <= count;
}

static void skip_gap(struct rescue *rescue, uint64_t count, uint64_t reached, vlz_status cause)
{
    const uint64_t from = rescue->offset;
    const struct finding next =
        vlz_rescue_search(rescue, vlz_rescue_search_start(rescue, from, reached), VLZ_UNKNOWN);
    const bool is_framing = is_index(&rescue->stream, count, next.offset - from, next.landmark);
    vlz_rescue_report_gap(rescue, is_framing ? VLZ_EXTENT_FRAMING : VLZ_EXTENT_LOST, from,
                          next.offset, cause);
    vlz_rescue_resume(rescue, next);
}

void vlz_rescue_skip_unknown(struct rescue *rescue, uint64_t reached, vlz_status cause)
{
    skip_gap(rescue, VLZ_UNKNOWN, reached, cause);
}

/* Reads an index from its indicator on, and advances the offset over it. */
static struct fault read_index(struct rescue *rescue, uint64_t *offset, struct index_reader *reader,
                               struct index_hash *ledger)
{
    const uint64_t start = (*offset)++;
    vlz_index_start(reader);
    vlz_index_hash_start(ledger, vlz_cpu_features());
    for (;;) {
        const vlz_view view = rescue_view(rescue, *offset, 1);
        if (view.size == 0)
            return fault_at(VLZ_ERROR_TRUNCATED, *offset);
        ++*offset;
        const enum index_event event = vlz_index_push(reader, view.bytes[0]);
        if (event == INDEX_RECORD)
            vlz_index_hash_add(ledger, reader->record);
        if (event == INDEX_FAULT)
            reader->fault.offset += start;
        if (event == INDEX_FAULT || event == INDEX_END)
            return event == INDEX_END ? fault_none() : reader->fault;
    }
}

/* Only a stream with no other damage can be held to its index. */
static void compare_index(struct rescue *rescue, struct index_hash *ledger, uint64_t end)
{
    struct rescued_stream *stream = &rescue->stream;
    if (!stream->is_whole)
        return;
    const bool lacks_blocks = ledger->count > stream->blocks;
    struct fault fault = ledger->count != stream->blocks
                             ? fault_values(VLZ_ERROR_INDEX_COUNT, 0, ledger->count, stream->blocks)
                             : vlz_index_hash_compare(ledger, &stream->ledger);
    if (fault.status == VLZ_OK)
        return;
    fault.offset = rescue->offset;
    vlz_rescue_note(rescue, fault);
    vlz_rescue_report_gap(rescue, lacks_blocks ? VLZ_EXTENT_LOST : VLZ_EXTENT_FRAMING,
                          rescue->offset, end, fault.status);
}

static void read_footer(struct rescue *rescue, uint64_t footer, uint64_t index_size)
{
    const vlz_view view = rescue_view(rescue, footer, XZ_FOOTER_SIZE);
    struct xz_flags flags = {.fault = fault_at(VLZ_ERROR_TRUNCATED, view.size)};
    if (view.size >= XZ_FOOTER_SIZE)
        flags = vlz_xz_footer_parse(view.bytes);
    if (flags.fault.status != VLZ_OK) {
        flags.fault.offset += footer;
        skip_between_streams(rescue, footer, footer, flags.fault);
        return;
    }
    const uint64_t end = footer + XZ_FOOTER_SIZE;
    if (flags.index_size != index_size)
        vlz_rescue_report_gap(rescue, VLZ_EXTENT_FRAMING, footer, end, VLZ_ERROR_BACKWARD_SIZE);
    else if (rescue->stream.is_whole && flags.check != rescue->stream.check)
        vlz_rescue_report_gap(rescue, VLZ_EXTENT_FRAMING, footer, end, VLZ_ERROR_FOOTER_FLAGS);
    vlz_rescue_resume(rescue, (struct finding){footer, SCAN_XZ_FOOTER});
}

void vlz_rescue_index(struct rescue *rescue)
{
    const vlz_view view = rescue_view(rescue, rescue->offset, 1 + VLI_SIZE_MAX);
    const uint64_t count = vlz_scan_index_count(view.bytes, view.size);
    uint64_t end = rescue->offset;
    struct index_reader reader;
    struct index_hash ledger;
    struct fault fault = read_index(rescue, &end, &reader, &ledger);
    if (fault.status == VLZ_OK) {
        compare_index(rescue, &ledger, end);
        read_footer(rescue, end, reader.size);
        return;
    }
    /* Zeros where a block should start look like an index of no records. */
    if (count == 0 && rescue->stream.blocks > 0)
        fault = fault_at(VLZ_ERROR_BLOCK_HEADER_CRC, rescue->offset);
    vlz_rescue_note(rescue, fault);
    skip_gap(rescue, count, end, fault.status);
}

#include "salvage/xz_stream.h"

#include "core/cpu.h"
#include "salvage/resync.h"

/* A stream's header and its smallest block with data. A shorter gap between streams held none. */
#define STREAM_WITH_DATA_MIN 32U

#define INDEX_CRC_SIZE 4U

static void start_stream(struct salvage *s)
{
    s->stream.is_counted = true;
    s->stream.records_size = 0;
    vlz_index_hash_start(&s->stream.blocks, vlz_cpu_features());
}

/* For a fault in what starts at `at`. Bytes that were cut out mostly upset the alignment. */
static void skip_between_streams(struct salvage *s, uint64_t from, uint64_t at, struct fault fault)
{
    const struct boundary next = vlz_resync_scan(s, at, VLZ_UNLIMITED);
    const uint64_t size = next.offset - from;
    if (next.kind == SCAN_NONE && fault.status == VLZ_ERROR_TRAILING_GARBAGE &&
        vlz_decoder_options(s->decoder)->ignore_trailing) {
        salvage_report_trailing(s, at, next.offset);
        return;
    }
    const bool lacks_stream =
        fault.status == VLZ_ERROR_FORMAT ||
        (fault.status == VLZ_ERROR_TRUNCATED && s->next.kind != SCAN_XZ_BLOCK);
    const bool is_aligned = size % 4 == 0 && (size >= XZ_HEADER_SIZE || next.offset == 0);
    const bool is_framing =
        size < STREAM_WITH_DATA_MIN && (next.kind == SCAN_NONE ? !lacks_stream : is_aligned);
    salvage_note(s, fault, at);
    salvage_report_gap(s, is_framing, from, next.offset, fault.status);
    vlz_resync_to(s, next, false);
    if (is_framing)
        start_stream(s);
}

/* Zeros that reach a listed block are damage, and not padding, unless a stream follows them. If they
 * could hide the headers of a stream and a block, that stream may be an inner file. */
static uint64_t skip_padding(struct salvage *s, uint64_t from)
{
    const uint64_t listed = vlz_map_next(&s->map, from).offset;
    const uint64_t end = vlz_input_skip_zeros(&s->in, from);
    if (end - from >= XZ_HEADER_SIZE + XZ_BLOCK_HEADER_MIN)
        vlz_resync_doubt(s, end);
    return end <= listed || vlz_cursor_is_at(&s->in.cursor, end, SCAN_XZ_HEADER) ? end : listed;
}

void vlz_salvage_stream_header(struct salvage *s)
{
    const uint64_t from = s->next.offset;
    const uint64_t start = from > 0 ? skip_padding(s, from) : from;
    const vlz_view view = vlz_input_view(&s->in, start, XZ_HEADER_SIZE);
    const bool has_ended = view.size == 0 && from > 0;
    struct xz_flags flags = vlz_scan_stream_header(view.bytes, view.size);
    const bool ignores = vlz_decoder_options(s->decoder)->ignore_trailing;
    if (s->streams > 0 &&
        (flags.fault.status == VLZ_ERROR_FORMAT || (ignores && view.size < XZ_MAGIC_SIZE)))
        flags.fault.status = VLZ_ERROR_TRAILING_GARBAGE;
    if (flags.fault.status != VLZ_OK && !has_ended) {
        skip_between_streams(s, from, start, flags.fault);
        return;
    }
    if ((start - from) % 4 != 0 && !(has_ended && ignores))
        salvage_report_gap(s, has_ended || start - from < STREAM_WITH_DATA_MIN, from, start,
                           VLZ_ERROR_STREAM_PADDING);
    s->next = (struct boundary){start + XZ_HEADER_SIZE, has_ended ? SCAN_NONE : SCAN_XZ_BLOCK};
    if (has_ended)
        return;
    s->streams++;
    s->stream =
        (struct salvaged_stream){.check = flags.check, .knows_check = true, .is_whole = true};
    start_stream(s);
    if (!vlz_check_known(flags.check))
        s->unknown_check = flags.check;
}

/* The bytes that an index takes for a number. */
static uint64_t vli_size(uint64_t value)
{
    uint64_t size = 1;
    for (; value >= 0x80; value >>= 7)
        size++;
    return size;
}

void vlz_salvage_count_block(struct salvage *s, struct index_record record)
{
    vlz_index_hash_add(&s->stream.blocks, record);
    s->stream.records_size += vli_size(record.unpadded_size) + vli_size(record.decoded_size);
}

/* The gap held no data if it has just the size of this stream's index, with what follows that; or if
 * the input ends within such an index. */
void vlz_salvage_skip_gap(struct salvage *s, uint64_t reached, struct fault fault)
{
    const uint64_t from = s->next.offset;
    const uint64_t blocks = s->stream.blocks.count;
    const vlz_view view = vlz_input_view(&s->in, from, XZ_HEADER_SIZE);
    const uint64_t count = vlz_scan_index_count(view.bytes, view.size);
    struct boundary next = {from, vlz_scan_at(view.bytes, 0, view.size, SCAN_XZ_HEADER)};
    if (fault.status == VLZ_ERROR_TRUNCATED && count == blocks && salvage_is_own(s))
        next.offset = s->in.buffer.end;
    else if (next.kind == SCAN_NONE)
        next = vlz_resync_scan(s, vlz_input_go_back(&s->in, from + 1, reached), VLZ_UNLIMITED);
    const uint64_t size = next.offset - from;
    const uint64_t expected = XZ_PADDED(1 + vli_size(blocks) + s->stream.records_size) +
                              INDEX_CRC_SIZE + (next.kind != SCAN_XZ_FOOTER ? XZ_FOOTER_SIZE : 0);
    const bool is_index = next.kind != SCAN_XZ_BLOCK && size == expected;
    const bool is_cut = next.kind == SCAN_NONE && count == blocks && size < expected;
    /* Zeros where a block should start look like an index of no records. */
    if (count == 0 && blocks > 0)
        fault = fault_at(VLZ_ERROR_BLOCK_HEADER_CRC, 0);
    salvage_note(s, fault, from);
    salvage_report_gap(s, s->stream.is_counted && (is_index || is_cut), from, next.offset,
                       fault.status);
    vlz_resync_to(s, next, false);
}

/* Only a stream with no other damage can be held to every record. */
static void compare_index(struct salvage *s, const struct index_hash *listed, uint64_t end)
{
    const struct index_hash *blocks = &s->stream.blocks;
    struct fault fault = s->stream.is_whole ? vlz_index_hash_differ(listed, blocks) : fault_none();
    if (s->stream.is_counted && listed->count != blocks->count)
        fault = fault_values(VLZ_ERROR_INDEX_COUNT, 0, listed->count, blocks->count);
    if (fault.status != VLZ_OK) {
        salvage_note(s, fault, s->next.offset);
        salvage_report_gap(s, listed->count == blocks->count, s->next.offset, end, fault.status);
    }
}

static void read_footer(struct salvage *s, uint64_t footer, uint64_t index_size)
{
    const vlz_view view = vlz_input_view(&s->in, footer, XZ_FOOTER_SIZE);
    const uint64_t end = footer + XZ_FOOTER_SIZE;
    struct xz_flags flags = {.fault = fault_at(VLZ_ERROR_TRUNCATED, view.size)};
    if (view.size >= XZ_FOOTER_SIZE)
        flags = vlz_xz_footer_parse(view.bytes);
    if (flags.fault.status != VLZ_OK) {
        skip_between_streams(s, footer, footer, flags.fault);
        return;
    }
    if (flags.index_size != index_size)
        salvage_report_gap(s, true, footer, end, VLZ_ERROR_BACKWARD_SIZE);
    else if (s->stream.is_whole && flags.check != s->stream.check)
        salvage_report_gap(s, true, footer, end, VLZ_ERROR_FOOTER_FLAGS);
    const bool is_last = vlz_decoder_options(s->decoder)->single_stream;
    s->next = (struct boundary){end, is_last ? SCAN_NONE : SCAN_XZ_HEADER};
}

void vlz_salvage_index(struct salvage *s)
{
    struct index_reader reader;
    struct index_hash listed;
    enum index_event event = INDEX_MORE;
    uint64_t end = s->next.offset + 1;
    vlz_index_start(&reader);
    vlz_index_hash_start(&listed, vlz_cpu_features());
    for (; event != INDEX_END; end++) {
        const vlz_view view = vlz_input_view(&s->in, end, 1);
        if (view.size == 0 || (event = vlz_index_push(&reader, view.bytes[0])) == INDEX_FAULT) {
            const struct fault cut = fault_at(VLZ_ERROR_TRUNCATED, reader.size);
            vlz_salvage_skip_gap(s, end, view.size == 0 ? cut : reader.fault);
            return;
        }
        if (event == INDEX_RECORD)
            vlz_index_hash_add(&listed, reader.record);
    }
    compare_index(s, &listed, end);
    read_footer(s, end, reader.size);
}

#include "salvage/state.h"

/* All the going back may add up to this many times the input that has been read, and a little. */
#define REREAD_FACTOR 4U
#define REREAD_ALLOWANCE (1U << 20)

bool vlz_rescue_goes_on(const struct rescue *rescue)
{
    return !rescue->is_stopped && !rescue->input.failed && rescue->out.status == VLZ_OK &&
           (rescue->map == NULL || !rescue->map->cursor.failed);
}

void vlz_rescue_note(struct rescue *rescue, struct fault fault)
{
    if (rescue->error.status == VLZ_OK)
        rescue->error = (vlz_error){.status = fault.status,
                                    .offset = fault.offset,
                                    .stream = rescue->streams,
                                    .stored = fault.stored,
                                    .computed = fault.computed};
}

void vlz_rescue_stop(struct rescue *rescue)
{
    rescue->error = *vlz_decoder_error(rescue->decoder);
    rescue->is_stopped = true;
}

/* Decodes, and writes the data from `from` up to `to`. Returns how much was decoded. */
static uint64_t run(struct rescue *rescue, struct attempt *attempt, uint64_t from, uint64_t to)
{
    vlz_decoder *decoder = rescue->decoder;
    vlz_view view;
    vlz_decoder_enter(decoder, attempt->entry, 0);
    vlz_input header = {attempt->header.bytes, attempt->header.size, 0};
    vlz_decode_view(decoder, &header, &view, VLZ_RUN);
    attempt->end = attempt->entry.offset + header.pos;

    uint64_t decoded = 0;
    while ((attempt->status = vlz_buffer_decode(&rescue->input, decoder, &attempt->end,
                                                RESCUE_HISTORY, &view)) == VLZ_OK) {
        for (size_t i = 0; i < attempt->digest_count; i++)
            vlz_digest_update(&attempt->digests[i], view.bytes, 0, view.size);
        const size_t first = (size_t)smaller(view.size, excess(from, decoded));
        const size_t last = (size_t)smaller(view.size, excess(to, decoded));
        if (!vlz_sink_write(&rescue->out, view.bytes + first, last - first))
            break;
        decoded += view.size;
    }
    return decoded;
}

bool vlz_rescue_is_intact(const struct attempt *attempt)
{
    /* A member's CRC comes before its sizes. */
    return attempt->status == VLZ_END || attempt->status == VLZ_ERROR_LZIP_DATA_SIZE ||
           attempt->status == VLZ_ERROR_LZIP_MEMBER_SIZE;
}

/* How much an attempt may write before its check has passed. Damage can decode to more than was
 * there, which would shift all that follows; and a guessed header can make data out of anything. */
static uint64_t credit_of(const struct rescue *rescue, const struct attempt *attempt)
{
    if (attempt->header.size > 0)
        return 0;
    return rescue->fills && attempt->mapped != NULL ? attempt->mapped->decoded_size : VLZ_UNLIMITED;
}

bool vlz_rescue_attempt(struct rescue *rescue, struct attempt *attempt)
{
    const uint64_t start = attempt->entry.offset;
    const uint64_t before = rescue->out.written;
    const uint64_t credit = credit_of(rescue, attempt);
    if (run(rescue, attempt, 0, credit) > credit && vlz_rescue_is_intact(attempt))
        run(rescue, attempt, credit, VLZ_UNLIMITED);
    attempt->written = rescue->out.written - before;
    attempt->end = larger(attempt->end, start);

    if (attempt->status > VLZ_END && !is_damage(attempt->status))
        vlz_rescue_stop(rescue);
    else if (is_damage(attempt->status) && rescue->error.status == VLZ_OK)
        rescue->error = *vlz_decoder_error(rescue->decoder);
    return vlz_rescue_goes_on(rescue);
}

/* Completes an extent whose bytes have just been written, and reports it. */
static void report(struct rescue *rescue, vlz_extent extent, uint64_t from, uint64_t to)
{
    extent.output_offset = rescue->out.written - extent.output_size;
    extent.input_offset = from;
    extent.input_size = excess(to, from);
    if (rescue->report != NULL && vlz_rescue_goes_on(rescue))
        rescue->report(rescue->opaque, &extent);
}

void vlz_rescue_report_data(struct rescue *rescue, const struct attempt *attempt, uint64_t end,
                            bool is_verified)
{
    is_verified &= !vlz_decoder_options(rescue->decoder)->ignore_check;
    const vlz_extent extent = {.kind = is_verified ? VLZ_EXTENT_VERIFIED : VLZ_EXTENT_UNVERIFIED,
                               .output_size = attempt->written,
                               .decoded_size = attempt->written,
                               .cause = vlz_rescue_is_intact(attempt) ? VLZ_OK : attempt->status};
    if (attempt->written > 0)
        report(rescue, extent, attempt->entry.offset, end);
}

static void write_zeros(struct rescue *rescue, uint64_t count)
{
    static const uint8_t zeros[16384] = {0};
    while (count > 0 && vlz_sink_write(&rescue->out, zeros, (size_t)smaller(count, sizeof zeros)))
        count = excess(count, sizeof zeros);
}

void vlz_rescue_report_failure(struct rescue *rescue, const struct attempt *attempt, uint64_t end,
                               uint64_t decoded_size)
{
    const uint64_t start = attempt->entry.offset;
    /* A size that the input could not have held would only fill the disk. And once damage has
     * decoded to more than was there, the report must show that the offsets are off. */
    const bool is_known = vlz_locate_could_yield(excess(end, start), decoded_size) &&
                          attempt->written <= decoded_size;
    const uint64_t lost = is_known ? decoded_size - attempt->written : VLZ_UNKNOWN;
    if (lost == 0 && attempt->written > 0) {
        vlz_rescue_report_data(rescue, attempt, end, false);
        return;
    }
    const uint64_t fault = attempt->written > 0 ? smaller(attempt->end, end) : start;
    vlz_rescue_report_data(rescue, attempt, fault, false);
    const vlz_extent extent = {.kind = lost == 0 ? VLZ_EXTENT_FRAMING : VLZ_EXTENT_LOST,
                               .output_size = is_known && rescue->fills ? lost : 0,
                               .decoded_size = lost,
                               .cause = attempt->status};
    if (vlz_rescue_goes_on(rescue))
        write_zeros(rescue, extent.output_size);
    report(rescue, extent, fault, end);
}

void vlz_rescue_report_gap(struct rescue *rescue, vlz_extent_kind kind, uint64_t from, uint64_t to,
                           vlz_status cause)
{
    vlz_rescue_note(rescue, fault_at(cause, from));
    const uint64_t size = kind == VLZ_EXTENT_LOST ? VLZ_UNKNOWN : 0;
    report(rescue, (vlz_extent){.kind = kind, .decoded_size = size, .cause = cause}, from, to);
}

uint64_t vlz_rescue_go_back(struct rescue *rescue, uint64_t target, uint64_t reached)
{
    const uint64_t allowed = excess(reached + REREAD_ALLOWANCE, rescue->reread / REREAD_FACTOR);
    target = larger(larger(target, excess(reached, allowed)), rescue_earliest(rescue));
    rescue->reread += excess(reached, target);
    return target;
}

uint64_t vlz_rescue_search_start(struct rescue *rescue, uint64_t start, uint64_t reached)
{
    return vlz_rescue_go_back(rescue, larger(start + 1, excess(reached, RESCUE_HISTORY)), reached);
}

static uint32_t landmarks_of(vlz_format format)
{
    const uint32_t of_xz = SCAN_XZ_HEADER | SCAN_XZ_BLOCK | SCAN_XZ_FOOTER;
    if (format == VLZ_FORMAT_AUTO)
        return of_xz | SCAN_LZIP_HEADER;
    return format == VLZ_FORMAT_XZ ? of_xz : SCAN_LZIP_HEADER;
}

struct finding vlz_rescue_search(struct rescue *rescue, uint64_t from, uint64_t limit)
{
    const uint32_t wanted = landmarks_of(rescue->format);
    const size_t enough = (size_t)2 * SCAN_SIZE_MAX;
    while (from < limit) {
        const vlz_view view = rescue_view(rescue, from, enough);
        if (view.size == 0)
            return (struct finding){smaller(from, rescue->input.end), SCAN_NONE};
        /* A place is judged only once all of a landmark there would be in view. */
        const size_t whole = view.size < enough ? view.size : view.size - SCAN_SIZE_MAX;
        const size_t stop = (size_t)smaller(whole, limit - from);
        const size_t at = vlz_scan_first(view.bytes, stop, view.size, wanted);
        if (at < stop)
            return (struct finding){from + at, vlz_scan_at(view.bytes, at, view.size, wanted)};
        from += stop;
    }
    return (struct finding){limit,
                            rescue->format == VLZ_FORMAT_XZ ? SCAN_XZ_BLOCK : SCAN_LZIP_HEADER};
}

void vlz_rescue_resume(struct rescue *rescue, struct finding finding)
{
    const bool is_lzip = finding.landmark == SCAN_LZIP_HEADER;
    rescue->offset = finding.offset;
    rescue->stream.is_whole = false;
    rescue->stream.knows_check = false;
    if (finding.landmark == SCAN_XZ_FOOTER) {
        rescue->offset += XZ_FOOTER_SIZE;
        rescue->stream.blocks = 0;
    }
    const bool leaves_stream = finding.landmark != SCAN_XZ_BLOCK && rescue->streams > 0;
    if (finding.landmark == SCAN_NONE ||
        (leaves_stream && vlz_decoder_options(rescue->decoder)->single_stream)) {
        rescue->expected = EXPECT_NOTHING;
        return;
    }
    rescue->format = is_lzip ? VLZ_FORMAT_LZIP : VLZ_FORMAT_XZ;
    if (is_lzip) {
        rescue->expected = EXPECT_MEMBER;
    } else if (finding.landmark == SCAN_XZ_BLOCK) {
        rescue->expected = EXPECT_BLOCK;
        rescue->streams = larger(rescue->streams, 1);
    } else {
        rescue->expected = EXPECT_STREAM;
    }
}

#include "decoder/container.h"

#include "decoder/concatenation.h"
#include "decoder/detection.h"

/* Within vlz_container_start, this one store took the provers half a minute. */
/*@ requires exists: \valid(c);
    terminates \true; assigns *c;
    ensures written: \initialized(c);
*/
static void clear(struct container *c)
{
    const struct container blank = {0};
    *c = blank;
}

void vlz_container_start(struct container *c, struct container_entry entry, uint32_t cpu)
{
    const bool is_raw =
        entry.format == VLZ_FORMAT_RAW_LZMA1 || entry.format == VLZ_FORMAT_RAW_LZMA2;
    const enum container_place place = is_raw ? PLACE_PAYLOAD : entry.place;
    const bool in_stream = place == PLACE_XZ_BLOCK || place == PLACE_PAYLOAD;
    const bool has_magic = entry.format == VLZ_FORMAT_XZ || entry.format == VLZ_FORMAT_LZIP;
    const bool in_member = in_stream && entry.format == VLZ_FORMAT_LZIP;
    clear(c);
    c->stage = in_stream ? IN_STREAM : place == PLACE_FILE ? AT_MAGIC : AFTER_STREAM;
    c->extent = entry.extent;
    c->trailing = entry.trailing;
    c->streams = entry.streams_before + (in_stream && has_magic ? 1 : 0);
    c->lzma_probs = 0;
    c->lead_size = entry.is_past_zero ? 1 : 0;

    struct stream *s = &c->stream;
    vlz_index_start(&s->index);
    vlz_index_hash_start(&s->of_blocks, cpu);
    s->of_blocks.count = entry.blocks_before;
    s->format = entry.format;
    s->cpu = cpu;
    s->start = entry.offset - (in_member ? LZIP_HEADER_SIZE : 0);
    s->offset = entry.offset;
    s->check = entry.check;
    s->unknown_check = in_stream && !vlz_check_known(entry.check) ? entry.check : 0;
    s->lzip_version = entry.lzip_version;
    stream_expect(s, place == PLACE_XZ_BLOCK ? STREAM_BLOCK_HEADER : STREAM_HEADER, 1);
    if (place == PLACE_PAYLOAD)
        stream_take_header(s, (struct header){fault_none(), entry.payload});
}

/* Leaves a stream that has ended, or that has come to the end of the one block that is wanted. */
/*@ requires in_stream: container_usable(c) && c->stage == IN_STREAM && stream_ok(&c->stream);
    terminates \true; assigns *c;
    ensures well_formed: container_ok(c) &&
      (c->stream.stage == STREAM_PAYLOAD <==> \old(c->stream.stage) == STREAM_PAYLOAD);
    ensures model: Containers: InputBytes: stream_reads: onward: ended: container_stays{Pre, Post}(c);
*/
static void leave_stream(struct container *c)
{
    struct stream *s = &c->stream;
    if (s->stage == STREAM_ENDED && s->verdict.status == VLZ_END && c->extent == EXTENT_ALL) {
        c->stage = AFTER_STREAM;
        s->start = s->offset;
        stream_expect(s, STREAM_HEADER, s->format == VLZ_FORMAT_LZMA ? LZMA_SIGN_SIZE : 1);
    } else if (s->stage == STREAM_ENDED) {
        c->stage = AT_VERDICT;
    } else if (c->extent == EXTENT_BLOCK && s->stage == STREAM_BLOCK_HEADER && s->held == 0) {
        container_stop(c, fault_at(VLZ_END, s->offset));
    } else if (c->extent == EXTENT_BLOCK && s->stage == STREAM_INDEX) {
        s->block = s->of_blocks.count + 1;
        container_stop(c, fault_at(VLZ_ERROR_INDEX_MISMATCH, s->offset - 1));
    }
}

/*@ requires reading: is_reading(c) && is_input(bytes, at, end) && at < end;
    terminates \true; assigns *c;
    ensures progress: container_ok(c) && \result <= end - at && (\result == 0 ==> c->stage == AT_VERDICT);
    ensures model: Containers: stream_reads: container_read{Pre, Post}(c, bytes, at, end, \result);
*/
static size_t read_some(struct container *c, const uint8_t *bytes, size_t at, size_t end)
{
    if (c->stage < IN_STREAM)
        return vlz_detection_read(c, bytes, at, end);
    if (c->stage > IN_STREAM)
        return vlz_concatenation_read(c, bytes, at, end);
    const size_t count = vlz_stream_read(&c->stream, bytes, at, end);
    leave_stream(c);
    return count;
}

/*@ requires reading: is_reading(c);
    terminates \true; assigns c->stage, c->stream.stage, c->stream.held, c->stream.wanted, c->stream.verdict,
      c->stream.block;
    ensures stopped: container_ok(c) && c->stage == AT_VERDICT;
    ensures model: Containers: stream_cut: stream_reads: stream_refused: ended:
      \old(consumed_by(c)) == FileSize ==> container_stays{Pre, Post}(c);
*/
static void end_input(struct container *c)
{
    struct fault verdict = fault_at(VLZ_ERROR_TRUNCATED, c->stream.offset);
    if (c->stage < IN_STREAM)
        verdict = vlz_detection_end(c);
    else if (c->stage > IN_STREAM)
        verdict = vlz_concatenation_end(c);
    else if (c->stream.stage == STREAM_BLOCK_HEADER && c->stream.held == 0)
        c->stream.block = 0;
    container_stop(c, verdict);
}

size_t vlz_container_read(struct container *c, const uint8_t *bytes, size_t at, size_t end,
                          bool last)
{
    size_t next = at;
    /*@ loop invariant container_ok(c) && at <= next <= end;
        loop invariant next == at && c->stream.stage == STREAM_PAYLOAD ==>
          \at(c->stream.stage, Pre) == STREAM_PAYLOAD;
        loop invariant model: file_read{Pre, Here}(c, bytes, at, end, last, next - at);
        loop invariant model:
          \at(is_next_of(c, bytes, at, end, last), Pre) ==> bytes_kept{Pre, Here}(bytes, at, end);
        loop assigns *c, next;
        loop variant end - next + (c->stream.stage < STREAM_PAYLOAD ? 1 : 0);
    */
    while (next < end && c->stream.stage < STREAM_PAYLOAD)
        next += read_some(c, bytes, next, end);
    if (last && c->stream.stage < STREAM_PAYLOAD)
        end_input(c);
    return next - at;
}

void vlz_container_end_payload(struct container *c, struct payload_end end, const uint8_t *computed)
{
    c->lead_size = 0;
    vlz_stream_end_payload(&c->stream, end, computed);
    leave_stream(c);
}

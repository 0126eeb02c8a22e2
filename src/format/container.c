/* The container's loop, and the stages of detection and of raw data. */
#include "format/container.h"

#include "core/bytes.h"
#include "format/field.h"
#include "format/lzip_stages.h"
#include "format/lzma_stages.h"
#include "format/xz_stages.h"

/* Writes every member. */
/*@ requires exists: \valid(c);
    terminates \true;
    assigns *c;
    ensures written: \initialized(c);
    ensures model: is_placed(c, entry) && c->cpu == cpu;
*/
static void set_place(struct container *c, struct container_entry entry, uint32_t cpu)
{
    const bool in_stream = entry.extent == EXTENT_BLOCK;
    const struct container blank = {0};
    *c = blank;
    //@ assert model: \let copy = *c; copy.has_lead == 0 && copy.follows == 0;
    vlz_index_hash_start(&c->of_blocks, cpu);
    c->of_blocks.count = entry.blocks_before;
    c->extent = entry.extent;
    c->trailing = entry.trailing;
    c->format = entry.format;
    c->cpu = cpu;
    c->as_liblzma = entry.as_liblzma;
    c->told_checks = entry.told_checks;
    c->offset = entry.offset;
    c->stream_offset = entry.offset;
    c->stream = entry.streams_before + (in_stream ? 1 : 0);
    c->unknown_check = in_stream && !vlz_check_known(entry.check) ? entry.check : 0;
}

void vlz_container_start(struct container *c, struct container_entry entry, struct payload raw,
                         uint32_t cpu)
{
    set_place(c, entry, cpu);
    vlz_index_start(&c->index);
    c->check = entry.check;
    stage_enter(c, AT_FIRST_BYTE);

    if (entry.is_past_header || entry.format == VLZ_FORMAT_RAW_LZMA1 ||
        entry.format == VLZ_FORMAT_RAW_LZMA2) {
        const struct header header = {fault_none(), raw};
        vlz_stage_take_header(c, header);
    } else if (entry.extent == EXTENT_BLOCK) {
        stage_enter(c, AT_XZ_BLOCK_OR_INDEX);
    }
}

/*@ requires well_formed: container_ok(c);
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
    ensures model: LzipHeaders: \old(c->stage) == AT_FIRST_BYTE ==> header_judged{Pre, Post}(c);
    ensures model: \old(c->stage) == AT_FIRST_BYTE ==> judged_coherently{Pre, Post}(c);
*/
static void judge_first_byte(struct container *c)
{
    const uint8_t byte = c->field[0];
    const bool any = c->format == VLZ_FORMAT_AUTO;
    if (any ? byte == vlz_xz_magic(0) : c->format == VLZ_FORMAT_XZ)
        vlz_xz_judge(c);
    else if (byte == vlz_lzip_magic(0) && (any || c->format == VLZ_FORMAT_LZIP))
        stage_extend(c, AT_LZIP_MAGIC, 1, 2);
    else if (any || c->format == VLZ_FORMAT_LZMA)
        vlz_lzma_judge(c);
    else
        stage_fail(c, fault_at(VLZ_ERROR_FORMAT, 0), 1);
}

/*@ requires well_formed: container_ok(c);
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
    ensures model: header_judged{Pre, Post}(c);
    ensures model: check_judged{Pre, Post}(c);
    ensures model: \old(c->stage) == AT_TAIL ==> c->stage == AT_FAULT;
    ensures model: trailer_judged{Pre, Post}(c);
    ensures model: \old(c->stage) > AT_FAULT ==> judged_coherently{Pre, Post}(c);
*/
static void judge(struct container *c)
{
    if (c->stage >= AT_XZ_MAGIC)
        vlz_xz_judge(c);
    else if (c->stage >= AT_LZIP_MAGIC)
        vlz_lzip_judge(c);
    else if (c->stage == AT_FIRST_BYTE)
        judge_first_byte(c);
    else if (c->stage != AT_TAIL)
        vlz_lzma_judge(c);
    else
        stage_fail(c, fault_at(VLZ_ERROR_TRAILING_GARBAGE, 0), 1);
}

/* What it means that the input ends after a whole stream, and before another has begun. */
/*@ requires well_formed: container_ok(c);
    terminates \true;
    assigns \nothing;
*/
static struct fault fault_of_remainder(const struct container *c)
{
    const uint64_t start = c->offset - c->held;
    if (c->stage == AT_LZIP_TRAILING)
        return fault_at(VLZ_OK, c->stream_offset);
    if (c->stage == AT_LZIP_MAGIC)
        return fault_at(VLZ_OK, start);
    if (c->stage == AT_LZMA_NEXT) {
        const size_t zeros = field_skip_zeros(c->field, 0, c->held);
        if (zeros > 0 && c->trailing != TRAILING_IGNORED)
            return fault_at(VLZ_ERROR_LZMA_PADDING, start);
        return fault_at(zeros < c->held ? VLZ_ERROR_TRAILING_GARBAGE : VLZ_OK, start + zeros);
    }

    const bool ignored = c->trailing == TRAILING_IGNORED;
    const uint64_t padding = start - c->stream_offset;
    if (c->stage == AT_XZ_MAGIC)
        return ignored || padding % 4 != 0 ? fault_at(VLZ_ERROR_TRAILING_GARBAGE, start)
                                           : fault_at(VLZ_ERROR_TRUNCATED, c->offset);
    if (c->stage == AT_XZ_STREAM_PADDING && !ignored && padding % 4 != 0)
        return fault_values(VLZ_ERROR_STREAM_PADDING, c->stream_offset, padding, 0);
    return fault_at(VLZ_OK, c->offset);
}

/* What it means that the input ends here. The offset is in the input; with VLZ_OK, it is where the
 * data ends. */
/*@ requires well_formed: container_ok(c);
    terminates \true;
    assigns \nothing;
    ensures model: owes_check(c) || owes_trailer(c) ==> \result.status == VLZ_ERROR_TRUNCATED;
    ensures model: in_header(c) ==>
      \result.status == VLZ_ERROR_TRUNCATED || \result.status == VLZ_ERROR_FORMAT;
*/
static struct fault fault_of_ending(const struct container *c)
{
    const enum container_stage stage = c->stage;
    if (stage == AT_XZ_STREAM_PADDING || stage == AT_TAIL || stage == AT_LZMA_NEXT ||
        stage == AT_LZIP_TRAILING ||
        (c->follows && (stage == AT_LZIP_MAGIC || stage == AT_XZ_MAGIC)))
        return fault_of_remainder(c);

    const bool maybe_lzma = stage == AT_LZMA_HEADER || stage == AT_LZMA_LEAD;
    if (!c->as_liblzma && (stage == AT_FIRST_BYTE || (maybe_lzma && c->format == VLZ_FORMAT_AUTO)))
        return fault_at(VLZ_ERROR_FORMAT, c->stream_offset);
    return fault_at(VLZ_ERROR_TRUNCATED, c->offset);
}

/*@ requires well_formed: container_ok(c);
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
    ensures decided: c->stage == AT_END || c->stage == AT_FAULT;
    ensures model: \old(owes_check(c) || owes_trailer(c)) ==> is_refused(c);
    ensures model: BlockHeaders: \old(has_header(c, c->held)) ==>
      is_header_refused(c, \old(header_offset(c)));
*/
static void end_input(struct container *c)
{
    const struct fault fault = fault_of_ending(c);
    if (c->stage == AT_XZ_BLOCK_OR_INDEX)
        c->block = 0;
    if (fault.status != VLZ_OK)
        stage_fail(c, fault, c->offset);
    else
        stage_end(c, fault.offset);
}

/* Copies what the field lacks from bytes[at .. end - 1], and returns how much that was. When the
 * field is whole, held is 0 again. */
/*@ requires well_formed: container_ok(c);
    requires has_input: offered(bytes, at, end);
    terminates \true;
    assigns c->field[0 .. CONTAINER_FIELD_MAX - 1], c->held, c->offset;
    ensures in_field: c->held < c->wanted;
    ensures progress: 1 <= \result <= end - at;
    ensures model: \result == \min(\old(c->wanted - c->held), end - at) &&
      c->held == (\old(c->held) + \result == c->wanted ? 0 : \old(c->held) + \result);
    ensures model: \forall integer i; 0 <= i < \old(c->held) + \result ==>
      c->field[i] == \old(i < c->held ? c->field[i] : bytes[at + i - c->held]);
    ensures model: c->offset == (uint64_t)(\old(c->offset) + \result);
*/
static size_t gather(struct container *c, const uint8_t *bytes, size_t at, size_t end)
{
    const size_t held = c->held;
    const size_t lacking = c->wanted - held;
    const size_t count = lacking < end - at ? lacking : end - at;
    bytes_copy(c->field, held, bytes, at, count);
    c->held = count == lacking ? 0 : held + count;
    c->offset += count;
    return count;
}

struct intake {
    size_t consumed;
    bool has_check;
};

/* Gathers, and judges the field if that made it whole. */
/*@ requires well_formed: container_ok(c);
    requires has_input: offered(bytes, at, end);
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
    ensures progress: 1 <= \result.consumed <= end - at;
    ensures model: Members: InputBytes: \old(c->stage) > AT_FAULT ==>
      container_read{Pre, Post}(c, bytes, at, end, \result.consumed, \result.has_check);
    ensures model: \old(c->stage) > AT_FAULT ==> stays_coherent{Pre, Post}(c);
*/
static struct intake read_field(struct container *c, const uint8_t *bytes, size_t at, size_t end)
{
    struct intake intake = {gather(c, bytes, at, end), false};
    if (c->held == 0) {
        intake.has_check = c->stage == AT_XZ_CHECK || c->stage == AT_LZIP_CRC;
        judge(c);
    }
    return intake;
}

/* Whether more zeros would change nothing but the offset. */
/*@ requires well_formed: container_ok(c);
    terminates \true;
    assigns \nothing;
    ensures model: \result != 0 ==> c->stage == AT_XZ_STREAM_PADDING || c->stage == AT_LZMA_NEXT;
*/
static bool is_in_padding(const struct container *c)
{
    return c->stage == AT_XZ_STREAM_PADDING ||
           (c->stage == AT_LZMA_NEXT && c->trailing == TRAILING_IGNORED &&
            field_skip_zeros(c->field, 0, c->held) == LZMA_SIGN_SIZE - 1);
}

/* Reads padding, a field, or what follows the last .lz member. That is known by its first byte that
 * cannot be another member's. */
/*@ requires well_formed: container_ok(c);
    requires has_input: offered(bytes, at, end);
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
    ensures in_input: \result.consumed <= end - at;
    ensures progress: \result.consumed > 0 || (c->stage == AT_END && \result.has_check == 0);
    ensures model: \old(c->stage) > AT_FAULT ==>
      container_read{Pre, Post}(c, bytes, at, end, \result.consumed, \result.has_check);
    ensures model: \old(c->stage) > AT_FAULT ==> stays_coherent{Pre, Post}(c);
*/
static struct intake read_next(struct container *c, const uint8_t *bytes, size_t at, size_t end)
{
    struct intake intake = {0, false};
    if (bytes[at] == 0 && is_in_padding(c)) {
        intake.consumed = field_skip_zeros(bytes, at + 1, end) - at;
        c->offset += intake.consumed;
    } else if (c->stage == AT_LZIP_TRAILING ||
               (c->stage == AT_LZIP_MAGIC && c->follows && bytes[at] != vlz_lzip_magic(c->held))) {
        intake.consumed = vlz_lzip_read_trailing(c, bytes, at, end);
    } else {
        intake = read_field(c, bytes, at, end);
    }
    return intake;
}

/* Reads bytes[at .. end - 1] until a stage that reads nothing, or a check. */
/*@ requires well_formed: container_ok(c);
    requires has_input: offered(bytes, at, end);
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
    ensures in_input: \result.consumed <= end - at;
    ensures stopped: \result.consumed == end - at || \result.has_check != 0 || c->stage <= AT_FAULT;
    ensures progress: \result.consumed > 0 ||
      (\result.has_check == 0 && (c->stage == AT_END || c->stage == \old(c->stage)));
    ensures model: InputBytes:
      container_read{Pre, Post}(c, bytes, at, end, \result.consumed, \result.has_check);
    ensures model: stays_coherent{Pre, Post}(c);
*/
static struct intake read_fields(struct container *c, const uint8_t *bytes, size_t at, size_t end)
{
    size_t next = at;
    bool has_check = false;
    /*@ loop invariant container_ok(c) && at <= next <= end;
        loop invariant next > at ||
          (has_check == 0 && (c->stage == AT_END || c->stage == \at(c->stage, Pre)));
        loop invariant model: \at(c->stage, Pre) <= AT_FAULT ==> c->stage <= AT_FAULT;
        loop invariant model: container_read{Pre, Here}(c, bytes, at, end, next - at, has_check);
        loop invariant model: stays_coherent{Pre, Here}(c);
        loop assigns *c, next, has_check;
        loop variant end - next + (c->stage > AT_FAULT ? 1 : 0);
    */
    while (next < end && !has_check && c->stage > AT_FAULT) {
        const struct intake step = read_next(c, bytes, next, end);
        next += step.consumed;
        has_check = step.has_check;
    }
    const struct intake intake = {next - at, has_check};
    return intake;
}

/*@ requires well_formed: container_ok(c);
    terminates \true;
    assigns c->stage, c->held, c->wanted, c->trailing_read;
    ensures well_formed: container_ok(c);
    ensures only_ends: c->stage == \old(c->stage) || (\old(c->stage) == AT_FAULT && c->stage == AT_END);
    ensures model: \old(c->stage != AT_FAULT || c->fault.status != VLZ_ERROR_TRAILING_GARBAGE) ==>
      c->stage == \old(c->stage) && c->held == \old(c->held) && c->wanted == \old(c->wanted);
*/
static void ignore_trailing(struct container *c)
{
    const enum container_stage stage = c->stage;
    if (stage == AT_FAULT && c->fault.status == VLZ_ERROR_TRAILING_GARBAGE)
        stage_end(c, c->fault.offset);
}

/* read_fields up to the end of the input, which may be here. */
/*@ requires well_formed: container_ok(c);
    requires readable: at == end || offered(bytes, at, end);
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
    ensures in_input: \result.consumed <= end - at;
    ensures stopped: \result.has_check != 0 || c->stage <= AT_FAULT ||
      (\result.consumed == end - at && last == 0);
    ensures progress: \result.consumed > 0 ||
      (\result.has_check == 0 && (c->stage != AT_PAYLOAD || \old(c->stage) == AT_PAYLOAD));
    ensures model:
      container_read{Pre, Post}(c, bytes, at, end, \result.consumed, \result.has_check);
    ensures model: stays_coherent{Pre, Post}(c);
*/
static struct intake read_input(struct container *c, const uint8_t *bytes, size_t at, size_t end,
                                bool last)
{
    struct intake intake = {0, false};
    if (at < end)
        intake = read_fields(c, bytes, at, end);
    const bool stopped = intake.has_check || c->stage <= AT_FAULT;
    if (last && !stopped)
        end_input(c);
    if (c->trailing == TRAILING_IGNORED)
        ignore_trailing(c);
    return intake;
}

/* A check comes before the end that may follow it. */
/*@ terminates \true;
    assigns \nothing;
    ensures named: \result == (stage == AT_PAYLOAD ? CONTAINER_PAYLOAD :
      stage == AT_FAULT ? CONTAINER_FAULT : has_check != 0 ? CONTAINER_CHECK :
      stage == AT_END ? CONTAINER_END : CONTAINER_NEEDS_INPUT);
*/
static enum container_event event_of(enum container_stage stage, bool has_check)
{
    enum container_event event = stage == AT_END ? CONTAINER_END : CONTAINER_NEEDS_INPUT;
    if (stage == AT_PAYLOAD)
        event = CONTAINER_PAYLOAD;
    else if (stage == AT_FAULT)
        event = CONTAINER_FAULT;
    else if (has_check)
        event = CONTAINER_CHECK;
    return event;
}

struct container_report vlz_container_read(struct container *c, const uint8_t *bytes, size_t at,
                                           size_t end, bool last)
{
    const struct intake intake = read_input(c, bytes, at, end, last);
    const enum container_stage stage = c->stage;
    const enum container_event event = event_of(stage, intake.has_check);
    const size_t consumed = intake.consumed;

    const struct container_report report = {event, consumed};
    return report;
}

void vlz_container_continue(struct container *c)
{
    const bool is_paused = c->stage == AT_FAULT && c->fault.status == CONTAINER_PAUSED;
    if (is_paused && c->format == VLZ_FORMAT_XZ)
        stage_enter(c, AT_XZ_BLOCK_OR_INDEX);
    else if (is_paused)
        stage_extend(c, AT_LZIP_HEADER, LZIP_VERSION_AT + 1, LZIP_HEADER_SIZE);
}

void vlz_container_end_payload(struct container *c, uint64_t compressed_size, uint64_t decoded_size)
{
    stage_enter(c, c->extent == EXTENT_ALL ? AT_TAIL : AT_END);
    c->offset += compressed_size;
    c->record.unpadded_size += compressed_size;
    c->record.decoded_size = decoded_size;
    if (c->format == VLZ_FORMAT_XZ)
        vlz_xz_end_payload(c);
    else if (c->format == VLZ_FORMAT_LZIP)
        stage_extend(c, AT_LZIP_CRC, 0,
                     c->as_liblzma ? LZIP_TRAILER_SIZE_OF(c->lzip_version) : LZIP_CRC_SIZE);
    else if (c->format == VLZ_FORMAT_LZMA && c->extent == EXTENT_ALL && !c->as_liblzma)
        stage_extend(c, AT_LZMA_NEXT, 0, LZMA_SIGN_SIZE);
}

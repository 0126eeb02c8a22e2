#include "format/lzip_stages.h"

/*@ requires well_formed: container_ok(c);
    requires in_stage: c->stage == AT_LZIP_MAGIC;
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
    ensures model: LzipHeaders: Members: header_judged{Pre, Post}(c);
    ensures model: judged_coherently{Pre, Post}(c);
*/
static void judge_magic(struct container *c)
{
    const size_t size = c->wanted;
    const bool matches = c->field[size - 1] == vlz_lzip_magic(size - 1);
    if (!matches && c->format == VLZ_FORMAT_AUTO && !c->as_liblzma) {
        /* 'L' is a property byte too. */
        stage_extend(c, AT_LZMA_HEADER, size, LZMA_HEADER_SIZE);
    } else if (!matches) {
        stage_fail(c, fault_at(VLZ_ERROR_FORMAT, 0), size);
    } else if (size < LZIP_MAGIC_SIZE) {
        stage_extend(c, AT_LZIP_MAGIC, size, size + 1);
    } else {
        c->format = VLZ_FORMAT_LZIP;
        c->stream++;
        c->stream_offset = c->offset - size;
        stage_extend(c, AT_LZIP_HEADER, size, size + 1);
    }
}

/*@ requires well_formed: container_ok(c);
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
    ensures model: \old(c->wanted) == LZIP_HEADER_SIZE && c->stage == AT_PAYLOAD ==>
      c->payload.check == c->check == VLZ_CHECK_CRC32;
    ensures model: LzipHeaders: \old(c->stage) == AT_LZIP_HEADER ==> header_judged{Pre, Post}(c);
    ensures model: \old(c->stage) == AT_LZIP_HEADER ==> judged_coherently{Pre, Post}(c);
*/
static void judge_header(struct container *c)
{
    c->check = VLZ_CHECK_CRC32;
    c->lzip_version = c->field[LZIP_VERSION_AT];
    if (c->wanted == LZIP_HEADER_SIZE) {
        vlz_stage_take_header(c, vlz_lzip_header_parse(c->field));
    } else if (c->as_liblzma && c->lzip_version > LZIP_VERSION_MAX) {
        stage_fail(c, fault_values(VLZ_ERROR_LZIP_VERSION, 0, c->lzip_version, 0), 1);
    } else {
        stage_extend(c, AT_LZIP_HEADER, LZIP_VERSION_AT + 1, LZIP_HEADER_SIZE);
        stage_tell_check(c);
    }
}

/*@ requires well_formed: container_ok(c);
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
    ensures model: check_left_alone{Pre, Post}(c) && member_judged{Pre, Post}(c);
    ensures model: \old(c->has_lead) == 0 ==> coherent(c);
*/
static void judge_sizes(struct container *c)
{
    const struct lzip_trailer trailer = vlz_lzip_trailer_parse(c->field, c->lzip_version);
    const uint64_t data_size = c->record.decoded_size;
    const uint64_t member_size = c->offset - c->stream_offset;
    if (trailer.data_size != data_size) {
        stage_fail(
            c,
            fault_values(VLZ_ERROR_LZIP_DATA_SIZE, LZIP_DATA_SIZE_AT, trailer.data_size, data_size),
            c->wanted);
    } else if (c->lzip_version != 0 && trailer.member_size != member_size) {
        stage_fail(c,
                   fault_values(VLZ_ERROR_LZIP_MEMBER_SIZE, LZIP_MEMBER_SIZE_AT,
                                trailer.member_size, member_size),
                   c->wanted);
    } else {
        c->follows = true;
        stage_enter(c, c->extent == EXTENT_ALL ? AT_LZIP_MAGIC : AT_END);
    }
}

size_t vlz_lzip_read_trailing(struct container *c, const uint8_t *bytes, size_t at, size_t end)
{
    const uint64_t start = c->stage == AT_LZIP_TRAILING ? c->stream_offset : c->offset - c->held;
    size_t count = 0;
    if (c->trailing == TRAILING_SCANNED) {
        /* It may start with some of the magic bytes, which are in the field. */
        (void)vlz_lzip_trailing_read(&c->lzip_trailing, c->field, 0, c->held);
        count = vlz_lzip_trailing_read(&c->lzip_trailing, bytes, at, end);
        c->offset += count;
        c->stream_offset = start;
        if (c->lzip_trailing.shows_member) {
            c->stream++;
            stage_fail(c, fault_at(VLZ_ERROR_LZIP_MAGIC, start), c->offset);
        } else {
            stage_enter(c, AT_LZIP_TRAILING);
        }
    } else {
        stage_end(c, start);
    }
    return count;
}

void vlz_lzip_judge(struct container *c)
{
    switch (c->stage) {
    case AT_LZIP_MAGIC:
        judge_magic(c);
        break;
    case AT_LZIP_HEADER:
        judge_header(c);
        break;
    case AT_LZIP_CRC:
        if (c->as_liblzma)
            judge_sizes(c);
        else
            stage_extend(c, AT_LZIP_SIZES, LZIP_CRC_SIZE, LZIP_TRAILER_SIZE_OF(c->lzip_version));
        break;
    default:
        judge_sizes(c);
        break;
    }
}

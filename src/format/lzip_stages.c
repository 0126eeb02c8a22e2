#include "format/lzip_stages.h"

/*@ requires well_formed: container_ok(c);
    requires in_stage: c->stage == AT_LZIP_MAGIC;
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
*/
static void judge_magic(struct container *c)
{
    REQUIRES(well_formed, vlz_container_holds(c), c->stage, c->held, c->wanted);
    REQUIRES(in_stage, c->stage == AT_LZIP_MAGIC, c->stage);
    const size_t size = c->wanted;
    const bool matches = c->field[size - 1] == vlz_lzip_magic(size - 1);
    if (!matches && c->format == VLZ_FORMAT_AUTO) {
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
        stage_extend(c, AT_LZIP_HEADER, size, LZIP_HEADER_SIZE);
    }
    ENSURES(well_formed, vlz_container_holds(c), c->stage, c->held, c->wanted);
}

/*@ requires well_formed: container_ok(c);
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
*/
static void judge_header(struct container *c)
{
    REQUIRES(well_formed, vlz_container_holds(c), c->stage, c->held, c->wanted);
    c->check = VLZ_CHECK_CRC32;
    c->lzip_version = c->field[LZIP_VERSION_AT];
    vlz_stage_take_header(c, vlz_lzip_header_parse(c->field));
    ENSURES(well_formed, vlz_container_holds(c), c->stage, c->held, c->wanted);
}

/*@ requires well_formed: container_ok(c);
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
*/
static void judge_sizes(struct container *c)
{
    REQUIRES(well_formed, vlz_container_holds(c), c->stage, c->held, c->wanted);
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
    ENSURES(well_formed, vlz_container_holds(c), c->stage, c->held, c->wanted);
}

void vlz_lzip_judge(struct container *c)
{
    REQUIRES(well_formed, vlz_container_holds(c), c->stage, c->held, c->wanted);
    switch (c->stage) {
    case AT_LZIP_MAGIC:
        judge_magic(c);
        break;
    case AT_LZIP_HEADER:
        judge_header(c);
        break;
    case AT_LZIP_CRC:
        stage_extend(c, AT_LZIP_SIZES, LZIP_CRC_SIZE,
                     c->lzip_version == 0 ? LZIP_TRAILER_SIZE_V0 : LZIP_TRAILER_SIZE);
        break;
    default:
        judge_sizes(c);
        break;
    }
    ENSURES(well_formed, vlz_container_holds(c), c->stage, c->held, c->wanted);
}

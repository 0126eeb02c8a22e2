#include "format/xz_stages.h"

#include "format/field.h"

/*@ requires well_formed: container_ok(c);
    requires in_stage: c->stage == AT_XZ_MAGIC;
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
    ensures model: BlockHeaders: header_judged{Pre, Post}(c);
    ensures model: \old(c->has_lead) == 0 ==> coherent(c);
*/
static void judge_magic(struct container *c)
{
    const size_t size = c->wanted;
    const uint64_t padding = c->offset - size - c->stream_offset;
    const bool is_bytewise = !c->as_liblzma;
    if (is_bytewise && c->field[size - 1] != vlz_xz_magic(size - 1)) {
        stage_fail(c, fault_at(c->follows ? VLZ_ERROR_TRAILING_GARBAGE : VLZ_ERROR_FORMAT, 0),
                   size);
    } else if (is_bytewise && size < XZ_MAGIC_SIZE) {
        stage_extend(c, AT_XZ_MAGIC, size, size + 1);
    } else if (c->follows && padding % 4 != 0) {
        stage_fail(c, fault_values(VLZ_ERROR_STREAM_PADDING, 0, padding, 0), padding + size);
    } else {
        c->format = VLZ_FORMAT_XZ;
        c->stream++;
        c->stream_offset = c->offset - size;
        stage_extend(c, AT_XZ_HEADER, size, XZ_HEADER_SIZE);
    }
}

/*@ requires well_formed: container_ok(c);
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
    ensures model: BlockHeaders: \old(c->stage) == AT_XZ_HEADER ==> header_judged{Pre, Post}(c);
    ensures model: \old(is_xz(c)) ==> coherent(c);
*/
static void judge_header(struct container *c)
{
    const struct xz_flags flags = vlz_xz_header_parse(c->field);
    if (flags.fault.status != VLZ_OK) {
        stage_fail(c, flags.fault, XZ_HEADER_SIZE);
    } else {
        vlz_index_hash_start(&c->of_blocks, c->cpu);
        c->check = flags.check;
        if (!vlz_check_known(flags.check))
            c->unknown_check = flags.check;
        stage_enter(c, AT_XZ_BLOCK_OR_INDEX);
        stage_tell_check(c);
    }
}

/*@ requires well_formed: container_ok(c);
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
    ensures model: BlockHeaders: \old(c->stage) == AT_XZ_BLOCK_OR_INDEX ==>
      header_judged{Pre, Post}(c);
    ensures model: \old(is_xz(c)) ==> coherent(c);
*/
static void judge_block_or_index(struct container *c)
{
    const uint8_t first = c->field[0];
    c->block = c->of_blocks.count + 1;
    if (first != 0) {
        stage_extend(c, AT_XZ_BLOCK_HEADER, 1, XZ_BLOCK_HEADER_SIZE(first));
    } else if (c->extent == EXTENT_BLOCK) {
        stage_fail(c, fault_at(VLZ_ERROR_INDEX_MISMATCH, 0), 1);
    } else {
        c->block = 0;
        vlz_index_hash_start(&c->of_index, c->cpu);
        vlz_index_start(&c->index);
        stage_enter(c, AT_XZ_INDEX);
    }
}

/*@ requires well_formed: container_ok(c);
    requires in_stage: c->stage == AT_XZ_BLOCK_HEADER;
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
    ensures model: c->stage == AT_PAYLOAD ==> c->payload.check == c->check == \old(c->check);
    ensures model: BlockHeaders: InputBytes: header_judged{Pre, Post}(c);
    ensures model: judged_coherently{Pre, Post}(c);
*/
static void judge_block_header(struct container *c)
{
    c->record.unpadded_size = c->wanted + vlz_check_size(c->check);
    vlz_stage_take_header(c, vlz_xz_block_parse(c->field, c->wanted, c->check));
}

/*@ requires well_formed: container_ok(c);
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
    ensures moved_on: c->stage != AT_PAYLOAD;
    ensures model: check_left_alone{Pre, Post}(c);
    ensures model: \old(is_xz(c)) ==> coherent(c);
*/
static void end_block(struct container *c)
{
    stage_enter(c, c->extent == EXTENT_BLOCK ? AT_END : AT_XZ_BLOCK_OR_INDEX);
}

/*@ requires well_formed: container_ok(c);
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
    ensures moved_on: c->stage != AT_PAYLOAD;
    ensures model: check_left_alone{Pre, Post}(c) && (CheckSize(c->check) > 0 ==>
        awaits_check(c, 0));
    ensures model: \old(is_xz(c)) ==> coherent(c);
*/
static void expect_check(struct container *c)
{
    const size_t size = vlz_check_size(c->check);
    if (size > 0)
        stage_extend(c, AT_XZ_CHECK, 0, size);
    else
        end_block(c);
}

void vlz_xz_end_payload(struct container *c)
{
    vlz_index_hash_add(&c->of_blocks, c->record);

    /* The header and the check are multiples of four bytes themselves. */
    const size_t excess = (size_t)(c->record.unpadded_size % 4);
    if (excess != 0)
        stage_extend(c, AT_XZ_BLOCK_PADDING, 0, 4 - excess);
    else
        expect_check(c);
}

/*@ requires well_formed: container_ok(c);
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
    ensures model: check_left_alone{Pre, Post}(c) && (CheckSize(c->check) > 0 ==> is_refused(c) ||
        awaits_check(c, 0));
    ensures model: \old(is_xz(c)) ==> coherent(c);
*/
static void judge_block_padding(struct container *c)
{
    const size_t stray = field_skip_zeros(c->field, 0, c->wanted);
    if (stray < c->wanted)
        stage_fail(c, fault_at(VLZ_ERROR_BLOCK_PADDING, stray), c->wanted);
    else
        expect_check(c);
}

/* The records are compared after the CRC, so that a damaged index is called that. */
/*@ requires well_formed: container_ok(c);
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
    ensures model: \old(is_xz(c)) ==> coherent(c);
*/
static void end_index(struct container *c)
{
    const struct fault fault = vlz_index_hash_compare(&c->of_index, &c->of_blocks);
    if (fault.status != VLZ_OK)
        stage_fail(c, fault, c->index.size);
    else
        stage_extend(c, AT_XZ_FOOTER, 0, XZ_FOOTER_SIZE);
}

/*@ requires well_formed: container_ok(c);
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
    ensures model: \old(is_xz(c) && c->stage == AT_XZ_INDEX) ==> coherent(c);
*/
static void act_on_index(struct container *c, enum index_event event)
{
    if (event == INDEX_RECORD) {
        vlz_index_hash_add(&c->of_index, c->index.record);
        stage_enter(c, AT_XZ_INDEX);
    } else if (event == INDEX_COUNT && c->index.count != c->of_blocks.count) {
        stage_fail(c, fault_values(VLZ_ERROR_INDEX_COUNT, 1, c->index.count, c->of_blocks.count),
                   c->index.size);
    } else if (event == INDEX_END) {
        end_index(c);
    } else if (c->index.fault.status != VLZ_OK) {
        stage_fail(c, c->index.fault, c->index.size);
    }
}

/*@ requires well_formed: container_ok(c);
    requires in_stage: c->stage == AT_XZ_INDEX;
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
    ensures model: \old(is_xz(c)) ==> coherent(c);
*/
static void judge_index(struct container *c)
{
    act_on_index(c, vlz_index_push(&c->index, c->field[0]));
}

/* The footer's own fault, or else its disagreement with the header or the index. */
/*@ terminates \true;
    assigns \nothing;
*/
static struct fault footer_fault(struct xz_flags footer, uint32_t check, uint64_t index_size)
{
    if (footer.fault.status != VLZ_OK)
        return footer.fault;
    if (footer.index_size != index_size)
        return fault_values(VLZ_ERROR_BACKWARD_SIZE, XZ_FOOTER_BACKWARD_SIZE_AT, footer.index_size,
                            index_size);
    if (footer.check != check)
        return fault_values(VLZ_ERROR_FOOTER_FLAGS, XZ_FOOTER_FLAGS_AT, footer.check, check);
    return fault_none();
}

/*@ requires well_formed: container_ok(c);
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
    ensures model: \old(is_xz(c)) ==> coherent(c);
*/
static void judge_footer(struct container *c)
{
    const struct fault fault = footer_fault(vlz_xz_footer_parse(c->field), c->check, c->index.size);
    if (fault.status != VLZ_OK) {
        stage_fail(c, fault, XZ_FOOTER_SIZE);
    } else {
        c->follows = true;
        c->stream_offset = c->offset;
        stage_enter(c, c->extent == EXTENT_ALL ? AT_XZ_STREAM_PADDING : AT_END);
    }
}

void vlz_xz_judge(struct container *c)
{
    switch (c->stage) {
    case AT_XZ_MAGIC:
        judge_magic(c);
        break;
    case AT_XZ_HEADER:
        judge_header(c);
        break;
    case AT_XZ_BLOCK_OR_INDEX:
        judge_block_or_index(c);
        break;
    case AT_XZ_BLOCK_HEADER:
        judge_block_header(c);
        break;
    case AT_XZ_BLOCK_PADDING:
        judge_block_padding(c);
        break;
    case AT_XZ_CHECK:
        end_block(c);
        break;
    case AT_XZ_INDEX:
        judge_index(c);
        break;
    case AT_XZ_FOOTER:
        judge_footer(c);
        break;
    default:
        /* A stream's first byte: zeros are skipped before a field is gathered. */
        stage_extend(c, AT_XZ_MAGIC, 0, 1);
        judge_magic(c);
        break;
    }
}

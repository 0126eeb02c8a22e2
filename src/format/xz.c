/* One .xz stream: a header, any number of blocks, an index and a footer. The sections are those of
 * "The .xz File Format", and src/definition/xz.h has an equation for each function here. */
#include "format/xz.h"

#include "format/field.h"

/* 2.1.1 */
/*@ requires whole: has_field(s, STREAM_HEADER);
    terminates \true; assigns *s;
    ensures waiting: stream_ok(s);
    ensures model: Streams: InputBytes: xz_stream: field_read{Pre, Post}(s, VLZ_FORMAT_XZ);
*/
static void read_header(struct stream *s)
{
    const struct xz_flags flags = vlz_xz_header_parse(s->field);
    if (flags.fault.status != VLZ_OK) {
        stream_stop(s, flags.fault, FIELD_START(s));
    } else {
        vlz_index_hash_start(&s->of_blocks, s->cpu);
        s->check = flags.check;
        if (!vlz_check_known(flags.check))
            s->unknown_check = flags.check;
        stream_expect(s, STREAM_BLOCK_HEADER, 1);
    }
}

/* 3.1: the first byte gives the header's size. 4.1: a zero starts the index instead. */
/*@ requires whole: has_field(s, STREAM_BLOCK_HEADER);
    terminates \true; assigns *s;
    ensures waiting: stream_ok(s);
    ensures model: Streams: InputBytes: xz_block: IndexStates: index_at: tally: indicator_read: vli_sized:
      field_read{Pre, Post}(s, VLZ_FORMAT_XZ);
*/
static void read_block_header(struct stream *s)
{
    const size_t size = xz_block_header_size(s->field);
    s->block = size > 0 ? s->of_blocks.count + 1 : 0;
    if (size == 0) {
        vlz_index_hash_start(&s->of_index, s->cpu);
        vlz_index_start(&s->index);
        stream_expect(s, STREAM_INDEX, 1);
    } else if (s->held < size) {
        s->wanted = size;
    } else {
        s->record.unpadded_size = size + vlz_check_size(s->check);
        stream_take_header(s, vlz_xz_block_parse(s->field, size, s->check));
    }
}

/* No field is empty, so a block with no check ends here. */
/*@ requires usable: stream_usable(s);
    terminates \true; assigns s->stage, s->held, s->wanted;
    ensures waiting: stream_ok(s) && s->stage < STREAM_PAYLOAD;
    ensures model: s->held == 0 && s->wanted == \max(1, CheckSize(s->check)) &&
      s->stage == (s->check > 0 ? STREAM_CHECK : STREAM_BLOCK_HEADER);
*/
static void expect_check(struct stream *s)
{
    const size_t size = vlz_check_size(s->check);
    if (size > 0)
        stream_expect(s, STREAM_CHECK, size);
    else
        stream_expect(s, STREAM_BLOCK_HEADER, 1);
}

/* 3.3: the header and the check are multiples of four bytes themselves. */
void vlz_xz_end_payload(struct stream *s)
{
    const struct index_record record = {s->record.unpadded_size, s->record.decoded_size};
    const size_t excess = (size_t)((s->offset - s->payload_offset) % 4);
    vlz_index_hash_add(&s->of_blocks, record);
    if (excess > 0)
        stream_expect(s, STREAM_BLOCK_PADDING, 4 - excess);
    else
        expect_check(s);
}

/*@ requires whole: has_field(s, STREAM_BLOCK_PADDING);
    terminates \true; assigns *s;
    ensures waiting: stream_ok(s);
    ensures model: Streams: InputBytes: xz_block_padding: xz_check: field_read{Pre, Post}(s, VLZ_FORMAT_XZ);
*/
static void read_block_padding(struct stream *s)
{
    const size_t zeros = field_skip_zeros(s->field, 0, s->held);
    if (zeros < s->held)
        stream_stop(s, fault_at(VLZ_ERROR_BLOCK_PADDING, zeros), FIELD_START(s));
    else
        expect_check(s);
}

/* 3.4 */
/*@ requires whole: has_field(s, STREAM_CHECK);
    terminates \true; assigns *s;
    ensures waiting: stream_ok(s);
    ensures model: Streams: InputBytes: xz_check: field_read{Pre, Post}(s, VLZ_FORMAT_XZ);
*/
static void read_check(struct stream *s)
{
    if (stream_check_holds(s))
        stream_expect(s, STREAM_BLOCK_HEADER, 1);
    else
        stream_stop(s, fault_at(VLZ_ERROR_CHECK, 0), FIELD_START(s));
}

/* 4: a byte at a time. The records are compared after the CRC, so that a damaged index is called
 * that. */
/*@ requires whole: has_field(s, STREAM_INDEX);
    terminates \true; assigns *s;
    ensures waiting: stream_ok(s);
    ensures model: Streams: IndexStates: InputBytes: index_at: tally: field_read{Pre, Post}(s, VLZ_FORMAT_XZ);
*/
static void read_index(struct stream *s)
{
    const enum index_event event = vlz_index_push(&s->index, s->field[0]);
    /*@ assert model: records_of(&s->of_index) == \at(records_of(&s->of_index), Pre) &&
          records_of(&s->of_blocks) == \at(records_of(&s->of_blocks), Pre); */
    const struct index_record record = {s->index.record.unpadded_size,
                                        s->index.record.decoded_size};
    struct fault fault = fault_none();
    if (event == INDEX_COUNT && s->index.count != s->of_blocks.count)
        fault = fault_values(VLZ_ERROR_INDEX_COUNT, 1, s->index.count, s->of_blocks.count);
    else if (event == INDEX_RECORD)
        vlz_index_hash_add(&s->of_index, record);
    else if (event == INDEX_END)
        fault = vlz_index_hash_compare(&s->of_index, &s->of_blocks);
    else if (event == INDEX_FAULT)
        fault = s->index.fault;

    if (fault.status != VLZ_OK)
        stream_stop(s, fault, s->offset - s->index.size);
    else if (event == INDEX_END)
        stream_expect(s, STREAM_FOOTER, XZ_FOOTER_SIZE);
    else
        stream_expect(s, STREAM_INDEX, 1);
}

/* 2.1.2: it must agree with the index and with the header. */
/*@ requires whole: has_field(s, STREAM_FOOTER);
    terminates \true; assigns *s;
    ensures waiting: stream_ok(s);
    ensures model: Streams: InputBytes: xz_footer: field_read{Pre, Post}(s, VLZ_FORMAT_XZ);
*/
static void read_footer(struct stream *s)
{
    const struct xz_flags footer = vlz_xz_footer_parse(s->field);
    struct fault verdict = fault_at(VLZ_END, XZ_FOOTER_SIZE);
    if (footer.fault.status != VLZ_OK)
        verdict = footer.fault;
    else if (footer.index_size != s->index.size)
        verdict = fault_values(VLZ_ERROR_BACKWARD_SIZE, XZ_FOOTER_BACKWARD_SIZE_AT,
                               footer.index_size, s->index.size);
    else if (footer.check != s->check)
        verdict = fault_values(VLZ_ERROR_FOOTER_FLAGS, XZ_FOOTER_FLAGS_AT, footer.check, s->check);
    stream_stop(s, verdict, FIELD_START(s));
}

void vlz_xz_read(struct stream *s)
{
    switch (s->stage) {
    case STREAM_HEADER:
        read_header(s);
        break;
    case STREAM_BLOCK_HEADER:
        read_block_header(s);
        break;
    case STREAM_BLOCK_PADDING:
        read_block_padding(s);
        break;
    case STREAM_CHECK:
        read_check(s);
        break;
    case STREAM_INDEX:
        read_index(s);
        break;
    default:
        read_footer(s);
        break;
    }
}

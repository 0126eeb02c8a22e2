#include "format/xz_index.h"

#include "core/bytes.h"
#include "digest/crc32.h"
#include "format/field.h"

#define CRC_SIZE 4

/* The CRC32 of one zero byte. */
#define INDICATOR_CRC 0xD202EF8DU

void vlz_index_start(struct index_reader *r)
{
    r->stage = INDEX_AT_COUNT;
    r->size = 1;
    r->count = 0;
    r->left = 0;
    r->record.unpadded_size = 0;
    r->record.decoded_size = 0;
    r->blocks_size = 0;
    r->decoded_size = 0;
    r->fault = fault_none();
    r->crc = INDICATOR_CRC;
    r->held = 0;
    bytes_clear(r->field, VLI_SIZE_MAX);
}

/* What follows the count, or a record. */
/*@ terminates \true;
    assigns \nothing;
*/
static enum index_stage stage_after(uint64_t left, uint64_t size)
{
    if (left > 0)
        return INDEX_AT_UNPADDED_SIZE;
    return size % 4 != 0 ? INDEX_AT_PADDING : INDEX_AT_CRC;
}

/* Takes the count, or half of a record, which started at that offset. */
/*@ requires exists: \valid(r);
    terminates \true;
    assigns r->stage, r->count, r->left, r->record, r->blocks_size, r->decoded_size, r->fault;
*/
static enum index_event take_integer(struct index_reader *r, uint64_t value, uint64_t offset)
{
    if (r->stage == INDEX_AT_COUNT) {
        r->count = value;
        r->left = value;
        r->stage = stage_after(value, r->size);
        return INDEX_COUNT;
    }
    if (r->stage == INDEX_AT_UNPADDED_SIZE) {
        if (value >= XZ_UNPADDED_MIN && value <= XZ_UNPADDED_MAX - r->blocks_size) {
            r->record.unpadded_size = value;
            r->blocks_size += XZ_PADDED(value);
            r->stage = INDEX_AT_DECODED_SIZE;
            return INDEX_MORE;
        }
    } else if (value <= VLI_MAX - r->decoded_size) {
        r->record.decoded_size = value;
        r->decoded_size += value;
        r->left--;
        r->stage = stage_after(r->left, r->size);
        return INDEX_RECORD;
    }
    r->fault = fault_values(VLZ_ERROR_INDEX_RECORD, offset, value, 0);
    return INDEX_FAULT;
}

/* Each of these three sees held bytes in the field, the last of them new. */

/*@ requires has_byte: \valid(r) && 1 <= r->held <= VLI_SIZE_MAX;
    terminates \true;
    assigns *r;
    ensures well_formed: index_ok(r);
*/
static enum index_event read_integer(struct index_reader *r)
{
    const size_t held = r->held;
    const struct vli vli = vlz_vli_read(r->field, 0, held);
    enum index_event event = INDEX_MORE;
    if (vli.verdict == VLI_GOOD) {
        r->held = 0;
        r->crc = vlz_crc32(r->crc, r->field, 0, held);
        event = take_integer(r, vli.value, r->size - held);
    } else if (vli.verdict != VLI_SHORT) {
        r->held = 0;
        r->fault = fault_at(VLZ_ERROR_INTEGER, r->size - held);
        event = INDEX_FAULT;
    }
    return event;
}

/*@ requires exists: \valid(r);
    terminates \true;
    assigns *r;
    ensures well_formed: index_ok(r);
*/
static enum index_event read_padding(struct index_reader *r)
{
    enum index_event event = INDEX_MORE;
    r->held = 0;
    r->crc = vlz_crc32(r->crc, r->field, 0, 1);
    r->stage = stage_after(0, r->size);
    if (r->field[0] != 0) {
        r->fault = fault_at(VLZ_ERROR_INDEX_PADDING, r->size - 1);
        event = INDEX_FAULT;
    }
    return event;
}

/*@ requires exists: \valid(r);
    terminates \true;
    assigns *r;
    ensures well_formed: index_ok(r);
*/
static enum index_event read_crc(struct index_reader *r)
{
    enum index_event event = INDEX_MORE;
    if (r->held >= CRC_SIZE) {
        const uint32_t stored = field_le32(r->field);
        r->held = 0;
        event = INDEX_END;
        if (stored != r->crc) {
            r->fault = fault_values(VLZ_ERROR_INDEX_CRC, r->size - CRC_SIZE, stored, r->crc);
            event = INDEX_FAULT;
        }
    }
    return event;
}

enum index_event vlz_index_push(struct index_reader *r, uint8_t byte)
{
    r->field[r->held] = byte;
    r->held++;
    r->size++;

    enum index_event event;
    if (r->stage == INDEX_AT_PADDING)
        event = read_padding(r);
    else if (r->stage == INDEX_AT_CRC)
        event = read_crc(r);
    else
        event = read_integer(r);
    return event;
}

size_t vlz_index_read_run(struct index_reader *r, const uint8_t *bytes, size_t size,
                          struct index_run *run)
{
    size_t at = 0;
    size_t count = 0;
    /*@ loop invariant at <= size && count <= INDEX_RUN_MAX;
        loop assigns at, count, r->size, r->stage, r->count, r->left, r->record, r->blocks_size,
          r->decoded_size, r->fault, run->records[0 .. INDEX_RUN_MAX - 1];
        loop variant size - at;
    */
    while (count < INDEX_RUN_MAX && r->held == 0 &&
           (r->stage == INDEX_AT_UNPADDED_SIZE || r->stage == INDEX_AT_DECODED_SIZE)) {
        const struct vli vli = vlz_vli_read(bytes, at, size);
        if (vli.verdict != VLI_GOOD)
            break;
        r->size += vli.size;
        const enum index_event event = take_integer(r, vli.value, r->size - vli.size);
        if (event == INDEX_FAULT) {
            r->size -= vli.size;
            break;
        }
        at += vli.size;
        if (event == INDEX_RECORD) {
            run->records[count].unpadded_size = r->record.unpadded_size;
            run->records[count].decoded_size = r->record.decoded_size;
            count++;
        }
    }
    run->count = count;
    if (at > 0)
        r->crc = vlz_crc32(r->crc, bytes, 0, at);
    return at;
}

#include "format/xz_index.h"

#include "core/bytes.h"
#include "digest/crc32.h"
#include "format/field.h"

#define CRC_SIZE 4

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
    fault_store(&r->fault, fault_none(), 0);
    r->held = 0;
    bytes_clear(r->field, VLI_SIZE_MAX);
    r->crc = vlz_crc32(0, r->field, 0, 1);
}

/* What follows the count, or a record. */
/*@ terminates \true;
    assigns \nothing;
    ensures model: \result == (left > 0 ? INDEX_AT_UNPADDED_SIZE
        : size % 4 != 0 ? INDEX_AT_PADDING : INDEX_AT_CRC);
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
    ensures model: IndexStates: xz_index: xz_unpadded_size:
      xz_decoded_size: xz_index_padding: Recording: tally:
      ended: integer_taken{Pre, Post}(r, \result, value, offset);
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
        if (value >= XZ_UNPADDED_MIN && XZ_PADDED(value) <= XZ_UNPADDED_MAX - r->blocks_size) {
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
    fault_store(&r->fault, fault_values(VLZ_ERROR_INDEX_RECORD, offset, value, 0), 0);
    return INDEX_FAULT;
}

/* After the indicator: the number of records; two integers for each; zeros, up to a multiple of
 * four bytes; and the CRC32 of all that. */
enum index_event vlz_index_push(struct index_reader *r, uint8_t byte)
{
    const size_t held = r->held + 1;
    r->field[held - 1] = byte;
    r->size++;
    //@ assert model: byte_appended{Pre, Here}(r, byte);
    const uint64_t at = r->size - held;
    const struct vli vli = vlz_vli_read(r->field, 0, held);
    struct fault fault = fault_none();
    enum index_event event = INDEX_MORE;
    bool is_whole = true;
    if (r->stage == INDEX_AT_CRC) {
        const uint32_t stored = field_le32(r->field);
        is_whole = held >= CRC_SIZE;
        event = is_whole ? INDEX_END : INDEX_MORE;
        if (is_whole && stored != r->crc)
            fault = fault_values(VLZ_ERROR_INDEX_CRC, at, stored, r->crc);
    } else {
        r->crc = vlz_crc32(r->crc, r->field, held - 1, 1);
        if (r->stage == INDEX_AT_PADDING) {
            r->stage = stage_after(0, r->size);
            fault = fault_at(byte == 0 ? VLZ_OK : VLZ_ERROR_INDEX_PADDING, at);
        } else if (vli.verdict == VLI_GOOD) {
            event = take_integer(r, vli.value, at);
        } else if (vli.verdict == VLI_SHORT) {
            is_whole = false;
        } else {
            fault = fault_at(VLZ_ERROR_INTEGER, at);
        }
    }
    r->held = is_whole ? 0 : held;
    if (fault.status != VLZ_OK) {
        fault_store(&r->fault, fault, 0);
        event = INDEX_FAULT;
    }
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

#include "format/xz_block.h"

#include "digest/crc32.h"
#include "format/field.h"
#include "format/xz_index.h"

#define FLAGS_AT 1
#define FIELDS_AT 2
#define CRC_SIZE 4

#define FLAGS_RESERVED 0x3CU
#define FLAG_COMPRESSED_SIZE 0x40U
#define FLAG_DECODED_SIZE 0x80U

#define LZMA2_ID 0x21
#define LZMA2_DICTIONARY_CODE_MAX 40

/* A field's value and where the next field starts; or a fault. */
struct field {
    struct fault fault;
    size_t next;
    uint64_t value;
};

/* The same for a filter's flags. LZMA2's parameter is its dictionary size. */
struct filter_field {
    struct fault fault;
    size_t next;
    struct filter filter;
};

/*@ predicate fields_ok(uint8_t *bytes, integer at, integer end) =
      at <= end <= XZ_BLOCK_HEADER_MAX && \valid_read(bytes + (0 .. end - 1));
*/

/*@ requires in_header: fields_ok(bytes, at, end) && bytes != \null;
    terminates \true;
    assigns \nothing;
    ensures in_range: \result.next <= end;
    ensures model: is_final(\result.fault.status);
    ensures model: \result.fault.status == VLZ_OK && is_block_header(bytes, end) ==>
      \result.value == Vli(in_input(at)) && in_input(\result.next) == VliEnd(in_input(at));
*/
static struct field read_integer(const uint8_t *bytes, size_t at, size_t end)
{
    const struct vli vli = vlz_vli_read(bytes, at, end);
    struct field field = {fault_none(), at + vli.size, vli.value};
    if (vli.verdict == VLI_SHORT)
        field.fault = fault_at(VLZ_ERROR_BLOCK_HEADER_SHORT, at);
    else if (vli.verdict != VLI_GOOD)
        field.fault = fault_at(VLZ_ERROR_INTEGER, at);
    return field;
}

/* A size that is absent is VLZ_UNKNOWN. */
/*@ requires in_header: fields_ok(bytes, at, end) && bytes != \null;
    terminates \true;
    assigns \nothing;
    ensures in_range: \result.next <= end;
    ensures model: is_final(\result.fault.status);
    ensures model: \result.fault.status == VLZ_OK && is_block_header(bytes, end) ==>
      \result.value == (present != 0 ? Vli(in_input(at)) : VLZ_UNKNOWN) &&
      in_input(\result.next) == (present != 0 ? VliEnd(in_input(at)) : in_input(at));
*/
static struct field read_size(const uint8_t *bytes, size_t at, size_t end, bool present)
{
    struct field field = {fault_none(), at, VLZ_UNKNOWN};
    if (present)
        field = read_integer(bytes, at, end);
    return field;
}

/* One bit of mantissa and five of exponent, from 4 KiB (section 5.3.1). */
/*@ requires in_table: code <= LZMA2_DICTIONARY_CODE_MAX;
    terminates \true;
    assigns \nothing;
    ensures model: Lzma2Dictionaries: \result == Lzma2Dictionary(code);
*/
static uint32_t lzma2_dictionary_size(uint32_t code)
{
    if (code == LZMA2_DICTIONARY_CODE_MAX)
        return UINT32_MAX;
    return (2 + code % 2) << (code / 2 + 11);
}

/* Reads the properties in bytes[at .. end - 1]. The result's id is 0 if they are wrong. */
/*@ requires in_header: fields_ok(bytes, at, end) && bytes != \null;
    terminates \true;
    assigns \nothing;
    ensures usable: \result.id != 0 && id != LZMA2_ID ==> filter_ok(\result);
    ensures model: \result.id != 0 && id == LZMA2_ID ==>
      end == at + 1 && \result.parameter == Lzma2Dictionary(bytes[at]);
*/
static struct filter read_properties(const uint8_t *bytes, size_t at, size_t end, uint32_t id)
{
    const size_t size = end - at;
    struct filter filter = {id, 0};
    bool valid = false;
    if (id == LZMA2_ID) {
        valid = size == 1 && bytes[at] <= LZMA2_DICTIONARY_CODE_MAX;
        if (valid)
            filter.parameter = lzma2_dictionary_size(bytes[at]);
    } else if (id == VLZ_FILTER_DELTA) {
        if (size == 1)
            filter.parameter = bytes[at] + 1U;
        valid = vlz_filter_valid(filter);
    } else {
        if (size == 4)
            filter.parameter = field_le32(bytes + at);
        valid = (size == 0 || size == 4) && vlz_filter_valid(filter);
    }
    if (!valid)
        filter.id = 0;
    return filter;
}

/* Reads one filter's flags (section 3.1.5). The last filter, and no other, is LZMA2. */
/*@ requires in_header: fields_ok(bytes, at, end) && bytes != \null;
    terminates \true;
    assigns \nothing;
    ensures in_range: \result.next <= end;
    ensures usable: \result.fault.status == VLZ_OK && last == 0 ==> filter_ok(\result.filter);
    ensures model: FilterEnds: InputBytes: is_final(\result.fault.status);
    ensures model: \result.fault.status == VLZ_OK && is_block_header(bytes, end) ==>
      filter_read(at, \result.next, \result.filter.parameter, last);
*/
static struct filter_field read_filter(const uint8_t *bytes, size_t at, size_t end, bool last)
{
    const struct field id = read_integer(bytes, at, end);
    const struct field size = read_integer(bytes, id.next, end);
    struct filter_field field = {fault_none(), size.next, {0, 0}};
    if (id.fault.status != VLZ_OK) {
        field.fault = id.fault;
    } else if (size.fault.status != VLZ_OK) {
        field.fault = size.fault;
    } else if (size.value > end - size.next) {
        field.fault = fault_at(VLZ_ERROR_BLOCK_HEADER_SHORT, id.next);
    } else if (id.value != LZMA2_ID && !vlz_filter_known(id.value)) {
        field.fault = fault_values(VLZ_ERROR_FILTER_UNKNOWN, at, id.value, 0);
    } else if ((id.value == LZMA2_ID) != last) {
        field.fault = fault_values(VLZ_ERROR_FILTER_ORDER, at, id.value, 0);
    } else {
        field.next = size.next + (size_t)size.value;
        field.filter = read_properties(bytes, size.next, field.next, (uint32_t)id.value);
        if (field.filter.id == 0)
            field.fault = fault_values(VLZ_ERROR_FILTER_PROPERTIES, id.next, id.value, 0);
    }
    return field;
}

/* Reads the filter after another, if it is present and nothing is wrong so far. */
/*@ requires in_header: fields_ok(bytes, before.next, end) && bytes != \null;
    terminates \true;
    assigns \nothing;
    ensures in_range: \result.next <= end;
    ensures keeps_fault: \result.fault.status == VLZ_OK ==> before.fault.status == VLZ_OK;
    ensures usable: \result.fault.status == VLZ_OK && place < count ==> filter_ok(\result.filter);
    ensures model: is_final(before.fault.status) ==> is_final(\result.fault.status);
    ensures model: \result.fault.status == VLZ_OK && is_block_header(bytes, end) ==>
      (place > count ? \result.filter.parameter == before.filter.parameter :
        filter_read(before.next, \result.next, \result.filter.parameter, place == count ? 1 : 0));
*/
static struct filter_field next_filter(const uint8_t *bytes, struct filter_field before, size_t end,
                                       uint32_t place, uint32_t count)
{
    struct filter_field field = before;
    if (before.fault.status == VLZ_OK && place <= count)
        field = read_filter(bytes, before.next, end, place == count);
    return field;
}

/* Reads count filters and LZMA2, and then the padding. */
/*@ requires in_header: fields_ok(bytes, at, end) && bytes != \null;
    requires two_bits: count <= CHAIN_MAX;
    terminates \true;
    assigns \nothing;
    ensures usable: \result.fault.status == VLZ_OK ==> payload_ok(\result.payload);
    ensures model: is_final(\result.fault.status);
    ensures model: \let p = \result.payload;
      p.is_lzma2 != 0 && p.preset_size == 0 && p.chain.count == count;
    ensures model: \result.fault.status == VLZ_OK && is_block_header(bytes, end) ==>
      \result.payload.dictionary_size ==
        Lzma2Dictionary(In(FilterEnd(FilterAt(in_input(at), count)) - 1));
*/
static struct header read_filters(const uint8_t *bytes, size_t at, size_t end, uint32_t count)
{
    const struct filter_field none = {fault_none(), at, {0, 0}};
    const struct filter_field first = next_filter(bytes, none, end, 0, count);
    const struct filter_field second = next_filter(bytes, first, end, 1, count);
    const struct filter_field third = next_filter(bytes, second, end, 2, count);
    const struct filter_field lzma2 = next_filter(bytes, third, end, 3, count);

    struct header header = {
        .fault = lzma2.fault,
        .payload = {.is_lzma2 = true,
                    .dictionary_size = lzma2.filter.parameter,
                    .chain = {count, {first.filter, second.filter, third.filter}}},
    };
    const size_t stray = field_skip_zeros(bytes, lzma2.next, end);
    if (lzma2.fault.status == VLZ_OK && stray < end)
        header.fault = fault_at(VLZ_ERROR_BLOCK_HEADER_PADDING, stray);
    return header;
}

/* The CRC comes first, to tell a damaged header from one of a newer format. */
/*@ requires in_header: fields_ok(bytes, FIELDS_AT, end + CRC_SIZE) && end >= FIELDS_AT;
    terminates \true;
    assigns \nothing;
    ensures model: is_final(\result.status);
*/
static struct fault judge_crc_and_flags(const uint8_t *bytes, size_t end)
{
    const uint32_t stored = field_le32(bytes + end);
    const uint32_t computed = vlz_crc32(0, bytes, 0, end);
    if (stored != computed)
        return fault_values(VLZ_ERROR_BLOCK_HEADER_CRC, end, stored, computed);
    if ((bytes[FLAGS_AT] & FLAGS_RESERVED) != 0)
        return fault_values(VLZ_ERROR_BLOCK_FLAGS, FLAGS_AT, bytes[FLAGS_AT], 0);
    return fault_none();
}

/* The first of the faults up to the filters, in the order of the fields. */
/*@ terminates \true;
    assigns \nothing;
    ensures model: is_final(frame.status) && is_final(compressed.fault.status) &&
      is_final(decoded.fault.status) ==> is_final(\result.status);
    ensures model: \result.status == VLZ_OK ==>
      compressed.fault.status == VLZ_OK && decoded.fault.status == VLZ_OK;
*/
static struct fault first_fault(struct fault frame, struct field compressed, struct field decoded,
                                uint64_t overhead)
{
    if (frame.status != VLZ_OK)
        return frame;
    if (compressed.fault.status != VLZ_OK)
        return compressed.fault;
    if (compressed.value == 0 ||
        (compressed.value != VLZ_UNKNOWN && compressed.value > XZ_UNPADDED_MAX - overhead))
        return fault_values(VLZ_ERROR_BLOCK_SIZE_FIELD, FIELDS_AT, compressed.value, 0);
    return decoded.fault;
}

struct header vlz_xz_block_parse(const uint8_t *bytes, size_t size, uint32_t check)
{
    const size_t end = size - CRC_SIZE;
    const uint32_t flags = bytes[FLAGS_AT];
    const struct field compressed =
        read_size(bytes, FIELDS_AT, end, (flags & FLAG_COMPRESSED_SIZE) != 0);
    const struct field decoded =
        read_size(bytes, compressed.next, end, (flags & FLAG_DECODED_SIZE) != 0);
    const struct fault fault = first_fault(judge_crc_and_flags(bytes, end), compressed, decoded,
                                           size + vlz_check_size(check));

    struct header header = read_filters(bytes, decoded.next, end, flags % 4);
    header.payload.check = check;
    header.payload.compressed_size = compressed.value;
    header.payload.decoded_size = decoded.value;
    if (fault.status != VLZ_OK)
        header.fault = fault;
    return header;
}

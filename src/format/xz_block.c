#include "format/xz_block.h"

#include "digest/crc32.h"
#include "format/field.h"
#include "format/xz_index.h"

#define FLAGS_AT 1
#define FIELDS_AT 2
#define CRC_SIZE 4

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
    ensures model: ended: \forall integer base; bytes_are(bytes, 0, end, base) ==>
      is_fault(\result.fault, base, IntegerVerdict(base + at, base + end)) &&
      (\result.fault.status == VLZ_OK ==>
        \result.value == Vli(base + at) <= VLI_MAX && base + \result.next == VliEnd(base + at));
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

/* One bit of mantissa and five of exponent, from 4 KiB (section 5.3.1). */
/*@ requires in_table: code <= LZMA2_DICTIONARY_CODE_MAX;
    terminates \true;
    assigns \nothing;
    ensures model: Lzma2Dictionary: \result == Lzma2Dictionary(code);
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
    ensures model: InputBytes: AreProperties: Parameter: \forall integer base, size;
      bytes_are(bytes, 0, size, base) && end <= size && (id == LZMA2_ID || filter_known(id)) ==>
      (AreProperties(id, base + at, end - at)
        ? \result.id == id && \result.parameter == Parameter(id, base + at, end - at) : \result.id == 0);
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
    ensures model: FilterFlags: ended: \forall integer base; bytes_are(bytes, 0, end, base) ==>
      is_filter(\result.fault, \result.next, \result.filter, base, at, end, last);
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
    ensures model: before.fault.status != VLZ_OK || place > count ? \result == before :
      \forall integer base; bytes_are(bytes, 0, end, base) ==>
        is_filter(\result.fault, \result.next, \result.filter, base, before.next, end,
                  place == count ? 1 : 0);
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
    ensures model: FilterLists: FilterChains: ended: \forall integer base; bytes_are(bytes, 0, end, base) ==>
      are_filters(\result, base, at, end, count);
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

/* The header's size; flags, with the number of filters in their low two bits; the two sizes, if the
 * high two say so; the filters; zeros; and the CRC32. That comes first, to tell a damaged header
 * from a newer one. */
struct header vlz_xz_block_parse(const uint8_t *bytes, size_t size, uint32_t check)
{
    const size_t end = size - CRC_SIZE;
    //@ assert model: \forall integer at; bytes_are(bytes, 0, size, at) ==> bytes_are(bytes, 0, end, at);
    const uint32_t stored = field_le32(bytes + end);
    const uint32_t computed = vlz_crc32(0, bytes, 0, end);
    const uint32_t flags = bytes[FLAGS_AT];
    const uint64_t compressed_max = XZ_UNPADDED_MAX - size - vlz_check_size(check);

    struct field compressed = {fault_none(), FIELDS_AT, VLZ_UNKNOWN};
    if (flags / 0x40 % 2 != 0)
        compressed = read_integer(bytes, FIELDS_AT, end);
    struct field decoded = {fault_none(), compressed.next, VLZ_UNKNOWN};
    if (flags / 0x80 != 0)
        decoded = read_integer(bytes, compressed.next, end);

    struct header header = read_filters(bytes, decoded.next, end, flags % 4);
    header.payload.check = check;
    header.payload.compressed_size = compressed.value;
    header.payload.decoded_size = decoded.value;
    if (stored != computed)
        header.fault = fault_values(VLZ_ERROR_BLOCK_HEADER_CRC, end, stored, computed);
    else if (flags / 4 % 16 != 0)
        header.fault = fault_values(VLZ_ERROR_BLOCK_FLAGS, FLAGS_AT, flags, 0);
    else if (compressed.fault.status != VLZ_OK)
        header.fault = compressed.fault;
    else if (compressed.value == 0 ||
             (compressed.value != VLZ_UNKNOWN && compressed.value > compressed_max))
        header.fault = fault_values(VLZ_ERROR_BLOCK_SIZE_FIELD, FIELDS_AT, compressed.value, 0);
    else if (decoded.fault.status != VLZ_OK)
        header.fault = decoded.fault;
    return header;
}

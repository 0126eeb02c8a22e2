#include "format/vli.h"

#include "core/contract.h"

struct vli vlz_vli_read(const uint8_t *bytes, size_t at, size_t end)
{
    REQUIRES(in_order, at <= end, at, end);
    REQUIRES(readable, bytes != NULL || at == end, at, end);

    uint64_t value = 0;
    uint64_t weight = 1;
    size_t size = 0;
    uint8_t byte = 128;
    /*@ loop invariant size <= VLI_SIZE_MAX && at + size <= end;
        loop invariant weight == vli_weight(size) && value < weight;
        loop invariant value == vli_value(bytes, at, size);
        loop invariant vli_continues(bytes, at, size - 1);
        loop invariant byte == (size == 0 ? 128 : bytes[at + size - 1]);
        loop assigns value, weight, size, byte;
        loop variant VLI_SIZE_MAX - size;
    */
    while (byte >= 128 && size < VLI_SIZE_MAX && at + size < end) {
        byte = bytes[at + size];
        value += byte % 128U * weight;
        weight *= 128;
        size++;
    }

    struct vli vli = {VLI_GOOD, size, value};
    if (byte >= 128)
        vli.verdict = size < VLI_SIZE_MAX ? VLI_SHORT : VLI_BAD;
    else if (byte == 0 && size > 1)
        vli.verdict = VLI_BAD;

    ENSURES(in_range, at + size <= end && size <= VLI_SIZE_MAX, at, size, end);
    ENSURES(in_63_bits, value <= VLI_MAX, value);
    ENSURES(good, vli.verdict != VLI_GOOD || (size >= 1 && byte < 128), size, byte);
    ENSURES(cut, vli.verdict != VLI_SHORT || (at + size == end && size < VLI_SIZE_MAX), size);
    ENSURES(bad, vli.verdict != VLI_BAD || (size > 1 && (byte == 0 || byte >= 128)), size, byte);
    return vli;
}

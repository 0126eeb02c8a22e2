/* The values of fixed-size fields. */
#ifndef VLZ_FORMAT_MODEL_FIELDS_H
#define VLZ_FORMAT_MODEL_FIELDS_H

#include <stdint.h>

#include "vlz/status.h"

/*@ logic integer le32(uint8_t *bytes, integer at) =
      bytes[at] + bytes[at + 1] * 0x100 + bytes[at + 2] * 0x10000 + bytes[at + 3] * 0x1000000;

    logic integer le64(uint8_t *bytes, integer at) = le32(bytes, at) + le32(bytes, at + 4) * 0x100000000;

    predicate has_lzip_magic(uint8_t *bytes) =
      bytes[0] == 'L' && bytes[1] == 'Z' && bytes[2] == 'I' && bytes[3] == 'P';

    // No option turns such a fault into success.
    predicate is_final(integer status) = status != VLZ_END && status != VLZ_ERROR_TRAILING_GARBAGE;
*/

#endif

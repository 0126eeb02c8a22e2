/* What is decoded. Nothing is assumed of these, so what is proved holds for any file. */
#ifndef VLZ_DEFINITION_INPUT_H
#define VLZ_DEFINITION_INPUT_H

#include <stdint.h>

/*@ axiomatic Input {
      logic integer FileSize;
      logic integer AnyFile(integer offset);
      logic integer AnyPreset(integer position);
    }

    logic integer File(integer offset) = (uint8_t)AnyFile(offset);

    // The history that a raw stream may start with, as far as a match can reach it.
    logic integer Preset(integer position) = (uint8_t)AnyPreset(position);
*/

#endif

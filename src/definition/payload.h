/* The payload that the definition decodes. Nothing is assumed of these, so what is proved holds for
 * any bytes and any parameters. */
#ifndef VLZ_DEFINITION_PAYLOAD_H
#define VLZ_DEFINITION_PAYLOAD_H

#include <stdint.h>

/*@ axiomatic Payload {
      logic integer AnyInput(integer offset);
      logic integer AnyPreset(integer position);

      logic boolean IsLzma2;
      logic integer Dictionary; // The greatest distance.
      logic integer PresetSize; // Of the history that decoding starts with. It is usually 0.

      // LZMA1 alone has these. A negative size is unknown.
      logic integer StatedLc;
      logic integer StatedLp;
      logic integer StatedPb;
      logic integer StatedSize;
      logic boolean StatedMarker; // An end marker may follow a known size.
    }

    // The input has no end. Needs, in verdict.h, says how much of it matters.
    logic integer In(integer offset) = (uint8_t)AnyInput(offset);
    logic integer Preset(integer position) = (uint8_t)AnyPreset(position);
*/

#endif

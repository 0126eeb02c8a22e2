/* What the parser of a block's header is given, and what it may answer. */
#ifndef VLZ_FORMAT_MODEL_XZ_BLOCK_H
#define VLZ_FORMAT_MODEL_XZ_BLOCK_H

#include "core/model/coder.h"
#include "definition/xz_header.h"
#include "format/model/fields.h"
#include "format/payload.h"

/*@ predicate is_block_header{L}(uint8_t *bytes, integer end) = bytes_are(bytes, 0, end, -BlockHeaderSize);

    // The offset, in the definition, of a place in that header.
    logic integer in_input(integer place) = place - BlockHeaderSize;

    // A filter lies from at to next. The last one's parameter is the dictionary's size.
    predicate filter_read(integer at, integer next, integer parameter, integer last) =
      in_input(next) == FilterEnd(in_input(at)) &&
      (last != 0 ==> parameter == Lzma2Dictionary(In(FilterEnd(in_input(at)) - 1)));

    predicate block_described(struct payload p) =
      p.is_lzma2 != 0 && p.preset_size == 0 && p.chain.count == BlockFlags % 4 &&
      p.compressed_size == BlockCompressedSize && p.decoded_size == BlockDecodedSize &&
      p.dictionary_size == BlockDictionary;
*/

#endif

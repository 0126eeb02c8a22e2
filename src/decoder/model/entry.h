/* When a container starts as the definition's file does. */

/* That header includes this one, once it has defined its struct. */
#include "decoder/container.h"

#ifndef VLZ_DECODER_MODEL_ENTRY_H
#define VLZ_DECODER_MODEL_ENTRY_H

/*@ predicate is_whole_file(struct container_entry e) =
      e.format == Format <= VLZ_FORMAT_RAW_LZMA2 && e.place == PLACE_FILE &&
      e.offset == 0 && e.is_past_zero == 0 && is_offset(0) &&
      e.extent == (SingleStream ? EXTENT_STREAM : EXTENT_ALL) &&
      e.trailing ==
        (IgnoresTrailing ? TRAILING_IGNORED : ScansTrailing ? TRAILING_SCANNED : TRAILING_BY_FORMAT) &&
      (IsRaw(Format) ==> BLOCK_OF(e.payload, 0) == RawBlock);

    predicate has_entered{L}(struct container *c, struct container_entry e) =
      c->stream.format == e.format && consumed_by(c) == e.offset + e.is_past_zero &&
      (c->stream.stage == STREAM_PAYLOAD <==> IsRaw(e.format) || e.place == PLACE_PAYLOAD) &&
      (c->stream.stage == STREAM_PAYLOAD ==> payload_equals(&c->stream.payload, e.payload)) &&
      (is_whole_file(e) ==> container_holds(c) && container_rest(c) == WholeFile);
*/

#endif

/* The input of the proved layer. Unlike the public call's, its bytes are never NULL. */
#ifndef VLZ_CORE_INPUT_H
#define VLZ_CORE_INPUT_H

#include "vlz/types.h"

/* No object is larger, so an index can be advanced a little without wrapping. */
#define INPUT_SIZE_MAX (SIZE_MAX / 2)

/*@ predicate input_ok(vlz_input *in) =
      \valid(in) && in->bytes != \null && \object_pointer(in->bytes) &&
      in->pos <= in->size <= INPUT_SIZE_MAX &&
      \valid_read(in->bytes + (0 .. in->size - 1));

    // The same bounds, for an input that is passed by value.
    predicate input_readable{L}(vlz_input in) =
      in.pos <= in.size <= INPUT_SIZE_MAX && \valid_read(in.bytes + (0 .. in.size - 1));

    // Here no bytes may be NULL.
    predicate is_input(uint8_t *bytes, integer at, integer end) =
      at <= end <= INPUT_SIZE_MAX && \object_pointer(bytes) && \valid_read(bytes + (0 .. end - 1));

    predicate is_view(vlz_view view) =
      \object_pointer(view.bytes) && \valid_read(view.bytes + (0 .. view.size - 1));
*/

#endif

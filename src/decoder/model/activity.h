/* What a decoder says of its next step. */

/* That header includes this one, once it has defined its enum. */
#include "decoder/internal.h"

#ifndef VLZ_DECODER_MODEL_ACTIVITY_H
#define VLZ_DECODER_MODEL_ACTIVITY_H

/*@ logic integer activity_of{L}(struct vlz_decoder *d) =
      \let b = &d->block; \let c = &b->codec;
      available(d) > 0 ? ACTIVITY_OUTPUT : d->phase == PHASE_FRAMING ? ACTIVITY_FRAMING :
      d->phase == PHASE_ADMITTED ? ACTIVITY_START : d->phase == PHASE_DONE ? ACTIVITY_DONE :
      d->phase != PHASE_BLOCK || b->ready.size > 0 ? ACTIVITY_OTHER : b->run.size > 0 ? ACTIVITY_PAYLOAD :
      b->verdict.status != VLZ_OK ? ACTIVITY_OTHER :
      c->window.pos < c->window.capacity && c->probs_wanted <= c->lzma.probs_count ? ACTIVITY_PAYLOAD
      : ACTIVITY_WINDOW;
*/

#endif

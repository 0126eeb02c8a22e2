/* What holds of a container whatever the input is, so that each payload starts as the theorem needs. */

/* That header includes this one, once it has defined its struct. */
#include "format/container_state.h"

#ifndef VLZ_FORMAT_MODEL_COHERENCE_H
#define VLZ_FORMAT_MODEL_COHERENCE_H

#include "format/model/container.h"

/*@ predicate has_halted{L}(struct container *c) = c->stage == AT_END || c->stage == AT_FAULT;

    predicate is_xz{L}(struct container *c) = c->format == VLZ_FORMAT_XZ && c->has_lead == 0;

    predicate follows_xz{L}(struct container *c) =
      c->stage == AT_XZ_MAGIC && c->has_lead == 0 ||
      is_xz(c) && (c->stage == AT_PAYLOAD
        ? c->record.unpadded_size % 4 == 0 && c->payload.check == c->check && c->payload.preset_size == 0
        : c->stage > AT_XZ_MAGIC && (c->stage == AT_XZ_BLOCK_HEADER ==> c->wanted % 4 == 0));

    // The field has count bytes.
    predicate follows_lzip{L}(struct container *c, integer count) =
      c->has_lead == 0 && (c->stage == AT_LZIP_MAGIC || c->stage == AT_LZIP_TRAILING ||
        c->format == VLZ_FORMAT_LZIP &&
        (c->stage == AT_LZIP_CRC || c->stage == AT_LZIP_SIZES ||
         c->stage == AT_LZIP_HEADER && in_member(c, count) &&
           LZIP_MAGIC_SIZE < c->wanted <= LZIP_HEADER_SIZE ||
         c->stage == AT_PAYLOAD && in_member(c, LZIP_HEADER_SIZE) && c->lzip_version <= LZIP_VERSION_MAX &&
           c->payload.check == c->check == CheckCrc32 && c->payload.preset_size == 0));

    predicate has_checks(integer format) = format == VLZ_FORMAT_XZ || format == VLZ_FORMAT_LZIP;

    predicate is_coherent{L}(struct container *c, integer count) =
      has_halted(c) || follows_xz(c) || follows_lzip(c, count) ||
      (c->stage == AT_FIRST_BYTE ? c->has_lead == 0 : c->stage <= AT_TAIL && !has_checks(c->format));

    predicate coherent{L}(struct container *c) = is_coherent(c, c->held);

    predicate stays_coherent{A, B}(struct container *c) = coherent{A}(c) ==> coherent{B}(c);

    // A stage's judge finds its field whole.
    predicate judged_coherently{A, B}(struct container *c) =
      \at(is_coherent(c, c->wanted), A) ==> coherent{B}(c);

    // The constants name what the container has read of an .xz block or an .lz member.
    // Some choice of them does.
    predicate names_payload{L}(struct container *c) =
      \let p = &c->payload;
      has_checks(Format) && Format == c->format && PresetSize == 0 &&
      (Check == c->check || Check == 0) && (Format == VLZ_FORMAT_LZIP ==> In(-2) == c->lzip_version) &&
      describes_codec(p, p->is_lzma2, p->decoded_size, 0);
*/

#endif

/* Where a decoder's options make its container start. */
#ifndef VLZ_DECODER_MODEL_ENTRY_H
#define VLZ_DECODER_MODEL_ENTRY_H

#include "format/container.h"

/*@ predicate is_first_byte(struct container_entry e) =
      e.offset == 0 && e.streams_before == 0 && e.blocks_before == 0 && e.check == 0 &&
      e.is_past_header == 0 && e.as_liblzma == 0 && e.told_checks == 0;

    logic integer extent_for(integer single_stream) = single_stream != 0 ? EXTENT_STREAM : EXTENT_ALL;

    // Ignoring takes precedence.
    logic integer trailing_for(integer ignores, integer scans) =
      ignores != 0 ? TRAILING_IGNORED : scans != 0 ? TRAILING_SCANNED : TRAILING_BY_FORMAT;

    predicate chain_copied{A, B}(struct filter_chain *from, struct filter_chain *to) =
      \at(to->count, B) == \at(from->count, A) &&
      \at(to->filters[0].id, B) == \at(from->filters[0].id, A) &&
      \at(to->filters[1].id, B) == \at(from->filters[1].id, A) &&
      \at(to->filters[2].id, B) == \at(from->filters[2].id, A) &&
      \at(to->filters[0].parameter, B) == \at(from->filters[0].parameter, A) &&
      \at(to->filters[1].parameter, B) == \at(from->filters[1].parameter, A) &&
      \at(to->filters[2].parameter, B) == \at(from->filters[2].parameter, A);

    // The payload is the one that the options describe. LZMA2 has no use for their size.
    predicate raw_described{A, B}(struct payload *raw, struct payload *p, integer format) =
      (\at(p->is_lzma2, B) != 0 <==> format == VLZ_FORMAT_RAW_LZMA2) &&
      \at(p->decoded_size, B) == (format == VLZ_FORMAT_RAW_LZMA2 ? VLZ_UNKNOWN : \at(raw->decoded_size, A)) &&
      \at(p->properties.lc, B) == \at(raw->properties.lc, A) &&
      \at(p->properties.lp, B) == \at(raw->properties.lp, A) &&
      \at(p->properties.pb, B) == \at(raw->properties.pb, A) &&
      \at(p->dictionary_size, B) == \at(raw->dictionary_size, A) &&
      \at(p->forbids_marker, B) == \at(raw->forbids_marker, A) &&
      \at(p->compressed_size, B) == \at(raw->compressed_size, A) &&
      \at(p->preset_size, B) == \at(raw->preset_size, A) && \at(p->check, B) == \at(raw->check, A) &&
      chain_copied{A, B}(\at(&raw->chain, A), \at(&p->chain, A));

    predicate started_at{A, B}(struct container *c, struct payload *raw, struct container_entry e) =
      has_entered{B}(c, e) && (is_headerless(e) ==> raw_described{A, B}(raw, \at(&c->payload, A), e.format));
*/

#endif

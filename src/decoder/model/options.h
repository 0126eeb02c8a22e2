/* What vlz.h says of the options: their ranges, their defaults, and what setting one changes. */

/* That header includes this one, once it has defined its struct. */
#include "decoder/options.h"

#ifndef VLZ_DECODER_MODEL_OPTIONS_H
#define VLZ_DECODER_MODEL_OPTIONS_H

#include "decoder/allocation.h"
#include "vlz.h"

/*@ // It is negative for an unknown option.
    logic integer option_max(integer option) =
      option == VLZ_OPTION_FORMAT ? VLZ_FORMAT_RAW_LZMA2 :
      option == VLZ_OPTION_DICTIONARY_SIZE ? 0xFFFFFFFF :
      option == VLZ_OPTION_LC ? 8 : option == VLZ_OPTION_LP || option == VLZ_OPTION_PB ? 4 :
      VLZ_OPTION_SINGLE_STREAM <= option <= VLZ_OPTION_SCAN_TRAILING || option == VLZ_OPTION_TRUST_TRAILERS ||
        option == VLZ_OPTION_READ_TO_END || option == VLZ_OPTION_NO_END_MARKER ? 1 :
      VLZ_OPTION_THREADS <= option <= VLZ_OPTION_THREAD_THRESHOLD || option == VLZ_OPTION_MEMORY_LIMIT ||
        option == VLZ_OPTION_OUTPUT_LIMIT || option == VLZ_OPTION_DECODED_SIZE ? UINT64_MAX : -1;

    // Of what no public call sets.
    predicate are_public{L}(struct decoder_options *o) =
      o->format <= VLZ_FORMAT_RAW_LZMA2 && o->estimate_limit == VLZ_UNLIMITED && o->ends_at_sync_flush == 0 &&
      o->raw.compressed_size == VLZ_UNKNOWN && o->raw.preset_size == 0;

    // They are the definition's.
    predicate has_options{L}(struct decoder_options *o) =
      o->format == Format && (o->single_stream != 0 <==> SingleStream) &&
      (o->ignore_check != 0 <==> IgnoresCheck) &&
      (o->ignore_trailing != 0 <==> IgnoresTrailing) && (o->scan_trailing != 0 <==> ScansTrailing) &&
      (IsRaw(Format) ==> o->raw.dictionary_size == RawDictionary && o->raw.decoded_size == RawSize &&
        o->raw.properties.lc == RawLc && o->raw.properties.lp == RawLp && o->raw.properties.pb == RawPb &&
        (o->raw.forbids_marker == 0 <==> RawMarker) && CHAIN_OF(o->raw.chain) == RawFilters);

    predicate has_default_options =
      Format == VLZ_FORMAT_AUTO && !SingleStream && !IgnoresCheck && !IgnoresTrailing && !ScansTrailing &&
      RawPresetSize == 0;

    predicate is_entry_of{L}(struct decoder_options *o, struct container_entry e) =
      \let p = e.payload; \let raw = &o->raw;
      e.format == o->format && e.place == PLACE_FILE && e.offset == 0 && e.is_past_zero == 0 &&
      e.streams_before == 0 && e.blocks_before == 0 && e.check == 0 &&
      e.extent == (o->single_stream != 0 ? EXTENT_STREAM : EXTENT_ALL) &&
      e.trailing == (o->ignore_trailing != 0 ? TRAILING_IGNORED
        : o->scan_trailing != 0 ? TRAILING_SCANNED : TRAILING_BY_FORMAT) &&
      (p.is_lzma2 != 0 <==> o->format == VLZ_FORMAT_RAW_LZMA2) && p.dictionary_size == raw->dictionary_size &&
      p.properties.lc == raw->properties.lc && p.properties.lp == raw->properties.lp &&
      p.properties.pb == raw->properties.pb && p.compressed_size == raw->compressed_size &&
      p.decoded_size == (p.is_lzma2 != 0 ? VLZ_UNKNOWN : raw->decoded_size) &&
      chain_equals(&raw->chain, p.chain) &&
      p.forbids_marker == raw->forbids_marker && p.preset_size == raw->preset_size;

    predicate chain_kept{A, B}(struct filter_chain *c) =
      \at(c->count, B) == \at(c->count, A) && \at(CHAIN_OF(*c), B) == \at(CHAIN_OF(*c), A);

    predicate are_defaults{L}(struct decoder_options *o) =
      are_public(o) && o->format == VLZ_FORMAT_AUTO && o->output_limit == VLZ_UNLIMITED &&
      o->single_stream == 0 && o->ignore_check == 0 && o->ignore_trailing == 0 && o->scan_trailing == 0 &&
      o->trust_trailers == 0 && o->read_to_end == 0 &&
      o->threads == 1 && o->thread_memory == VLZ_UNKNOWN && o->thread_threshold == 512 * 1024 &&
      o->raw.dictionary_size == 8 * 1024 * 1024 && o->raw.decoded_size == VLZ_UNKNOWN &&
      o->raw.properties.lc == 3 && o->raw.properties.lp == 0 && o->raw.properties.pb == 2 &&
      o->raw.forbids_marker == 0 && o->raw.chain.count == 0 && o->raw.check == VLZ_CHECK_NONE;

    // That option has the value, and each other is as it was. It says nothing of the filters.
    predicate option_stored{A, B}(struct decoder_options *o, integer option, integer value) =
      \at(o->format, B) == (option == VLZ_OPTION_FORMAT ? value : \at(o->format, A)) &&
      \at(o->output_limit, B) == (option == VLZ_OPTION_OUTPUT_LIMIT ? value : \at(o->output_limit, A)) &&
      \at(o->single_stream, B) == (option == VLZ_OPTION_SINGLE_STREAM ? value : \at(o->single_stream, A)) &&
      \at(o->ignore_check, B) == (option == VLZ_OPTION_IGNORE_CHECK ? value : \at(o->ignore_check, A)) &&
      \at(o->ignore_trailing, B) ==
        (option == VLZ_OPTION_IGNORE_TRAILING ? value : \at(o->ignore_trailing, A)) &&
      \at(o->scan_trailing, B) == (option == VLZ_OPTION_SCAN_TRAILING ? value : \at(o->scan_trailing, A)) &&
      \at(o->trust_trailers, B) ==
        (option == VLZ_OPTION_TRUST_TRAILERS ? value : \at(o->trust_trailers, A)) &&
      \at(o->threads, B) == (option == VLZ_OPTION_THREADS ? value : \at(o->threads, A)) &&
      \at(o->thread_memory, B) == (option == VLZ_OPTION_THREAD_MEMORY ? value : \at(o->thread_memory, A)) &&
      \at(o->thread_threshold, B) ==
        (option == VLZ_OPTION_THREAD_THRESHOLD ? value : \at(o->thread_threshold, A)) &&
      \at(o->read_to_end, B) == (option == VLZ_OPTION_READ_TO_END ? value : \at(o->read_to_end, A)) &&
      \at(o->raw.dictionary_size, B) ==
        (option == VLZ_OPTION_DICTIONARY_SIZE ? value : \at(o->raw.dictionary_size, A)) &&
      \at(o->raw.properties.lc, B) == (option == VLZ_OPTION_LC ? value : \at(o->raw.properties.lc, A)) &&
      \at(o->raw.properties.lp, B) == (option == VLZ_OPTION_LP ? value : \at(o->raw.properties.lp, A)) &&
      \at(o->raw.properties.pb, B) == (option == VLZ_OPTION_PB ? value : \at(o->raw.properties.pb, A)) &&
      \at(o->raw.decoded_size, B) ==
        (option == VLZ_OPTION_DECODED_SIZE ? value : \at(o->raw.decoded_size, A)) &&
      \at(o->raw.forbids_marker, B) ==
        (option == VLZ_OPTION_NO_END_MARKER ? value : \at(o->raw.forbids_marker, A)) &&
      \at(o->estimate_limit, B) == \at(o->estimate_limit, A) &&
      \at(o->ends_at_sync_flush, B) == \at(o->ends_at_sync_flush, A) &&
      \at(o->raw.compressed_size, B) == \at(o->raw.compressed_size, A) &&
      \at(o->raw.check, B) == \at(o->raw.check, A) &&
      \at(o->raw.preset_size, B) == \at(o->raw.preset_size, A);

    predicate option_set{A, B}(struct decoder_options *o, integer option, integer value) =
      option_stored{A, B}(o, option, value) && chain_kept{A, B}(\at(&o->raw.chain, A));

    // No option has the number 0.
    predicate options_kept{A, B}(struct decoder_options *o) = option_set{A, B}(o, 0, 0);

    predicate slot_filled{A, B}(struct filter_chain *c, integer i, integer id, integer parameter) =
      \at(c->filters[i].id, B) == \at(i == c->count ? id : c->filters[i].id, A) &&
      \at(c->filters[i].parameter, B) == \at(i == c->count ? parameter : c->filters[i].parameter, A);

    predicate filter_appended{A, B}(struct filter_chain *c, integer id, integer parameter) =
      \at(c->count, B) == \at(c->count, A) + 1 && slot_filled{A, B}(c, 0, id, parameter) &&
      slot_filled{A, B}(c, 1, id, parameter) && slot_filled{A, B}(c, 2, id, parameter);

    predicate is_new_host{L}(struct decoder_host *h) =
      h->memory.limit == VLZ_UNLIMITED && h->takes_whole_window == 0;
*/

#endif

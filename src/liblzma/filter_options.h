/* The options of one lzma_filter. Only its ID says what its pointer points at, which the prover
 * cannot follow: the body of vlz_filter_options is trusted. */
#ifndef VLZ_LIBLZMA_FILTER_OPTIONS_H
#define VLZ_LIBLZMA_FILTER_OPTIONS_H

#include "liblzma/types.h"

/* What a filter lacks is 0. */
struct filter_options {
    bool is_given;
    uint32_t parameter; /* The dictionary's size, Delta's distance, or the start offset. */
    struct lzma_properties properties;
    bool is_unsupported; /* A flag, or a type of Delta, that liblzma does not define. */
    bool forbids_marker;
    uint64_t decoded_size;
    const uint8_t *preset;
    size_t preset_size;
};

/*@ axiomatic FilterOptions {
      // They are NULL, or what liblzma documents for the ID, with a readable preset dictionary.
      predicate options_given(integer id, void *options);
    }

    predicate filter_given(lzma_filter *f) =
      \valid_read(f) && \initialized(f) && (f->id != LZMA_VLI_UNKNOWN ==> options_given(f->id, f->options));

    // As far as it is read: up to its end, or one filter too many.
    predicate chain_given(lzma_filter *f) = f == \null || filter_given(f) &&
      (f[0].id == LZMA_VLI_UNKNOWN || filter_given(&f[1]) &&
       (f[1].id == LZMA_VLI_UNKNOWN || filter_given(&f[2]) &&
        (f[2].id == LZMA_VLI_UNKNOWN || filter_given(&f[3]) &&
         (f[3].id == LZMA_VLI_UNKNOWN || filter_given(&f[4])))));
*/

/*@ requires given: filter_given(filter) && filter->id != LZMA_VLI_UNKNOWN;
    terminates \true;
    assigns \nothing;
    ensures readable: preset_given(\result.preset, \result.preset_size);
*/
struct filter_options vlz_filter_options(const lzma_filter *filter);

#endif

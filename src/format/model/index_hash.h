/* A hash of records, as the definition's list. */

/* That header includes this one, once it has defined its struct. */
#include "format/xz_index_hash.h"

#ifndef VLZ_FORMAT_MODEL_INDEX_HASH_H
#define VLZ_FORMAT_MODEL_INDEX_HASH_H

/*@ logic Records records_of{L}(struct index_hash *h) =
      Tally(h->count, h->unpadded_size, h->decoded_size, hash_of(&h->words[0]));

    lemma words_differ: words: \forall integer a, b, c, d, e, f, g, h;
      \let w = (TRIGGER: Words(a, b, c, d, e, f, g, h));
      Word(w, 0) == a && Word(w, 1) == b && Word(w, 2) == c && Word(w, 3) == d &&
      Word(w, 4) == e && Word(w, 5) == f && Word(w, 6) == g && Word(w, 7) == h;
*/

#endif

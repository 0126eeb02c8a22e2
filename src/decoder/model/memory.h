/* How much memory a codec has, may need, and gets next. */
#ifndef VLZ_DECODER_MODEL_MEMORY_H
#define VLZ_DECODER_MODEL_MEMORY_H

#include "decoder/blocks.h"
#include "format/payload.h"

/*@ logic integer window_memory(integer capacity) = capacity == 0 ? 0 : capacity + WINDOW_SLACK;

    axiomatic Capacities {
      logic integer full_capacity(integer history) =
        (history + WINDOW_SLACK + WINDOW_ALIGN - 1) / WINDOW_ALIGN * WINDOW_ALIGN;
    }

    // The least of 16, 64 and 256 KiB, and of the powers of two from 2 MiB to 8 GiB, that is above size.
    logic integer rung_above(integer size) =
      size < 1 << 14 ? 1 << 14 : size < 1 << 16 ? 1 << 16 : size < 1 << 18 ? 1 << 18 :
      size < 1 << 21 ? 1 << 21 : size < 1 << 22 ? 1 << 22 : size < 1 << 23 ? 1 << 23 :
      size < 1 << 24 ? 1 << 24 : size < 1 << 25 ? 1 << 25 : size < 1 << 26 ? 1 << 26 :
      size < 1 << 27 ? 1 << 27 : size < 1 << 28 ? 1 << 28 : size < 1 << 29 ? 1 << 29 :
      size < 1 << 30 ? 1 << 30 : size < 1 << 31 ? 1 << 31 : size < 1 << 32 ? 1 << 32 : 1 << 33;

    axiomatic Growth {
      logic integer capacity_after(integer size, integer full, integer spare) =
        \let rung = rung_above(size);
        rung > full / 2 || rung + full + WINDOW_SLACK - size > spare ? full : rung - WINDOW_SLACK;
    }

    logic integer probs_of(integer is_lzma2, integer lc, integer lp) =
      probs_needed(is_lzma2 != 0 ? LZMA2_LC_LP_MAX : lc + lp);

    logic integer most_window(struct payload p) =
      full_capacity(History(p.dictionary_size, p.decoded_size, p.preset_size));
    logic integer most_probs(struct payload p) = probs_of(p.is_lzma2, p.properties.lc, p.properties.lp);

    logic integer most_memory{L}(struct payload *p) =
      full_capacity(History(p->dictionary_size, p->decoded_size, p->preset_size)) + WINDOW_SLACK +
      2 * probs_of(p->is_lzma2, p->properties.lc, p->properties.lp);

    logic integer spare_memory{L}(struct decoder_host *h) = \max(0, h->memory.limit - h->memory.used);

    predicate has_room_for{L}(struct decoder_host *h, struct codec *c, struct payload p) =
      (c->window.capacity < most_window(p) ? most_window(p) + WINDOW_SLACK : 0) +
      (c->lzma.probs_count < most_probs(p) ? 2 * most_probs(p) : 0) <= spare_memory(h);

    predicate keeps_window{L}(struct decoder_host *h, struct codec *c, struct payload p) =
      c->window.capacity > 0 && has_room_for(h, c, p) &&
      (h->takes_whole_window != 0 ==> c->window.capacity == most_window(p));

    predicate lacks_memory(integer status) =
      status == VLZ_ERROR_NO_MEMORY || status == VLZ_ERROR_MEMORY_LIMIT;
*/

#endif

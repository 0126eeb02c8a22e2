/* How much memory a codec has, may need, and gets next. */
#ifndef VLZ_DECODER_MODEL_MEMORY_H
#define VLZ_DECODER_MODEL_MEMORY_H

#include "block/model/codec.h"
#include "block/payload.h"
#include "decoder/allocation.h"

// clang-format off
#define HISTORY_OF(p) History((p).dictionary_size, (p).decoded_size, (p).preset_size)
#define MOST_MEMORY(p) (full_capacity(HISTORY_OF(p)) + WINDOW_SLACK + 2 * PROBS_FOR(p))
// clang-format on

/*@ logic integer window_memory(integer capacity) = capacity == 0 ? 0 : capacity + WINDOW_SLACK;

    axiomatic Capacities {
      logic integer full_capacity(integer history) =
        (history + WINDOW_SLACK + WINDOW_ALIGN - 1) / WINDOW_ALIGN * WINDOW_ALIGN;
    }

    // The least of 16, 64 and 256 KiB, and of the powers of two from 2 MiB to 8 GiB, that is above
    // size.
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

    lemma capacity_is_full: Capacities: \forall integer history; 0 <= history ==>
      history + WINDOW_SLACK <= (TRIGGER: full_capacity(history)) < history + WINDOW_SLACK + WINDOW_ALIGN;

    lemma limit_is_far: Capacities: Histories: \forall integer dictionary, decoded, preset;
      dictionary <= UINT32_MAX ==>
      (TRIGGER: full_capacity(History(dictionary, decoded, preset))) <= 2 * UINT32_MAX;

    logic integer codec_memory{L}(struct codec *c) =
      window_memory(c->window.capacity) + 2 * c->lzma.probs_count;
    logic integer other_memory{L}(struct decoder_host *h, struct codec *c) = h->memory.used - codec_memory(c);

    // The limit leaves room for a whole window and that many probabilities, beside what is there.
    predicate has_room_for{L}(struct decoder_host *h, struct codec *c, integer history, integer probs) =
      (c->window.capacity < full_capacity(history) ? full_capacity(history) + WINDOW_SLACK : 0) +
      (c->lzma.probs_count < probs ? 2 * probs : 0) <= spare_memory(h);

    predicate is_affordable{L}(struct decoder_host *h, struct codec *c) =
      has_room_for(h, c, c->window.reach, c->probs_wanted);

    // The count stays right.
    predicate is_counted{A, B}(struct decoder_host *h, struct codec *c) =
      0 <= other_memory{A}(h, c) <= UINT32_MAX ==> other_memory{B}(h, c) == other_memory{A}(h, c);

    predicate memory_trimmed{A, B}(struct decoder_host *h, struct codec *c, struct payload p) =
      is_counted{A, B}(h, c) && (is_aligned{A}(c) ==> is_aligned{B}(c)) &&
      (\at(0 <= other_memory(h, c) <= UINT32_MAX &&
        other_memory(h, c) + MOST_MEMORY(p) <= h->memory.limit, A) ==>
        has_room_for{B}(h, c, HISTORY_OF(p), PROBS_FOR(p))) &&
      (\at(has_room_for(h, c, HISTORY_OF(p), PROBS_FOR(p)) &&
           (h->takes_whole_window != 0 ==> c->window.capacity == full_capacity(HISTORY_OF(p))), A)
        ? \at(c->window.capacity, B) == \at(c->window.capacity, A) : \at(c->window.capacity, B) == 0);

    // Only the allocator can refuse what is affordable.
    predicate memory_supplied{A, B}(struct decoder_host *h, struct codec *c, integer status) =
      is_counted{A, B}(h, c) && codec_lasts{A, B}(c) &&
      (\at(is_affordable(h, c) && 0 <= other_memory(h, c) <= UINT32_MAX, A) ==>
        (status == VLZ_OK ? is_affordable{B}(h, c) : status == VLZ_ERROR_NO_MEMORY && AllocatorRefuses));
*/

#endif

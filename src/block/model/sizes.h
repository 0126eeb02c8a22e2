/* Lemmas on how many bytes a block has, and on its output as a message. */
#ifndef VLZ_BLOCK_MODEL_SIZES_H
#define VLZ_BLOCK_MODEL_SIZES_H

#include "digest/model/digest.h"
#include "filter/filters.h"

/*@ axiomatic Stopping {
      predicate stops_later(Block v, integer n) = FirstStop(v, StatedDecoded(v) - n) >= StatedDecoded(v) - n;
    }

    lemma stop_comes: induction: Stopping: first_stop: Stops: ended: \forall Block v, integer n;
      0 <= n ==> stops_later(v, n);

    lemma stop_follows: Stopping: stop_comes: \forall Block v, integer count; count <= StatedDecoded(v) ==>
      (stops_later(v, StatedDecoded(v) - count) ? (TRIGGER: FirstStop(v, count)) >= count : \false);

    // Z3 finds a trigger with a call inside it only if that is marked last.
    lemma no_stop_before: induction: first_stop: Stops: Reach: ended: \forall Block v, integer n, k;
      0 <= n <= StatedDecoded(v) && (TRIGGER: FirstStop(v, n)) != DecodedSize(v) &&
      (TRIGGER: Reaches(PayloadOf(v), k)) ==> k < PresetSize(PayloadOf(v)) + n;

    // The payload has at least that many bytes.
    axiomatic Counting {
      predicate has_bytes(Block v, integer count) = 0 <= count <= FirstStop(v, count) == DecodedSize(v);
    }

    axiomatic Counts {
      lemma bytes_reached: Counting: stop_follows: no_stop_before: \forall Block v, integer count, k;
        0 <= count <= StatedDecoded(v) && !(TRIGGER: has_bytes(v, count)) &&
        (TRIGGER: Reaches(PayloadOf(v), k)) ==> k < PresetSize(PayloadOf(v)) + count;

      lemma bytes_counted: Counting: \forall Block v, integer count;
        has_bytes(v, count) ==> 0 <= count <= DecodedSize(v);
    }

    lemma no_bytes_yet: Counting: stop_follows: \forall Block v, integer count;
      0 <= count <= 0 <= StatedDecoded(v) ==> (TRIGGER: has_bytes(v, count));

    // The cases of Stop, for a codec that has come so far.
    lemma stop_found: Counting: first_stop: Stops: Reach: ended: \forall Block v, integer count, k;
      (TRIGGER: has_bytes(v, count)) && (TRIGGER: Reaches(PayloadOf(v), k)) ==>
      \let q = PayloadOf(v); \let n = PresetSize(q) + count;
      (k > n && count >= StatedDecoded(v) ==> DecodedSize(v) == count &&
        PayloadVerdict(v) == Ended(VLZ_ERROR_DECODED_OVERRUN, Start(q))) &&
      (k == n && Needs(q, k) > InputEnd(q) ==> DecodedSize(v) == count && PayloadVerdict(v) ==
        (InputEnd(q) == Start(q) + StatedCompressed(v) ? Ended(VLZ_ERROR_COMPRESSED_OVERRUN, Start(q))
                                                       : Truncated)) &&
      (k == n && Needs(q, k) <= InputEnd(q) && Verdict(q, k) != VLZ_OK ==> DecodedSize(v) == count &&
        PayloadVerdict(v) == Ended(Verdict(q, k),
          Verdict(q, k) == VLZ_END ? Needs(q, k) : (uint64_t)(Needs(q, k) - 1)));

    lemma history_fits: Histories: \forall integer dictionary, decoded, preset;
      (TRIGGER: History(dictionary, decoded, preset)) >= 4096;

    lemma no_output_yet: block_output: \forall Block v, integer n;
      n <= 0 ==> (TRIGGER: BlockOutput(v, n)) == Empty;

    lemma output_digested{L}: induction: extended: block_output: BlockBytes:
      \forall integer n, Block v, uint8_t *bytes, integer at, from;
      0 <= n && 0 <= from && block_output_is(v, bytes, at, at + n, from - at) ==>
      (TRIGGER: Extended(BlockOutput(v, from), bytes, at, n)) == BlockOutput(v, from + n);
*/

#endif

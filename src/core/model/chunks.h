/* How the definition's stream goes through a header or a stored chunk, and on to the next chunk. */
#ifndef VLZ_CORE_MODEL_CHUNKS_H
#define VLZ_CORE_MODEL_CHUNKS_H

#include "core/model/lzma.h"

/*@ lemma first_chunk: Approach: Reach: header: begin: chunk: floor: FailsBefore: ResetsDictionary:
      0 <= PresetSize ==> approached(0) && Begin(0) == PresetSize && Header(0) == 0 && Chunk(PresetSize) == 0 &&
        Reaches(PresetSize) && Reaches(0) && (!IsLzma2 ==> Floor(0) == 0);

    lemma preset_is_output: out: \forall integer n; n < PresetSize ==> (TRIGGER: Out(n)) == Preset(n);

    lemma chunk_extent: DataStart: DataEnd: Size: End: IsStored: \forall integer c;
      (TRIGGER: approached(c)) ==> End(c) == Begin(c) + Size(c) &&
      (IsLzma2 ? 1 <= Size(c) <= 0x200000 && Header(c) < DataStart(c) < DataEnd(c) &&
                 (IsStored(c) ==> DataEnd(c) - DataStart(c) == Size(c))
               : !IsStored(c) && Size(c) == StatedSize && DataStart(c) == 0);

    axiomatic HeaderSteps {
      lemma header_read: Control: IsStored: ResetsState: ResetsDictionary: DataStart: floor: properties:
        Parameters: \forall integer c; (TRIGGER: approached(c)) && IsLzma2 ==>
        \let k = Control(c);
        k == In(Header(c)) && (IsStored(c) <==> k < 0x80) && (ResetsState(c) <==> k >= 0xA0) &&
        (ResetsDictionary(c) <==> k == 1 || k >= 0xE0) &&
        DataStart(c) == Header(c) + (k < 0x80 ? 3 : k < 0xC0 ? 5 : 6) &&
        Floor(c) == (k == 1 || k >= 0xE0 ? Begin(c) : c <= 0 ? 0 : Floor(c - 1)) &&
        Properties(c) == (k >= 0xC0 ? In(Header(c) + 5) : k == 1 || c <= 0 ? -1 : Properties(c - 1)) &&
        (Properties(c) == Properties(c - 1) ==> Lc(c) == Lc(c - 1) && Lp(c) == Lp(c - 1) && Pb(c) == Pb(c - 1));

      lemma header_judged: Approach: Verdict: Needs: \forall integer c; (TRIGGER: approached(c)) ==>
        \let n = Begin(c);
        0 <= c && 0 <= PresetSize <= n && Chunk(n) == c &&
        Verdict(n) == (HeaderVerdict(c) != VLZ_OK ? HeaderVerdict(c) : ChunkVerdict(c, n)) &&
        Needs(n) == (HeaderVerdict(c) != VLZ_OK ? HeaderNeeds(c) : ChunkNeeds(c, n));

      lemma header_passed: Arrival: Approach: chunk_extent: floor: \forall integer c;
        (TRIGGER: approached(c)) && HeaderVerdict(c) == VLZ_OK && Reaches(Begin(c)) ==> arrived(c, Begin(c));

      lemma masks_inherited: Masks: \forall integer pos_state, literal, scale, c, d;
        (TRIGGER: masks_for(pos_state, literal, scale, c)) && Lc(d) == Lc(c) && Lp(d) == Lp(c) &&
          Pb(d) == Pb(c) ==>
        (TRIGGER: masks_for(pos_state, literal, scale, d));
    }

    lemma header_needed: header_judged: header_passed: chunk_extent: prefix_needed: HeaderNeeds: ChunkNeeds:
      \forall integer c; (TRIGGER: approached(c)) && IsLzma2 && Reaches(Begin(c)) ==>
      Needs(Begin(c)) > Header(c) &&
      (HeaderVerdict(c) == VLZ_OK || HeaderVerdict(c) == VLZ_ERROR_CHUNK_PROPERTIES ==>
        Needs(Begin(c)) >= DataStart(c));

    lemma stored_byte: Approach: chunk_holds: Verdict: ChunkVerdict: \forall integer c, n;
      (TRIGGER: approached(c)) && IsStored(c) && Begin(c) <= n < End(c) && HeaderVerdict(c) == VLZ_OK ==>
      Chunk(n) == c && (TRIGGER: Verdict(n)) == VLZ_OK;

    lemma stored_output: Approach: chunk_holds: out: \forall integer c, n;
      (TRIGGER: approached(c)) && IsStored(c) && Begin(c) <= n < End(c) ==>
      (TRIGGER: Out(n)) == In(DataStart(c) + n - Begin(c));

    lemma stored_state: induction: Approach: chunk_holds: before: after: Last: \forall integer c, n;
      (TRIGGER: approached(c)) && IsStored(c) && Begin(c) <= n <= End(c) ==>
        (TRIGGER: Last(n)) == Last(Begin(c));

    lemma stored_reached: Arrival: Reach: stored_byte: \forall integer c, n, k;
      (TRIGGER: arrived(c, n)) && IsStored(c) && n <= k <= End(c) ==> (TRIGGER: arrived(c, k));

    lemma chunk_left: Arrival: Approach: chunk_holds: chunk_extent: chunk: begin: header: Last: Current:
      \forall integer c, n; (TRIGGER: arrived(c, n)) && IsLzma2 && n == End(c) ==>
      Chunk(n) == c + 1 && Begin(c + 1) == n && Header(c + 1) == DataEnd(c) && Last(n) == Current(c, n);

    lemma chunk_passed: Arrival: Approach: chunk_left: FailsBefore: \forall integer c, n, d;
      (TRIGGER: arrived(c, n)) && IsLzma2 && n == End(c) && ChunkVerdict(c, n) == VLZ_END && d == c + 1 ==>
      (TRIGGER: approached(d));

    lemma chunk_failed: Arrival: Approach: verdict_inside: chunk_left: Ends: \forall integer c, n;
      (TRIGGER: arrived(c, n)) && (has_next(c, n) || ChunkVerdict(c, n) != VLZ_END) ==>
      Verdict(n) == ChunkVerdict(c, n) && Needs(n) == ChunkNeeds(c, n);

    lemma next_header_needed: Arrival: chunk_left: chunk_passed: header_needed: \forall integer c, n;
      (TRIGGER: arrived(c, n)) && !has_next(c, n) && ChunkVerdict(c, n) == VLZ_END ==>
      approached(c + 1) && Needs(n) > DataEnd(c);

    lemma chunk_judged: Arrival: Approach: verdict_inside: chunk_failed: next_header_needed: ChunkNeeds:
      \forall integer c, n; (TRIGGER: arrived(c, n)) ==>
      approached(c) && 0 <= c && PresetSize <= n && Reaches(n) && Needs(n) >= ChunkNeeds(c, n) &&
      (has_next(c, n) ==> Chunk(n) == c) && (IsLzma2 ==> Begin(c) <= n <= End(c));
*/

#endif

/* How the definition's stream goes through a header or a stored chunk, and on to the next chunk. */
#ifndef VLZ_CORE_MODEL_CHUNKS_H
#define VLZ_CORE_MODEL_CHUNKS_H

#include "core/model/lzma.h"

/*@ lemma first_chunk: Approach: Reach: header: begin: chunk: floor: FailsBefore: ResetsDictionary:
      \forall Payload q;
      0 <= (TRIGGER: PresetSize(q)) ==> approached(q, 0) && Begin(q, 0) == PresetSize(q) &&
      Header(q, 0) == Start(q) && Chunk(q, PresetSize(q)) == 0 &&
        Reaches(q, PresetSize(q)) && Reaches(q, 0) && (!IsLzma2(q) ==> Floor(q, 0) == 0);

    lemma preset_is_output: out: \forall Payload q, integer n;
      n < PresetSize(q) ==> (TRIGGER: Out(q, n)) == Preset(n);

    lemma chunk_extent: DataStart: DataEnd: Size: End: IsStored: \forall Payload q, integer c;
      (TRIGGER: approached(q, c)) ==> End(q, c) == Begin(q, c) + Size(q, c) &&
      (IsLzma2(q) ? 1 <= Size(q, c) <= 0x200000 && Header(q, c) < DataStart(q, c) < DataEnd(q, c) &&
                 (IsStored(q, c) ==> DataEnd(q, c) - DataStart(q, c) == Size(q, c))
               : !IsStored(q, c) && Size(q, c) == StatedSize(q) && DataStart(q, c) == Start(q));

    axiomatic HeaderSteps {
      lemma header_read: Control: IsStored: ResetsState: ResetsDictionary: DataStart: floor: properties:
        Parameters: \forall Payload q, integer c; (TRIGGER: approached(q, c)) && IsLzma2(q) ==>
        \let k = Control(q, c);
        k == File(Header(q, c)) && (IsStored(q, c) <==> k < 0x80) && (ResetsState(q, c) <==> k >= 0xA0) &&
        (ResetsDictionary(q, c) <==> k == 1 || k >= 0xE0) &&
        DataStart(q, c) == Header(q, c) + (k < 0x80 ? 3 : k < 0xC0 ? 5 : 6) &&
        Floor(q, c) == (k == 1 || k >= 0xE0 ? Begin(q, c) : c <= 0 ? 0 : Floor(q, c - 1)) &&
        Properties(q, c) ==
          (k >= 0xC0 ? File(Header(q, c) + 5) : k == 1 || c <= 0 ? -1 : Properties(q, c - 1)) &&
        (Properties(q, c) == Properties(q, c - 1) ==>
          Lc(q, c) == Lc(q, c - 1) && Lp(q, c) == Lp(q, c - 1) && Pb(q, c) == Pb(q, c - 1));

      lemma header_judged: Approach: Verdict: Needs:
        \forall Payload q, integer c; (TRIGGER: approached(q, c)) ==>
        \let n = Begin(q, c);
        0 <= c && 0 <= PresetSize(q) <= n && Chunk(q, n) == c &&
        Verdict(q, n) == (HeaderVerdict(q, c) != VLZ_OK ? HeaderVerdict(q, c) : ChunkVerdict(q, c, n)) &&
        Needs(q, n) == (HeaderVerdict(q, c) != VLZ_OK ? HeaderNeeds(q, c) : ChunkNeeds(q, c, n));

      lemma header_passed: Arrival: Approach: chunk_extent: floor: \forall Payload q, integer c;
        (TRIGGER: approached(q, c)) && HeaderVerdict(q, c) == VLZ_OK &&
        Reaches(q, Begin(q, c)) ==> arrived(q, c, Begin(q, c));

      lemma masks_inherited: Masks: \forall Payload q, integer pos_state, literal, scale, c, d;
        (TRIGGER: masks_for(q, pos_state, literal, scale, c)) &&
        Lc(q, d) == Lc(q, c) && Lp(q, d) == Lp(q, c) &&
          Pb(q, d) == Pb(q, c) ==>
        (TRIGGER: masks_for(q, pos_state, literal, scale, d));
    }

    lemma header_needed: header_judged: header_passed: chunk_extent: prefix_needed: HeaderNeeds: ChunkNeeds:
      \forall Payload q, integer c; (TRIGGER: approached(q, c)) && IsLzma2(q) && Reaches(q, Begin(q, c)) ==>
      Needs(q, Begin(q, c)) > Header(q, c) &&
      (HeaderVerdict(q, c) == VLZ_OK || HeaderVerdict(q, c) == VLZ_ERROR_CHUNK_PROPERTIES ==>
        Needs(q, Begin(q, c)) >= DataStart(q, c));

    lemma stored_byte: Approach: chunk_holds: Verdict: Needs: ChunkEnds: \forall Payload q, integer c, n;
      (TRIGGER: approached(q, c)) && IsStored(q, c) &&
      Begin(q, c) <= n < End(q, c) && HeaderVerdict(q, c) == VLZ_OK ==>
      Chunk(q, n) == c && (TRIGGER: Verdict(q, n)) == VLZ_OK &&
      Needs(q, n) <= DataStart(q, c) + n - Begin(q, c) + 1;

    lemma stored_output: Approach: chunk_holds: out: \forall Payload q, integer c, n;
      (TRIGGER: approached(q, c)) && IsStored(q, c) && Begin(q, c) <= n < End(q, c) ==>
      (TRIGGER: Out(q, n)) == File(DataStart(q, c) + n - Begin(q, c));

    lemma stored_state: induction: Approach: chunk_holds: before: after: Last:
      \forall Payload q, integer c, n;
      (TRIGGER: approached(q, c)) && IsStored(q, c) && Begin(q, c) <= n <= End(q, c) ==>
        (TRIGGER: Last(q, n)) == Last(q, Begin(q, c));

    lemma stored_reached: Arrival: Reach: stored_byte: \forall Payload q, integer c, n, k;
      (TRIGGER: arrived(q, c, n)) && IsStored(q, c) && n <= k <= End(q, c) &&
      DataStart(q, c) + k - Begin(q, c) <= InputEnd(q) ==> (TRIGGER: arrived(q, c, k));

    lemma chunk_left: Arrival: Approach: chunk_holds: chunk_extent: chunk: begin: header: Last: Current:
      \forall Payload q, integer c, n; (TRIGGER: arrived(q, c, n)) && IsLzma2(q) && n == End(q, c) ==>
      Chunk(q, n) == c + 1 && Begin(q, c + 1) == n &&
      Header(q, c + 1) == DataEnd(q, c) && Last(q, n) == Current(q, c, n);

    lemma chunk_passed: Arrival: Approach: chunk_left: FailsBefore: \forall Payload q, integer c, n, d;
      (TRIGGER: arrived(q, c, n)) && IsLzma2(q) && n == End(q, c) &&
      ChunkVerdict(q, c, n) == VLZ_END && d == c + 1 ==>
      (TRIGGER: approached(q, d));

    lemma chunk_failed: Arrival: Approach: verdict_inside: chunk_left: Ends: \forall Payload q, integer c, n;
      (TRIGGER: arrived(q, c, n)) && (has_next(q, c, n) || ChunkVerdict(q, c, n) != VLZ_END) ==>
      Verdict(q, n) == ChunkVerdict(q, c, n) && Needs(q, n) == ChunkNeeds(q, c, n);

    lemma next_header_needed: Arrival: chunk_left: chunk_passed: header_needed:
      \forall Payload q, integer c, n;
      (TRIGGER: arrived(q, c, n)) && !has_next(q, c, n) && ChunkVerdict(q, c, n) == VLZ_END ==>
      approached(q, c + 1) && Needs(q, n) > DataEnd(q, c);

    lemma chunk_judged: Arrival: Approach: verdict_inside: chunk_failed: next_header_needed: ChunkNeeds:
      \forall Payload q, integer c, n; (TRIGGER: arrived(q, c, n)) ==>
      approached(q, c) && 0 <= c && PresetSize(q) <= n &&
      Reaches(q, n) && Needs(q, n) >= ChunkNeeds(q, c, n) &&
      (has_next(q, c, n) ==> Chunk(q, n) == c) && (IsLzma2(q) ==> Begin(q, c) <= n <= End(q, c));
*/

#endif

/* How the definition's stream goes from one position to the next, within a compressed chunk. */
#ifndef VLZ_CORE_MODEL_STREAM_H
#define VLZ_CORE_MODEL_STREAM_H

#include "core/model/literal.h"
#include "core/model/window.h"
#include "definition/verdict.h"

/*@ // All is well up to the start of chunk c.
    axiomatic Approach {
      predicate approached(integer c) =
        0 <= c && (IsLzma2 || c == 0) && 0 <= PresetSize <= Begin(c) && Chunk(Begin(c)) == c &&
        !FailsBefore(c) && (c > 0 ==> 0 <= Floor(c - 1) <= Begin(c));
    }

    // And through its header, up to the position n.
    axiomatic Arrival {
      predicate arrived(integer c, integer n) =
        approached(c) && HeaderVerdict(c) == VLZ_OK && 0 <= Floor(c) <= Begin(c) <= n &&
        (IsSized ==> n <= End(c)) && Reaches(n);
    }

    predicate has_room(integer c, integer n) = IsSized ==> n < End(c);
    predicate has_next(integer c, integer n) = IsLzma2 ==> n < End(c);

    lemma chunk_holds: induction: Approach: chunk: \forall integer c, n;
      (TRIGGER: approached(c)) && Begin(c) <= n && has_next(c, n) ==> (TRIGGER: Chunk(n)) == c;

    lemma verdict_inside: Arrival: Approach: Verdict: Needs: chunk_holds: \forall integer c, n;
      arrived(c, n) && has_next(c, n) ==>
      Chunk(n) == c && Verdict(n) == ChunkVerdict(c, n) && Needs(n) == ChunkNeeds(c, n);

    lemma state_inside: Arrival: Approach: verdict_inside: before: after: out: Last: Current:
      \forall integer c, n; arrived(c, n) && has_next(c, n) && !IsStored(c) ==>
        Before(n) == Current(c, n) && After(n) == (n < Until(Before(n)) ? Before(n) : Next(n)) &&
        Out(n) == (State(After(n)) < 7 ? Byte(After(n)) : Back(n, Rep0(After(n)) + 1));

    lemma reach_extended: Reach: \forall integer n, k;
      (TRIGGER: Reaches(n)) && Verdict(n) == VLZ_OK && n < k <= n + 1 ==> (TRIGGER: Reaches(k));

    // The input that the chunk holds is enough for this state.
    predicate fits_chunk(integer c, lzma z) = IsLzma2 ==> Pos(Coder(z)) <= DataEnd(c);

    // The decoder has put the bytes before n, and decoded the symbols before until.
    axiomatic Standing {
      logic lzma now(integer c, integer n, integer until) =
        n < until && (!IsSized || n < End(c)) ? After(n) : Current(c, n);

      predicate stands(integer c, integer n, integer until) =
        \let z = now(c, n, until);
        arrived(c, n) && !IsStored(c) && !HasBadPrefix(c) && n <= until == Until(z) &&
        (n < until ==> State(z) >= 7 && 0 <= Rep0(z) < n - Floor(c) && fits_chunk(c, z) &&
          (has_room(c, n) ==> Verdict(n) == VLZ_OK));
    }

    axiomatic Copies {
      predicate copied(integer c, integer from, integer n, integer until) =
        stands(c, n, until) && now(c, n, until) == now(c, from, until) &&
        output_repeats(from, n, Rep0(now(c, from, until)) + 1);
    }

    lemma arrival_extended: Arrival: reach_extended: \forall integer c, from, n, k, until;
      (TRIGGER: arrived(c, n)) && !(TRIGGER: copied(c, from, k, until)) && Verdict(n) == VLZ_OK &&
      has_room(c, n) && n < k <= n + 1 ==> arrived(c, k);

    lemma copy_extended: Copies: Repetition: Standing: Arrival: verdict_inside: state_inside:
      arrival_extended: Back: Current: ChunkVerdict: LzmaVerdict: LzmaNeeds: AtSize:
      \forall integer c, from, n, k, until;
      (TRIGGER: copied(c, from, n, until)) && n < until && has_room(c, n) && n < k <= n + 1 ==>
      (TRIGGER: copied(c, from, k, until));

    lemma copy_begun: Copies: Repetition: \forall integer c, from, n, until;
      stands(c, from, until) && from <= n <= from ==> (TRIGGER: copied(c, from, n, until));

    lemma standing_bounds: stands: Arrival: \forall integer c, n, until; stands(c, n, until) ==>
      0 <= Floor(c) <= Begin(c) <= n <= until && (IsSized ==> n <= End(c)) && Until(now(c, n, until)) == until;

    lemma match_is_copied: induction: copy_extended: copy_begun: standing_bounds:
      \forall integer c, from, n, until;
      stands(c, from, until) && from <= n <= until && (IsSized ==> n <= End(c)) ==>
      (TRIGGER: copied(c, from, n, until));

    lemma whole_match_is_copied: match_is_copied: standing_bounds: \forall integer c, n, until;
      stands(c, n, until) && (IsSized ==> until <= End(c)) ==> copied(c, n, until, until);

    // Where a literal's probabilities start.
    logic integer previous(integer c, integer n) = n > Floor(c) ? Out(n - 1) : 0;
    logic integer row_at(integer c, integer n) = LiteralRow(c, n, previous(c, n));

    axiomatic SymbolSteps {
      lemma match_copied: whole_match_is_copied: Copies: \forall integer c, n, until;
        (TRIGGER: stands(c, n, until)) && (IsSized ==> until <= End(c)) ==>
        stands(c, until, until) && now(c, until, until) == now(c, n, until) &&
        output_repeats(n, until, Rep0(now(c, n, until)) + 1);

      lemma symbol_due: Standing: Arrival: verdict_inside: state_inside: Next: Back:
        \forall integer c, n, until; (TRIGGER: stands(c, n, until)) && n == until && has_next(c, n) ==>
          \let z = now(c, n, until); \let match = Back(n, Rep0(z) + 1);
          Next(n) == Symbol(z, PosState(c, n), row_at(c, n), match) &&
          (0 <= Rep0(z) < n ==> match == Out(n - Rep0(z) - 1));
    }

    lemma symbol_accepted: Standing: verdict_inside: ChunkVerdict: LzmaVerdict: LzmaNeeds: AtSize:
      StopsAtSize: IsMarker: \forall integer c, n, until;
      (TRIGGER: stands(c, n, until)) && n == until && has_room(c, n) && fits_chunk(c, Next(n)) &&
      (State(Next(n)) < 7 || Rep0(Next(n)) < \min(Dictionary, n - Floor(c)) && Dictionary <= UINT32_MAX) ==>
      Verdict(n) == VLZ_OK;

    lemma literal_taken: Standing: Arrival: symbol_accepted: state_inside: reach_extended: Current:
      \forall integer c, n, until;
      (TRIGGER: stands(c, n, until)) && n == until && has_room(c, n) && fits_chunk(c, (TRIGGER: Next(n))) &&
      State(Next(n)) < 7 && Until(Next(n)) == n + 1 ==>
      stands(c, n + 1, n + 1) && now(c, n + 1, n + 1) == Next(n) && Out(n) == Byte(Next(n));

    lemma match_taken: Standing: symbol_accepted: state_inside: \forall integer c, n, until;
      (TRIGGER: stands(c, n, until)) && n == until && has_room(c, n) && fits_chunk(c, (TRIGGER: Next(n))) &&
      State(Next(n)) >= 7 && Until(Next(n)) > n &&
      0 <= Rep0(Next(n)) < \min(Dictionary, n - Floor(c)) && Dictionary <= UINT32_MAX ==>
      stands(c, n, Until(Next(n))) && now(c, n, Until(Next(n))) == Next(n);
*/

#endif

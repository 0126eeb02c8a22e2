/* How the definition's stream goes from one position to the next, within a compressed chunk. */
#ifndef VLZ_CORE_MODEL_STREAM_H
#define VLZ_CORE_MODEL_STREAM_H

#include "core/model/literal.h"
#include "core/model/window.h"
#include "definition/verdict.h"

/*@ // All is well up to the start of chunk c.
    axiomatic Approach {
      predicate approached(Payload q, integer c) =
        0 <= c && (IsLzma2(q) || c == 0) && 0 <= PresetSize(q) <= Begin(q, c) && Chunk(q, Begin(q, c)) == c &&
        !FailsBefore(q, c) && (c > 0 ==> 0 <= Floor(q, c - 1) <= Begin(q, c));
    }

    // And through its header, up to the position n.
    axiomatic Arrival {
      predicate arrived(Payload q, integer c, integer n) =
        approached(q, c) && HeaderVerdict(q, c) == VLZ_OK && 0 <= Floor(q, c) <= Begin(q, c) <= n &&
        (IsSized(q) ==> n <= End(q, c)) && Reaches(q, n);
    }

    predicate has_room(Payload q, integer c, integer n) = IsSized(q) ==> n < End(q, c);
    predicate has_next(Payload q, integer c, integer n) = IsLzma2(q) ==> n < End(q, c);

    lemma chunk_holds: induction: Approach: chunk: \forall Payload q, integer c, n;
      (TRIGGER: approached(q, c)) && Begin(q, c) <= n && has_next(q, c, n) ==> (TRIGGER: Chunk(q, n)) == c;

    lemma verdict_inside: Arrival: Approach: Verdict: Needs: chunk_holds: \forall Payload q, integer c, n;
      arrived(q, c, n) && has_next(q, c, n) ==>
      Chunk(q, n) == c && Verdict(q, n) == ChunkVerdict(q, c, n) && Needs(q, n) == ChunkNeeds(q, c, n);

    lemma state_inside: Arrival: Approach: verdict_inside: before: after: out: Last: Current:
      \forall Payload q, integer c, n; arrived(q, c, n) && has_next(q, c, n) && !IsStored(q, c) ==>
        Before(q, n) == Current(q, c, n) &&
        After(q, n) == (n < Until(Before(q, n)) ? Before(q, n) : Next(q, n)) &&
        Out(q, n) == (State(After(q, n)) < 7 ? Byte(After(q, n)) : Back(q, n, Rep0(After(q, n)) + 1));

    predicate has_byte(Payload q, integer n) = Verdict(q, n) == VLZ_OK && Needs(q, n) <= InputEnd(q);

    lemma reach_extended: Reach: \forall Payload q, integer n, k;
      (TRIGGER: Reaches(q, n)) && has_byte(q, n) && n < k <= n + 1 ==> (TRIGGER: Reaches(q, k));

    // The input before that offset belongs to the payload, and does not go past the chunk.
    predicate is_within(Payload q, integer c, integer offset) =
      offset <= InputEnd(q) && (IsLzma2(q) ==> offset <= DataEnd(q, c));

    predicate fits_chunk(Payload q, integer c, lzma z) = is_within(q, c, Pos(Coder(z)));

    // The decoder has put the bytes before n, and decoded the symbols before until.
    axiomatic Standing {
      logic lzma now(Payload q, integer c, integer n, integer until) =
        n < until && (!IsSized(q) || n < End(q, c)) ? After(q, n) : Current(q, c, n);

      predicate stands(Payload q, integer c, integer n, integer until) =
        \let z = now(q, c, n, until);
        arrived(q, c, n) && !IsStored(q, c) && !HasBadPrefix(q, c) && n <= until == Until(z) &&
        (n < until ==> State(z) >= 7 && 0 <= Rep0(z) < n - Floor(q, c) && fits_chunk(q, c, z) &&
          (has_room(q, c, n) ==> has_byte(q, n)));
    }

    axiomatic Copies {
      predicate copied(Payload q, integer c, integer from, integer n, integer until) =
        stands(q, c, n, until) && now(q, c, n, until) == now(q, c, from, until) &&
        output_repeats(q, from, n, Rep0(now(q, c, from, until)) + 1);
    }

    lemma arrival_extended: Arrival: reach_extended: \forall Payload q, integer c, from, n, k, until;
      (TRIGGER: arrived(q, c, n)) && !(TRIGGER: copied(q, c, from, k, until)) && has_byte(q, n) &&
      has_room(q, c, n) && n < k <= n + 1 ==> arrived(q, c, k);

    lemma copy_extended: Copies: Repetition: Standing: Arrival: verdict_inside: state_inside:
      arrival_extended: Back: Current: ChunkEnds: LzmaVerdict: LzmaNeeds: AtSize:
      \forall Payload q, integer c, from, n, k, until;
      (TRIGGER: copied(q, c, from, n, until)) && n < until && has_room(q, c, n) && n < k <= n + 1 ==>
      (TRIGGER: copied(q, c, from, k, until));

    lemma copy_begun: Copies: Repetition: \forall Payload q, integer c, from, n, until;
      stands(q, c, from, until) && from <= n <= from ==> (TRIGGER: copied(q, c, from, n, until));

    lemma standing_bounds: stands: Arrival: \forall Payload q, integer c, n, until; stands(q, c, n, until) ==>
      0 <= Floor(q, c) <= Begin(q, c) <= n <= until &&
      (IsSized(q) ==> n <= End(q, c)) && Until(now(q, c, n, until)) == until;

    lemma match_is_copied: induction: copy_extended: copy_begun: standing_bounds:
      \forall Payload q, integer c, from, n, until;
      stands(q, c, from, until) && from <= n <= until && (IsSized(q) ==> n <= End(q, c)) ==>
      (TRIGGER: copied(q, c, from, n, until));

    lemma whole_match_is_copied: match_is_copied: standing_bounds: \forall Payload q, integer c, n, until;
      stands(q, c, n, until) && (IsSized(q) ==> until <= End(q, c)) ==> copied(q, c, n, until, until);

    // Where a literal's probabilities start.
    logic integer previous(Payload q, integer c, integer n) = n > Floor(q, c) ? Out(q, n - 1) : 0;
    logic integer row_at(Payload q, integer c, integer n) = LiteralRow(q, c, n, previous(q, c, n));

    axiomatic SymbolSteps {
      lemma match_copied: whole_match_is_copied: Copies: \forall Payload q, integer c, n, until;
        (TRIGGER: stands(q, c, n, until)) && (IsSized(q) ==> until <= End(q, c)) ==>
        stands(q, c, until, until) && now(q, c, until, until) == now(q, c, n, until) &&
        output_repeats(q, n, until, Rep0(now(q, c, n, until)) + 1);

      lemma symbol_due: Standing: Arrival: verdict_inside: state_inside: Next: Back:
        \forall Payload q, integer c, n, until;
        (TRIGGER: stands(q, c, n, until)) && n == until && has_next(q, c, n) ==>
          \let z = now(q, c, n, until); \let match = Back(q, n, Rep0(z) + 1);
          Next(q, n) == Symbol(z, PosState(q, c, n), row_at(q, c, n), match) &&
          (0 <= Rep0(z) < n ==> match == Out(q, n - Rep0(z) - 1));
    }

    lemma symbol_accepted: Standing: verdict_inside: ChunkEnds: LzmaVerdict: LzmaNeeds: AtSize:
      StopsAtSize: IsMarker: \forall Payload q, integer c, n, until;
      (TRIGGER: stands(q, c, n, until)) && n == until && has_room(q, c, n) && fits_chunk(q, c, Next(q, n)) &&
      (State(Next(q, n)) < 7 ||
        Rep0(Next(q, n)) < \min(Dictionary(q), n - Floor(q, c)) && Dictionary(q) <= UINT32_MAX) ==>
      has_byte(q, n);

    lemma literal_taken: Standing: Arrival: symbol_accepted: state_inside: reach_extended: Current:
      \forall Payload q, integer c, n, until;
      (TRIGGER: stands(q, c, n, until)) && n == until &&
      has_room(q, c, n) && fits_chunk(q, c, (TRIGGER: Next(q, n))) &&
      State(Next(q, n)) < 7 && Until(Next(q, n)) == n + 1 ==>
      stands(q, c, n + 1, n + 1) && now(q, c, n + 1, n + 1) == Next(q, n) && Out(q, n) == Byte(Next(q, n));

    lemma match_taken: Standing: symbol_accepted: state_inside: \forall Payload q, integer c, n, until;
      (TRIGGER: stands(q, c, n, until)) && n == until &&
      has_room(q, c, n) && fits_chunk(q, c, (TRIGGER: Next(q, n))) &&
      State(Next(q, n)) >= 7 && Until(Next(q, n)) > n &&
      0 <= Rep0(Next(q, n)) < \min(Dictionary(q), n - Floor(q, c)) && Dictionary(q) <= UINT32_MAX ==>
      stands(q, c, n, Until(Next(q, n))) && now(q, c, n, Until(Next(q, n))) == Next(q, n);
*/

#endif

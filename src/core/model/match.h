/* The length and the distance of a match. */
#ifndef VLZ_CORE_MODEL_MATCH_H
#define VLZ_CORE_MODEL_MATCH_H

#include "core/model/tree.h"
#include "core/recent.h"
#include "definition/symbol.h"

/*@ lemma direct_taken: direct: \forall coder m;
      Pos((TRIGGER: Direct(m))) == NormalPos(m) && 0 <= Bit(Direct(m)) <= 1;

    axiomatic MatchFacts {
      lemma direct_bits_advance: induction: after_direct_bits: direct_taken: Bits:
        \forall integer n, coder m; Pos((TRIGGER: AfterDirectBits(n, m))) >= Pos(m);

      lemma direct_bits_fit: DirectRuns: direct_taken: \forall integer n, coder m;
        0 <= n <= 26 ==> 0 <= (TRIGGER: DirectBits(n, m)) < 1 << n;

      lemma length_advances: Lengths: Bits: TreeFacts: \forall coder m, integer len, pos_state;
        Pos((TRIGGER: AfterLength(m, len, pos_state))) >= Pos(m);

      lemma distance_advances: Distances: Bits: TreeFacts: direct_bits_advance:
        \forall coder m, integer length; Pos((TRIGGER: AfterDistance(m, length))) >= Pos(m);

      lemma which_advances: Repeats: Bits: \forall coder m, integer state, pos_state;
        Pos((TRIGGER: AfterWhich(m, state, pos_state))) >= Pos(m);
    }

    lemma match_advances: Matches: LzmaState: MatchFacts: Bits: \forall lzma z, coder m, integer pos_state;
      Pos(Coder((TRIGGER: Match(z, m, pos_state)))) >= Pos(m) && State(Match(z, m, pos_state)) >= 7;

    logic integer last_rank = 256 * (LitProbs + 1);

    predicate recent_is(struct lzma_recent r, lzma z) =
      r.state == State(z) && reps_are(r, Rep0(z), Rep1(z), Rep2(z), Rep3(z));

    predicate length_decoded{A, B}(struct range_decoder after, struct range_decoder rc,
                                   struct bit_source s, integer start, integer pos_state) =
      dry_keeps{A, B}(s) && \forall coder m, integer base, known, rank;
        \let len = start == PROBS_MATCH_LENGTH ? MatchLen : RepLen;
        coupled{A}(rc.range, rc.code, rc.pos, s, m, base, known, rank) && rank <= 256 * len &&
        (start == PROBS_MATCH_LENGTH || start == PROBS_REP_LENGTH) ==>
        reached{B}(after, s, AfterLength(m, len, pos_state), Length(m, len, pos_state), base, known,
                   256 * PosSlot);

    predicate low_bits_decoded{A, B}(struct range_decoder after, struct range_decoder rc,
                                     struct bit_source s, integer tree, integer bits) =
      dry_keeps{A, B}(s) && \forall coder m, integer t, r, base, known, rank;
        coupled{A}(rc.range, rc.code, rc.pos, s, m, base, known, rank) &&
        is_tree(t, r, s.probs_count, tree, bits, rank) ==>
        reached{B}(after, s, AfterTree(m, t, r), ReverseTree(m, t, r), base, known, 256 * (t + 1));

    predicate far_distance_decoded{A, B}(struct range_decoder after, struct range_decoder rc,
                                         struct bit_source s, integer least, integer low_bits) =
      dry_keeps{A, B}(s) && \forall coder m, integer base, known, rank;
        \let a = AfterDirectBits(low_bits - 4, m);
        coupled{A}(rc.range, rc.code, rc.pos, s, m, base, known, rank) && rank <= 256 * Align &&
        least <= 3 << 30 ==>
        reached{B}(after, s, AfterTree(a, Align, 0),
                   least + 16 * DirectBits(low_bits - 4, m) + ReverseTree(a, Align, 0),
                   base, known, 256 * LitProbs) && (after.pos <= known ==> after.value <= UINT32_MAX);

    predicate distance_decoded{A, B}(struct range_decoder after, struct range_decoder rc,
                                     struct bit_source s, integer length) =
      dry_keeps{A, B}(s) && \forall coder m, integer base, known, rank;
        coupled{A}(rc.range, rc.code, rc.pos, s, m, base, known, rank) && rank <= 256 * PosSlot ==>
        reached{B}(after, s, AfterDistance(m, length), Distance(m, length), base, known, last_rank) &&
        (after.pos <= known ==> Distance(m, length) <= UINT32_MAX);

    predicate which_decoded{A, B}(struct range_decoder after, struct range_decoder rc,
                                  struct bit_source s, integer state, integer pos_state) =
      dry_keeps{A, B}(s) && \forall coder m, integer base, known, rank;
        coupled{A}(rc.range, rc.code, rc.pos, s, m, base, known, rank) && rank <= 256 * IsRepG0 ==>
        reached{B}(after, s, AfterWhich(m, state, pos_state), Which(m, state, pos_state), base, known,
                   256 * MatchLen);

    predicate match_decoded{A, B}(struct range_decoder after, struct lzma_recent now,
                                  struct range_decoder rc, struct bit_source s,
                                  struct lzma_recent recent, integer pos_state) =
      dry_keeps{A, B}(s) && \forall lzma z, coder m, integer base, known, rank;
        \let next = Match(z, m, pos_state);
        coupled{A}(rc.range, rc.code, rc.pos, s, m, base, known, rank) && rank <= 256 * IsRep &&
        recent_is(recent, z) ==>
        reached{B}(after, s, Coder(next), Until(next) - Until(z), base, known, last_rank) &&
        (after.pos <= known ==> recent_is(now, next));
*/

#endif

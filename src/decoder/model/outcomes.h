/* How the file's output goes on through a part of it. */
#ifndef VLZ_DECODER_MODEL_OUTCOMES_H
#define VLZ_DECODER_MODEL_OUTCOMES_H

#include "definition/file.h"

/*@ // The output from that position on is the part's.
    axiomatic GoingOn {
      predicate goes_on(Part p, integer before) =
        \forall integer n; before <= n ==> FileOutcome(n) == Outcome(p, n - before);
    }

    lemma file_begins: GoingOn: FileOutcomes: goes_on(WholeFile, 0);

    lemma file_ended: GoingOn: outcome: ended: \forall integer status, offset, n;
      (TRIGGER: goes_on(Ended(status, offset), n)) && status != VLZ_OK ==>
      FileOutcome(n) == Ended(status, offset);

    lemma block_byte: GoingOn: outcome: decoded: \forall Part p, integer before, n;
      (TRIGGER: goes_on(p, before)) && Status(p) == VLZ_OK &&
      before <= n < before + OutputSize(BlockOf(p)) ==>
      (TRIGGER: FileOutcome(n)) == Decoded(BlockOut(BlockOf(p), n - before)) &&
      Status(FileOutcome(n)) == VLZ_OK;

    lemma block_failed: GoingOn: outcome: \forall Part p, integer before, n;
      (TRIGGER: goes_on(p, before)) && Status(p) == VLZ_OK && Status(BlockVerdict(BlockOf(p))) != VLZ_END &&
      before <= n && before + OutputSize(BlockOf(p)) <= n ==>
      (TRIGGER: FileOutcome(n)) == BlockVerdict(BlockOf(p));

    lemma block_passed: GoingOn: outcome: \forall Part p, integer before;
      (TRIGGER: goes_on(p, before)) && Status(p) == VLZ_OK && Status(BlockVerdict(BlockOf(p))) == VLZ_END &&
      0 <= OutputSize(BlockOf(p)) ==>
      goes_on((TRIGGER: AfterBlock(BlockOf(p), SequelOf(p))), before + OutputSize(BlockOf(p)));
*/

#endif

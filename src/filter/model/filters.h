/* What is assumed of the filters, which have no definition: their state and their output depend only on
 * the chain and on the bytes that they were fed, and not on how those were split. */

/* That header includes this one, once it has defined its struct. */
#include "filter/filters.h"

#ifndef VLZ_FILTER_MODEL_FILTERS_H
#define VLZ_FILTER_MODEL_FILTERS_H

#include "core/model/unchanged.h"
#include "core/model/window.h"
#include "definition/block.h"
#include "filter/model/chain.h"

/*@ // A cell of the state, once that many bytes of the block's payload have been fed.
    axiomatic FilterCells {
      logic integer FilterCell(Block v, integer fed, integer part, integer i);
    }

    predicate stage_is{L}(struct filters *f, integer s, Block v, integer fed) =
      f->held[s] == FilterCell(v, fed, s, -1) && f->stages[s].id == FilterCell(v, fed, s, -2) &&
      f->stages[s].parameter == FilterCell(v, fed, s, -3) &&
      f->stages[s].recent == FilterCell(v, fed, s, -4) &&
      \forall integer i; 0 <= i < DELTA_DISTANCE_MAX ==> f->stages[s].history[i] == FilterCell(v, fed, s, i);

    axiomatic FilterStates {
      predicate filters_at{L}(struct filters *f, Block v, integer fed) =
        stage_is(f, 0, v, fed) && stage_is(f, 1, v, fed) && stage_is(f, 2, v, fed) &&
        \forall integer i; 0 <= i < held_back(f) ==> f->bytes[f->ready + i] == FilterCell(v, fed, 3, i);
    }

    lemma filters_kept{A, B}: FilterStates: \forall struct filters *f, Block v, integer fed;
      (TRIGGER: filters_at{A}(f, v, fed)) && \at(f->ready + held_back(f), A) <= FILTERS_CAPACITY &&
      SAME_BUT_BOOLS(!\separated(cell, f)) ==>
      (TRIGGER: filters_at{B}(f, v, fed));

    // bytes[i] is at the position origin + i of the block's output.
    axiomatic BlockBytes {
      predicate block_output_is{L}(Block v, uint8_t *bytes, integer from, integer to, integer origin) =
        \forall integer i; from <= i < to ==> bytes[i] == BlockOut(v, origin + i);
    }

    // What a fault leaves undecided was undecided all along.
    predicate is_decided(Block v, integer fed, integer decided) =
      0 <= decided && (fed <= DecodedSize(v) ==> decided <= OutputSize(v)) &&
      (fed == DecodedSize(v) && Status(PayloadVerdict(v)) != VLZ_END ==> decided == OutputSize(v));

    predicate filters_started{L}(struct filters *f, struct filter_chain chain) =
      \forall Block v; Filters(v) == CHAIN_OF(chain) && chain.count > 0 ==>
        filters_at(f, v, 0) && is_decided(v, 0, 0);

    predicate filters_fed{A, B}(struct filters *f, uint8_t *bytes, integer at, integer count) =
      \forall Block v, integer fed; \let q = PayloadOf(v);
        filters_at{A}(f, v, fed) && IsFiltered(Filters(v)) && \at(held_back(f), A) <= fed &&
        fed + count <= DecodedSize(v) && output_is{A}(q, bytes, at, at + count, PresetSize(q) + fed - at) ==>
        \at(filters_at(f, v, fed + count) && is_decided(v, fed + count, fed + count - held_back(f)), B) &&
        block_output_is{B}(v, \at(&f->bytes[0], B), 0, \at(f->ready, B), fed - \at(held_back(f), A));

    predicate filters_flushed{A, B}(struct filters *f) =
      \forall Block v, integer fed; filters_at{A}(f, v, fed) && IsFiltered(Filters(v)) &&
        \at(held_back(f), A) <= fed == DecodedSize(v) && Status(PayloadVerdict(v)) == VLZ_END ==>
        block_output_is{B}(v, \at(&f->bytes[0], B), 0, \at(f->ready, B), fed - \at(held_back(f), A));
*/

#endif

/* What a grammar makes of the file from some offset on: a verdict, or the next block and what follows
 * that. A field's own verdict is Sound if nothing is wrong with it. */
#ifndef VLZ_DEFINITION_PART_H
#define VLZ_DEFINITION_PART_H

#include "definition/input.h"
#include "vlz/status.h"

/*@ axiomatic Parts {
      type Block;  // See block.h.
      type Sequel; // What a grammar must remember, to go on after a block.
      type Part;

      // With VLZ_END, the data ends at that offset. With an error, the fault lies there.
      logic Part Ended(integer status, integer offset);
      logic Part Data(Block b, Sequel s);

      logic integer Status(Part p);
      logic integer Offset(Part p);
      logic Block BlockOf(Part p);
      logic Sequel SequelOf(Part p);

      axiom ended: \forall integer status, offset;
        Status(Ended(status, offset)) == status && Offset(Ended(status, offset)) == offset;

      axiom data: \forall Block b, Sequel s;
        Status(Data(b, s)) == VLZ_OK && BlockOf(Data(b, s)) == b && SequelOf(Data(b, s)) == s;
    }

    // What follows a block that has ended well. Each grammar has an equation for its own sequel.
    axiomatic Sequels {
      logic Part AfterBlock(Block b, Sequel s);
    }

    logic Part Sound = Ended(VLZ_OK, 0);
    logic Part Truncated = Ended(VLZ_ERROR_TRUNCATED, FileSize);

    logic boolean IsFault(Part p) = Status(p) != VLZ_OK;

    // The first fault counts.
    logic Part Else(Part first, Part next) = IsFault(first) ? first : next;
*/

#endif

/* Parsed with each file, for the goals that the plug-in adds. WP's memory model lays an object out
 * as cells, one for each scalar. */

/*@ axiomatic Cells {
      // The place of a pointer in its object. cells.ml takes it from WP's own address.
      logic integer cell_of(void *pointer);

      // Something has been stored there. It is never taken back, so it needs no state.
      predicate cell_written(char *base, integer cell);
    }

    predicate cells_written(char *base, integer first, integer last) =
      \forall integer cell; first <= cell <= last ==> cell_written(base, cell);
*/

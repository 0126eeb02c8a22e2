/* Parsed with a file whose open goal is to be explained. */

/*@ axiomatic Marks {
      // Stands beside a conjunct, with a value to show. explain.ml takes it out again.
      predicate marked(integer conjunct, integer place, integer value);
    }
*/

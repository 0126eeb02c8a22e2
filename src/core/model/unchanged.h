/* Says that a struct is as it was, with no list of its members. WP keeps each type's cells apart, and
 * all pointers are of one type to it. */
#ifndef VLZ_CORE_MODEL_UNCHANGED_H
#define VLZ_CORE_MODEL_UNCHANGED_H

#include <stdbool.h>
#include <stdint.h>

// clang-format off
#define SAME_CELLS(type, test) (\forall type *cell; (test) ==> \at(*cell, B) == \at(*cell, A))

/* Each `cell` that passes the test is the same at the labels A and B. A lemma is set off only if its
 * triggers read each type that it names, so some take one of the first three. */
#define SAME_WORDS(test) (SAME_CELLS(uint32_t, test) && SAME_CELLS(uint64_t, test))
#define SAME_BUT_BOOLS(test) (SAME_CELLS(uint8_t, test) && SAME_WORDS(test))
#define SAME_BUT_BYTES(test) (SAME_CELLS(bool, test) && SAME_WORDS(test))
#define SAME_WHERE(test) (SAME_CELLS(bool, test) && SAME_BUT_BOOLS(test))

#define SAME_STRUCT(pointer) SAME_WHERE(!\separated(cell, pointer))
// clang-format on

#endif

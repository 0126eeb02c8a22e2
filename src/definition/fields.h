/* The kinds of field that the grammars share. */
#ifndef VLZ_DEFINITION_FIELDS_H
#define VLZ_DEFINITION_FIELDS_H

#include "definition/check.h"
#include "definition/input.h"

/*@ // A number of fixed size has its least significant byte first.
    logic integer Le32(integer at) =
      File(at) + File(at + 1) * 0x100 + File(at + 2) * 0x10000 + File(at + 3) * 0x1000000;
    logic integer Le64(integer at) = Le32(at) + Le32(at + 4) * 0x100000000;

    // The bytes from one offset up to another.
    axiomatic Spans {
      logic message Span(integer from, integer to);

      axiom span: \forall integer from, to;
        Span(from, to) == (to <= from ? Empty : Append(Span(from, to - 1), File(to - 1)));
    }

    // The offset of the first byte from at on that is not zero, or else end.
    axiomatic Zeros {
      logic integer ZerosEnd(integer at, integer end);

      axiom zeros_end: \forall integer at, end;
        ZerosEnd(at, end) == (at >= end || File(at) != 0 ? at : ZerosEnd(at + 1, end));
    }

    // A variable-length integer has seven bits a byte, the lowest first. It ends with the first byte
    // below 128. It may have up to nine bytes, and no more than it needs (.xz, 1.2).
    axiomatic VliEnds {
      logic integer VliEnd(integer at) = at +
        (File(at) < 128 ? 1 : File(at + 1) < 128 ? 2 : File(at + 2) < 128 ? 3 : File(at + 3) < 128 ? 4 :
         File(at + 4) < 128 ? 5 : File(at + 5) < 128 ? 6 : File(at + 6) < 128 ? 7 :
         File(at + 7) < 128 ? 8 : 9);
    }

    axiomatic VliDigitSums {
      logic integer VliDigits(integer at, integer count);

      axiom vli_digits: \forall integer at, count; VliDigits(at, count) ==
        (count <= 0 ? 0 : VliDigits(at, count - 1) + File(at + count - 1) % 128 * (1 << 7 * (count - 1)));
    }

    axiomatic Vlis {
      logic boolean IsVli(integer at) =
        \let last = File(VliEnd(at) - 1); last < 128 && (last != 0 || VliEnd(at) == at + 1);
      logic integer Vli(integer at) = VliDigits(at, VliEnd(at) - at);
    }

    logic integer VliMax = 0x7FFFFFFFFFFFFFFF;
*/

#endif

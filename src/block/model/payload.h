/* A payload's description as a block of the definition, and a fault as one of its verdicts. */
#ifndef VLZ_BLOCK_MODEL_PAYLOAD_H
#define VLZ_BLOCK_MODEL_PAYLOAD_H

#include "block/fault.h"
#include "core/model/coder.h"
#include "filter/model/chain.h"

/* Macros, so that they serve a value and a struct in memory. */
// clang-format off
/* LZMA2 may change its properties in any chunk, so it gets enough probabilities for all. */
#define PROBS_FOR(p) probs_needed((p).is_lzma2 != 0 ? LZMA2_LC_LP_MAX : (p).properties.lc + (p).properties.lp)

#define BLOCK_OF(p, start)                                                                         \
    ((p).is_lzma2 != 0                                                                             \
       ? Lzma2Block(start, (p).dictionary_size, (p).preset_size, CHAIN_OF((p).chain),              \
                    (p).compressed_size, (p).decoded_size)                                         \
       : Lzma1Block(start, (p).dictionary_size, (p).preset_size, CHAIN_OF((p).chain),              \
                    (p).compressed_size, (p).decoded_size, (p).properties.lc, (p).properties.lp,   \
                    (p).properties.pb, (p).forbids_marker == 0))
// clang-format on

/*@ // So that no offset wraps.
    predicate is_offset(integer offset) = 0 <= offset <= FileSize <= 0x7FFFFFFFFFFFFFFF;

    // The bytes are the file's from that offset on. With last, they are all the rest of it.
    predicate is_file{L}(uint8_t *bytes, integer at, integer end, integer offset, integer last) =
      bytes_are(bytes, at, end, offset - at) && offset + end - at <= FileSize &&
      (last != 0 ==> offset + end - at == FileSize);

    predicate holds_check{L}(uint8_t *bytes, integer check, Block v) =
      IsComputed(check) ==> \forall integer i; 0 <= i < CheckSize(check) ==>
        bytes[i] == CheckByte(check, BlockOutput(v, DecodedSize(v)), i);

    logic Part verdict_of{L}(struct fault *f) = Ended(f->status, f->offset);

    // A parser was given the bytes from that offset on. No field is longer than 1024.
    predicate is_fault(struct fault f, integer at, Part p) =
      f.status == Status(p) && f.status != VLZ_END &&
      (f.status != VLZ_OK ==> p == Ended(f.status, at + f.offset) && f.offset <= 1024);
*/

#endif

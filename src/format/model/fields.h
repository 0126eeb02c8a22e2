/* When fields in memory are the file's. */
#ifndef VLZ_FORMAT_MODEL_FIELDS_H
#define VLZ_FORMAT_MODEL_FIELDS_H

#include "block/payload.h"
#include "core/model/coder.h"
#include "definition/file.h"
#include "digest/model/digest.h"

/*@ logic integer le32(uint8_t *bytes, integer at) =
      bytes[at] + bytes[at + 1] * 0x100 + bytes[at + 2] * 0x10000 + bytes[at + 3] * 0x1000000;

    logic integer le64(uint8_t *bytes, integer at) = le32(bytes, at) + le32(bytes, at + 4) * 0x100000000;

    predicate has_magic(integer format) = format == VLZ_FORMAT_XZ || format == VLZ_FORMAT_LZIP;

    // The header lies at that offset, and has that size.
    predicate is_header(struct header h, integer at, integer size, Part verdict, Block v) =
      is_fault(h.fault, at, verdict) && h.payload.preset_size == 0 &&
      (h.fault.status == VLZ_OK ==> BLOCK_OF(h.payload, at + size) == v);

    // In a block's header, whose first byte lies at the offset base, a filter's flags go from at to
    // next.
    predicate is_filter(struct fault fault, integer next, struct filter f,
                        integer base, integer at, integer end,
                        integer last) =
      is_fault(fault, base, FilterVerdict(base + at, base + end, last != 0)) &&
      (fault.status == VLZ_OK ==>
        base + next == FilterEnd(base + at) && f.id == Vli(base + at) &&
        f.parameter == FilterParameter(base + at));

    predicate are_filters(struct header h, integer base, integer at, integer end, integer count) =
      is_fault(h.fault, base, FiltersVerdict(base + at, base + end, count)) &&
      h.payload.is_lzma2 != 0 && h.payload.preset_size == 0 &&
      (h.fault.status == VLZ_OK ==> CHAIN_OF(h.payload.chain) == ChainAt(base + at, count) &&
        h.payload.dictionary_size == FilterParameter(FilterAt(base + at, count)));

    // The first count bytes of the integer at that offset say that another follows.
    axiomatic Continuing {
      predicate continues(integer at, integer count) =
        0 <= count <= 9 &&
        (count < 9 ? VliEnd(at) > at + count : VliEnd(at) == at + 9 && File(at + 8) >= 128);
    }

    axiomatic VliFacts {
      lemma vli_sized: VliEnds: \forall integer at; at < (TRIGGER: VliEnd(at)) <= at + 9;

      lemma vli_begun: Continuing: vli_sized: \forall integer at, count;
        0 <= count <= 0 ==> (TRIGGER: continues(at, count));

      lemma vli_continued: cases: Continuing: VliEnds: \forall integer at, count, more;
        (TRIGGER: continues(at, count)) && 0 <= count <= 8 &&
        count < more <= count + 1 && File(at + count) >= 128 ==>
        (TRIGGER: continues(at, more));

      lemma vli_stopped: cases: Continuing: VliEnds: \forall integer at, count;
        (TRIGGER: continues(at, count)) && 0 <= count <= 9 ==>
        (count == 9 ? VliEnd(at) == at + 9 && File(at + 8) >= 128
          : VliEnd(at) > at + count && (File(at + count) < 128 ==> VliEnd(at) == at + count + 1));
    }

    axiomatic ZeroRuns {
      predicate are_zeros(integer from, integer to) = \forall integer i; from <= i < to ==> File(i) == 0;
    }

    lemma zeros_skipped: induction: ZeroRuns: zeros_end: \forall integer at, n, end;
      (TRIGGER: are_zeros(at, n)) && 0 <= at <= n <= end ==> (TRIGGER: ZerosEnd(at, end)) == ZerosEnd(n, end);

    // The bytes from at up to next are zeros.
    predicate zeros_found{L}(uint8_t *bytes, integer at, integer next, integer end) =
      \forall integer from, to, base; bytes_are(bytes, from, to, base) && from <= at && end <= to ==>
        are_zeros(base + at, base + next) &&
        ZerosEnd(base + at, base + end) == ZerosEnd(base + next, base + end);

    predicate zeros_end_at{L}(uint8_t *bytes, integer at, integer next, integer end) =
      \forall integer from, to, base; bytes_are(bytes, from, to, base) && from <= at && end <= to ==>
        are_zeros(base + at, base + next) && ZerosEnd(base + at, base + end) == base + next;

    axiomatic FileCrcs {
      lemma crc_of_none: Crcs: crc_empty: Crc32(Empty) == 0;

      lemma span_begun{L}: induction: extended: span: InputBytes:
        \forall integer n, uint8_t *bytes, integer at, from, to, base;
        (TRIGGER: bytes_are(bytes, from, to, base)) && from <= at && at + n <= to ==>
        (TRIGGER: Extended(Empty, bytes, at, n)) == Span(base + at, base + at + n);
    }
*/

#endif

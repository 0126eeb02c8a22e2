/* What the container does just before a payload and just after it. */

/* That header includes this one, once it has defined its struct. */
#include "format/container_state.h"

#ifndef VLZ_FORMAT_MODEL_CONTAINER_H
#define VLZ_FORMAT_MODEL_CONTAINER_H

#include "core/model/coder.h"
#include "definition/xz_header.h"
#include "format/model/fields.h"

/*@ predicate describes_codec{L}(struct payload *p, integer is_lzma2, integer decoded_size,
                                 integer preset_size) =
      (IsFiltered ? p->chain.count > 0 : p->chain.count == 0) &&
      p->compressed_size == StatedCompressed && decoded_size == StatedDecoded &&
      Dictionary == History(p->dictionary_size, decoded_size, preset_size) && 0 <= PresetSize &&
      (is_lzma2 != 0 <==> IsLzma2) &&
      (!IsLzma2 ==>
        p->properties.lc == StatedLc && p->properties.lp == StatedLp && p->properties.pb == StatedPb &&
        (StatedDecoded == VLZ_UNKNOWN ? StatedSize < 0
          : StatedSize == StatedDecoded && (p->forbids_marker == 0 <==> StatedMarker)));

    // It is the definition's payload.
    predicate payload_defined_as{L}(struct payload *p, integer is_lzma2, integer decoded_size,
                                    integer preset_size) =
      describes_codec(p, is_lzma2, decoded_size, preset_size) && (IsCompared(Check) ==> p->check == Check);

    predicate payload_defined{L}(struct payload *p) =
      payload_defined_as(p, p->is_lzma2, p->decoded_size, p->preset_size);

    axiomatic Members {
      predicate lies_after(integer offset, integer start, integer count) = offset == (uint64_t)(start + count);
    }

    // That much of an .lz member has been read.
    predicate in_member{L}(struct container *c, integer count) = lies_after(c->offset, c->stream_offset, count);

    predicate frame_defined{L}(struct container *c) =
      (Format == VLZ_FORMAT_LZIP ==> c->lzip_version == In(-2) && in_member(c, LZIP_HEADER_SIZE)) &&
      c->format == Format && (c->has_lead != 0 ==>
        Format == VLZ_FORMAT_LZMA && StatedCompressed == VLZ_UNKNOWN) &&
      (IsCompared(Check) ==> c->check == Check &&
        (Format == VLZ_FORMAT_XZ ? c->record.unpadded_size % 4 == 0 : Format == VLZ_FORMAT_LZIP &&
          Check == CheckCrc32));

    logic integer lead_size{L}(struct container *c) = c->has_lead != 0 ? LZMA_LEAD_SIZE : 0;

    predicate at_payload{L}(struct container *c) =
      c->stage == AT_PAYLOAD && payload_defined(&c->payload) && frame_defined(c) &&
      (c->has_lead != 0 ==> !IsLzma2 && PresetSize == 0 && In(0) == 0 &&
        c->field[LZMA_HEADER_SIZE] == In(0) &&
        c->field[LZMA_HEADER_SIZE + 1] == In(1) && c->field[LZMA_HEADER_SIZE + 2] == In(2));

    // The input is an .lzma file, and that format takes it for one. Detection takes 'L' for .lz at first.
    predicate reads_lzma(integer format) =
      HasLzmaHeader && Format == VLZ_FORMAT_LZMA && In(0) == 0 && In(-LZMA_HEADER_SIZE) < 9 * 5 * 5 &&
      (format == VLZ_FORMAT_LZMA || format == VLZ_FORMAT_AUTO && In(-LZMA_HEADER_SIZE) != 'L');

    predicate reads_lzip(integer format) =
      HasLzipHeader && Format == VLZ_FORMAT_LZIP && (format == VLZ_FORMAT_LZIP || format == VLZ_FORMAT_AUTO);

    predicate reads_xz(integer format) =
      HasXzHeader && Format == VLZ_FORMAT_XZ && (format == VLZ_FORMAT_XZ || format == VLZ_FORMAT_AUTO);

    predicate reads_header(integer format) =
      PresetSize == 0 && (reads_lzma(format) || reads_lzip(format) || reads_xz(format));

    predicate in_lzma_header{L}(struct container *c) =
      reads_lzma(c->format) &&
      (c->stage == AT_FIRST_BYTE && c->wanted == 1 ||
       c->stage == AT_LZMA_HEADER && c->wanted == LZMA_HEADER_SIZE ||
       c->stage == AT_LZMA_LEAD && c->wanted == LZMA_SIGN_SIZE);

    predicate in_lzip_header{L}(struct container *c) =
      reads_lzip(c->format) && c->told_checks == 0 && c->follows == 0 &&
      (c->stage == AT_FIRST_BYTE && c->wanted == 1 || c->stage == AT_LZIP_MAGIC ||
       c->stage == AT_LZIP_HEADER && c->format == VLZ_FORMAT_LZIP &&
         LZIP_MAGIC_SIZE < c->wanted <= LZIP_HEADER_SIZE);

    predicate in_stream_header{L}(struct container *c) =
      reads_xz(c->format) && c->told_checks == 0 && c->follows == 0 &&
      (c->stage == AT_FIRST_BYTE && c->wanted == 1 || c->stage == AT_XZ_MAGIC ||
       c->stage == AT_XZ_HEADER && c->format == VLZ_FORMAT_XZ && c->wanted == XZ_HEADER_SIZE);

    // It is any block of any stream.
    predicate in_block_header{L}(struct container *c) =
      HasBlockHeader && Format == VLZ_FORMAT_XZ && c->format == VLZ_FORMAT_XZ &&
      (IsCompared(Check) ==> c->check == Check) &&
      (c->stage == AT_XZ_BLOCK_OR_INDEX && c->wanted == 1 ||
       c->stage == AT_XZ_BLOCK_HEADER && c->wanted == BlockHeaderSize);

    predicate in_header{L}(struct container *c) =
      in_lzma_header(c) || in_lzip_header(c) || in_stream_header(c) || in_block_header(c);

    // Of the field's first byte.
    logic integer field_offset{L}(struct container *c) =
      c->stage >= AT_XZ_BLOCK_OR_INDEX ? -BlockHeaderSize : -HeaderSize;

    // The header's first count bytes are in the field.
    predicate has_header{L}(struct container *c, integer count) =
      in_header(c) && c->has_lead == 0 && c->as_liblzma == 0 &&
      (c->stage == AT_LZIP_HEADER ==> in_member(c, count)) &&
      \forall integer i; 0 <= i < count ==> c->field[i] == In(i + field_offset(c));

    predicate is_refused{L}(struct container *c) = c->stage == AT_FAULT && is_final(c->fault.status);

    // A header may be refused so, with the input consumed up to that offset.
    predicate refuses_header(integer status, integer offset) =
      (HasLzmaHeader || HasLzipHeader) && (status == VLZ_ERROR_FORMAT || status == VLZ_ERROR_TRUNCATED) ||
      HasBlockHeader && is_final(status) && offset <= 0;

    predicate is_header_refused{L}(struct container *c, integer offset) =
      c->stage == AT_FAULT && refuses_header(c->fault.status, offset);

    // Of the next byte, counted from the payload's start.
    logic integer header_offset{L}(struct container *c) =
      c->stage == AT_PAYLOAD ? lead_size(c) : c->held + field_offset(c);

    predicate before_payload{L}(struct container *c, integer offset) =
      is_header_refused(c, offset) ||
      offset == header_offset(c) && (at_payload(c) || has_header(c, c->held));

    predicate header_judged{A, B}(struct container *c) =
      \at(has_header(c, c->wanted), A) ==> before_payload{B}(c, \at(c->wanted + field_offset(c), A));

    predicate header_read{A, B}(struct container *c, uint8_t *bytes, integer at, integer end,
                                integer consumed,
                                integer has_check) =
      \let offset = header_offset{A}(c);
      \at(c->stage, A) == AT_FAULT
        ? consumed == 0 && has_check == 0 && (is_refused{A}(c) ==>
            \at(c->stage, B) == AT_FAULT && \at(c->fault.status, B) == \at(c->fault.status, A))
        : before_payload{A}(c, offset) && \base_addr{A}(bytes) != \base_addr{A}(c) &&
          (\at(c->stage, A) > AT_FAULT ==> bytes_are{A}(bytes, at, end, offset - at)) ==>
            before_payload{B}(c, offset + consumed) && has_check == 0;

    // After raw data no payload follows.
    predicate is_over{L}(struct container *c) =
      c->stage == AT_TAIL || c->stage == AT_END || c->stage == AT_FAULT;

    predicate owes_check{L}(struct container *c) =
      CheckSize(c->check) > 0 &&
      (c->stage == AT_XZ_BLOCK_PADDING || c->stage == AT_XZ_CHECK && c->wanted == CheckSize(c->check) ||
       c->stage == AT_LZIP_CRC && c->wanted >= CheckSize(c->check));

    // From the next byte to the check's first. It is negative within the check.
    logic integer check_gap{L}(struct container *c) =
      c->stage == AT_XZ_BLOCK_PADDING ? c->wanted - c->held : -c->held;

    axiomatic Paddings {
      logic integer padding_after(integer start, integer size) = (4 - (start + size) % 4) % 4;
    }

    lemma payload_padded: Paddings: CheckOffsets: \forall integer n, start, size;
      Format == VLZ_FORMAT_XZ && 0 <= start && start % 4 == 0 && 0 <= size <= Needs(n) <= size ==>
      (TRIGGER: CheckOffset(n)) == size + (TRIGGER: padding_after(start, size));

    lemma payload_unpadded: CheckOffsets: \forall integer n;
      Format != VLZ_FORMAT_XZ ==> (TRIGGER: CheckOffset(n)) == Needs(n);

    predicate awaits_check{L}(struct container *c, integer padding) =
      owes_check(c) && c->held == 0 && check_gap(c) == padding;

    predicate check_left_alone{A, B}(struct container *c) =
      \at(c->check, B) == \at(c->check, A) && \at(c->stage != AT_PAYLOAD && (c->stage == AT_FAULT ==>
        is_refused(c)), B) &&
      \forall integer i; 0 <= i < CHECK_SIZE_MAX ==> \at(c->field[i], B) == \at(c->field[i], A);

    predicate check_judged{A, B}(struct container *c) =
      owes_check{A}(c) ==> check_left_alone{A, B}(c) &&
        (\at(c->stage, A) == AT_XZ_BLOCK_PADDING ==> is_refused{B}(c) || awaits_check{B}(c, 0));

    // A check that is owed stays owed until the field holds all of it, or there is a fault.
    predicate check_read{A, B}(struct container *c, uint8_t *bytes, integer at, integer consumed,
                               integer has_check) =
      \let gap = check_gap{A}(c); \let size = CheckSize(\at(c->check, A));
      owes_check{A}(c) && \base_addr{A}(bytes) != \base_addr{A}(c) && !is_refused{B}(c) ==>
        \at(c->check, B) == \at(c->check, A) &&
        (has_check != 0 ? consumed >= gap + size && \at(c->stage != AT_PAYLOAD && c->stage != AT_FAULT, B)
                        : owes_check{B}(c) && check_gap{B}(c) == gap - consumed) &&
        \forall integer i; 0 <= i < size && i < consumed - gap ==>
          \at(c->field[i], B) == \at(i < -gap ? c->field[i] : bytes[at + gap + i], A);

    predicate owes_trailer{L}(struct container *c) =
      \let size = LZIP_TRAILER_SIZE_OF(c->lzip_version);
      c->stage == AT_LZIP_SIZES && c->wanted == size ||
      c->stage == AT_LZIP_CRC && c->wanted == (c->as_liblzma != 0 ? size : LZIP_CRC_SIZE);

    // The field has count bytes of the trailer of a payload that ends at position n.
    predicate in_trailer{L}(struct container *c, integer n, integer count) =
      owes_trailer(c) && c->record.decoded_size == n - PresetSize && c->lzip_version == In(-2) &&
      in_member(c, LZIP_HEADER_SIZE + Needs(n) + count) &&
      \forall integer i; 0 <= i < count ==> c->field[i] == In(Needs(n) + i);

    // Nothing but a fault leads out of a trailer whose sizes are wrong.
    predicate trailer_judged{A, B}(struct container *c) =
      \let n = PresetSize + \at(c->record.decoded_size, A); \let count = \at(c->wanted, A);
      in_trailer{A}(c, n, count) && !MeetsTrailer(n) ==>
        is_refused{B}(c) || \at(c->held, B) == count && in_trailer{B}(c, n, count);

    predicate trailer_read{A, B}(struct container *c, uint8_t *bytes, integer at, integer end,
                                 integer consumed) =
      \let n = PresetSize + \at(c->record.decoded_size, A); \let count = \at(c->held, A);
      in_trailer{A}(c, n, count) && !MeetsTrailer(n) && \base_addr{A}(bytes) != \base_addr{A}(c) &&
      bytes_are{A}(bytes, at, end, Needs(n) + count - at) ==>
        is_refused{B}(c) || \at(c->held, B) == count + consumed && in_trailer{B}(c, n, count + consumed);

    predicate container_read{A, B}(struct container *c, uint8_t *bytes, integer at, integer end,
                                   integer consumed,
                                   integer has_check) =
      header_read{A, B}(c, bytes, at, end, consumed, has_check) &&
      check_read{A, B}(c, bytes, at, consumed, has_check) &&
      trailer_read{A, B}(c, bytes, at, end, consumed) &&
      (is_over{A}(c) ==> is_over{B}(c) && has_check == 0);

    // The trailer of an .lz member is the whole field.
    predicate member_sizes_met{L}(struct container *c) =
      le64(&c->field[0], LZIP_DATA_SIZE_AT) == c->record.decoded_size &&
      (c->lzip_version != 0 ==>
        le64(&c->field[0], LZIP_MEMBER_SIZE_AT) == (uint64_t)(c->offset - c->stream_offset));

    predicate member_judged{A, B}(struct container *c) =
      member_sizes_met{A}(c) <==> !is_refused{B}(c);
*/

#endif

/* The framing of .xz, .lzma, .lz and raw data. It reads all but the payloads, and verifies all but
 * the checks. It holds no pointer, so a copy can go its own way.
 *
 * Step until a payload starts; decode that; report its sizes; step again. */
#ifndef VLZ_FORMAT_CONTAINER_H
#define VLZ_FORMAT_CONTAINER_H

#include "format/container_state.h"

enum container_event {
    CONTAINER_NEEDS_INPUT,
    CONTAINER_PAYLOAD, /* See payload. It starts at offset. Repeated until its end is reported. */
    CONTAINER_CHECK,   /* field holds the stored check of the payload, which ends at offset. */
    CONTAINER_END,     /* Repeated. */
    CONTAINER_FAULT,   /* See fault, whose offset is in the input. Repeated. */
};

/* Where reading starts. For a whole input, all is zero but the format. */
struct container_entry {
    vlz_format format;
    enum container_extent extent;
    enum container_trailing trailing;
    uint64_t offset;
    uint64_t streams_before;
    uint64_t blocks_before; /* In that stream, with EXTENT_BLOCK. */
    uint32_t check;         /* Of that stream, with EXTENT_BLOCK. */
    bool is_past_header;    /* With EXTENT_BLOCK: the block's header is described, not read. */

    /* Accept just what liblzma accepts, and judge each header and trailer at the byte where it does:
     * its callers tell a short input from a foreign one by that. */
    bool as_liblzma;
    /* A bit for each check ID. Once a stream shows one of these, the fault is CONTAINER_PAUSED. */
    uint32_t told_checks;
};

/*@ predicate is_placed(struct container *c, struct container_entry e) =
      c->format == e.format && c->extent == e.extent && c->trailing == e.trailing &&
      c->as_liblzma == e.as_liblzma && c->told_checks == e.told_checks && c->offset == e.offset &&
      c->stream == (uint64_t)(e.streams_before + (e.extent == EXTENT_BLOCK ? 1 : 0)) &&
      c->of_blocks.count == e.blocks_before && c->has_lead == 0 && c->follows == 0;

    predicate is_raw(integer format) =
      format == VLZ_FORMAT_RAW_LZMA1 || format == VLZ_FORMAT_RAW_LZMA2;

    predicate is_headerless(struct container_entry e) = e.is_past_header != 0 || is_raw(e.format);

    predicate has_entered(struct container *c, struct container_entry e) =
      is_placed(c, e) && c->check == e.check && c->held == 0 && c->wanted == 1 &&
      (is_headerless(e) ==> c->stage == AT_PAYLOAD) &&
      (!is_headerless(e) ==>
        c->stage == (e.extent == EXTENT_BLOCK ? AT_XZ_BLOCK_OR_INDEX : AT_FIRST_BYTE));
*/

/* Needs no earlier state. raw describes data that no header does, and is otherwise ignored. cpu
 * is a set of the flags of core/cpu.h. */
/*@ requires exists: \valid(c);
    requires four_bits: entry.check <= CHECK_ID_MAX;
    requires usable: payload_ok(raw);
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
    ensures written: \initialized(c);
    ensures model: has_entered(c, entry) && c->cpu == cpu;
    ensures model: is_headerless(entry) ==> payload_equals(&c->payload, raw);
*/
void vlz_container_start(struct container *c, struct container_entry entry, struct payload raw,
                         uint32_t cpu);

struct container_report {
    enum container_event event;
    size_t consumed;
};

/* Reads bytes[at .. end - 1] up to the next event. last says that no input follows. */
/*@ requires well_formed: container_ok(c);
    requires readable: at <= end <= INPUT_SIZE_MAX && \object_pointer(bytes) &&
      \valid_read(bytes + (0 .. end - 1));
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
    ensures in_range: \result.consumed <= end - at && 0 <= \result.event <= CONTAINER_FAULT;
    ensures starved: \result.event == CONTAINER_NEEDS_INPUT ==>
      \result.consumed == end - at && last == 0;
    ensures described: \result.event == CONTAINER_PAYLOAD <==> c->stage == AT_PAYLOAD;
    ensures progress: \result.event == CONTAINER_CHECK ||
      (\result.event == CONTAINER_PAYLOAD && \old(c->stage) != AT_PAYLOAD) ==> \result.consumed > 0;
    ensures explained: \result.event == CONTAINER_FAULT ==> c->fault.status != VLZ_OK;
    ensures model: container_read{Pre, Post}(c, bytes, at, end, \result.consumed, \result.event ==
        CONTAINER_CHECK ? 1 : 0);
    ensures model: (\result.event == CONTAINER_FAULT <==> c->stage == AT_FAULT) &&
      (\result.event == CONTAINER_END ==> c->stage == AT_END);
    ensures model: stays_coherent{Pre, Post}(c);
*/
struct container_report vlz_container_read(struct container *c, const uint8_t *bytes, size_t at,
                                           size_t end, bool last);

/* Goes on after CONTAINER_PAUSED. In any other state it does nothing. */
/*@ requires well_formed: container_ok(c);
    terminates \true;
    assigns c->stage, c->held, c->wanted;
    ensures well_formed: container_ok(c);
    ensures model: c->stage ==
      \old(c->stage != AT_FAULT || c->fault.status != CONTAINER_PAUSED ? c->stage :
           c->format == VLZ_FORMAT_XZ ? AT_XZ_BLOCK_OR_INDEX : AT_LZIP_HEADER);
*/
void vlz_container_continue(struct container *c);

/* Goes on after a payload of those sizes. The caller has held it to its declared ones. */
/*@ requires well_formed: container_ok(c);
    requires in_payload: c->stage == AT_PAYLOAD;
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
    ensures moved_on: c->stage != AT_PAYLOAD;
    ensures model: Paddings: \old(c->format) == VLZ_FORMAT_XZ ==> c->check == \old(c->check) &&
      (CheckSize(c->check) > 0 ==>
        awaits_check(c, padding_after(\old(c->record.unpadded_size), compressed_size)));
    ensures model: \old(c->format) == VLZ_FORMAT_LZIP ==> c->check == \old(c->check) &&
      c->record.decoded_size == decoded_size &&
      c->offset == (uint64_t)(\old(c->offset) + compressed_size) && (c->check == CheckCrc32 ==>
        awaits_check(c, 0));
    ensures model: \old(c->format == VLZ_FORMAT_RAW_LZMA1 || c->format == VLZ_FORMAT_RAW_LZMA2) ==>
      is_over(c);
    ensures model: \old(c->format) == VLZ_FORMAT_LZIP ==> owes_trailer(c) && c->held == 0 &&
      c->lzip_version == \old(c->lzip_version) && c->stream_offset == \old(c->stream_offset);
    ensures model: stays_coherent{Pre, Post}(c);
*/
void vlz_container_end_payload(struct container *c, uint64_t compressed_size,
                               uint64_t decoded_size);

#endif

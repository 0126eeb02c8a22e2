/* liblzma's own detection, and its own order of streams. It reads each stream's header and what lies
 * between streams, and judges each at the byte where liblzma does: its callers tell a short input from a
 * foreign one by that. The decoder is entered after the header, and stops at the stream's end. */
#ifndef VLZ_LIBLZMA_ORDER_H
#define VLZ_LIBLZMA_ORDER_H

#include "liblzma/coder.h"

enum order_stage {
    ORDER_HEADER,
    ORDER_STREAM, /* The decoder reads. */
    ORDER_PADDING,
    ORDER_END, /* After .lzma, where the input must end. */
};

struct order {
    enum order_stage stage;
    vlz_format format; /* VLZ_FORMAT_AUTO until the first byte. */
    uint32_t flags;
    bool detects;
    bool follows; /* A whole stream or member has been read. */
    uint32_t check;
    uint32_t padding; /* Modulo four. */
    uint64_t offset;  /* Of the next byte, outside a stream. */
    size_t held;
    uint8_t header[LZMA_HEADER_SIZE];
};

/*@ predicate order_ok(struct order *o) = \valid(o) && o->check <= CHECK_ID_MAX; */

struct order_step {
    size_t consumed;
    vlz_status status;
    bool tells_check; /* The caller has asked to be told of this stream's kind of check. */
};

/* Reads up to a stream's data, a verdict, or a check to tell of. finish says that no input follows. */
/*@ requires usable: order_ok(o) && is_input(bytes, 0, size);
    terminates \true;
    assigns *o;
    ensures within: order_ok(o) && \result.consumed <= size;
*/
struct order_step vlz_order_read(struct order *o, const uint8_t *bytes, size_t size, bool finish);

/* Where to enter the decoder, once the stage has become ORDER_STREAM. */
/*@ requires usable: order_ok(o);
    terminates \true;
    assigns \nothing;
    ensures usable: entry_ok(\result);
*/
struct container_entry vlz_order_entry(const struct order *o);

/* The decoder has ended at that offset. Returns false if nothing more is to be read. */
/*@ requires usable: order_ok(o);
    terminates \true;
    assigns o->stage, o->follows, o->padding, o->offset, o->held;
*/
bool vlz_order_end_stream(struct order *o, uint64_t offset);

#endif

/* The index of an .xz stream (section 4), read a byte at a time in constant memory. */
#ifndef VLZ_FORMAT_XZ_INDEX_H
#define VLZ_FORMAT_XZ_INDEX_H

#include "block/fault.h"
#include "core/input.h"
#include "format/vli.h"

/* Section 4.3.1; and with its padding, a block's size must still fit in 63 bits. */
#define XZ_UNPADDED_MIN 5
#define XZ_UNPADDED_MAX (VLI_MAX - 3)

/* A size with its padding. */
#define XZ_PADDED(size) (((size) + 3) / 4 * 4)

struct index_record {
    uint64_t unpadded_size; /* Of the block's header, data and check. */
    uint64_t decoded_size;
};

enum index_stage {
    INDEX_AT_COUNT,
    INDEX_AT_UNPADDED_SIZE,
    INDEX_AT_DECODED_SIZE,
    INDEX_AT_PADDING,
    INDEX_AT_CRC,
};

enum index_event {
    INDEX_MORE,
    INDEX_COUNT,  /* count is known. */
    INDEX_RECORD, /* record is the next one; the sums include it, and fit in 63 bits. */
    INDEX_END,    /* The CRC holds, and size is the index's. Push no more. */
    INDEX_FAULT,  /* See fault, whose offset counts from the indicator. Push no more. */
};

struct index_reader {
    enum index_stage stage;
    uint64_t size;  /* The bytes so far, with the indicator. */
    uint64_t count; /* Of records, as declared. */
    uint64_t left;
    struct index_record record;
    uint64_t blocks_size;  /* The sum of the padded sizes. */
    uint64_t decoded_size; /* The sum of the decoded sizes. */
    struct fault fault;
    uint32_t crc;
    size_t held;
    uint8_t field[VLI_SIZE_MAX];
};

/*@ predicate index_ok(struct index_reader *r) = \valid(r) && r->held < VLI_SIZE_MAX; */

#ifdef __FRAMAC__
#include "format/model/index.h"
#endif

/* Starts just after the indicator, which is the index's first byte, and is zero. */
/*@ requires exists: \valid(r);
    terminates \true;
    assigns *r;
    ensures well_formed: index_ok(r);
    ensures written: \initialized(r);
    ensures model: crc_of_none: extended: index_started(r);
*/
void vlz_index_start(struct index_reader *r);

/*@ requires well_formed: index_ok(r);
    terminates \true;
    assigns *r;
    ensures well_formed: index_ok(r);
    ensures model: InputBytes: IndexStates: extended: span: vli_sized: xz_index_padding: xz_index_crc:
      bad_integer: index_pushed{Pre, Post}(r, \result, byte);
*/
enum index_event vlz_index_push(struct index_reader *r, uint8_t byte);

#define INDEX_RUN_MAX 64

struct index_run {
    size_t count;
    struct index_record records[INDEX_RUN_MAX];
};

/* A faster way through the records: reads those at the start of bytes[0 .. size - 1] into the run, and
 * returns how many bytes it took. It leaves all else to vlz_index_push, a fault too. */
/*@ requires well_formed: index_ok(r) && \valid(run) && \separated(r, run);
    requires readable: size <= INPUT_SIZE_MAX && \valid_read(bytes + (0 .. size - 1));
    terminates \true;
    assigns *r, *run;
    ensures well_formed: index_ok(r);
    ensures within: \result <= size && run->count <= INDEX_RUN_MAX;
*/
size_t vlz_index_read_run(struct index_reader *r, const uint8_t *bytes, size_t size,
                          struct index_run *run);

#endif

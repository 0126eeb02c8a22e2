/* Each of liblzma's decoders, as a way to drive ours. */
#ifndef VLZ_LIBLZMA_CODER_H
#define VLZ_LIBLZMA_CODER_H

#include "liblzma/chain.h"

enum coder_kind {
    CODER_STREAM,
    CODER_AUTO,
    CODER_ALONE,
    CODER_LZIP,
    /* These have no memory limit. */
    CODER_RAW,
    CODER_BLOCK,
    CODER_MICROLZMA
};

/* Any state is well formed. */
struct coder {
    enum coder_kind kind;
    uint32_t flags;
    bool has_begun; /* The first byte has been seen. */

    /* Blocks and MicroLZMA: the sizes that the caller gave, less what has passed; or VLZ_UNKNOWN. */
    uint64_t input_left;
    uint64_t output_left;
    bool is_exact; /* MicroLZMA: otherwise the data goes on past output_left. */
    uint32_t dictionary_size;
};

#define CODER_FLAGS                                                                                \
    (LZMA_TELL_NO_CHECK | LZMA_TELL_UNSUPPORTED_CHECK | LZMA_TELL_ANY_CHECK | LZMA_CONCATENATED |  \
     LZMA_IGNORE_CHECK | LZMA_FAIL_FAST)

/* Makes the decoder ready. The description is read for raw data and blocks alone. Returns LZMA_OK or
 * LZMA_MEM_ERROR. */
/*@ requires well_formed: decoder_ok(d);
    requires usable: data.ret == LZMA_OK && described_ok(data);
    terminates \true;
    assigns *d, CODEC_BLOCKS, codec_epoch;
    ensures well_formed: decoder_ok(d);
*/
lzma_ret vlz_coder_start(struct coder c, vlz_decoder *d, struct described data, uint64_t limit);

struct coder_step {
    struct coder next;
    struct transfer transfer;
    lzma_ret ret;
};

/* One call of lzma_code. Input that ends early is LZMA_OK, as it is there. */
/*@ requires well_formed: decoder_ok(d);
    requires given: buffers_ok(b);
    terminates \true;
    assigns *d, CODEC_BLOCKS, codec_epoch, b.out[0 .. b.out_size - 1];
    ensures well_formed: decoder_ok(d);
    ensures within_buffers: \result.transfer.consumed <= b.in_size &&
      \result.transfer.produced <= b.out_size;
*/
struct coder_step vlz_coder_decode(struct coder c, vlz_decoder *d, struct buffers b);

/* What liblzma returns for the decoder's status. After one that it goes on from, so does the
 * decoder. */
/*@ requires well_formed: decoder_ok(d);
    terminates \true;
    assigns *d;
    ensures well_formed: decoder_ok(d);
    ensures end_is_true: \result == LZMA_STREAM_END <==> status == VLZ_END;
    ensures fault_is_told: \result == LZMA_OK ==> status == VLZ_OK || status == VLZ_ERROR_TRUNCATED;
*/
lzma_ret vlz_coder_answer(struct coder c, vlz_decoder *d, vlz_status status);

#endif

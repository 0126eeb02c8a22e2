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

    /* Blocks and MicroLZMA: the sizes that the caller gave, less what has passed; or VLZ_UNKNOWN. */
    uint64_t input_left;
    uint64_t output_left;
    uint32_t dictionary_size;
    bool is_exact;  /* MicroLZMA: otherwise the data goes on past output_left. */
    bool has_begun; /* MicroLZMA: its first byte has been read. */
};

#define CODER_FLAGS                                                                                \
    (LZMA_TELL_NO_CHECK | LZMA_TELL_UNSUPPORTED_CHECK | LZMA_TELL_ANY_CHECK | LZMA_CONCATENATED |  \
     LZMA_IGNORE_CHECK | LZMA_FAIL_FAST)

/*@ terminates \true;
    assigns \nothing;
*/
static inline bool coder_has(uint32_t flags, uint32_t flag)
{
    return (flags & flag) != 0;
}

/* What a caller with those flags is told of that kind of check; or LZMA_OK. */
/*@ terminates \true;
    assigns \nothing;
*/
static inline lzma_ret coder_tell(uint32_t flags, uint32_t check)
{
    if (check == VLZ_CHECK_NONE && coder_has(flags, LZMA_TELL_NO_CHECK))
        return LZMA_NO_CHECK;
    if (!vlz_check_known(check) && coder_has(flags, LZMA_TELL_UNSUPPORTED_CHECK))
        return LZMA_UNSUPPORTED_CHECK;
    return coder_has(flags, LZMA_TELL_ANY_CHECK) ? LZMA_GET_CHECK : LZMA_OK;
}

/* Makes a new or reset decoder ready. The description is read for raw data and blocks alone. Returns LZMA_OK or
 * LZMA_MEM_ERROR. */
/*@ requires well_formed: decoder_ok(d);
    requires usable: data.ret == LZMA_OK && described_ok(data);
    terminates \true;
    assigns *d, CODEC_MEMORY, codec_epoch;
    ensures well_formed: decoder_ok(d);
*/
lzma_ret vlz_coder_start(struct coder c, vlz_decoder *d, struct described data, uint64_t limit);

/* MicroLZMA keeps its properties, inverted, in the place of the zero that starts LZMA data. */
/*@ requires well_formed: decoder_ok(d);
    terminates \true;
    assigns *d, CODEC_MEMORY, codec_epoch;
    ensures well_formed: decoder_ok(d);
*/
bool vlz_coder_begin_microlzma(struct coder c, vlz_decoder *d, uint8_t first);

/* What liblzma returns for the decoder's status. It goes on after the memory limit, and so does the
 * decoder. */
/*@ requires well_formed: decoder_ok(d);
    terminates \true;
    assigns *d;
    ensures well_formed: decoder_ok(d);
    ensures end_is_true: \result == LZMA_STREAM_END <==> status == VLZ_END;
    ensures fault_is_told: \result == LZMA_OK ==> status == VLZ_OK || status == VLZ_ERROR_TRUNCATED;
*/
lzma_ret vlz_coder_answer(vlz_decoder *d, vlz_status status);

#endif

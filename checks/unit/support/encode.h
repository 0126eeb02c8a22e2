/* liblzma as the tests' encoder and oracle. */
#ifndef VLZ_CHECKS_ENCODE_H
#define VLZ_CHECKS_ENCODE_H

#include <lzma.h>

#include "filter/chain.h"
#include "unit/support/data.h"

struct recipe {
    vlz_format format;
    lzma_options_lzma lzma;    /* For .lz: lc=3, lp=0, pb=2, and a dictionary of 2^n bytes. */
    struct filter_chain chain; /* For .xz and raw data. */
    vlz_check check;           /* For .xz. */
    size_t flush_every;        /* For LZMA2: bytes between flushes, or 0. */
    lzma_action flush;         /* LZMA_SYNC_FLUSH; or LZMA_FULL_FLUSH, which ends an .xz block. */
};

struct recipe recipe_for(vlz_format format, uint32_t preset, uint32_t dictionary_size);

/* Appends the encoded data. */
void encode(struct buffer *file, const struct recipe *recipe, struct buffer data);

/* Appends what liblzma decodes from an .xz or .lzma file. Returns whether it found the file good. */
bool oracle_decode(struct buffer *data, struct buffer file);

#endif

/* What a header of any layout says about the LZMA1 data after it. */
#ifndef CLI_LZMA_SETTINGS_H
#define CLI_LZMA_SETTINGS_H

#include <stddef.h>
#include <stdint.h>

#include "cli/size.h"
#include "vlz.h"

/* The property byte and the dictionary size. The header of .lzma adds a size of eight bytes. */
#define PROPERTIES_SIZE 5
#define LZMA_HEADER_SIZE 13

/* What dict= accepts. */
#define DICT_MIN (4 * KIB)
#define DICT_MAX (1536 * MIB)

struct lzma_settings {
    uint32_t lc, lp, pb; /* A property byte that is out of range gives pb = 5. */
    uint32_t dictionary;
    uint64_t size; /* Or VLZ_UNKNOWN. */
};

/* Reads the properties, and a little-endian size of that width. One of all ones, or of no width, is
 * unknown. */
struct lzma_settings lzma_settings_read(const uint8_t *properties, const uint8_t *size,
                                        size_t width);

/* The same for the header of .lzma. */
struct lzma_settings lzma_settings_of_header(const uint8_t *header);

/* Gives them to a decoder of raw streams. */
vlz_status lzma_settings_apply(const struct lzma_settings *settings, vlz_decoder *decoder);

#endif

/* Writes an LZMA stream, of given or of made-up data. It can also work the other way round: given
 * bytes that the stream is to hold, it finds the data that is coded as them. Part of craft.h: include
 * that. */
#ifndef VLZ_HUNT_KIT_LZMA_WRITER_H
#define VLZ_HUNT_KIT_LZMA_WRITER_H

#include "core/probs.h"
#include "hunt/buffer.h"
#include "hunt/prng.h"

#define USUAL_PROPERTIES ((struct lzma_properties){3, 0, 2})

uint8_t craft_properties(struct lzma_properties properties);

/* size may be VLZ_UNKNOWN. */
void craft_lzma_header(struct buffer *file, struct lzma_properties properties,
                       uint32_t dictionary_size, uint64_t size);

/* LZMA1 of literals alone. */
void craft_literals(struct buffer *file, struct lzma_properties properties, struct buffer data,
                    bool end_marker);

/* The probabilities that literals use. */
struct literal_model {
    uint16_t is_match[12][POS_STATES];
    uint16_t literal[][0x300];
};

/* The probabilities that only matches use. */
struct match_model {
    uint16_t is_rep[12];
    uint16_t length_choice[2];
    uint16_t length_low[POS_STATES][8];
    uint16_t length_middle[POS_STATES][8];
    uint16_t length_high[256];
    uint16_t slot[4][64];
    uint16_t distance_low[128];
    uint16_t align[16];
};

/* After each call the stream is complete: there is nothing to flush. */
struct lzma_writer {
    struct lzma_properties properties;
    struct buffer *stream; /* Ends with the low end of the range coder's interval. */
    struct buffer *data;
    size_t history; /* Where in the data the dictionary starts. */
    uint32_t range;
    unsigned state;
    size_t distance; /* Of the latest match. */
    struct literal_model *literals;
    struct match_model matches;
};

/* Starts a stream at the end of one buffer, and its data at the end of the other. */
void lzma_writer_start(struct lzma_writer *writer, struct lzma_properties properties,
                       struct buffer *stream, struct buffer *data, size_t history);

/* Writes that many symbols: letters, and with_matches a few matches within 4 KiB too. */
void lzma_writer_fill(struct lzma_writer *writer, struct prng *prng, size_t symbols,
                      bool with_matches);

/* Tries to make these the next bytes of the stream, and adds a few more that protect them from a
 * carry. Fails, and writes nothing, unless they decode as literals alone. That is likely enough for
 * up to 100 bytes, once a few hundred literals have been written. */
bool lzma_writer_force(struct lzma_writer *writer, struct prng *prng, const uint8_t *bytes,
                       size_t size);

/* Frees the writer. */
void lzma_writer_end(struct lzma_writer *writer, bool end_marker);

#endif

/* Decodes one .xz block, one .lz member, or all of a format that has no such parts. */
#ifndef VLZ_SALVAGE_BLOCK_H
#define VLZ_SALVAGE_BLOCK_H

#include "salvage/state.h"

struct salvaged_block {
    struct container_entry entry;
    struct map_entry mapped;
    uint64_t start;
    bool is_guessed;        /* Its header is damaged, and the entry says what it may have held. */
    struct digest *digests; /* To be computed over its data. */
    size_t digest_count;

    vlz_status status;
    uint64_t end; /* Of what was read. */
    uint64_t decoded;

    /* It is the file's own, and reads to the end of the input with no other fault. A missing tail
     * explains that, so all that looks like framing in there is its data. */
    bool is_cut;

    /* If a writer was killed and another appended, a stream starts in the middle of a block. So what
     * is decoded after a stream's header is held back, until it is clear whose bytes those are. */
    uint64_t intruder;        /* Where the last such stream starts, or 0. */
    uint64_t intruder_end;    /* Where its framing breaks off. */
    uint64_t before_intruder; /* Decoded bytes. */
};

/* The block at the next boundary, before any of it is read. */
struct salvaged_block vlz_salvaged_at_next(struct salvage *s, vlz_format format);

/* Writes no more than the map allows. Returns false if the salvage must stop. */
bool vlz_salvaged_decode(struct salvage *s, struct salvaged_block *block);

/* Makes the block's output that long, unless it is longer already. Returns its length. */
uint64_t vlz_salvaged_keep(struct salvage *s, const struct salvaged_block *block, uint64_t size);

#endif

/* The blocks or members that a file's surviving indexes or trailers list. Salvage can do without
 * it, so it does not count against the memory limit, and may be dropped at any time. */
#ifndef VLZ_SALVAGE_MAP_H
#define VLZ_SALVAGE_MAP_H

#include "decoder/internal.h"
#include "seek/cursor.h"

struct map_entry {
    uint64_t offset; /* VLZ_UNKNOWN for no entry. */
    uint64_t end;
    uint64_t decoded_size;
    uint8_t check;
    bool is_outer; /* It cannot be that of a file stored inside a block. */
    bool is_sure;  /* Nor can its end be a look-alike inside the block itself. */
};

struct block_map {
    vlz_decoder *decoder;
    vlz_format format;
    struct map_entry *entries; /* The last in the file comes first. */
    size_t count;
    size_t capacity;
};

/* Maps the file as .xz or .lz, in place of any earlier map. Returns whether it found anything. */
bool vlz_map_build(struct block_map *map, struct cursor *cursor, vlz_format format);

/* The first entry from that offset on. Those before it are forgotten. */
struct map_entry vlz_map_next(struct block_map *map, uint64_t offset);

void vlz_map_drop(struct block_map *map);

#endif

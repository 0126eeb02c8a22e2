/* Has threads decode the blocks or members that the map lists, ahead of the salvage. A job can only
 * confirm: a block that is not sound there is decoded in its turn, as with one thread. */
#ifndef VLZ_SALVAGE_AHEAD_H
#define VLZ_SALVAGE_AHEAD_H

#include "parallel/output_queue.h"
#include "salvage/map.h"

/* All zero at the start. */
struct salvage_ahead {
    bool has_asked; /* For the machine's allowance. */
    bool has_queue;
    struct output_queue queue;
    size_t unplanned; /* How many entries of the map have yet to be considered. */
};

/* The job that has found the map's next block sound, or NULL. It stays until the next call, or until
 * the decoder allocates. */
const struct job *vlz_ahead_take(struct salvage_ahead *ahead, const struct block_map *map,
                                 const vlz_source *source);

/* Ends the threads, unless the budget has room for that much more. */
void vlz_ahead_make_room(struct salvage_ahead *ahead, uint64_t wanted);

#endif

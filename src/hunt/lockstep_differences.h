/* Where libvlz-lzma differs from liblzma. The .c file holds the one list. */
#ifndef VLZ_HUNT_LOCKSTEP_DIFFERENCES_H
#define VLZ_HUNT_LOCKSTEP_DIFFERENCES_H

#include "hunt/lzma_driver.h"

/* One of the two libraries, after its last call. */
struct side {
    struct lzma_driver driver;
    lzma_ret ret;
    bool is_starved;
    bool is_full;
    size_t consumed;
    struct buffer output;
};

/* Since they parted, one that had no verdict has been given all the data, and ample room. */
struct dispute {
    const struct hunt_case *c;
    const struct side *ours;
    const struct side *theirs;
    lzma_ret our_first; /* The results of the call at which they parted. */
    lzma_ret their_first;
    bool bytes_differ;
    bool is_as_streamed; /* Our lzma_stream_buffer_decode refuses as our stream decoder does. */
    vlz_status streamed_cause;
    bool is_split; /* There was an earlier call. */
};

/* The entry that explains it, or NULL. */
const char *listed_difference(const struct dispute *d);

/* Each entry in turn, and then NULL. */
const char *listed_difference_at(size_t index);

bool usages_agree(uint64_t ours, uint64_t theirs);
bool is_between_usages(uint64_t limit, uint64_t ours, uint64_t theirs);

#endif

/* Finds a stream or a member from its end, in constant memory. What it reports lies within the
 * input, but is only the claim of an index or a trailer, until the data confirms it. */
#ifndef VLZ_STREAM_SEEK_WALK_H
#define VLZ_STREAM_SEEK_WALK_H

#include "stream/seek/cursor.h"
#include "vlz/seek.h"

/* Describes the .xz stream whose footer ends at `end`, from that and the index, whose CRCs hold.
 * If blocks is not NULL, it gets the sizes of up to `room` blocks. *effort grows by the bytes
 * read. */
struct fault vlz_walk_index(struct cursor *cursor, uint64_t end, vlz_stream_info *stream,
                            vlz_block_info *blocks, uint64_t room, uint64_t *effort);

/* The same for the stream whose padding ends at `end`. Its header is verified too. */
struct fault vlz_walk_stream(struct cursor *cursor, uint64_t end, vlz_stream_info *stream);

/* Describes the .lz member that ends at `end`, if a believable trailer lies there. */
bool vlz_walk_trailer(struct cursor *cursor, uint64_t end, vlz_stream_info *member);

/* The same, if a header lies where the trailer points. */
bool vlz_walk_member(struct cursor *cursor, uint64_t end, vlz_stream_info *member);

/* The same for the last member that ends at or before `end`. What follows is its padding. */
bool vlz_walk_last_member(struct cursor *cursor, uint64_t end, vlz_stream_info *member);

/* Whether the bytes start with the magic of .lz, and so are not trailing data. */
bool vlz_walk_is_lzip(vlz_view view);

#endif

/* Finds a stream or a member from its end, in constant memory. What it reports lies within the
 * input, but is only the claim of an index or a trailer, until the data confirms it. */
#ifndef VLZ_SEEK_WALK_H
#define VLZ_SEEK_WALK_H

#include "format/xz_index.h"
#include "seek/cursor.h"
#include "vlz/seek.h"

typedef void record_visitor(void *opaque, struct index_record record);

/* Describes the .xz stream whose footer ends at `end`, from that and the index, whose CRCs hold.
 * visit, unless NULL, gets each record in order. *effort grows by the bytes read. */
struct fault vlz_walk_index(struct cursor *cursor, uint64_t end, vlz_stream_info *stream,
                            record_visitor *visit, void *opaque, uint64_t *effort);

/* Reads the index of a stream that was described before. Returns false if it now says otherwise. */
bool vlz_walk_records(struct cursor *cursor, const vlz_stream_info *stream, record_visitor *visit,
                      void *opaque);

/* Describes the .lz member that ends at `end`, if a believable trailer lies there. */
bool vlz_walk_trailer(struct cursor *cursor, uint64_t end, vlz_stream_info *member);

/* The same, if a header lies where the trailer points. */
bool vlz_walk_member(struct cursor *cursor, uint64_t end, vlz_stream_info *member);

/* The same for the last member that ends at or before `end`. What follows is its padding. */
bool vlz_walk_last_member(struct cursor *cursor, uint64_t end, vlz_stream_info *member);

/* Describes the .xz stream or .lz member of an undamaged input that ends, with its padding, at
 * `end`. Members that do not state their sizes beyond doubt are VLZ_ERROR_NOT_SEEKABLE. */
struct fault vlz_walk_back(struct cursor *cursor, vlz_format format, uint64_t end,
                           vlz_stream_info *stream);

/* Whether the magic of .lz lies there, so that it is not trailing data. */
bool vlz_walk_starts_member(struct cursor *cursor, uint64_t offset);

#endif

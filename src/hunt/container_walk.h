/* A forgiving reader of the containers. It shares nothing with the decoders under test, so that it
 * can run outside the child process, and it goes on through damage as far as it can. */
#ifndef VLZ_HUNT_CONTAINER_WALK_H
#define VLZ_HUNT_CONTAINER_WALK_H

#include "hunt/case.h"

/* Makes the CRC32 of each .xz header, index and footer agree with its contents. */
void repair_crcs(uint8_t *bytes, size_t size);

/* Makes raw a case, with no schedule, of the index-th LZMA1 or LZMA2 stream inside a file. Returns
 * false, and leaves nothing to free, when there is none. */
bool extract_payload(const struct hunt_case *file, size_t index, struct hunt_case *raw);

/* The same for an .xz file's first block, after its header, with all that follows it. */
bool extract_block(const struct hunt_case *file, struct hunt_case *block);

/* Sets the raw settings that a .lzma header gives. Returns false when it gives none. */
bool read_lzma_header(const struct buffer *file, struct hunt_case *raw);

/* Bit n is set if a filter with ID n precedes LZMA1 or LZMA2 anywhere in the case. */
unsigned filters_in_use(const struct hunt_case *c);

#endif

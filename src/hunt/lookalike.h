/* A seeded generator of valid files whose payloads hold look-alikes of framing: bytes that a search
 * for headers, trailers or indexes takes for the real thing. Link src/hunt/libhunt.la. */
#ifndef VLZ_HUNT_LOOKALIKE_H
#define VLZ_HUNT_LOOKALIKE_H

#include "hunt/lookalike_file.h"

enum lookalike_kind {
    /* Stored chunks hold any part of an .xz file, whole .xz files and .lz members, and false ends
     * of the block and of the stream that they lie in. */
    LOOKALIKE_XZ,
    /* The LZMA bytes hold false trailers, false headers and whole members. */
    LOOKALIKE_LZ,
    /* The same, and so does trailing data, which ends with a false trailer. */
    LOOKALIKE_LZ_TRAILING,
    LOOKALIKE_KINDS
};

/* The file has roughly that size, but no less than a few hundred bytes. The seed chooses all else:
 * how many streams, blocks and members, their checks and versions, and which sizes are stated. */
struct lookalike lookalike_make(enum lookalike_kind kind, uint64_t seed, size_t size);

/* "xz", "lz" or "lz-trailing". */
const char *lookalike_name(enum lookalike_kind kind);

#endif

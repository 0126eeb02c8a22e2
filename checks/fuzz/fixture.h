/* A decoder over a case's data as a source, and beside it, what serial decoding makes of that. */
#ifndef VLZ_FUZZ_FIXTURE_H
#define VLZ_FUZZ_FIXTURE_H

#include "fuzz/harness.h"
#include "hunt/case_io.h"

struct fixture {
    const struct hunt_case *c;
    struct outcome whole;
    bool intact; /* The whole decoded to its end. */
    bool clean;  /* And has no trailing data that could be a member with a damaged header. */
    struct alloc_tracker tracker;
    vlz_decoder *decoder;
    struct case_io io;
    struct buffer output;
};

enum {
    FIXTURE_CHOICES_SIZE = 2
};

/* The choices pick the source's kind, short reads, threads and a failing allocation. */
void fixture_open(struct fixture *f, const uint8_t choices[FIXTURE_CHOICES_SIZE],
                  struct hunt_case *c);

/* Whether a status comes from the failing allocation, or the bound on the output. */
bool fixture_obstructed(const struct fixture *f, vlz_status status);

/* Whether the bytes are those of the whole from that offset on. */
bool fixture_matches(const struct fixture *f, uint64_t offset, const uint8_t *bytes, size_t size);

/* Expects that nothing leaked. */
void fixture_close(struct fixture *f);

#endif

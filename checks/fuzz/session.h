/* A decoder over a case's data as a source, and beside it, what serial decoding makes of that. */
#ifndef VLZ_FUZZ_SESSION_H
#define VLZ_FUZZ_SESSION_H

#include "fuzz/harness.h"
#include "hunt/source.h"

struct session {
    const struct hunt_case *c;
    struct outcome whole;
    bool intact; /* The whole decoded to its end. */
    bool clean;  /* And nothing after its end could be taken for more of it. */
    struct ledger ledger;
    vlz_decoder *decoder;
    struct case_io io;
    struct buffer output;
};

enum {
    SESSION_CHOICES_SIZE = 2
};

/* The choices pick the source's kind, short reads, threads and a failing allocation. */
void session_open(struct session *s, const uint8_t choices[SESSION_CHOICES_SIZE],
                  struct hunt_case *c);

/* Whether a status comes from the failing allocation, or the bound on the output. */
bool session_obstructed(const struct session *s, vlz_status status);

/* Whether the bytes are those of the whole from that offset on. */
bool session_matches(const struct session *s, uint64_t offset, const uint8_t *bytes, size_t size);

/* Expects that nothing leaked. */
void session_close(struct session *s);

#endif

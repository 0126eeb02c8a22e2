/* All that a header says about the compressed data after it. */
#ifndef VLZ_FORMAT_PAYLOAD_H
#define VLZ_FORMAT_PAYLOAD_H

#include <stdbool.h>

#include "core/probs.h"
#include "filter/chain.h"
#include "format/fault.h"

#define DICTIONARY_MIN 4096U

struct payload {
    bool is_lzma2;
    struct lzma_properties properties; /* LZMA1 alone. */
    uint32_t dictionary_size;          /* As declared. */
    uint32_t check;                    /* An .xz check ID; VLZ_CHECK_CRC32 for .lz. */
    uint64_t compressed_size;          /* Or VLZ_UNKNOWN. */
    uint64_t decoded_size;             /* Or VLZ_UNKNOWN. */
    struct filter_chain chain;
    bool forbids_marker;  /* LZMA1, after a known size. */
    uint32_t preset_size; /* The history that the caller supplies. */
};

/* A header, parsed. The payload means nothing unless the fault's status is VLZ_OK. */
struct header {
    struct fault fault;
    struct payload payload;
};

/*@ predicate payload_ok(struct payload p) =
      chain_ok(p.chain) && lzma_properties_ok(p.properties);

    // The same of one in memory, member by member: invariants are then far cheaper to keep.
    predicate filter_stored_ok(integer id, integer parameter) =
      filter_known(id) && (id == VLZ_FILTER_DELTA ==> 1 <= parameter <= DELTA_DISTANCE_MAX);

    predicate payload_stored_ok(struct payload *p) =
      \let count = p->chain.count; \let f = &p->chain.filters[0];
      count <= CHAIN_MAX && (count > 0 ==> filter_stored_ok(f[0].id, f[0].parameter)) &&
      (count > 1 ==> filter_stored_ok(f[1].id, f[1].parameter)) &&
      (count > 2 ==> filter_stored_ok(f[2].id, f[2].parameter)) &&
      p->properties.lc <= 8 && p->properties.lp <= 4 && p->properties.pb <= 4;
*/

/* These two copy member by member, which the prover can follow where it cannot follow `=`. */
/*@ requires exists: \valid_read(from);
    terminates \true;
    assigns \nothing;
    ensures copied: payload_ok(\result) <==> payload_stored_ok(from);
*/
struct payload vlz_payload_load(const struct payload *from);

/*@ requires exists: \valid(to);
    terminates \true;
    assigns *to;
    ensures copied: payload_ok(payload) ==> payload_stored_ok(to);
    ensures written: \initialized(to);
*/
void vlz_payload_store(struct payload *to, struct payload payload);

/* LZMA1 with lc=3, lp=0 and pb=2, of unknown sizes, with no filter and no check. */
/*@ terminates \true;
    assigns \nothing;
    ensures usable: payload_ok(\result);
*/
struct payload vlz_payload_plain(uint32_t dictionary_size);

/* How far back a match may reach. As in xz, that is at least 4 KiB, and a multiple of 16; and it
 * need be no more than the preset and the declared size of the data. */
/*@ terminates \true;
    assigns \nothing;
    ensures large_enough: \result >= DICTIONARY_MIN;
*/
uint32_t vlz_payload_history(struct payload payload);

#endif

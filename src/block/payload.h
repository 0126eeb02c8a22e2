/* All that a header says about the compressed data after it. */
#ifndef VLZ_BLOCK_PAYLOAD_H
#define VLZ_BLOCK_PAYLOAD_H

#include <stdbool.h>

#include "block/fault.h"
#include "core/probs.h"
#include "filter/chain.h"

#ifdef __FRAMAC__
#include "block/model/payload.h"
#endif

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

/*@ predicate chain_equals(struct filter_chain *c, struct filter_chain v) =
      c->count == v.count &&
      c->filters[0].id == v.filters[0].id && c->filters[0].parameter == v.filters[0].parameter &&
      c->filters[1].id == v.filters[1].id && c->filters[1].parameter == v.filters[1].parameter &&
      c->filters[2].id == v.filters[2].id && c->filters[2].parameter == v.filters[2].parameter;

    predicate payload_equals(struct payload *p, struct payload v) =
      p->is_lzma2 == v.is_lzma2 && p->properties.lc == v.properties.lc &&
      p->properties.lp == v.properties.lp && p->properties.pb == v.properties.pb &&
      p->dictionary_size == v.dictionary_size && p->check == v.check &&
      p->compressed_size == v.compressed_size && p->decoded_size == v.decoded_size &&
      chain_equals(&p->chain, v.chain) && p->forbids_marker == v.forbids_marker &&
      p->preset_size == v.preset_size;
*/

/* How a payload has ended. */
struct payload_end {
    uint64_t compressed;
    uint64_t decoded;
    bool is_sync_flush; /* Its end marker is the one that lzlib writes for a sync flush. */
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
    ensures model: payload_equals(from, \result);
    ensures copied: payload_ok(\result) <==> payload_stored_ok(from);
*/
struct payload vlz_payload_load(const struct payload *from);

/*@ requires exists: \valid(to);
    terminates \true;
    assigns *to;
    ensures model: payload_equals(to, payload);
    ensures copied: payload_ok(payload) ==> payload_stored_ok(to);
    ensures written: \initialized(to);
*/
void vlz_payload_store(struct payload *to, struct payload payload);

/* LZMA1 with lc=3, lp=0 and pb=2, of unknown sizes, with no filter and no check. */
/*@ terminates \true;
    assigns \nothing;
    ensures model: \let p = \result;
      p.is_lzma2 == 0 && p.properties.lc == 3 && p.properties.lp == 0 && p.properties.pb == 2 &&
      p.dictionary_size == dictionary_size && p.check == VLZ_CHECK_NONE &&
      p.compressed_size == VLZ_UNKNOWN && p.decoded_size == VLZ_UNKNOWN && p.chain.count == 0 &&
      p.forbids_marker == 0 && p.preset_size == 0;
    ensures usable: payload_ok(\result);
*/
struct payload vlz_payload_plain(uint32_t dictionary_size);

/* How far back a match may reach. As in xz, that is at least 4 KiB, and a multiple of 16; and it
 * need be no more than the preset and the declared size of the data. */
/*@ terminates \true;
    assigns \nothing;
    ensures large_enough: \result >= DICTIONARY_MIN;
    ensures model: Histories:
      \result == History(payload.dictionary_size, payload.decoded_size, payload.preset_size);
*/
uint32_t vlz_payload_history(struct payload payload);

#endif

/* A block's steps: the codec makes a run; the filters and the digest make that ready; and at the
 * payload's end the sizes are compared. */
#include "block/block.h"

/* The codec takes no NULL, even with no bytes. */
static const uint8_t no_bytes[1] = {0};

struct codec_run {
    struct codec_result result;
    size_t consumed;
};

/*@ predicate has_run(struct codec *c, struct codec_result r, integer consumed, integer size, integer room) =
      consumed <= size && r.produced <= room && r.produced <= c->window.pos &&
      (r.need != CODEC_NEEDS_NOTHING ? r.status == VLZ_OK && r.produced == 0 && lacks_memory(c)
                                     : r.status == VLZ_OK && r.produced == 0 ==> consumed == size);

    logic integer codec_status(struct block *b, struct codec_result r, integer compressed, integer last) =
      r.produced > b->decoded_size - b->decoded ? VLZ_ERROR_DECODED_OVERRUN :
      r.status != VLZ_OK || r.produced > 0 || r.need != CODEC_NEEDS_NOTHING ? r.status :
      compressed == b->compressed_size ? VLZ_ERROR_COMPRESSED_OVERRUN
      : last != 0 ? VLZ_ERROR_TRUNCATED : VLZ_OK;
*/

/* With the input as a local of decode, the proof would have to show that its stores miss the block. */
/*@ requires usable: codec_ok(c) && bytes != \null && is_input(bytes, at, end) && room > 0;
    terminates \true; assigns CODEC_FOOTPRINT(c);
    ensures well_formed: codec_ok(c);
    ensures ran: has_run(c, \result.result, \result.consumed, end - at, room);
    ensures model: codec_fed{Pre, Post}(c, bytes, at, end, \result.result, \result.consumed);
*/
static struct codec_run run_codec(struct codec *c, const uint8_t *bytes, size_t at, size_t end,
                                  size_t room)
{
    vlz_input in = {bytes, end, at};
    const struct codec_result result = vlz_codec_decode(c, &in, room);
    const struct codec_run run = {result, in.pos - at};
    return run;
}

/* The payload's verdict, with an offset from its start, once the codec has given that result and
 * consumed that much in all. Its own fault lies in the last byte that it consumed. */
/*@ requires well_formed: \valid_read(b) && b->decoded <= b->decoded_size;
    terminates \true; assigns \nothing;
    ensures decides: \result.status == codec_status(b, result, compressed, last);
    ensures model: \result.offset == (uint64_t)codec_offset(b, result, compressed);
*/
static struct fault codec_verdict(const struct block *b, struct codec_result result,
                                  uint64_t compressed, bool last)
{
    if (result.produced > b->decoded_size - b->decoded)
        return fault_values(VLZ_ERROR_DECODED_OVERRUN, 0, b->decoded, 0);
    if (result.status != VLZ_OK)
        return fault_at(result.status, result.status == VLZ_END ? compressed : compressed - 1);
    if (result.produced > 0 || result.need != CODEC_NEEDS_NOTHING)
        return fault_none();
    if (compressed == b->compressed_size)
        return fault_values(VLZ_ERROR_COMPRESSED_OVERRUN, 0, compressed, 0);
    return fault_at(last ? VLZ_ERROR_TRUNCATED : VLZ_OK, compressed);
}

/* Counts what the codec has done, and keeps its bytes unless they lie past the stated size. */
/*@ requires decoding: block_ok(b) && is_drained(b) && b->verdict.status == VLZ_OK;
    requires ran: run.consumed <= b->compressed_size - b->compressed &&
      run.result.produced <= b->codec.window.pos &&
      run.result.produced <= \max(1, b->decoded_size - b->decoded) &&
      (run.result.need != CODEC_NEEDS_NOTHING ==>
        run.result.status == VLZ_OK && run.result.produced == 0);
    terminates \true; assigns b->compressed, b->decoded, b->run, b->verdict;
    ensures well_formed: block_ok(b);
    ensures counted: b->compressed == \old(b->compressed) + run.consumed &&
      b->decoded == \old(b->decoded) + b->run.size &&
      b->run.size == \min(run.result.produced, \old(b->decoded_size - b->decoded)) &&
      b->verdict.status == \old(codec_status(b, run.result, b->compressed + run.consumed, last));
    ensures model: BlockStates: OutputBytes: codec_holds:
      codec_unmoved: filters_kept: bytes_counted: stop_found:
      ended: SyncFlushes: run_kept{Pre, Post}(b, run.result, run.consumed, last);
*/
static void keep_run(struct block *b, struct codec_run run, bool last)
{
    const uint64_t compressed = b->compressed + run.consumed;
    const struct fault verdict = codec_verdict(b, run.result, compressed, last);
    const size_t kept = b->decoded < b->decoded_size ? run.result.produced : 0;
    b->run.at = b->codec.window.pos - run.result.produced;
    b->run.size = kept;
    b->compressed = compressed;
    b->decoded += kept;
    fault_store(&b->verdict, verdict, b->offset);
}

/* Runs the codec on what the stated sizes allow. At the stated size of the output it still gets
 * room for a byte, which is how an overrun shows. */
/*@ requires decoding: block_ok(b) && is_drained(b) && b->verdict.status == VLZ_OK;
    requires readable: is_input(bytes, at, end);
    terminates \true; assigns b->compressed, b->decoded, b->run, b->verdict, CODEC_FOOTPRINT(&b->codec);
    ensures stepped: block_ok(b) && block_stepped{Pre, Post}(b, \result, end - at, last);
    ensures model: block_decoded{Pre, Post}(b, bytes, at, end, last);
*/
static struct block_step decode(struct block *b, const uint8_t *bytes, size_t at, size_t end,
                                bool last, size_t room)
{
    const uint64_t input_left = b->compressed_size - b->compressed;
    const uint64_t output_left = b->decoded_size - b->decoded;
    const size_t given = input_left < end - at ? (size_t)input_left : end - at;
    const size_t most = room < BLOCK_RUN_MAX ? room : BLOCK_RUN_MAX;
    const size_t allowed = output_left < most ? (size_t)output_left : most;
    const struct codec_run run = run_codec(&b->codec, bytes != NULL ? bytes : no_bytes, at,
                                           at + given, allowed > 0 ? allowed : 1);
    /*@ assert model: BlockStates: InputBytes: codec_holds: Counts: filters_kept:
          codec_ran{Pre, Here}(b, bytes, at, end, last, run.result, run.consumed); */
    keep_run(b, run, last);

    struct block_step step = {BLOCK_MOVED, run.consumed};
    if (b->verdict.status == VLZ_OK && b->run.size == 0)
        step.event =
            run.result.need == CODEC_NEEDS_NOTHING ? BLOCK_NEEDS_INPUT : BLOCK_NEEDS_MEMORY;
    return step;
}

/* With no filter, the bytes stay in the window. */
/*@ requires has_run: block_ok(b) && b->run.size > 0 && b->ready.size == 0 && b->is_filtered == 0;
    terminates \true; assigns b->run.size, b->ready, b->digest.crc, b->digest.sha256;
    ensures passed: block_ok(b) && b->run.size == 0;
    ensures model: BlockStates: BlockBytes: BlockOutputs: OutputBytes: output_digested: codec_unmoved:
      bytes_counted: block_stays{Pre, Post}(b);
*/
static void pass_run(struct block *b)
{
    vlz_digest_update(&b->digest, b->codec.window.bytes, b->run.at, b->run.size);
    b->ready.at = b->run.at;
    b->ready.size = b->run.size;
    b->run.size = 0;
}

/* Makes ready what the filters have decided. */
/*@ requires filtered: block_ok(b) && b->is_filtered != 0;
    terminates \true; assigns b->ready, b->digest.crc, b->digest.sha256;
    ensures passed: block_ok(b) && b->ready.at == 0 && b->ready.size == b->filters.ready;
    ensures model: output_digested: decided_digested{Pre, Post}(b);
*/
static void pass_decided(struct block *b)
{
    vlz_digest_update(&b->digest, b->filters.bytes, 0, b->filters.ready);
    b->ready.at = 0;
    b->ready.size = b->filters.ready;
}

/*@ requires has_run: block_ok(b) && b->run.size > 0 && b->ready.size == 0 && b->is_filtered != 0 &&
      has_own_window(b);
    terminates \true; assigns b->run, b->ready, b->digest.crc, b->digest.sha256, b->filters;
    ensures shortened: block_ok(b) && b->run.size < \old(b->run.size);
    ensures model: BlockStates: BlockBytes: OutputBytes: codec_unmoved: filters_kept: bytes_counted:
      block_stays{Pre, Post}(b);
*/
static void filter_run(struct block *b)
{
    const size_t count = b->run.size < FILTERS_RUN_MAX ? b->run.size : FILTERS_RUN_MAX;
    vlz_filters_feed(&b->filters, b->codec.window.bytes, b->run.at, count);
    pass_decided(b);
    b->run.at += count;
    b->run.size -= count;
}

/* A fault of the payload as a whole lies at its start. */
/*@ requires ended: block_ok(b) && is_drained(b) && b->verdict.status == VLZ_END;
    terminates \true; assigns b->ready, b->verdict, b->is_finished, b->digest, b->filters;
    ensures finished: block_ok(b) && b->is_finished != 0 && b->verdict.status != VLZ_OK;
    ensures model: BlockStates: BlockBytes: BlockVerdicts: ended:
      \old(b->is_finished) == 0 ==> block_stays{Pre, Post}(b);
*/
static void finish(struct block *b)
{
    if (b->is_filtered) {
        vlz_filters_flush(&b->filters);
        pass_decided(b);
    }
    vlz_digest_finish(&b->digest);
    struct fault verdict = fault_at(VLZ_END, b->compressed);
    if (b->compressed_size != VLZ_UNKNOWN && b->compressed != b->compressed_size)
        verdict = fault_values(VLZ_ERROR_COMPRESSED_UNDERRUN, 0, b->compressed_size, b->compressed);
    else if (b->decoded_size != VLZ_UNKNOWN && b->decoded != b->decoded_size)
        verdict = fault_values(VLZ_ERROR_DECODED_UNDERRUN, 0, b->decoded_size, b->decoded);
    fault_store(&b->verdict, verdict, b->offset);
    b->is_finished = true;
}

struct block_step vlz_block_step(struct block *b, const uint8_t *bytes, size_t at, size_t end,
                                 bool last, size_t room)
{
    struct block_step step = {BLOCK_MOVED, 0};
    if (b->run.size == 0) {
        if (b->verdict.status == VLZ_OK)
            step = decode(b, bytes, at, end, last, room);
        else if (b->verdict.status == VLZ_END && !b->is_finished)
            finish(b);
        else
            step.event = BLOCK_VERDICT;
    }
    if (b->run.size > 0 && b->is_filtered)
        filter_run(b);
    else if (b->run.size > 0)
        pass_run(b);
    return step;
}

/* The decoder's steps. */
#include "stream/decoder.h"

uint64_t vlz_decoder_memory_needed(struct payload payload)
{
    return sizeof(vlz_decoder) + vlz_memory_for_codec(payload);
}

uint64_t vlz_decoder_offset(const vlz_decoder *d)
{
    return d->container.offset + d->tally.compressed;
}

static struct payload raw_payload(struct payload raw, vlz_format format)
{
    struct payload payload = raw;
    payload.is_lzma2 = format == VLZ_FORMAT_RAW_LZMA2;
    if (payload.is_lzma2)
        payload.decoded_size = VLZ_UNKNOWN;
    return payload;
}

void vlz_decoder_enter(vlz_decoder *d, struct container_entry entry, uint64_t written)
{
    vlz_container_start(&d->container, entry, raw_payload(d->options.raw, entry.format), d->cpu);
    const vlz_error no_error = {.status = VLZ_OK};
    d->error = no_error;
    d->phase = PHASE_FRAMING;
    d->verdict = VLZ_OK;
    d->total_out = written;
    d->tally.compressed = 0;
    d->run.size = 0;
    d->ready.size = 0;
}

static void begin(vlz_decoder *d)
{
    const struct container_entry entry = {
        .format = d->options.format,
        .extent = d->options.single_stream ? EXTENT_STREAM : EXTENT_ALL,
    };
    vlz_decoder_enter(d, entry, 0);
}

void vlz_decoder_rewind(vlz_decoder *d)
{
    begin(d);
    d->phase = PHASE_FRESH;
}

void vlz_decoder_init(vlz_decoder *d)
{
    vlz_codec_init(&d->codec);
    d->filtered = false;
    vlz_decoder_rewind(d);
}

void vlz_decoder_fail(vlz_decoder *d, struct fault fault)
{
    d->phase = PHASE_ENDING;
    d->verdict = fault.status;
    d->error.offset = fault.offset;
    d->error.stream = d->container.stream;
    d->error.block = d->container.block;
    d->error.stored = fault.stored;
    d->error.computed = fault.computed;
}

static void fail_payload(vlz_decoder *d, vlz_status status, uint64_t stored, uint64_t computed)
{
    vlz_decoder_fail(d, fault_values(status, d->container.offset, stored, computed));
}

static void conclude(vlz_decoder *d)
{
    d->phase = PHASE_DONE;
    if (d->verdict != VLZ_END) {
        d->error.status = d->verdict;
        d->error.written = d->total_out;
    }
}

vlz_status vlz_decoder_abort(vlz_decoder *d, struct fault fault)
{
    d->run.size = 0;
    d->ready.size = 0;
    vlz_decoder_fail(d, fault);
    conclude(d);
    return fault.status;
}

static void compare_check(vlz_decoder *d)
{
    const uint32_t check = d->container.check;
    if (d->options.ignore_check || !vlz_check_known(check))
        return;
    const size_t size = vlz_check_size(check);
    size_t same = 0;
    while (same < size && d->container.field[same] == d->finisher.digest.value[same])
        same++;
    if (same == size)
        return;
    d->error.check = check;
    d->error.check_size = size;
    bytes_copy(d->error.stored_check, 0, d->container.field, 0, size);
    bytes_copy(d->error.computed_check, 0, d->finisher.digest.value, 0, size);
    vlz_decoder_fail(d, fault_at(VLZ_ERROR_CHECK, d->container.offset - size));
}

static void admit(vlz_decoder *d)
{
    const uint64_t needed = vlz_decoder_memory_needed(d->container.payload);
    d->tally = vlz_tally_start(d->container.payload);
    d->phase = PHASE_STARTING;
    if (needed > d->memory.limit)
        fail_payload(d, VLZ_ERROR_MEMORY_LIMIT, d->memory.limit, needed);
}

static bool frame(vlz_decoder *d, vlz_input *in, bool last)
{
    const enum container_event event = vlz_container_step(&d->container, in, last);
    if (event == CONTAINER_PAYLOAD) {
        admit(d);
    } else if (event == CONTAINER_CHECK) {
        compare_check(d);
    } else if (event == CONTAINER_FAULT) {
        vlz_decoder_fail(d, d->container.fault);
    } else if (event == CONTAINER_END) {
        d->phase = PHASE_ENDING;
        d->verdict = VLZ_END;
    }
    return event != CONTAINER_NEEDS_INPUT;
}

static void fail_memory(vlz_decoder *d, vlz_status status)
{
    const uint64_t others = d->memory.used - vlz_memory_of_codec(&d->codec);
    fail_payload(d, status, d->memory.limit, others + vlz_memory_for_codec(d->container.payload));
}

static void start_payload(vlz_decoder *d)
{
    const struct payload payload = d->container.payload;
    vlz_finisher_start(&d->finisher, payload.chain,
                       d->options.ignore_check ? VLZ_CHECK_NONE : payload.check, d->cpu);
    d->filtered = payload.chain.count > 0;
    d->phase = PHASE_PAYLOAD;
    const vlz_status status = vlz_memory_start_codec(&d->memory, &d->codec, payload);
    if (status != VLZ_OK) {
        fail_memory(d, status);
    } else if (d->container.has_lead) {
        vlz_input lead = {d->container.field, LZMA_HEADER_SIZE + LZMA_LEAD_SIZE, LZMA_HEADER_SIZE};
        vlz_codec_decode(&d->codec, &lead, 0);
    }
}

void vlz_decoder_note_run(vlz_decoder *d, size_t consumed, struct span produced)
{
    const size_t kept = vlz_tally_output(d->tally, produced.size);
    d->tally.compressed += consumed;
    d->tally.decoded += kept;
    d->run.at = produced.at;
    d->run.size = kept;
    if (kept < produced.size)
        fail_payload(d, VLZ_ERROR_DECODED_OVERRUN, d->tally.decoded, 0);
}

static bool starve(vlz_decoder *d, bool last)
{
    if (vlz_tally_input(d->tally, 1) == 0)
        fail_payload(d, VLZ_ERROR_COMPRESSED_OVERRUN, d->tally.compressed, 0);
    else if (last)
        vlz_decoder_fail(d, fault_at(VLZ_ERROR_TRUNCATED, vlz_decoder_offset(d)));
    else
        return false;
    return true;
}

static bool unpack(vlz_decoder *d, vlz_input *in, bool last, size_t room)
{
    vlz_input part = {in->bytes, in->pos + vlz_tally_input(d->tally, in->size - in->pos), in->pos};
    const size_t allowed =
        vlz_tally_output(d->tally, room < DECODER_RUN_MAX ? room : DECODER_RUN_MAX);
    const struct codec_result result =
        vlz_codec_decode(&d->codec, &part, allowed > 0 ? allowed : 1);
    const struct span produced = {d->codec.window.pos - result.produced, result.produced};
    vlz_decoder_note_run(d, part.pos - in->pos, produced);
    in->pos = part.pos;

    if (d->phase != PHASE_PAYLOAD)
        return true;
    if (result.status == VLZ_END) {
        d->phase = PHASE_FLUSHING;
    } else if (result.status != VLZ_OK) {
        vlz_decoder_fail(d, fault_at(result.status, vlz_decoder_offset(d) - 1));
    } else if (result.need != CODEC_NEEDS_NOTHING) {
        const vlz_status status =
            vlz_memory_grow_window(&d->memory, &d->codec, d->codec.window.reach);
        if (status != VLZ_OK)
            fail_memory(d, status);
    } else if (result.produced == 0) {
        return starve(d, last);
    }
    return true;
}

static void offer(vlz_decoder *d, struct span finished)
{
    const uint64_t limit = d->options.output_limit;
    const uint64_t allowed = d->total_out < limit ? limit - d->total_out : 0;
    d->ready = finished;
    if (finished.size > allowed) {
        d->ready.size = (size_t)allowed;
        d->run.size = 0;
        fail_payload(d, VLZ_ERROR_OUTPUT_LIMIT, limit, 0);
    }
}

static void finish_run(vlz_decoder *d)
{
    const struct span run = d->run;
    struct span finished = run;
    size_t taken = run.size;
    if (d->filtered) {
        const struct finisher_yield yield =
            vlz_finisher_feed(&d->finisher, d->codec.window.bytes, run.at, run.size);
        finished.at = 0;
        finished.size = yield.ready;
        taken = yield.taken;
    } else {
        vlz_finisher_pass(&d->finisher, d->codec.window.bytes, run.at, run.size);
    }
    d->run.at = run.at + taken;
    d->run.size = run.size - taken;
    offer(d, finished);
}

static void flush(vlz_decoder *d)
{
    const struct span tail = {0, vlz_finisher_flush(&d->finisher)};
    d->phase = PHASE_CLOSING;
    if (d->filtered)
        offer(d, tail);
}

static void close_payload(vlz_decoder *d)
{
    const struct fault fault = vlz_tally_judge(d->tally);
    if (fault.status != VLZ_OK) {
        fail_payload(d, fault.status, fault.stored, fault.computed);
        return;
    }
    vlz_container_end_payload(&d->container, d->tally.compressed, d->tally.decoded);
    d->tally.compressed = 0;
    d->phase = PHASE_FRAMING;
}

bool vlz_decoder_step(vlz_decoder *d, vlz_input *in, bool last, size_t room)
{
    if (d->run.size > 0)
        finish_run(d);
    else if (d->phase == PHASE_PAYLOAD)
        return unpack(d, in, last, room);
    else if (d->phase == PHASE_FRAMING)
        return frame(d, in, last);
    else if (d->phase == PHASE_FRESH)
        begin(d);
    else if (d->phase == PHASE_STARTING)
        start_payload(d);
    else if (d->phase == PHASE_FLUSHING)
        flush(d);
    else if (d->phase == PHASE_CLOSING)
        close_payload(d);
    else
        conclude(d);
    return true;
}

vlz_view vlz_decoder_take(vlz_decoder *d, size_t most)
{
    const size_t size = d->ready.size < most ? d->ready.size : most;
    const uint8_t *bytes = d->filtered ? d->finisher.bytes : d->codec.window.bytes;
    const vlz_view view = {bytes + d->ready.at, size};
    d->ready.at += size;
    d->ready.size -= size;
    d->total_out += size;
    return view;
}

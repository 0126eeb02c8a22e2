#include "stream/seek/borrow.h"

#include "stream/seek/cursor.h"

void *vlz_borrow_memory(vlz_decoder *decoder, uint64_t size)
{
    struct memory *memory = &decoder->memory;
    void *bytes = size <= INPUT_SIZE_MAX ? vlz_memory_allocate(memory, (size_t)size) : NULL;
    if (bytes != NULL)
        return bytes;
    const uint64_t needed = memory->used + size;
    if (needed > memory->limit)
        vlz_borrow_fail(decoder, fault_values(VLZ_ERROR_MEMORY_LIMIT, 0, memory->limit, needed));
    else
        vlz_borrow_fail(decoder, fault_at(VLZ_ERROR_NO_MEMORY, 0));
    return NULL;
}

vlz_status vlz_borrow_fail(vlz_decoder *decoder, struct fault fault)
{
    vlz_decoder_reset(decoder);
    return vlz_decoder_abort(decoder, fault);
}

bool vlz_outlet_open(struct outlet *outlet, vlz_decoder *decoder, const vlz_source *source,
                     const vlz_sink *sink)
{
    if (decoder == NULL)
        return false;
    if (source == NULL || (source->read == NULL && source->read_at == NULL) || sink == NULL ||
        sink->write == NULL || (source->read_at != NULL && !vlz_source_seeks(source))) {
        vlz_borrow_fail(decoder, fault_at(VLZ_ERROR_ARGUMENT, 0));
        return false;
    }
    vlz_decoder_reset(decoder);
    *outlet = (struct outlet){decoder, *sink, decoder->options.output_limit, 0, VLZ_OK};
    decoder->options.output_limit = VLZ_UNLIMITED;
    return true;
}

bool vlz_outlet_write(struct outlet *outlet, const uint8_t *bytes, size_t size)
{
    if (outlet->status != VLZ_OK)
        return false;
    const size_t allowed = (size_t)smaller(size, outlet->limit - outlet->written);
    if (allowed > 0 && outlet->sink.write(outlet->sink.opaque, bytes, allowed) != 0) {
        outlet->status = VLZ_ERROR_WRITE;
        return false;
    }
    outlet->written += allowed;
    if (allowed < size)
        outlet->status = VLZ_ERROR_OUTPUT_LIMIT;
    return allowed == size;
}

vlz_status vlz_outlet_close(struct outlet *outlet, vlz_status status)
{
    vlz_decoder *decoder = outlet->decoder;
    if (outlet->status != VLZ_OK) {
        status = outlet->status;
        decoder->error = (vlz_error){.status = status, .offset = vlz_decoder_offset(decoder)};
        if (status == VLZ_ERROR_OUTPUT_LIMIT)
            decoder->error.stored = outlet->limit;
    }
    if (status == VLZ_END)
        decoder->error = (vlz_error){.status = VLZ_OK};
    else
        decoder->error.written = outlet->written;
    decoder->options.output_limit = outlet->limit;
    decoder->total_out = outlet->written;
    decoder->run = decoder->ready = (struct span){0, 0};
    decoder->phase = PHASE_DONE;
    decoder->verdict = status;
    return status;
}

#include "salvage/output.h"

#include <string.h>

#include "decoder/driver.h"
#include "os/minmax.h"
#include "seek/failure.h"

/* Two stored chunks. */
#define HELD_MAX (128U << 10)

static void tell(struct salvage_output *out, const vlz_extent *extent)
{
    if (out->report != NULL && out->sink.status == VLZ_OK)
        out->report(out->opaque, extent);
}

static void end_gap(struct salvage_output *out)
{
    if (out->gap.kind == VLZ_EXTENT_LOST)
        tell(out, &out->gap);
    out->gap = (vlz_extent){0};
}

static void put(struct salvage_output *out, const uint8_t *bytes, size_t size)
{
    if (size > 0) {
        end_gap(out);
        vlz_sink_write(&out->sink, bytes, size);
    }
}

void vlz_output_hold(struct salvage_output *out)
{
    vlz_output_release(out, VLZ_UNLIMITED);
    if (out->held == NULL)
        out->held = vlz_memory_allocate(&vlz_decoder_driver(out->sink.decoder)->memory, HELD_MAX);
    out->holds = out->held != NULL;
}

void vlz_output_release(struct salvage_output *out, uint64_t most)
{
    put(out, out->held, (size_t)smaller(out->held_size, most));
    out->holds = false;
    out->held_size = 0;
}

void vlz_output_free(struct salvage_output *out)
{
    vlz_output_release(out, VLZ_UNLIMITED);
    vlz_memory_release(&vlz_decoder_driver(out->sink.decoder)->memory, out->held, HELD_MAX);
    out->held = NULL;
}

void vlz_output_write(struct salvage_output *out, const uint8_t *bytes, size_t size)
{
    if (out->holds && size <= HELD_MAX - out->held_size) {
        memcpy(out->held + out->held_size, bytes, size);
        out->held_size += size;
    } else {
        vlz_output_release(out, VLZ_UNLIMITED);
        put(out, bytes, size);
    }
}

void vlz_output_report(struct salvage_output *out, vlz_extent_kind kind, uint64_t decoded_size,
                       uint64_t from, uint64_t to, vlz_status cause)
{
    static const uint8_t zeros[16384] = {0};
    const bool is_gap = decoded_size == VLZ_UNKNOWN;
    /* A lack of memory is another matter than damage, since the caller can mend it. */
    if (is_gap && out->gap.kind == kind && is_damage(cause) == is_damage(out->gap.cause)) {
        out->gap.input_size = excess(to, out->gap.input_offset);
        return;
    }
    end_gap(out);
    const bool fills = out->fills && kind == VLZ_EXTENT_LOST && !is_gap;
    uint64_t left = fills ? decoded_size : 0;
    while (left > 0 && vlz_sink_write(&out->sink, zeros, (size_t)smaller(left, sizeof zeros)))
        left = excess(left, sizeof zeros);
    const vlz_extent extent = {.kind = kind,
                               .output_offset = out->reported,
                               .output_size = out->sink.written - out->reported,
                               .decoded_size = decoded_size,
                               .input_offset = from,
                               .input_size = excess(to, from),
                               .cause = cause};
    out->reported = out->sink.written;
    if (is_gap)
        out->gap = extent;
    else
        tell(out, &extent);
}

void vlz_output_finish(struct salvage_output *out)
{
    vlz_output_free(out);
    end_gap(out);
}

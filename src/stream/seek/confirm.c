/* A wrong size in one .lz trailer would shift all the members after it, unseen by their CRCs.
 * Parallel compressors cut their input into equal parts, so there such a size stands out. */
#include "stream/seek/borrow.h"
#include "stream/seek/layout.h"
#include "stream/seek/reel.h"

/* Indexes outside the layout, those that have wrapped below 0 too, equal nothing. */
static bool are_equal(const vlz_layout *layout, uint64_t a, uint64_t b)
{
    const uint64_t count = layout->info.block_count;
    return a < count && b < count &&
           layout->blocks[a].decoded_size == layout->blocks[b].decoded_size;
}

static bool stands_out(const vlz_layout *layout, uint64_t i)
{
    if (are_equal(layout, i, i - 1) || are_equal(layout, i, i + 1))
        return false;
    return are_equal(layout, i - 1, i + 1) || are_equal(layout, i - 2, i - 1) ||
           are_equal(layout, i + 1, i + 2);
}

static vlz_status confirm_member(const vlz_layout *layout, uint64_t index)
{
    struct reel reel;
    uint64_t offset = layout->blocks[index].offset;
    vlz_status status = vlz_reel_open(&reel, layout->decoder, &layout->cursor.source, 0);
    if (status == VLZ_OK) {
        vlz_layout_enter(layout, index);
        status = vlz_reel_decode_all(&reel, &offset);
    }
    vlz_reel_close(&reel);
    /* Damage to its data says nothing against its trailer, and that data is not asked for. */
    const bool is_excused = is_damage(status) && status != VLZ_ERROR_LZIP_DATA_SIZE;
    return status == VLZ_END || is_excused ? VLZ_OK : status;
}

vlz_status vlz_layout_confirm(vlz_layout *layout, uint64_t first, uint64_t end)
{
    if (layout->info.format != VLZ_FORMAT_LZIP || layout->is_measured)
        return VLZ_OK;
    vlz_status status = VLZ_OK;
    for (uint64_t i = first; i < end && status == VLZ_OK; i++) {
        if (stands_out(layout, i))
            status = confirm_member(layout, i);
    }
    return status;
}

#include "core/lzma2_header.h"

#include "core/lzma.h"

/*@ terminates \true;
    assigns \nothing;
    ensures judged: \result == control_verdict(control, reset_owed, properties_owed);
*/
static vlz_status judge_control(uint8_t control, bool reset_owed, bool properties_owed)
{
    vlz_status status = VLZ_OK;
    if (control == CONTROL_END)
        status = VLZ_END;
    else if (control > CONTROL_STORED && control < CONTROL_LZMA)
        status = VLZ_ERROR_CHUNK_CONTROL;
    else if (reset_owed && control != CONTROL_STORED_RESET && control < CONTROL_LZMA_RESET)
        status = VLZ_ERROR_CHUNK_NO_RESET;
    else if (properties_owed && control >= CONTROL_LZMA && control < CONTROL_LZMA_PROPERTIES)
        status = VLZ_ERROR_CHUNK_NO_PROPERTIES;
    return status;
}

vlz_status vlz_lzma2_take_control(struct lzma2_decoder *f, struct lzma_decoder *l, struct window *w,
                                  uint8_t control)
{
    const vlz_status status = judge_control(control, f->reset_owed, f->properties_owed);
    if (status == VLZ_OK) {
        if (control == CONTROL_STORED_RESET || control >= CONTROL_LZMA_RESET) {
            vlz_window_reset(w);
            l->stage = LZMA_UNSET;
            f->reset_owed = false;
            f->properties_owed = true;
        }
        f->control = control;
        f->header = 0;
        f->header_left = control < CONTROL_LZMA ? 2 : control < CONTROL_LZMA_PROPERTIES ? 4 : 5;
        f->stage = LZMA2_HEADER;
    }
    return status;
}

struct chunk_sizes {
    uint32_t input;
    uint32_t decoded; /* Of a compressed chunk. */
};

/*@ terminates \true;
    assigns \nothing;
    ensures parsed: \result.input == input_size_of(control, header) && \result.input >= 1 &&
      \result.decoded == decoded_size_of(control, header);
    ensures model: DataStart: DataEnd: Size: IsStored:
      sizes_parsed(\result.input, \result.decoded, control, header);
*/
static struct chunk_sizes parse_sizes(uint32_t control, uint64_t header)
{
    const uint64_t both = control >= CONTROL_LZMA_PROPERTIES ? header / 256 : header;
    const uint32_t low = (uint32_t)(both / 0x10000 % 0x10000);
    const struct chunk_sizes sizes = {(uint32_t)(both % 0x10000) + 1,
                                      control % 32 * 0x10000 + low + 1};
    return sizes;
}

/*@ predicate ready_for_chunk(struct lzma_decoder *l, struct window *w) =
      lzma_over(l, w) && l->stage == LZMA_IDLE &&
      l->properties.lc + l->properties.lp <= LZMA2_LC_LP_MAX && l->properties.pb <= 4;
*/

/* Resets the LZMA decoder as far as a compressed chunk asks. */
/*@ requires not_half_set_up: lzma_over(l, w) && LZMA2_PROBS <= l->probs_count &&
      (control >= CONTROL_LZMA_PROPERTIES || ready_for_chunk(l, w));
    terminates \true;
    assigns LZMA_SETUP_FOOTPRINT(l);
    ensures ready: \result != 0 ? ready_for_chunk(l, w) : lzma_over(l, w);
    ensures model: header_read: masks_inherited: Parameters: chunk_restarts: LzmaState: probs_restarted:
      made_ready{Pre, Post}(\result, l, control, property_byte);
*/
static bool make_ready(struct lzma_decoder *l, const struct window *w, uint32_t control,
                       uint8_t property_byte)
{
    (void)w;
    struct lzma_properties properties = {l->properties.lc, l->properties.lp, l->properties.pb};
    bool valid = true;
    if (control >= CONTROL_LZMA_PROPERTIES) {
        properties = lzma_properties_of(property_byte);
        valid = lzma_properties_narrow(properties);
    }
    if (valid && control >= CONTROL_LZMA_STATE)
        vlz_lzma_reset(l, properties);
    return valid;
}

/*@ requires lzma_ready: lzma2_over(f, l, w) && ready_for_chunk(l, w) && f->reset_owed == 0;
    terminates \true;
    assigns f->stage, f->chunk_left, f->properties_owed, l->stage, l->range, l->code, l->prefix_left,
      l->left, l->marker_allowed, l->carry_size;
    ensures still_well_formed: lzma2_over(f, l, w);
    ensures begun: lzma2_coupled(f, l) && f->stage == LZMA2_COMPRESSED &&
      f->chunk_left == sizes.input && l->left == sizes.decoded;
    ensures model: f->properties_owed == 0 && l->stage == LZMA_PREFIX &&
      l->prefix_left == RANGE_PREFIX_SIZE && l->range == UINT32_MAX && l->code == 0 && l->carry_size == 0;
*/
static void begin_compressed(struct lzma2_decoder *f, struct lzma_decoder *l,
                             const struct window *w, struct chunk_sizes sizes)
{
    (void)w;
    vlz_lzma_begin(l, sizes.decoded, false);
    f->properties_owed = false;
    f->chunk_left = sizes.input;
    f->stage = LZMA2_COMPRESSED;
}

/*@ requires header_whole: lzma2_at(f, l, w, LZMA2_HEADER) && f->control >= CONTROL_LZMA;
    terminates \true;
    assigns f->stage, f->chunk_left, f->properties_owed, LZMA_SETUP_FOOTPRINT(l);
    ensures still_coupled: lzma2_kept(f, l, w, \result);
    ensures opened: \result == VLZ_OK ==> chunk_opened(f, l);
    ensures model: Lzma2Decoders: LzmaDecoders: HeaderSteps: HeaderEnds: chunk_extent: Laps: OutputBytes:
      header_ended{Pre, Post}(\result, f, l, w);
*/
static vlz_status open_compressed(struct lzma2_decoder *f, struct lzma_decoder *l,
                                  const struct window *w)
{
    const struct chunk_sizes sizes = parse_sizes(f->control, f->header);
    if (!make_ready(l, w, f->control, (uint8_t)(f->header % 256)))
        return VLZ_ERROR_CHUNK_PROPERTIES;
    begin_compressed(f, l, w, sizes);
    return VLZ_OK;
}

/*@ requires header_whole: lzma2_at(f, l, w, LZMA2_HEADER) && f->control < CONTROL_LZMA;
    terminates \true;
    assigns f->stage, f->chunk_left;
    ensures still_coupled: lzma2_kept(f, l, w, VLZ_OK) && chunk_opened(f, l);
    ensures model: Lzma2Decoders: HeaderSteps: HeaderVerdict: chunk_extent: header_ended{Pre, Post}(VLZ_OK, f, l, w);
*/
static void open_stored(struct lzma2_decoder *f, const struct lzma_decoder *l,
                        const struct window *w)
{
    (void)l, (void)w;
    f->chunk_left = parse_sizes(f->control, f->header).input;
    f->stage = LZMA2_STORED;
}

vlz_status vlz_lzma2_take_header(struct lzma2_decoder *f, struct lzma_decoder *l,
                                 const struct window *w, uint8_t byte)
{
    vlz_status status = VLZ_OK;
    f->header = f->header * 256 + byte;
    /*@ assert model: Lzma2Decoders: HeaderSteps: \forall Payload q, integer origin, offset;
          chunks_at{Pre}(q, f, l, w, origin, offset) && byte == File(offset) ==>
          \let c = Chunk(q, origin + w->pos);
          past_control(q, f, l, w, c, origin, offset + 1) && f->header_left == DataStart(q, c) - offset &&
          approached(q, c) && IsLzma2(q) && Reaches(q, Begin(q, c)) && apart(&l->carry[0], w); */
    if (f->header_left > 1) {
        f->header_left--;
    } else if (f->control < CONTROL_LZMA) {
        open_stored(f, l, w);
    } else {
        status = open_compressed(f, l, w);
    }
    return status;
}

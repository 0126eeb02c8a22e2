/* The header of an LZMA2 chunk, a byte at a time. */
#ifndef VLZ_CORE_LZMA2_HEADER_H
#define VLZ_CORE_LZMA2_HEADER_H

#include "core/lzma2_state.h"

#ifdef __FRAMAC__
#include "core/model/lzma2.h"
#endif

/*@ predicate resets_window(integer control) =
      control == CONTROL_STORED_RESET || control >= CONTROL_LZMA_RESET;

    logic integer control_verdict(integer control, integer reset_owed, integer properties_owed) =
      control == CONTROL_END ? VLZ_END :
      CONTROL_STORED < control && control < CONTROL_LZMA ? VLZ_ERROR_CHUNK_CONTROL :
      reset_owed != 0 && control != CONTROL_STORED_RESET && control < CONTROL_LZMA_RESET
        ? VLZ_ERROR_CHUNK_NO_RESET :
      properties_owed != 0 && CONTROL_LZMA <= control && control < CONTROL_LZMA_PROPERTIES
        ? VLZ_ERROR_CHUNK_NO_PROPERTIES : VLZ_OK;

    // After the control byte: one size, or two, or two and the properties.
    logic integer header_size(integer control) =
      control < CONTROL_LZMA ? 2 : control < CONTROL_LZMA_PROPERTIES ? 4 : 5;

    // Each size is stored less one. The one in input bytes comes last, but for the properties.
    logic integer header_sizes(integer control, integer header) =
      control >= CONTROL_LZMA_PROPERTIES ? header / 256 : header;
    logic integer input_size_of(integer control, integer header) =
      header_sizes(control, header) % 0x10000 + 1;
    logic integer decoded_size_of(integer control, integer header) =
      control % 32 * 0x10000 + header_sizes(control, header) / 0x10000 % 0x10000 + 1;

    predicate chunk_opened(struct lzma2_decoder *f, struct lzma_decoder *l) =
      f->chunk_left == input_size_of(f->control, f->header) &&
      (f->control < CONTROL_LZMA ? f->stage == LZMA2_STORED
        : f->stage == LZMA2_COMPRESSED && l->left == decoded_size_of(f->control, f->header));
*/

/*@ requires between_chunks: lzma2_at(f, l, w, LZMA2_CONTROL);
    terminates \true;
    assigns FRAMING_FOOTPRINT(f), l->stage, w->floor, w->behind, w->phase;
    ensures still_coupled: lzma2_kept(f, l, w, \result);
    ensures judged: \result == control_verdict(control, \old(f->reset_owed), \old(f->properties_owed));
    ensures header_begun: \result == VLZ_OK ==> f->stage == LZMA2_HEADER && f->control == control &&
      f->header == 0 && f->header_left == header_size(control) &&
      (resets_window(control) ? window_history(w) == 0 && f->properties_owed != 0
                              : window_history(w) == \old(window_history(w)));
    ensures model: Lzma2Decoders: HeaderSteps: HeaderEnds: Laps:
      header_advanced{Pre, Post}(\result, f, l, w, control);
*/
vlz_status vlz_lzma2_take_control(struct lzma2_decoder *f, struct lzma_decoder *l, struct window *w,
                                  uint8_t control);

/* The window is only named, since the LZMA decoder's invariant speaks of it. */
/*@ requires in_header: lzma2_at(f, l, w, LZMA2_HEADER);
    terminates \true;
    assigns f->stage, f->header, f->header_left, f->chunk_left, f->properties_owed,
      LZMA_SETUP_FOOTPRINT(l);
    ensures still_coupled: lzma2_kept(f, l, w, \result);
    ensures gathered: f->header == (uint64_t)((uint64_t)(\old(f->header) * 256) + byte) && (\result == VLZ_OK ==>
      (\old(f->header_left) == 1 ? chunk_opened(f, l)
        : f->stage == LZMA2_HEADER && f->header_left == \old(f->header_left) - 1));
    ensures model: Lzma2Decoders: header_advanced{Pre, Post}(\result, f, l, w, byte);
*/
vlz_status vlz_lzma2_take_header(struct lzma2_decoder *f, struct lzma_decoder *l,
                                 const struct window *w, uint8_t byte);

#endif

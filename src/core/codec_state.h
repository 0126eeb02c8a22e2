/* The state of a codec, and its invariant. */
#ifndef VLZ_CORE_CODEC_STATE_H
#define VLZ_CORE_CODEC_STATE_H

#include "core/lzma2_state.h"

enum codec_stage {
    CODEC_STOPPED,     /* Not started, or past a verdict. */
    CODEC_LZMA1_FRESH, /* Started; the reset waits for the probabilities' memory. */
    CODEC_LZMA1,
    CODEC_LZMA2
};

enum codec_need {
    CODEC_NEEDS_NOTHING,
    CODEC_NEEDS_PROBS, /* vlz_codec_probs_wanted() probabilities. */
    CODEC_NEEDS_WINDOW /* Any greater capacity; window_full_capacity() is the most it asks for. */
};

struct codec {
    struct window window;
    struct lzma_decoder lzma;
    struct lzma2_decoder lzma2;
    enum codec_stage stage;
    vlz_status verdict; /* In CODEC_STOPPED. */
    size_t probs_wanted;
};

/*@ predicate stages_agree(struct codec *c) =
      CODEC_STOPPED <= c->stage <= CODEC_LZMA2 && c->probs_wanted <= PROBS_MAX &&
      (c->lzma.stage != LZMA_UNSET ==> c->probs_wanted <= c->lzma.probs_count) &&
      (c->stage == CODEC_STOPPED ==> c->verdict != VLZ_OK) &&
      (c->stage == CODEC_LZMA1_FRESH ==> lzma_properties_ok(c->lzma.properties) &&
        c->probs_wanted == probs_needed(c->lzma.properties.lc + c->lzma.properties.lp)) &&
      (c->stage == CODEC_LZMA1 ==> lzma_running(&c->lzma)) &&
      (c->stage == CODEC_LZMA2 ==> lzma2_coupled(&c->lzma2, &c->lzma) &&
        c->lzma2.stage != LZMA2_STOPPED && c->probs_wanted == LZMA2_PROBS);

    predicate codec_ok(struct codec *c) =
      \valid(c) && window_ok(&c->window) && lzma_ok(&c->lzma, window_history(&c->window)) &&
      stages_agree(c);

    predicate codec_lacks(struct codec *c, integer need) =
      need == CODEC_NEEDS_PROBS && c->lzma.probs_count < c->probs_wanted ||
      need == CODEC_NEEDS_WINDOW && c->window.behind == 0 &&
        c->window.pos == c->window.capacity < c->window.reach + WINDOW_SLACK;
*/

#endif

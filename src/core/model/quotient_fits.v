Require Import Statement.

Lemma fraction_fits wide range bits : 0 <= bits <= 32 -> 0 <= wide < range * 4294967296 ->
  0 <= wide / 2 ^ (32 - bits) / range < 2 ^ bits.
Proof.
  intros. assert (0 < 2 ^ (32 - bits)) by (apply Z.pow_pos_nonneg; lia).
  split; [repeat apply Z.div_pos; lia |]. repeat (apply Z.div_lt_upper_bound; [lia |]).
  assert (2 ^ (32 - bits) * 2 ^ bits = 4294967296); [| nia].
  rewrite <- Z.pow_add_r by lia. now replace (32 - bits + bits) with 32 by lia.
Qed.

Theorem proof : goal.
Proof.
  intros wide bits range given. apply is_fraction_fact in given.
  replace (32 + -1 * bits) with (32 - bits) by ring.
  rewrite Z.shiftl_1_l, Z.shiftr_div_pow2, Z.quot_div_nonneg
    by (try apply Z.div_pos; try apply Z.pow_pos_nonneg; lia).
  pose proof (fraction_fits wide range bits). lia.
Qed.

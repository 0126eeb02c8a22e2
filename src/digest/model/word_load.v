Require Import Statement.

Lemma lor_above k high low :
  0 <= k -> 0 <= low < 2 ^ k -> high mod 2 ^ k = 0 -> Z.lor low high = low + high.
Proof.
  intros ? ? zeros. enough (Z.land low high = 0) by now rewrite Z.add_nocarry_lxor, Z.lxor_lor.
  rewrite <- (Z.mod_small low (2 ^ k)), <- Z.land_ones, <- Z.land_assoc by lia.
  now rewrite (Z.land_comm _ high), Z.land_ones, zeros, Z.land_0_r.
Qed.

Theorem proof : goal.
Proof.
  intros bytes memory ? (_ & cell & _). unfold word_stored.
  generalize (cell (place_after bytes 0)), (cell (place_after bytes 1)),
    (cell (place_after bytes 2)), (cell (place_after bytes 3)).
  generalize (memory (place_after bytes 0)), (memory (place_after bytes 1)),
    (memory (place_after bytes 2)), (memory (place_after bytes 3)).
  clear. intros a b c d ? ? ? ?. rewrite !Z.shiftl_mul_pow2, !Z.mod_small by lia.
  rewrite (Z.lor_comm _ a), !Z.lor_assoc, (lor_above 8 _ a), (lor_above 16 (c * _)), (lor_above 24)
    by (apply Z_mod_mult || lia).
  rewrite !ByteOf_fact, !Z.rem_mod_nonneg, !Z.shiftr_div_pow2 by (rewrite ?Z.shiftr_nonneg; lia).
  simpl (2 ^ _). repeat split; Z.div_mod_to_equations; lia.
Qed.

Require Import Statement.

Lemma joined high low k : 0 <= k -> high mod 2 ^ k = 0 -> 0 <= low < 2 ^ k ->
  Z.lor high low = high + low.
Proof.
  intros ? even small. assert (Z.land high low = 0).
  { rewrite <- (Z.mod_small _ _ small), <- Z.land_ones, (Z.land_comm low), Z.land_assoc by lia.
    now rewrite Z.land_ones, even. }
  now rewrite <- Z.lxor_lor, Z.add_nocarry_lxor.
Qed.

Lemma bytes_of a b c d : 0 <= a < 256 -> 0 <= b < 256 -> 0 <= c < 256 -> 0 <= d < 256 ->
  let shifted x k := Z.shiftl x k mod 4294967296 in
  let word := Z.lor (Z.lor (Z.lor (shifted a 24) (shifted b 16)) (shifted c 8)) d in
  Z.quot word 16777216 = a /\ Z.rem (Z.quot word 65536) 256 = b /\
  Z.rem (Z.quot word 256) 256 = c /\ Z.rem word 256 = d.
Proof.
  intros ? ? ? ?. cbv zeta beta. rewrite !Z.shiftl_mul_pow2, !Z.mod_small by lia.
  rewrite (joined (a * 2 ^ 24) _ 24), (joined _ (c * 2 ^ 8) 16), (joined _ d 8);
    change (2 ^ 24) with 16777216; change (2 ^ 16) with 65536; change (2 ^ 8) with 256;
    try (Z.div_mod_to_equations; lia).
  rewrite !Z.quot_div_nonneg, !Z.rem_mod_nonneg by (try apply Z.div_pos; lia).
  Z.div_mod_to_equations. lia.
Qed.

Theorem proof : goal.
Proof.
  unfold goal. intros until 1. apply is_word_fact.
  match goal with |- context [Z.lor (Z.lor (Z.lor (Z.shiftl ?a _ mod _) (Z.shiftl ?b _ mod _))
                                           (Z.shiftl ?c _ mod _)) ?d] =>
    destruct (bytes_of a b c d) as (-> & -> & -> & ->) end; tauto.
Qed.

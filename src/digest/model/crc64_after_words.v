Require Import Statement crc_algebra.

Theorem proof : goal.
Proof.
  intros first second sum given. uncast 64.
  assert (0 <= sum mod 4294967296 < 4294967296 /\ 0 <= Z.shiftr sum 32 < 4294967296)
    by (rewrite Z.shiftr_div_pow2 by lia; Z.div_mod_to_equations; lia).
  rewrite (Z.mod_small (Z.shiftr sum 32)) by lia. uncast 32.
  rewrite !after_word_fact, !(steps_unique CrcStep_fact CrcSteps_fact) by lia.
  rewrite !steps_lxor, !steps_add, (steps_split 32 (32 + 32) _ sum) by lia.
  change (32 + 32) with 64. change (64 - 32) with 32. change (2 ^ 32) with 4294967296. same_terms.
Qed.

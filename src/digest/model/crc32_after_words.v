Require Import Statement crc_algebra.

Theorem proof : goal.
Proof.
  intros first second sum given. rewrite (Z.mod_small (Z.lxor (CrcSteps _ _ _) _))
    by (apply (lxor_fits 32); lia).
  uncast 32. rewrite !after_word_fact, !(steps_unique CrcStep_fact CrcSteps_fact) by lia.
  rewrite !steps_lxor, !steps_add by lia. change (32 + 32) with 64. same_terms.
Qed.

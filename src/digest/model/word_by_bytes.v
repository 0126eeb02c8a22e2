Require Import Statement crc_algebra.

Theorem proof : goal.
Proof.
  intros poly r word ? ?. unfold after_byte.
  rewrite after_word_fact, !ByteOf_fact, !Z.rem_mod_nonneg by (rewrite ?Z.shiftr_nonneg; lia).
  rewrite !(steps_unique CrcStep_fact CrcSteps_fact), !steps_lxor, !steps_add by lia.
  rewrite (steps_bytes 0 poly word : _ -> _ -> steps 32 _ _ = _) by lia.
  cbn [Z.add Z.mul Pos.add Pos.mul Pos.succ]. rewrite Z.shiftr_0_r. same_terms.
Qed.

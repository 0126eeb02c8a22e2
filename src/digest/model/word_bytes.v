Require Import Statement.

Theorem proof : goal.
Proof.
  intros x j word i ? ? ? differ.
  rewrite Z.rem_mod_nonneg, Z.quot_div_nonneg by lia.
  assert (i = 0 \/ i = 1 \/ i = 2 \/ i = 3) as places by lia.
  split; intros <- <-; apply differ; clear differ;
    rewrite !ByteOf_fact, !Z.rem_mod_nonneg, !Z.shiftr_div_pow2
      by (rewrite ?Z.shiftr_nonneg; Z.div_mod_to_equations; lia);
    destruct places as [-> | [-> | [-> | ->]]]; simpl (2 ^ _); Z.div_mod_to_equations; lia.
Qed.

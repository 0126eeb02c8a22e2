Require Import Statement.

Theorem proof : goal.
Proof.
  unfold goal. intros. rewrite wrapped_fact, Z.shiftl_mul_pow2 by lia.
  change (2 ^ 32) with 4294967296. Z.div_mod_to_equations. lia.
Qed.

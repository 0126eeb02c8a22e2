Require Import Statement.

Theorem proof : goal.
Proof.
  intros ? ? ? ?. rewrite ByteOf_fact. symmetry.
  apply Z.rem_mod_nonneg; [apply Z.shiftr_nonneg|]; lia.
Qed.

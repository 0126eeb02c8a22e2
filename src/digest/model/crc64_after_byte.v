Require Import Statement crc_algebra crc_table.

Theorem proof : goal.
Proof.
  intros table byte sum given. read_table 0xC96C5795D7870F42 table given.
  assert (0 <= Z.shiftr sum 8 <= sum)
    by (rewrite Z.shiftr_div_pow2 by lia; Z.div_mod_to_equations; lia).
  uncast 64. rewrite entry by (try apply Z.mod_pos_bound; lia).
  rewrite (steps_unique CrcStep_fact CrcSteps_fact), (steps_split 8 8 _ (Z.lxor _ _)) by lia.
  rewrite Z.shiftr_lxor, (Z.shiftr_div_pow2 byte), Z.div_small by lia. apply Z.lxor_comm.
Qed.

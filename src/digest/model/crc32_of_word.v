Require Import Statement crc_algebra crc_table.

Theorem proof : goal.
Proof.
  intros table following word given. read_table 0xEDB88320 table given.
  rewrite !(Z.mod_small (_ + following)) in * by lia. uncast 32.
  rewrite (steps_unique CrcStep_fact CrcSteps_fact), steps_bytes by lia.
  rewrite !entry by (try apply Z.mod_pos_bound; lia).
  rewrite !Z.mul_add_distr_l, !Z.add_assoc. simpl (8 + 8 * Z.pos _). same_terms.
Qed.

(* A CRC's steps as a function that Coq can run. They are linear over XOR, and shift low zeros out
   unchanged, so each part of a register can take its steps alone. *)
From Coq Require Import ZArith Lia.
Open Scope Z_scope.

Definition step poly r := if Z.testbit r 0 then Z.lxor poly (Z.shiftr r 1) else Z.shiftr r 1.
Definition steps n poly r := Nat.iter (Z.to_nat n) (step poly) r.

Lemma steps_next n poly r : 0 <= n -> steps (Z.succ n) poly r = step poly (steps n poly r).
Proof. intros. unfold steps. now rewrite Z2Nat.inj_succ. Qed.

(* The equations of definition/check.h have no other solution. *)
Lemma steps_unique {Step Steps} :
  (forall poly r, Step poly r = step poly r) ->
  (forall poly r n, (n <= 0 -> Steps n poly r = r) /\
                    (~ n <= 0 -> Step poly (Steps (-1 + n) poly r) = Steps n poly r)) ->
  forall n poly r, 0 <= n -> Steps n poly r = steps n poly r.
Proof.
  intros one many n poly r. revert n. apply natlike_ind; [now apply many |].
  intros n ? known. rewrite steps_next, <- known, <- one, <- (proj2 (many _ _ _)) by lia.
  do 2 f_equal. lia.
Qed.

(* Two XORs of the same terms are equal. *)
Ltac same_terms := apply Z.bits_inj; intro; rewrite !Z.lxor_spec;
  repeat match goal with |- context [Z.testbit ?x ?i] => destruct (Z.testbit x i) end; reflexivity.

Lemma step_lxor poly a b : step poly (Z.lxor a b) = Z.lxor (step poly a) (step poly b).
Proof.
  unfold step. rewrite Z.lxor_spec, Z.shiftr_lxor.
  destruct (Z.testbit a 0), (Z.testbit b 0); cbn [xorb]; same_terms.
Qed.

Lemma steps_lxor n poly a b :
  steps n poly (Z.lxor a b) = Z.lxor (steps n poly a) (steps n poly b).
Proof.
  unfold steps. induction (Z.to_nat n) as [| k known]; [reflexivity |].
  simpl. now rewrite known, step_lxor.
Qed.

Lemma steps_add n k poly r :
  0 <= k -> 0 <= n -> steps n poly (steps k poly r) = steps (n + k) poly r.
Proof.
  intro. revert n. apply natlike_ind; [reflexivity |].
  intros n ? known. now rewrite Z.add_succ_l, !steps_next, known by lia.
Qed.

Lemma steps_shiftl k poly : 0 <= k -> forall r, steps k poly (Z.shiftl r k) = r.
Proof.
  revert k. refine (natlike_ind _ _ _); [reflexivity |]. intros k ? known r.
  rewrite steps_next, <- Z.add_1_l, <- Z.shiftl_shiftl, known by lia.
  unfold step. now rewrite Z.shiftl_spec_low, Z.shiftr_shiftl_l by lia.
Qed.

Lemma split_bits k r : 0 <= k -> r = Z.lxor (r mod 2 ^ k) (Z.shiftl (Z.shiftr r k) k).
Proof.
  intro. apply Z.bits_inj'. intros i ?. rewrite Z.lxor_spec. destruct (Z.lt_ge_cases i k).
  - now rewrite Z.mod_pow2_bits_low, Z.shiftl_spec_low, Bool.xorb_false_r by lia.
  - now rewrite Z.mod_pow2_bits_high, Z.shiftl_spec, Z.shiftr_spec, Z.sub_add, Bool.xorb_false_l
      by lia.
Qed.

(* The bits above the lowest k only move down during the first k steps. *)
Lemma steps_split k n poly r : 0 <= k <= n ->
  steps n poly r = Z.lxor (steps n poly (r mod 2 ^ k)) (steps (n - k) poly (Z.shiftr r k)).
Proof.
  intro. rewrite (split_bits k r), steps_lxor at 1 by lia. f_equal.
  now rewrite <- (Z.sub_add k n), <- steps_add, steps_shiftl at 1 by lia.
Qed.

Lemma steps_bytes n poly word : 0 <= n -> 0 <= word < 2 ^ 32 ->
  steps (32 + n) poly word =
    Z.lxor (steps (8 + n) poly (Z.shiftr word 24 mod 256))
      (Z.lxor (steps (16 + n) poly (Z.shiftr word 16 mod 256))
        (Z.lxor (steps (24 + n) poly (Z.shiftr word 8 mod 256))
          (steps (32 + n) poly (word mod 256)))).
Proof.
  intros. rewrite (steps_split 8), (steps_split 8 (_ - 8)), (steps_split 8 (_ - 8 - 8)) at 1 by lia.
  rewrite !Z.shiftr_shiftr, (Z.mod_small (Z.shiftr word 24))
    by (rewrite ?Z.shiftr_div_pow2 by lia; Z.div_mod_to_equations; lia).
  replace (32 + n - 8) with (24 + n) by lia. replace (24 + n - 8) with (16 + n) by lia.
  replace (16 + n - 8) with (8 + n) by lia.
  change (2 ^ 8) with 256. change (8 + (8 + 8)) with 24. change (8 + 8 + 8) with 24.
  change (8 + 8) with 16. same_terms.
Qed.

Lemma lxor_mod k a b : 0 <= k -> Z.lxor a b mod 2 ^ k = Z.lxor (a mod 2 ^ k) (b mod 2 ^ k).
Proof.
  intro. apply Z.bits_inj'. intros i ?.
  rewrite Z.lxor_spec, !Z.testbit_mod_pow2, Z.lxor_spec by lia. now destruct (i <? k).
Qed.

Lemma lxor_fits k a b : 0 <= k -> 0 <= a < 2 ^ k -> 0 <= b < 2 ^ k -> 0 <= Z.lxor a b < 2 ^ k.
Proof.
  intros. rewrite <- (Z.mod_small a (2 ^ k)), <- (Z.mod_small b (2 ^ k)), <- lxor_mod by lia.
  apply Z.mod_pos_bound. lia.
Qed.

(* Drops each cast to k bits of an XOR of numbers that fit. *)
Ltac uncast k := let size := eval compute in (2 ^ k) in
  repeat match goal with |- context [Z.lxor ?a ?b mod size] =>
    rewrite (Z.mod_small (Z.lxor a b) size) by (repeat apply (lxor_fits k); lia) end.

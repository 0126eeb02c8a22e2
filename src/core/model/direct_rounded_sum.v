(* There are few enough arguments to try them all. *)
Require Import Statement.

Fixpoint all_below (n : nat) (test : Z -> bool) : bool :=
  match n with O => true | S k => test (Z.of_nat k) && all_below k test end.

Lemma tried n test : all_below n test = true -> forall x, 0 <= x < Z.of_nat n -> test x = true.
Proof.
  induction n; [lia |]. intros [last others]%andb_prop x ?.
  destruct (Z.eq_dec x (Z.of_nat n)) as [-> | ?]; [exact last | apply (IHn others); lia].
Qed.

Lemma wrap x : x mod 18446744073709551616 = Z.land x 18446744073709551615.
Proof. symmetry. now apply (Z.land_ones x 64). Qed.

Theorem proof : goal.
Proof.
  intros first odd given.
  assert (first_fits : 0 <= first < Z.of_nat 128) by lia.
  assert (odd_fits : 0 <= odd < Z.of_nat 256) by lia.
  clear given. rewrite rounded_sum_fact, !wrap. apply Z.eqb_eq.
  revert odd odd_fits. apply tried. revert first first_fits. apply tried.
  vm_cast_no_check (eq_refl true).
Qed.

(* A table's entries reach Coq as one long conjunction, row by row. This computes the conjunction
   that the definition gives, so that one comparison checks them all. *)
From Coq Require Import ZArith List Lia.
Require Import crc_algebra.
Open Scope Z_scope.

Definition below n := map Z.of_nat (seq 0 (Z.to_nat n)).

Lemma in_below n i : 0 <= i < n -> In i (below n).
Proof. intro. rewrite <- (Z2Nat.id i) by lia. apply in_map, in_seq. lia. Qed.

Inductive entry := Entry (row byte value : Z).

Definition entries poly :=
  map (fun '(row, byte) => Entry row byte (steps (8 + 8 * row) poly byte))
    (list_prod (below 8) (below 256)).

Fixpoint listed (table : Z -> Z -> Z) all (rest : Prop) :=
  match all with
  | nil => rest
  | Entry row byte value :: others => table row byte = value /\ listed table others rest
  end.

Lemma listed_in table all rest : listed table all rest ->
  rest /\ forall row byte value, In (Entry row byte value) all -> table row byte = value.
Proof.
  induction all as [| [] others known]; [now split |]. intros [first [? later]%known].
  split; [assumption |]. intros ? ? ? [[= <- <- <-] | ?]; auto.
Qed.

Lemma look_up poly table all rest : entries poly = all -> listed table all rest ->
  rest /\ forall row byte,
    0 <= row < 8 -> 0 <= byte < 256 -> table row byte = steps (8 + 8 * row) poly byte.
Proof.
  intros <- [? found]%listed_in. split; [assumption |]. intros. apply found, in_map_iff.
  exists (row, byte). auto using in_prod, in_below.
Qed.

Ltac after_entries facts :=
  lazymatch facts with _ = _ /\ ?others => after_entries others | _ => facts end.

(* Splits what is given into the facts after the entries, and what holds of every entry. Only the
   numbers go to Coq's virtual machine, which takes minutes over the conjunction itself. *)
Ltac read_table poly table given :=
  let facts := type of given in let rest := after_entries facts in
  let all := eval vm_compute in (entries poly) in
  assert (entries poly = all) as computed by vm_cast_no_check (eq_refl all);
  assert (listed table all rest) as same by exact_no_check given;
  clear given; apply (look_up _ _ _ _ computed) in same; clear computed;
  destruct same as [bounds entry].

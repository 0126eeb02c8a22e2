(* Every fact of BitFacts.v is true of the integers, for any operands and any mask. *)
Require Import ZArith List Lia BitFacts.
Require Extraction ExtrOcamlBasic.
Import ListNotations.
Open Scope Z_scope.

Definition holds := Forall (fun p : Prop => p).

Definition integers : logic Z Prop := {|
  number n := n; sum := fold_right Z.add 0; opposite := Z.opp; product := Z.mul;
  quotient := Z.quot; remainder := Z.rem; equal := eq; at_most := Z.le; less := Z.lt;
  all := holds; either := or; implies p q := p -> q |}.

(* As in WP: bits are those of two's complement, without end. *)
Definition value operator operands :=
  match operator, operands with
  | Land, _ => fold_right Z.land (-1) operands
  | Lor, _ => fold_right Z.lor 0 operands
  | Lxor, _ => fold_right Z.lxor 0 operands
  | Lnot, [x] => Z.lnot x
  | Lsl, [x; count] => Z.shiftl x count
  | Lsr, [x; count] => Z.shiftr x count
  | Unsigned bits, [x] => x mod 2 ^ Z.of_nat bits
  | _, _ => 0
  end.

(* Arithmetic of the bit operations *)

Lemma power_positive k : 0 < 2 ^ Z.of_nat k.
Proof. apply Z.pow_pos_nonneg; lia. Qed.

Lemma disjoint_sum a b : Z.land a b = 0 -> Z.lor a b = a + b.
Proof. intro none. now rewrite Z.add_nocarry_lxor, Z.lxor_lor. Qed.

Ltac bitwise :=
  apply Z.bits_inj'; intros ? ?;
  repeat rewrite ?Z.land_spec, ?Z.lor_spec, ?Z.lxor_spec, ?Z.ldiff_spec, ?Z.bits_0;
  repeat destruct (Z.testbit _ _); reflexivity.

Lemma split_by a b : a = Z.ldiff a b + Z.land a b.
Proof. rewrite <- disjoint_sum; bitwise. Qed.

Lemma lor_sum a b : Z.lor a b = a + b - Z.land a b.
Proof.
  enough (Z.lor a b = Z.ldiff a b + b) by (pose proof (split_by a b); lia).
  rewrite <- disjoint_sum; bitwise.
Qed.

Lemma lxor_sum a b : Z.lxor a b = a + b - 2 * Z.land a b.
Proof.
  enough (Z.lor a b = Z.lxor a b + Z.land a b) by (pose proof (lor_sum a b); lia).
  rewrite <- disjoint_sum; bitwise.
Qed.

Lemma land_left a b : 0 <= a -> 0 <= Z.land a b <= a.
Proof.
  pose proof (split_by a b). pose proof (Z.ldiff_nonneg a b). pose proof (Z.land_nonneg a b). lia.
Qed.

Lemma land_right a b : 0 <= b -> 0 <= Z.land a b <= b.
Proof. rewrite Z.land_comm. apply land_left. Qed.

Lemma lor_width k a b : 0 <= a < 2 ^ Z.of_nat k -> 0 <= b < 2 ^ Z.of_nat k ->
  Z.lor a b < 2 ^ Z.of_nat k.
Proof.
  intros. rewrite <- (Z.mod_small a (2 ^ Z.of_nat k)), <- (Z.mod_small b (2 ^ Z.of_nat k)) by lia.
  rewrite <- !Z.land_ones, <- Z.land_lor_distr_l, Z.land_ones by lia.
  apply Z.mod_pos_bound, power_positive.
Qed.

Lemma land_above k high low : 0 <= high -> Z.rem high (2 ^ Z.of_nat k) = 0 ->
  0 <= low < 2 ^ Z.of_nat k -> Z.land high low = 0.
Proof.
  intros ? aligned ?. rewrite Z.rem_mod_nonneg, <- Z.land_ones in aligned by lia.
  rewrite <- (Z.mod_small low (2 ^ Z.of_nat k)), <- Z.land_ones by lia.
  now rewrite (Z.land_comm low), Z.land_assoc, aligned.
Qed.

Lemma land_step x mask bit :
  Z.land x (2 * mask + Z.b2z bit) = 2 * Z.land (x / 2) mask + Z.b2z bit * (x mod 2).
Proof.
  rewrite (Z.div2_odd (Z.land x _)), <- Z.bit0_odd, Z.div2_spec, Z.shiftr_land, Z.land_spec.
  rewrite Z.testbit_0_r, !Z.shiftr_div_pow2, Z.pow_1_r, <- Z.bit0_mod by lia.
  rewrite (Z.add_comm (2 * mask)), Z.add_b2z_double_div2.
  now destruct bit, (Z.testbit x 0).
Qed.

(* Masks *)

Lemma sum_app a b : fold_right Z.add 0 (a ++ b) = fold_right Z.add 0 a + fold_right Z.add 0 b.
Proof. induction a; simpl; lia. Qed.

Lemma edge_sum x k previous bit : 0 <= x -> fold_right Z.add 0 (edge integers x k previous bit) =
  (Z.b2z previous - Z.b2z bit) * (x mod 2 ^ Z.of_nat k).
Proof.
  intro. rewrite <- Z.rem_mod_nonneg by auto using power_positive.
  destruct previous, bit; cbn -[Z.mul Z.sub]; lia.
Qed.

Lemma edges_sum x mask : 0 <= x -> forall k previous,
  fold_right Z.add 0 (edges integers x mask k previous) =
  2 ^ Z.of_nat k * Z.land (x / 2 ^ Z.of_nat k) (Zpos mask) + Z.b2z previous * (x mod 2 ^ Z.of_nat k).
Proof.
  intro. induction mask as [rest IH | rest IH |]; intros; pose proof (power_positive k);
    cbn [edges]; rewrite sum_app, ?IH, !edge_sum by assumption;
    rewrite Nat2Z.inj_succ, Z.pow_succ_r, (Z.mul_comm 2), Z.rem_mul_r, <- ?Z.div_div by lia.
  - change (Zpos rest~1) with (2 * Zpos rest + Z.b2z true). rewrite land_step. cbn [Z.b2z]. ring.
  - change (Zpos rest~0) with (2 * Zpos rest + Z.b2z false). rewrite land_step. cbn [Z.b2z]. ring.
  - change (Z.land ?y 1) with (Z.land y (2 * 0 + Z.b2z true)).
    rewrite land_step, Z.land_0_r. cbn [Z.b2z]. ring.
Qed.

Lemma masked_land x mask : 0 <= x -> masked integers x mask = Z.land x (Z.of_N mask).
Proof.
  intro. destruct mask; unfold masked; cbn [sum integers Z.of_N]; [now rewrite Z.land_0_r |].
  rewrite edges_sum by assumption. change (2 ^ Z.of_nat 0) with 1.
  rewrite Z.div_1_r, Z.mod_1_r. lia.
Qed.

(* Any number of operands *)

Lemma holds_map {A} (f : A -> Prop) items : holds (map f items) <-> forall x, In x items -> f x.
Proof. unfold holds. now rewrite Forall_map, Forall_forall. Qed.

Lemma holds_app a b : holds a -> holds b -> holds (a ++ b).
Proof. intros. now apply Forall_app. Qed.

Lemma land_all operands x : In x operands -> 0 <= x -> 0 <= fold_right Z.land (-1) operands <= x.
Proof.
  induction operands as [| a rest IH]; simpl; [tauto |]. intros [-> | later] ?.
  - now apply land_left.
  - specialize (IH later). pose proof (land_right a (fold_right Z.land (-1) rest)). lia.
Qed.

Lemma lor_all operands : (forall x, In x operands -> 0 <= x) ->
  0 <= fold_right Z.lor 0 operands /\ forall x, In x operands -> x <= fold_right Z.lor 0 operands.
Proof.
  induction operands as [| a rest IH]; simpl; intro naturals; [easy |].
  destruct IH as [? bounds]; auto. assert (0 <= a) by auto. rewrite lor_sum.
  pose proof (land_left a (fold_right Z.lor 0 rest)).
  pose proof (land_right a (fold_right Z.lor 0 rest)).
  split; [| intros x [-> | later%bounds]]; lia.
Qed.

Section Facts.
  Variable constant : Z -> option N.
  Hypothesis constant_is_value : forall x n, constant x = Some n -> x = Z.of_N n.

  Ltac read := cbn [number sum opposite product quotient remainder equal at_most less all either
                    implies integers natural power fold_right] in *.

  Lemma with_constant_holds operands (exact : Z -> Z -> Z -> Prop) :
    (forall x, In x operands -> 0 <= x) ->
    (forall a b, operands = [a; b] -> exact a b (Z.land a b) /\ exact b a (Z.land a b)) ->
    holds (with_constant integers constant operands exact).
  Proof.
    intros naturals both. destruct operands as [| a [| b [|]]]; try now constructor.
    destruct (both a b eq_refl). simpl in naturals. cbn [with_constant].
    destruct (constant a) eqn:first; [| destruct (constant b) eqn:second]; repeat constructor;
      rewrite masked_land by auto.
    - now rewrite <- (constant_is_value _ _ first), Z.land_comm.
    - now rewrite <- (constant_is_value _ _ second).
  Qed.

  Lemma low_masks_hold operands : (forall x, In x operands -> 0 <= x) ->
    holds (low_masks integers constant operands (fold_right Z.land (-1) operands)).
  Proof.
    intro naturals. destruct operands as [| a [| b [|]]]; try now constructor.
    simpl in naturals. unfold low_masks. destruct (constant a), (constant b); try now constructor.
    apply Forall_flat_map, Forall_forall. intros k _. pose proof (power_positive k).
    repeat constructor; unfold power; read; intro; rewrite Z.land_m1_r;
      rewrite Z.rem_mod_nonneg, <- Z.land_ones, Z.ones_equiv by auto with zarith;
      [| rewrite Z.land_comm]; f_equal; lia.
  Qed.

  (* Or, and exclusive or: a sum that loses the common bits once, or twice. *)
  Section Merged.
    Variables (merge : Z -> Z -> Z) (lost : Z -> Z).
    Hypothesis merge_sum : forall a b, merge a b = a + b - lost (Z.land a b).
    Hypothesis lost_between : forall both, 0 <= both -> both <= lost both <= 2 * both.

    Lemma merge_all operands : (forall x, In x operands -> 0 <= x) ->
      0 <= fold_right merge 0 operands <= fold_right Z.add 0 operands /\
      forall k, (forall x, In x operands -> x < 2 ^ Z.of_nat k) ->
                fold_right merge 0 operands < 2 ^ Z.of_nat k.
    Proof.
      induction operands as [| a rest IH]; simpl; intro naturals.
      - split; [lia | intros; apply power_positive].
      - destruct IH as [? widths]; auto. assert (0 <= a) by auto.
        set (b := fold_right merge 0 rest) in *. rewrite merge_sum.
        pose proof (land_left a b). pose proof (land_right a b).
        pose proof (lost_between (Z.land a b)). split; [lia |]. intros k narrow.
        assert (Z.lor a b < 2 ^ Z.of_nat k) by (apply lor_width; intuition).
        pose proof (lor_sum a b). lia.
    Qed.

    Lemma merge_pair a b : merge a (merge b 0) = a + b - lost (Z.land a b).
    Proof.
      replace (merge b 0) with b; [apply merge_sum |].
      rewrite merge_sum, Z.land_0_r. pose proof (lost_between 0). lia.
    Qed.

    Lemma disjoint_holds operands : (forall x, In x operands -> 0 <= x) ->
      holds (disjoint integers operands (fold_right merge 0 operands)).
    Proof.
      intro naturals. destruct operands as [| a [| b [|]]]; try now constructor.
      simpl in naturals. apply holds_map. intros k _. unfold power. read. intro apart.
      assert (Z.land a b = 0) as none.
      { destruct apart as [above | above]; [| rewrite Z.land_comm];
          apply Forall_cons_iff in above as [? ?%Forall_inv]; apply (land_above k); intuition. }
      rewrite merge_pair, none. pose proof (lost_between 0). lia.
    Qed.

    Lemma merged_holds thorough operands : (forall x, In x operands -> 0 <= x) ->
      holds (merged integers constant thorough operands (fold_right merge 0 operands) lost).
    Proof.
      intro naturals. destruct (merge_all operands naturals) as [[? ?] widths].
      do 2 (constructor; [assumption |]). repeat apply holds_app.
      - apply holds_map. intros k _ narrow. apply widths, holds_map, narrow.
      - destruct thorough; [now apply disjoint_holds | constructor].
      - apply with_constant_holds; [assumption |]. intros a b ->. read. rewrite merge_pair. lia.
    Qed.
  End Merged.

  Lemma shift_holds count result (exact : Z -> Prop) (bound : Prop) :
    0 <= result -> bound -> exact (2 ^ count) ->
    holds (shift integers constant count result exact bound).
  Proof.
    intros. unfold shift. set (by_cases := _ :: map _ _).
    assert (holds by_cases).
    { constructor; [now repeat constructor |]. apply holds_map. intros k _ same.
      read. now subst count. }
    destruct (constant count) as [k |] eqn:known; [destruct (k <=? 64)%N |]; try assumption.
    repeat constructor. unfold power. read. now rewrite N_nat_Z, <- (constant_is_value _ _ known).
  Qed.

  Lemma if_natural_holds operands facts : ((forall x, In x operands -> 0 <= x) -> holds facts) ->
    holds (if_natural integers operands facts).
  Proof. intro given. repeat constructor. intro naturals. apply given, holds_map, naturals. Qed.

  Theorem facts_hold thorough operator operands :
    holds (about integers constant thorough operator operands (value operator operands)).
  Proof.
    destruct operator; cbn [about value].
    - destruct operands as [| first rest]; [constructor |]. apply holds_app.
      + apply holds_map. intros x ? ?. repeat constructor; now apply (land_all _ x).
      + apply if_natural_holds. intro. apply holds_app.
        * apply with_constant_holds; [assumption |]. intros a b ->. read. now rewrite Z.land_m1_r.
        * destruct thorough; [now apply low_masks_hold | constructor].
    - apply if_natural_holds. intro. constructor; [now apply holds_map, lor_all |].
      apply merged_holds; [apply lor_sum | lia | assumption].
    - apply if_natural_holds. intro.
      apply merged_holds; [intros; read; rewrite lxor_sum | intros; read | assumption]; lia.
    - destruct operands as [| x [|]]; repeat constructor. read. unfold Z.lnot. lia.
    - destruct operands as [| x [| count [|]]]; try now constructor.
      apply if_natural_holds. intro naturals. simpl in naturals.
      assert (0 <= x /\ 0 <= count) as [] by auto. pose proof (Z.pow_pos_nonneg 2 count).
      rewrite Z.shiftl_mul_pow2 by assumption. apply shift_holds; read; nia.
    - destruct operands as [| x [| count [|]]]; try now constructor.
      apply if_natural_holds. intro naturals. simpl in naturals.
      assert (0 <= x /\ 0 <= count) as [] by auto. pose proof (Z.pow_pos_nonneg 2 count).
      rewrite Z.shiftr_div_pow2 by assumption. apply shift_holds; read.
      + apply Z.div_pos; lia.
      + apply Z.div_le_upper_bound; nia.
      + rewrite Z.quot_div_nonneg; lia.
    - destruct operands as [| x [|]], thorough; repeat constructor;
        pose proof (power_positive bits); unfold natural, power; read.
      + intro. now rewrite Z.rem_mod_nonneg.
      + intros [? ?%Forall_inv]%Forall_cons_iff. symmetry. apply (Z.mod_unique _ _ (-1)); lia.
  Qed.
End Facts.

(* framac.py requires that this finds none: no axiom, and no admitted goal. *)
Print Assumptions facts_hold.

Extraction "bit_facts.ml" about.

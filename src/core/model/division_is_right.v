(* From the generated statement to the terms of direct_division.v. *)
Require Import Statement direct_division.

Lemma power_is n : 0 <= n <= 8 -> power_of_two n = 2 ^ n.
Proof. intros h. now each h. Qed.

Lemma sum_is odd first : 0 <= odd -> 0 <= first -> rounded_sum odd first = rounded odd first.
Proof.
  intros. rewrite rounded_sum_fact, !Z.quot_div_nonneg, !Z.rem_mod_nonneg
    by (try apply Z.div_pos; lia).
  unfold rounded. rewrite Z.div_1_r. ring.
Qed.

Lemma after_next n m : 0 <= n -> AfterDirectBits (n + 1) m = Direct (AfterDirectBits n m).
Proof. intros. destruct (AfterDirectBits_fact (n + 1) m) as [_ <-]; [do 2 f_equal |]; lia. Qed.

Lemma bytes_known word offset count : 0 <= word < 4294967296 -> word_known word offset count ->
  forall i, 0 <= i <= 3 -> i < count ->
  word mod worth i = File (offset + i) * worth (i + 1) + word mod worth (i + 1).
Proof.
  intros ? known%word_known_fact i h ?. rewrite (Z.add_comm offset).
  rewrite !Z.quot_div_nonneg, !Z.rem_mod_nonneg in known by (try apply Z.div_pos; lia).
  destruct known as (_ & b0 & b3 & b2 & b1).
  each h; [rewrite Z.add_0_l, <- b0 | rewrite <- b1 | rewrite <- b2 | rewrite <- b3]; try lia;
    clear b0 b1 b2 b3; numbers; divisions.
Qed.

Theorem proof : goal.
Proof.
  intros bits m range word offset count code spare value new_range new_code taken
    wide known start given%is_division_fact.
  destruct given as (is_taken & <- & <- & given).
  assert (length : is_bit_length spare (Z.quot range 16777216)) by apply given.
  rewrite Z.shiftl_1_l in given. decompose [and] given. clear given.
  match goal with h : _ mod _ < _ |- _ => rename h into checked end.
  assert (spare_is : has_spare range spare).
  { destruct length as (? & high & low & ?). rewrite power_is in high, low by lia.
    rewrite !Z.quot_div_nonneg in * by (try apply Z.pow_nonneg; lia). unfold has_spare. lia. }
  clear length. pose proof (proj1 (proj2 spare_is)) as spare_fits.
  rewrite Z.quot_div_nonneg in is_taken by lia.
  assert (taken_is : taken = (bits + 7 - spare) / 8) by (subst taken; f_equal; ring). clear is_taken.
  assert (taken_fits : 0 <= taken <= 4) by (subst taken; divisions).
  replace (32 + -1 * bits) with (32 - bits) in * by ring.
  replace (32 + -8 * taken) with (32 - 8 * taken) by ring.
  assert (mask : -1 + (if bits <? spare then power_of_two bits else power_of_two spare) =
                 Z.ones (Z.min bits spare)).
  { rewrite Z.ones_equiv. destruct (Z.ltb_spec bits spare);
      [rewrite Z.min_l by lia | rewrite Z.min_r by lia]; rewrite power_is; lia. }
  revert checked. rewrite mask, Z.land_ones, !Z.shiftr_div_pow2, Z.shiftl_mul_pow2 by lia. clear mask.
  rewrite (Z.mul_comm 128), sum_is
    by (try apply Z.mod_pos_bound; try apply Z.div_pos; try apply Z.pow_pos_nonneg; lia).
  set (odd := range mod 2 ^ Z.min bits spare). replace (range + -1 * odd) with (range - odd) by ring.
  match goal with |- ?rest mod _ < ?last -> _ => replace rest with
    (code * 4294967296 + word - value * last - rounded odd (value * 128 / 2 ^ bits) * 4294967296)
    by ring end.
  intros checked.
  destruct (guess_is_right range code word bits spare value) with
    (registers := fun r c o n => registers_are r c o (AfterDirectBits n m))
    (Bit := fun n => Bit (AfterDirectBits n m)) (Value := fun n => DirectBits n m)
    (Pos := fun n => NormalPos (AfterDirectBits n m)) (File := File) (offset := offset) (count := count)
    (taken := taken) as [inside outside]; try assumption; try lia.
  - destruct (AfterDirectBits_fact 0 m) as [-> _], (DirectBits_fact 0 m) as [-> _]; try lia.
    now apply word_known_fact in known.
  - intros n ?. split; [rewrite after_next by lia; apply Direct_fact |].
    destruct (DirectBits_fact (n + 1) m) as [_ <-]; [| lia].
    replace (-1 + (n + 1)) with n; ring.
  - intros r c o n ? now below even. rewrite after_next by lia. unfold halves in even.
    pose proof (Direct_fact' o (AfterDirectBits n m) r c) as step.
    rewrite Z.quot_div_nonneg, Z.rem_mod_nonneg in step by lia.
    replace (c + -1 * (r / 2)) with (c - r / 2) in step by ring.
    destruct step as (? & zero & one); try assumption; try lia.
    split; [destruct (Z.ltb_spec c (r / 2)); lia | assumption].
  - intros r c o n ? ?. rewrite (Z.add_comm o). apply registers_are_fact; (assumption || lia).
  - apply bytes_known; [lia | assumption].
  - split; [exact inside | lia].
Qed.

(* Why a guess of direct bits that passes its check is right.

   Give the code and the range 32 more bits. Each bit that is set takes the range of its step off
   the code. If what is left at the end is within the last range, then it was within the range at
   each step before, and so each bit is the one that a comparison gives. *)
From Coq Require Import ZArith Lia.
Open Scope Z_scope.

Lemma upwards (P : Z -> Prop) last :
  P 0 -> (forall n, 0 <= n < last -> P n -> P (n + 1)) -> forall n, 0 <= n <= last -> P n.
Proof.
  intros start step n [low high]. revert high. pattern n. apply natlike_ind; auto.
  intros k ? known ?. apply step; [lia | apply known; lia].
Qed.

Lemma split_off low high n : low <= n <= high -> n = low \/ low + 1 <= n <= high.
Proof. lia. Qed.

(* A case for each value between two numbers. *)
Ltac each H := lazymatch type of H with ?low <= _ <= ?high =>
  lazymatch eval vm_compute in (low <=? high) with
  | true => let next := eval vm_compute in (low + 1) in
            apply split_off in H; change (low + 1) with next in H; destruct H as [-> | H]; [| each H]
  | false => exfalso; clear - H; lia
  end end.
Ltac evaluate term := let value := eval vm_compute in term in change term with value in *.
Ltac powers := repeat match goal with
  | |- context [2 ^ ?e] => evaluate (2 ^ e)
  | _ : context [2 ^ ?e] |- _ => evaluate (2 ^ e)
  end.
Ltac divisions := Z.div_mod_to_equations; lia.

(* What 1 in a register is worth, once so many bytes are taken. *)
Definition worth taken := 2 ^ (32 - 8 * taken).

Lemma worth_positive t : t <= 4 -> 0 < worth t.
Proof. intros. apply Z.pow_pos_nonneg; lia. Qed.

Lemma worth_next t : t < 4 -> worth t = 256 * worth (t + 1).
Proof. intros. unfold worth. change 256 with (2 ^ 8). rewrite <- Z.pow_add_r by lia. f_equal. lia. Qed.

Definition halves r := 16777216 <= r \/ (262144 <= r /\ r mod 2 = 0).
Definition is_step r t r' t' :=
  (t' = t /\ r' = r / 2 /\ halves r) \/ (t' = t + 1 /\ r' = 128 * r /\ 131072 <= r < 16777216).

(* The range and the bytes taken after n bits. *)
Definition range_at range spare n :=
  range / 2 ^ Z.min n spare * 2 ^ (if n <=? spare then 0 else (spare - n) mod 8).
Definition taken_at spare n := Z.max 0 ((n + 7 - spare) / 8).
Definition has_spare range spare :=
  131072 <= range /\ 0 <= spare <= 8 /\ 2 ^ spare / 2 <= range / 16777216 < 2 ^ spare.

Ltac numbers := unfold is_step, halves, range_at, worth;
  repeat match goal with |- context [taken_at ?s ?n] => evaluate (taken_at s n) end; powers.

Lemma steps range spare n : has_spare range spare -> 0 <= n <= 25 ->
  is_step (range_at range spare n) (taken_at spare n)
          (range_at range spare (n + 1)) (taken_at spare (n + 1)) /\
  range_at range spare (n + 1) < 4294967296.
Proof. intros (? & s & ?) h. each s; powers; each h; numbers; divisions. Qed.

(* The even part halves exactly, and the odd part rounds down. *)
Lemma parts range spare k n : 0 <= spare <= 8 -> 0 <= n <= 26 -> k = spare \/ n <= k <= spare ->
  range_at range spare n * worth (taken_at spare n) =
  (range - range mod 2 ^ k) * 2 ^ (32 - n) + range mod 2 ^ k / 2 ^ n * 4294967296.
Proof.
  intros s h [-> | c].
  - each s; each h; numbers; divisions.
  - unfold range_at, taken_at. rewrite Z.min_l, Z.max_l, (proj2 (Z.leb_le n spare)) by divisions.
    assert (i : 0 <= n <= 8) by lia. clear h. each i; assert (c' := c);
      match type of c with ?low <= _ <= _ => assert (j : low <= k <= 8) by lia end;
      clear c c'; each j; numbers; divisions.
Qed.

Definition rounded odd first :=
  (first / 64) mod 2 * (odd / 2) + (first / 32) mod 2 * (odd / 4) + (first / 16) mod 2 * (odd / 8) +
  (first / 8) mod 2 * (odd / 16) + (first / 4) mod 2 * (odd / 32) + (first / 2) mod 2 * (odd / 64) +
  (first / 1) mod 2 * (odd / 128).

Section Guess.
  Variables range code word bits spare value : Z.
  Hypothesis spare_is : has_spare range spare.
  Hypothesis bits_fit : 1 <= bits <= 26.
  Hypothesis code_fits : 0 <= code < range /\ range < 4294967296.
  Hypothesis word_fits : 0 <= word < 4294967296.
  Hypothesis value_fits : 0 <= value < 2 ^ bits.

  Let odd := range mod 2 ^ Z.min bits spare.
  Let last := (range - odd) * 2 ^ (32 - bits).
  Let rest := (code * 4294967296 + word - value * last -
               rounded odd (value * 128 / 2 ^ bits) * 4294967296) mod 18446744073709551616.
  Hypothesis checked : rest < last.

  Let r := range_at range spare.
  Let t := taken_at spare.
  Let width n := r n * worth (t n).
  Let prefix n := value / 2 ^ (bits - n).
  Let bit n := prefix n mod 2.
  Let share n i := if i <=? n then bit i * (odd / 2 ^ i) else 0.
  Let shares n := share n 1 + share n 2 + share n 3 + share n 4 + share n 5 + share n 6 + share n 7.
  Let left n :=
    code * 4294967296 + word - prefix n * ((range - odd) * 2 ^ (32 - n)) - shares n * 4294967296.

  Lemma spare_fits : 0 <= spare <= 8.
  Proof. apply spare_is. Qed.

  Lemma taken_fits n : n <= bits -> 0 <= t n <= 4.
  Proof. pose spare_fits. unfold t, taken_at. clear - a bits_fit. divisions. Qed.

  Lemma odd_gone n : Z.min bits 8 <= n -> odd / 2 ^ n = 0.
  Proof.
    intros. pose spare_fits. apply Z.div_small.
    assert (0 <= odd < 2 ^ Z.min bits spare) by (apply Z.mod_pos_bound, Z.pow_pos_nonneg; lia).
    assert (2 ^ Z.min bits spare <= 2 ^ n) by (apply Z.pow_le_mono_r; lia). lia.
  Qed.

  Lemma width_is n : 0 <= n <= bits ->
    width n = (range - odd) * 2 ^ (32 - n) + odd / 2 ^ n * 4294967296.
  Proof. intros. pose spare_fits. apply parts; lia. Qed.

  Lemma width_halves n : 0 <= n < bits -> 0 <= 2 * width (n + 1) <= width n.
  Proof.
    intros. pose proof (taken_fits (n + 1)). pose proof (worth_positive (t (n + 1))).
    destruct (steps range spare n spare_is) as [step _]; [lia |]. fold r t in step. unfold width.
    destruct step as [(e & -> & h) | (e & -> & h)]; rewrite e in *.
    - assert (0 <= 2 * (r n / 2) <= r n) by (clear - h; destruct h; divisions). nia.
    - rewrite (worth_next (t n)) by lia. nia.
  Qed.

  Lemma bit_fits n : bit n = 0 \/ bit n = 1.
  Proof. pose proof (Z.mod_pos_bound (prefix n) 2). unfold bit. lia. Qed.

  Lemma prefix_next n : n < bits -> prefix (n + 1) = 2 * prefix n + bit (n + 1).
  Proof.
    intros. replace (prefix n) with (prefix (n + 1) / 2); [apply Z.div_mod; lia |].
    unfold prefix. replace (bits - n) with (bits - (n + 1) + 1) by lia.
    rewrite Z.pow_add_r by lia. apply Z.div_div; [apply Z.pow_nonzero |]; lia.
  Qed.

  Lemma prefix_first : prefix 0 = 0.
  Proof. unfold prefix. rewrite Z.sub_0_r. now apply Z.div_small. Qed.

  Lemma prefix_last : prefix bits = value.
  Proof. unfold prefix. rewrite Z.sub_diag. apply Z.div_1_r. Qed.

  Lemma shares_next n : 0 <= n -> shares (n + 1) = shares n + bit (n + 1) * (odd / 2 ^ (n + 1)).
  Proof.
    intros. unfold shares, share. destruct (Z_le_gt_dec n 6).
    - assert (h : 0 <= n <= 6) by lia. each h;
        match goal with |- context [bit (?k + 1)] => evaluate (k + 1) end;
        cbn [Z.leb Z.compare Pos.compare Pos.compare_cont]; ring.
    - rewrite (odd_gone (n + 1)), !(proj2 (Z.leb_le _ _)) by lia. ring.
  Qed.

  Lemma left_first : left 0 = code * 4294967296 + word.
  Proof. unfold left. rewrite prefix_first. change (shares 0) with 0. ring. Qed.

  Lemma left_next n : 0 <= n < bits -> left (n + 1) = left n - bit (n + 1) * width (n + 1).
  Proof.
    intros. unfold left. rewrite width_is, prefix_next, shares_next by lia.
    replace (32 - n) with (32 - (n + 1) + 1) by lia. rewrite (Z.pow_add_r 2 (32 - _)) by lia. ring.
  Qed.

  Lemma share_is i : 1 <= i <= 7 ->
    share bits i = (value * 128 / 2 ^ bits / 2 ^ (7 - i)) mod 2 * (odd / 2 ^ i).
  Proof.
    intros. unfold share. destruct (Z.leb_spec i bits); [| rewrite odd_gone by lia; ring].
    rewrite Z.div_div, <- Z.pow_add_r by (try apply Z.pow_nonzero; try apply Z.pow_pos_nonneg; lia).
    replace (bits + (7 - i)) with (bits - i + 7) by lia. rewrite Z.pow_add_r by lia.
    change (2 ^ 7) with 128. now rewrite Z.div_mul_cancel_r by (try apply Z.pow_nonzero; lia).
  Qed.

  Lemma last_is : last = width bits.
  Proof. rewrite width_is, odd_gone by lia. unfold last. ring. Qed.

  (* The bits take too little off the code for it to wrap round into the range. *)
  Lemma rest_is : rest = left bits.
  Proof.
    assert (wraps : rest = left bits mod 18446744073709551616).
    { unfold left, shares. rewrite prefix_last, !share_is by lia. reflexivity. }
    assert (bounds : forall n, 0 <= n <= bits ->
                     width n - 18446744073709551616 <= left n < 18446744073709551616).
    { apply upwards.
      - rewrite left_first, width_is by lia. change (2 ^ 0) with 1. rewrite Z.div_1_r. lia.
      - intros n h ?. rewrite left_next by lia. pose proof (width_halves n h).
        destruct (bit_fits (n + 1)) as [-> | ->]; lia. }
    specialize (bounds bits ltac:(lia)). rewrite <- last_is in bounds.
    clear - wraps bounds checked. clearbody rest last left. divisions.
  Qed.

  Lemma left_within n : 0 <= n <= bits -> 0 <= left n < width n.
  Proof.
    intros. replace n with (bits - (bits - n)) by lia.
    apply (upwards (fun k => 0 <= left (bits - k) < width (bits - k)) bits); [| | lia].
    - rewrite Z.sub_0_r, <- rest_is, <- last_is. split; [now apply Z.mod_pos_bound | exact checked].
    - intros k ?. replace (bits - k) with (bits - (k + 1) + 1) by lia. rewrite left_next by lia.
      pose proof (width_halves (bits - (k + 1))).
      destruct (bit_fits (bits - (k + 1) + 1)) as [-> | ->]; lia.
  Qed.

  (* The definition's coder, before each bit. *)
  Variables (registers : Z -> Z -> Z -> Z -> Prop) (Bit Value Pos File : Z -> Z) (offset count : Z).
  Hypothesis start : registers range code offset 0 /\ Value 0 = 0 /\ 0 <= count.
  Hypothesis advances : forall n, 0 <= n ->
    Pos n <= Pos (n + 1) /\ Value (n + 1) = 2 * Value n + Bit (n + 1).
  Hypothesis halved : forall r c o n, 0 <= n -> registers r c o n -> c < r / 2 * 2 -> halves r ->
    Bit (n + 1) = (if c <? r / 2 then 0 else 1) /\
    registers (r / 2) (if c <? r / 2 then c else c - r / 2) o (n + 1).
  Hypothesis widened : forall r c o n, registers r c o n -> c < r < 16777216 ->
    o < Pos n /\ registers (256 * r) (File o + 256 * c) (o + 1) n.
  Hypothesis known : forall i, 0 <= i <= 3 -> i < count ->
    word mod worth i = File (offset + i) * worth (i + 1) + word mod worth (i + 1).

  Let agrees n taken range :=
    exists c, left n = c * worth taken + word mod worth taken /\ registers range c (offset + taken) n.

  Lemma code_within n c : 0 <= n <= bits ->
    left n = c * worth (t n) + word mod worth (t n) -> 0 <= c < r n.
  Proof.
    intros h e. pose proof (left_within n h) as within. unfold width in within. rewrite e in within.
    pose proof (Z.mod_pos_bound word _ (worth_positive _ (proj2 (taken_fits n (proj2 h))))) as low.
    clear - within low. generalize dependent (word mod worth (t n)). generalize (worth (t n)), (r n).
    nia.
  Qed.

  Lemma bit_agrees n wide : 0 <= n < bits -> agrees n (t (n + 1)) wide -> halves wide ->
    r (n + 1) = wide / 2 -> Bit (n + 1) = bit (n + 1) /\ agrees (n + 1) (t (n + 1)) (r (n + 1)).
  Proof.
    intros h (c & e & now) even half.
    assert (next : left (n + 1) = (c - bit (n + 1) * r (n + 1)) * worth (t (n + 1)) +
                                  word mod worth (t (n + 1))).
    { rewrite left_next, e by lia. unfold width. ring. }
    pose proof (code_within (n + 1) _ ltac:(lia) next) as within. pose proof (bit_fits (n + 1)) as b.
    destruct (halved wide c _ n (proj1 h) now) as [-> after]; rewrite <- ?half in *; auto.
    { clear - within b. destruct b as [b | b]; rewrite b in within; lia. }
    assert (same : (if c <? r (n + 1) then 0 else 1) = bit (n + 1) /\
                   (if c <? r (n + 1) then c else c - r (n + 1)) = c - bit (n + 1) * r (n + 1)).
    { clear - within b. destruct (Z.ltb_spec c (r (n + 1))), b as [b | b]; rewrite b in *; lia. }
    destruct same as [? same]. rewrite same in after. split; [| eexists]; eauto.
  Qed.

  Lemma all_agree : forall n, 0 <= n <= bits ->
    (t n <= count -> Value n = prefix n /\ agrees n (t n) (r n)) /\
    (count < t n -> offset + count < Pos n).
  Proof.
    pose proof spare_fits as s. apply upwards.
    - assert (t 0 = 0) as -> by (unfold t, taken_at; clear - s; divisions).
      assert (r 0 = range) as ->.
      { unfold r, range_at. rewrite Z.min_l, (proj2 (Z.leb_le 0 spare)), Z.div_1_r by lia. ring. }
      split; [| lia]. split; [rewrite prefix_first; apply start |]. exists code.
      rewrite left_first, Z.add_0_r. change (worth 0) with 4294967296. now rewrite Z.mod_small.
    - intros n h [inside outside]. destruct (advances n) as [? ->]; [lia |].
      pose proof (taken_fits n ltac:(lia)). pose proof (taken_fits (n + 1) ltac:(lia)).
      destruct (steps range spare n spare_is) as [step _]; [lia |]. fold r t in step.
      destruct (Z_lt_le_dec count (t n)) as [past | within].
      { specialize (outside past). destruct step as [[e _] | [e _]]; split; intros; lia. }
      destruct (inside within) as [-> now]. rewrite prefix_next by lia.
      destruct step as [(e & half & even) | (e & half & small)].
      + split; [| lia]. rewrite <- e in now. now destruct (bit_agrees n (r n)) as [-> ?].
      + destruct now as (c & is_left & now). pose proof (code_within n c ltac:(lia) is_left).
        destruct (widened _ _ _ _ now) as [? wide]; [lia |]. split; [intros | lia].
        destruct (bit_agrees n (256 * r n)) as [-> ?]; auto; [| left; lia | clear - half; divisions].
        exists (File (offset + t n) + 256 * c). rewrite e, Z.add_assoc. split; [| exact wide].
        rewrite is_left, (known (t n)), (worth_next (t n)) by lia. ring.
  Qed.

  Theorem guess_is_right taken : taken = (bits + 7 - spare) / 8 ->
    (taken <= count -> Value bits = value /\
       registers ((last / worth taken) mod 4294967296) ((rest / worth taken) mod 4294967296)
                 (offset + taken) bits) /\
    (count < taken -> offset + count < Pos bits).
  Proof.
    intros e. pose proof spare_fits as s.
    replace taken with (t bits) by (unfold t, taken_at; clear - e s bits_fit; divisions).
    destruct (all_agree bits) as [inside ?]; [lia |]. split; [intros h | assumption].
    destruct (inside h) as (-> & c & is_left & now). split; [apply prefix_last |].
    pose proof (code_within bits c ltac:(lia) is_left).
    pose proof (worth_positive _ (proj2 (taken_fits bits (Z.le_refl _)))) as positive.
    destruct (steps range spare (bits - 1) spare_is) as [_ fits]; [lia |].
    rewrite Z.sub_add in fits. fold r in fits. rewrite rest_is, last_is, is_left. unfold width.
    rewrite Z.div_mul, Z.div_add_l, (Z.div_small (word mod _)), Z.add_0_r
      by (try apply Z.mod_pos_bound; lia).
    now rewrite !Z.mod_small by lia.
  Qed.
End Guess.

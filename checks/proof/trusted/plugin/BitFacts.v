(* WP leaves bit operations and wrapping casts almost uninterpreted. These facts tie each one that a
   goal mentions to linear arithmetic, which the provers decide at once.

   They are written once, for any logic. BitFactsProof.v proves them of the integers, and extracts
   this file to the OCaml that facts.ml runs on WP's terms. *)
Require Import ZArith List.
Import ListNotations.
Open Scope Z_scope.

Inductive operator := Land | Lor | Lxor | Lnot | Lsl | Lsr | Unsigned (bits : nat).

Record logic (term formula : Type) := {
  number : Z -> term;
  sum : list term -> term;
  opposite : term -> term;
  product : term -> term -> term;
  (* These two round towards zero, as in C. *)
  quotient : term -> term -> term;
  remainder : term -> term -> term;
  equal : term -> term -> formula;
  at_most : term -> term -> formula;
  less : term -> term -> formula;
  all : list formula -> formula;
  either : formula -> formula -> formula;
  implies : formula -> formula -> formula;
}.

Section Facts.
  Context {term formula : Type} (L : logic term formula).
  (* The value of a term that is written as a natural number. *)
  Variable constant : term -> option N.

  Local Notation "# n" := (number _ _ L n) (at level 1, n at level 0).
  Local Notation sum := (sum _ _ L).
  Local Notation all := (all _ _ L).
  Local Notation "- a" := (opposite _ _ L a).
  Local Notation "a + b" := (sum [a; b]).
  Local Notation "a * b" := (product _ _ L a b).
  Local Notation "a / b" := (quotient _ _ L a b).
  Local Notation "a 'mod' b" := (remainder _ _ L a b).
  Local Notation "a == b" := (equal _ _ L a b) (at level 70).
  Local Notation "a <= b" := (at_most _ _ L a b).
  Local Notation "a < b" := (less _ _ L a b).
  Local Notation "p ==> q" := (implies _ _ L p q) (at level 90).

  Definition power (k : nat) := #(2 ^ Z.of_nat k).
  Definition natural x := #0 <= x.

  (* The bits of a natural x that a mask keeps, as a sum over the ends of the mask's runs of ones.
     The mask starts at bit k, and the bit below it was [previous]. *)
  Definition edge x k (previous bit : bool) :=
    if Bool.eqb previous bit then [] else [if bit then - (x mod power k) else x mod power k].

  Fixpoint edges x (mask : positive) k previous :=
    match mask with
    | xH => edge x k previous true ++ edge x (S k) true false
    | xO rest => edge x k previous false ++ edges x rest (S k) false
    | xI rest => edge x k previous true ++ edges x rest (S k) true
    end.

  Definition masked x (mask : N) :=
    sum (match mask with N0 => [] | Npos ones => edges x ones 0 false end).

  (* What [exact] says of two operands and their common bits, when one of them is a constant. *)
  Definition with_constant operands (exact : term -> term -> term -> formula) :=
    match operands with
    | [a; b] =>
      match constant a, constant b with
      | Some mask, _ => [exact b a (masked b mask)]
      | _, Some mask => [exact a b (masked a mask)]
      | _, _ => []
      end
    | _ => []
    end.

  Definition widths_kept operands result :=
    map (fun k => all (map (fun x => x < power k) operands) ==> result < power k)
      [1; 8; 16; 32; 64]%nat.

  (* When one operand lies wholly above the other, or and exclusive or both add. *)
  Definition disjoint operands result :=
    match operands with
    | [a; b] =>
      map (fun k => let above high low := all [high mod power k == #0; low < power k] in
                    either _ _ L (above a b) (above b a) ==> result == a + b)
        [1; 2; 4; 7; 8; 16; 24; 32]%nat
    | _ => []
    end.

  Definition low_masks operands result :=
    match operands with
    | [a; b] =>
      match constant a, constant b with
      | None, None =>
        flat_map (fun k => let keeps x mask := mask + #1 == power k ==> result == x mod power k in
                           [keeps a b; keeps b a]) (seq 0 9)
      | _, _ => []
      end
    | _ => []
    end.

  Definition shift count result (exact : term -> formula) bound :=
    let by_cases := (natural count ==> all [natural result; bound])
                    :: map (fun k => count == #(Z.of_nat k) ==> exact (power k)) (seq 0 64) in
    match constant count with
    | Some k => if (k <=? 64)%N then [exact (power (N.to_nat k))] else by_cases
    | None => by_cases
    end.

  Definition wrapped bits x result :=
    [natural x ==> result == x mod power bits;
     all [x < #0; natural (x + power bits)] ==> result == x + power bits].

  Definition if_natural operands facts := [all (map natural operands) ==> all facts].

  (* Of or, whose common bits count once, and of exclusive or, whose common bits count twice. *)
  Definition merged (thorough : bool) operands result (lost : term -> term) :=
    natural result :: (result <= sum operands) :: widths_kept operands result
    ++ (if thorough then disjoint operands result else [])
    ++ with_constant operands (fun x c both => result == sum [x; c; - lost both]).

  (* The [thorough] facts are rarely needed, and slow a prover down. *)
  Definition about (thorough : bool) operator operands result :=
    match operator, operands with
    | Land, _ :: _ =>
      map (fun x => natural x ==> all [natural result; result <= x]) operands
      ++ if_natural operands (with_constant operands (fun _ _ both => result == both)
                              ++ if thorough then low_masks operands result else [])
    | Lor, _ => if_natural operands (all (map (fun x => x <= result) operands)
                                     :: merged thorough operands result (fun both => both))
    | Lxor, _ => if_natural operands (merged thorough operands result (fun both => both + both))
    | Lnot, [x] => [result == #(-1) + - x]
    | Lsl, [x; count] =>
      if_natural operands (shift count result (fun scale => result == scale * x) (x <= result))
    | Lsr, [x; count] =>
      if_natural operands (shift count result (fun scale => result == x / scale) (result <= x))
    | Unsigned bits, [x] => if thorough then wrapped bits x result else []
    | _, _ => []
    end.
End Facts.

(* Gives WP's terms to the facts of BitFacts.v, which Coq proves and extracts as Bit_facts. *)
open Wp
open Lang.F

let rec of_positive : Bit_facts.positive -> Integer.t = function
  | XH -> Integer.one
  | XO half -> Integer.(mul two (of_positive half))
  | XI half -> Integer.(succ (mul two (of_positive half)))

let rec to_positive n : Bit_facts.positive =
  if Integer.is_one n then XH
  else
    let half = to_positive Integer.(shift_right n one) in
    if Integer.(is_zero (logand n one)) then XO half else XI half

let rec to_nat n : Bit_facts.nat = if n = 0 then O else S (to_nat (n - 1))

let number : Bit_facts.z -> term = function
  | Z0 -> e_zero
  | Zpos n -> e_bigint (of_positive n)
  | Zneg n -> e_bigint (Integer.neg (of_positive n))

let constant x : Bit_facts.n option = match repr x with
  | Qed.Logic.Kint n when Integer.is_zero n -> Some N0
  | Qed.Logic.Kint n when Integer.(gt n zero) -> Some (Npos (to_positive n))
  | _ -> None

let logic : (term, pred) Bit_facts.logic = {
  number; sum = e_sum; opposite = e_opp; product = e_mul; quotient = e_div; remainder = e_mod;
  equal = p_equal; at_most = p_leq; less = p_lt; all = p_conj; either = p_or; implies = p_imply }

let operator symbol : Bit_facts.operator option =
  let named = Bit_facts.[ Cint.f_land, Land; Cint.f_lor, Lor; Cint.f_lxor, Lxor;
                          Cint.f_lnot, Lnot; Cint.f_lsl, Lsl; Cint.f_lsr, Lsr ] in
  match Cint.to_cint symbol with
  | kind when Ctypes.signed kind || kind = Ctypes.CBool -> None
  | kind -> Some (Unsigned (to_nat (Ctypes.i_bits kind)))
  | exception Not_found -> Option.map snd (List.find_opt (fun (f, _) -> Lang.Fun.equal f symbol) named)

let about ~thorough symbol operands result = match operator symbol with
  | Some operator -> Bit_facts.about logic constant thorough operator operands result
  | None -> []

(* The facts about each subterm that lies under no quantifier's variable. *)
let of_sequent ~thorough (hypotheses, claim) =
  let seen = ref Tset.empty and found = ref [] in
  let rec visit term =
    if not (Tset.mem term !seen) then begin
      seen := Tset.add term !seen;
      (match repr term with
       | Qed.Logic.Fun (operator, operands) when lc_closed term ->
         found := about ~thorough operator operands term @ !found
       | _ -> ());
      lc_iter visit term
    end in
  List.iter (fun part -> visit (e_prop part)) [ Conditions.condition hypotheses; claim ];
  List.filter (fun fact -> is_ptrue fact <> Qed.Logic.Yes) !found

(* Tests that this file gives each operation the meaning that it has in Coq. On numbers, WP's
   simplifier computes the operation, and must then find each fact true. The answer is those that
   it does not. *)
let check () =
  let samples = List.map e_int [ -257; -1; 0; 1; 2; 7; 15; 0xF0; 255; 256; 0x5A00; 0xFFFFFFFF ] in
  let counts = List.map e_int [ 0; 1; 7; 8; 31; 63; 65 ] in
  let pairs left right = List.concat_map (fun a -> List.map (fun b -> [ a; b ]) right) left in
  let singles = List.map (fun x -> [ x ]) samples in
  let doubted cases operator = cases |> List.filter_map (fun operands ->
      let facts = p_conj (about ~thorough:true operator operands (e_fun operator operands)) in
      if is_ptrue facts = Qed.Logic.Yes then None
      else Some (String.concat " " (Inventory.text Lang.Fun.pretty operator
                                    :: List.map (Inventory.text pp_term) operands))) in
  let cast kind = match repr (Cint.convert kind (e_var (fresh (pool ()) Qed.Logic.Int))) with
    | Qed.Logic.Fun (operator, _) -> operator
    | _ -> assert false in
  let triples = List.concat_map (fun x -> List.map (List.cons x) (pairs samples counts)) samples in
  List.concat_map (doubted (pairs samples samples @ triples)) [ Cint.f_land; Cint.f_lor; Cint.f_lxor ]
  @ List.concat_map (doubted (pairs samples counts)) [ Cint.f_lsl; Cint.f_lsr ]
  @ List.concat_map (doubted singles) (Cint.f_lnot :: List.map cast Ctypes.[ UInt8; UInt32; UInt64 ])

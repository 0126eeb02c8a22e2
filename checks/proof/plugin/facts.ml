(* WP leaves bit operations and wrapping casts almost uninterpreted. These facts tie each one that a
   goal mentions to linear arithmetic, which the provers decide at once. They are trusted (see
   audit.txt), and [check] evaluates them on numbers. *)
open Wp
open Lang.F

let power k = e_bigint (Integer.two_power_of_int k)
let natural = p_leq e_zero
let below bound x = p_lt x bound
let up_to last = List.init (last + 1) Fun.id
let constant x = match repr x with Qed.Logic.Kint n when Integer.(ge n zero) -> Some n | _ -> None

(* The bits of a natural [x] that the constant [mask] keeps, as a sum over its runs of ones. *)
let masked x mask =
  let has k = k >= 0 && not Integer.(is_zero (logand mask (two_power_of_int k))) in
  let rec from k =
    if Integer.(gt (two_power_of_int k) (mul two mask)) then []
    else if has k = has (k - 1) then from (k + 1)
    else (if has k then e_opp else Fun.id) (e_mod x (power k)) :: from (k + 1) in
  e_sum (from 0)

(* What [exact] says when one of two operands is a constant. *)
let with_constant operands exact = match operands with
  | [ a; b ] -> (match constant a, constant b with
      | Some mask, _ -> [ exact b a (masked b mask) ]
      | _, Some mask -> [ exact a b (masked a mask) ]
      | _ -> [])
  | _ -> []

let widths_kept operands result = [ 1; 8; 16; 32; 64 ] |> List.map (fun k ->
    p_imply (p_all (below (power k)) operands) (below (power k) result))

(* When one operand lies wholly above the other, or and exclusive or both add. *)
let disjoint operands result = match operands with
  | [ a; b ] -> [ 1; 2; 4; 7; 8; 16; 24; 32 ] |> List.map (fun k ->
      let above high low = p_and (p_equal (e_mod high (power k)) e_zero) (below (power k) low) in
      p_imply (p_or (above a b) (above b a)) (p_equal result (e_add a b)))
  | _ -> []

let low_masks operands result = match operands with
  | [ a; b ] when Option.(is_none (constant a) && is_none (constant b)) -> up_to 8 |> List.concat_map (fun k ->
      let keeps x mask = p_imply (p_equal (e_add mask e_one) (power k))
          (p_equal result (e_mod x (power k))) in
      [ keeps a b; keeps b a ])
  | _ -> []

let shift x count result exact bound = match constant count with
  | Some k when Integer.(le k (of_int 64)) -> [ exact (power (Integer.to_int_exn k)) ]
  | _ -> p_imply (natural count) (p_and (natural result) (bound x)) ::
         List.map (fun k -> p_imply (p_equal count (e_int k)) (exact (power k))) (up_to 63)

let wrapped bits x result =
  [ p_imply (natural x) (p_equal result (e_mod x (power bits)));
    p_imply (p_and (p_lt x e_zero) (natural (e_add x (power bits))))
      (p_equal result (e_add x (power bits))) ]

let unsigned_bits operator = match Cint.to_cint operator with
  | kind when not (Ctypes.signed kind) && kind <> Ctypes.CBool -> Some (Ctypes.i_bits kind)
  | _ | exception Not_found -> None

(* The [thorough] facts are rarely needed, and slow a prover down. *)
let about ~thorough operator operands result =
  let is = Lang.Fun.equal operator in
  let if_natural facts = [ p_imply (p_all natural operands) (p_conj facts) ] in
  let extra facts = if thorough then facts operands result else [] in
  let merged doubled =
    natural result :: p_leq result (e_sum operands) :: widths_kept operands result @ extra disjoint
    @ with_constant operands (fun x c both -> p_equal result (e_sub (e_add x c) (doubled both))) in
  match operands with
  | _ when is Cint.f_land ->
    List.map (fun x -> p_imply (natural x) (p_and (natural result) (p_leq result x))) operands
    @ if_natural (with_constant operands (fun _ _ both -> p_equal result both) @ extra low_masks)
  | _ when is Cint.f_lor -> if_natural (p_all (fun x -> p_leq x result) operands :: merged Fun.id)
  | _ when is Cint.f_lxor -> if_natural (merged (fun both -> e_add both both))
  | [ x ] when is Cint.f_lnot -> [ p_equal result (e_sub e_minus_one x) ]
  | [ x; count ] when is Cint.f_lsl ->
    if_natural (shift x count result (fun by -> p_equal result (e_mul by x)) (fun x -> p_leq x result))
  | [ x; count ] when is Cint.f_lsr ->
    if_natural (shift x count result (fun by -> p_equal result (e_div x by)) (p_leq result))
  | [ x ] when thorough -> (match unsigned_bits operator with
      | Some bits -> wrapped bits x result
      | None -> [])
  | _ -> []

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

(* On numbers, WP's simplifier computes each operation, and must then find each fact true.
   The answer is those that it does not. *)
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

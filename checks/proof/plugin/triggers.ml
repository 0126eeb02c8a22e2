(* The terms on which a prover instantiates a quantifier. A poor choice loses a proof, and no choice
   makes a false one. *)
open Wp
open Lang.F

(* A symbol of an axiomatic block stays a symbol. Any other definition is written out in place. *)
let block_of = function
  | Lang.ACSL info -> (match LogicUsage.section_of_logic info with
      | Axiomatic block -> Some block.ax_name
      | Toplevel _ -> None)
  | _ -> None

let is_shift symbol = String.starts_with ~prefix:"shift_" (Lang.Fun.debug symbol)

let choose variables body =
  let bound = List.fold_right Vars.add variables Vars.empty in
  let among term = Vars.inter bound (vars term) in
  let rec can_match term = Vars.is_empty (among term) || match repr term with
    | Qed.Logic.Fvar _ -> true
    | Fun (symbol, arguments) ->
      (block_of symbol <> None || is_shift symbol) && List.for_all can_match arguments
    | Aget (memory, address) -> can_match memory && can_match address
    | Rget (record, _) -> can_match record
    | _ -> false in
  let is_candidate term =
    lc_closed term && not (Vars.is_empty (among term)) && can_match term && match repr term with
    | Qed.Logic.Fun (symbol, _) -> not (is_shift symbol)
    | Aget _ -> true
    | _ -> false in
  let seen = ref Tset.empty and candidates = ref [] in
  let rec visit term = if not (Tset.mem term !seen) then begin
      seen := Tset.add term !seen;
      lc_iter visit term;
      if is_candidate term then candidates := !candidates @ [ term ]
    end in
  visit body;
  let guards = match repr body with
    | Qed.Logic.Imply (guards, _) -> List.filter is_candidate guards
    | _ -> [] in
  let missing left term = List.filter (fun each -> not (Vars.mem each (vars term))) left in
  let whole = List.filter (fun term -> List.length (missing variables term) = 0) in
  let is_least all term = not (List.exists (fun part -> part != term && is_subterm part term) all) in
  (* The guards first, and each time the term that binds the most. *)
  let rec cover left =
    let lacks term = (List.length (missing left term), List.length (missing variables term)) in
    let fewer one other = Stdlib.compare (lacks one) (lacks other) in
    let best terms = List.filter (fun term -> List.compare_lengths (missing left term) left < 0) (List.stable_sort fewer terms) in
    match best guards @ best !candidates with
    | _ when List.length left = 0 -> []
    | [] -> raise Not_found
    | term :: _ -> term :: cover (missing left term) in
  match whole (if List.length guards = 0 then !candidates else guards) with
  | [] -> (try [ cover variables ] with Not_found -> [])
  | terms -> List.map (fun term -> [ term ]) (List.filter (is_least terms) terms)

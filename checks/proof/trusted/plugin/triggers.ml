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

let is_of_model = function
  | Lang.ACSL info -> (match LogicUsage.section_of_logic info with
      | Axiomatic block -> Clauses.is_model_file block.ax_position
      | Toplevel _ -> false)
  | _ -> false

let rec has_part test term =
  test term || try lc_iter (fun part -> if has_part test part then raise Exit) term; false with Exit -> true

(* The body of a predicate that quantifies over the model. Its triggers hold its arguments, which
   get names only once they are known. *)
let rec quantifying symbol =
  let mentions test = has_part (fun term -> match repr term with Qed.Logic.Fun (f, _) -> test f | _ -> false) in
  let quantifies term = match repr term with
    | Qed.Logic.Bind _ -> mentions is_of_model term
    | Fun (inner, _) -> Option.is_some (quantifying inner)
    | _ -> false in
  match symbol with
  | Lang.ACSL _ when block_of symbol = None -> (match Definitions.find_symbol symbol with
      | { d_params; d_definition = Predicate (Def, body); _ } when has_part quantifies (e_prop body) ->
        Some (fun arguments -> e_subst (Lang.subst d_params arguments) (e_prop body))
      | _ | (exception Not_found) -> None)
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
  let least terms = List.filter (is_least terms) terms in
  (* The guards first, and each time any of the terms that bind the most. *)
  let rec cover left =
    let lacks term = (List.length (missing left term), List.length (missing variables term)) in
    let best terms =
      let fewest = List.fold_left min (List.length left, 0) (List.map lacks terms) in
      least (List.filter (fun term -> lacks term = fewest && fst fewest < List.length left) terms) in
    match left, best guards with
    | [], _ -> [ [] ]
    | _, guard :: _ -> List.map (List.cons guard) (cover (missing left guard))
    | _ -> best !candidates |> List.concat_map (fun term ->
        List.map (List.cons term) (cover (missing left term))) in
  match whole guards with
  | [] -> cover variables
  | terms -> List.map (fun term -> [ term ]) (least terms)

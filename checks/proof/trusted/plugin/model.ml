(* The goals of the model's pass, each as a script for a prover. The names on a clause say what its
   goal may use: a lemma, an axiom, a definition in an axiomatic block, or all of such a block. *)
open Wp
open Lang.F

(* Only with its guards does WP say that each cell of memory has its type. *)
let () = if Clauses.is_model_pass then Cmdline.run_after_configuring_stage Wp_parameters.RTE.on

let names_of (clause : Cil_types.toplevel_predicate) = clause.tp_statement.pred_name
let contract_names kf = Cells.(preconditions kf @ postconditions kf) |> List.concat_map (fun each ->
    match each.Cil_types.pred_name with "model" :: names -> names | _ -> [])

(* An assertion or an invariant that names nothing uses what its function's contract names. *)
let names (goal : Wpo.t) =
  let of_function () = match goal.po_idx with
    | Function (kf, _) -> contract_names kf
    | Axiomatic _ -> [] in
  match Wpo.get_property goal with
  | IPLemma { il_pred; _ } -> names_of il_pred
  | IPCodeAnnot { ica_ca = { annot_content = AAssert (_, clause) | AInvariant (_, _, clause); _ }; _ }
    when List.length (names_of clause) > 1 -> names_of clause
  | _ -> of_function ()

(* A lemma rests only on those before it. *)
let lemmas (goal : Wpo.t) is_named =
  let own = match goal.po_formula with GoalLemma { lemma; _ } -> lemma.l_name | GoalAnnot _ -> "" in
  let rec listed is_block_named : Cil_types.global_annotation -> _ = function
    | Daxiomatic (name, members, _, _) -> List.concat_map (listed (is_named name)) members
    | Dlemma (name, _, _, _, _, _) -> [ (name, is_block_named || is_named name) ]
    | _ -> [] in
  let rec wanted = function
    | (name, is_wanted) :: later when name <> own -> (if is_wanted then [ name ] else []) @ wanted later
    | _ -> [] in
  (Ast.get ()).globals
  |> List.concat_map (function Cil_types.GAnnot (annotation, _) -> listed false annotation | _ -> [])
  |> wanted |> List.map (fun name -> Definitions.find_lemma (LogicUsage.logic_lemma name))

(* A lemma that names `induction` may assume itself for n - 1, where its variable n is above 0. *)
let sequent (goal : Wpo.t) is_named = match goal.po_formula with
  | GoalAnnot _ ->
    let hypotheses, claim = Solve.sequent goal in
    (e_prop (Conditions.condition hypotheses), e_prop claim)
  | GoalLemma { lemma; _ } when is_named "induction" ->
    let claim = e_prop lemma.l_lemma in
    let n = List.find (fun each -> Var.basename each = "n") lemma.l_forall in
    let before = e_subst (Lang.subst [ n ] [ e_sub (e_var n) e_one ]) claim in
    (e_imply [ e_lt e_zero (e_var n) ] before, claim)
  | GoalLemma { lemma; _ } -> (e_true, e_prop lemma.l_lemma)

(* The claim as conjuncts, each with the guards that it stands under. *)
let rec parts pool is_revealed guards claim =
  let parts = parts pool is_revealed in
  match repr claim with
  | Qed.Logic.And claims -> List.concat_map (parts guards) claims
  | Imply (more, claim) -> parts (guards @ more) claim
  | If (test, yes, no) -> parts (guards @ [ test ]) yes @ parts (guards @ [ e_not test ]) no
  | Bind (Forall, _, _) -> parts guards (snd (e_open ~pool ~forall:true ~exists:false ~lambda:false claim))
  | Fun (Lang.ACSL _ as symbol, arguments) when Triggers.block_of symbol = None || is_revealed symbol ->
    (match Definitions.find_symbol symbol with
     | { d_params; d_definition = Predicate (Def, body); _ } ->
       (* The call stays, since a trigger may wait for it. *)
       let body = e_subst (Lang.subst d_params arguments) (e_prop body) in
       parts (if Triggers.block_of symbol = None then guards else guards @ [ e_not claim ]) body
     | _ -> [ (guards, claim) ])
  | _ -> [ (guards, claim) ]

(* With `cases`, a part goes to the prover once for each value of a variable that its guards hold
   to a short range. *)
let rec by_cases (guards, claim) =
  let bounds = guards |> List.filter_map (fun guard -> match repr guard with
      | Qed.Logic.Leq (a, b) -> Some (a, b)
      | Lt (a, b) -> (match repr a with Kint _ -> Some (e_add a e_one, b) | _ -> Some (a, e_sub b e_one))
      | _ -> None) in
  let range (low, x) = bounds |> List.find_map (fun (y, high) -> match repr low, repr x, repr high with
      | Kint low, Fvar each, Kint high when x == y && Integer.(le (sub high low) sixteen) ->
        Some (each, List.init (max 0 Integer.(to_int_exn (sub high low) + 1))
                (fun step -> e_bigint Integer.(add low (of_int step))))
      | _ -> None) in
  match List.find_map range bounds with
  | None -> [ (guards, claim) ]
  | Some (each, values) -> values |> List.concat_map (fun value ->
      let fixed = e_subst (Lang.subst [ each ] [ value ]) in
      by_cases (e_eq (e_var each) value :: List.map fixed guards, fixed claim))

(* The facts of a constant mask, for each run of ones in 12 bits that a variable one may be. *)
let by_runs symbol operands term =
  let upto n = List.init (n + 1) Fun.id in
  let runs = List.concat_map (fun high -> List.map (fun low -> (1 lsl high) - (1 lsl low)) (upto high)) (upto 12) in
  let case x mask run =
    p_imply (p_equal mask run) (p_conj (Facts.about ~thorough:false symbol [ run; x ] term)) in
  match operands with
  | [ a; b ] -> List.concat_map (fun run -> [ case a b run; case b a run ]) (List.map e_int (List.sort_uniq Int.compare runs))
  | _ -> []

(* The prelude has the shifts and the casts. A goal that names `masks` gets more than the usual facts. *)
let mask_facts ~thorough terms =
  let seen = ref Tset.empty and found = ref [] in
  let rec visit term = if not (Tset.mem term !seen) then begin
      seen := Tset.add term !seen;
      (match repr term with
       | Qed.Logic.Fun (symbol, operands)
         when lc_closed term && List.memq symbol Cint.[ f_land; f_lor; f_lxor ] ->
         found := e_props (Facts.about ~thorough symbol operands term
                           @ if thorough then by_runs symbol operands term else []) @ !found
       | _ -> ());
      lc_iter visit term
    end in
  List.iter visit terms;
  !found

let is_revealed is_named symbol = match symbol, Triggers.block_of symbol with
  | Lang.ACSL info, Some block -> is_named block || is_named info.l_var_info.lv_name
  | _ -> false

(* The commands that assert these terms. *)
let stated is_named script terms =
  terms @ mask_facts ~thorough:(is_named "masks") terms
  |> List.map (fun fact -> Smtlib.(call "assert" [ formula script Tmap.empty fact ]))

let with_pool (goal : Wpo.t) action =
  let used = match goal.po_formula with
    | GoalLemma { lemma; _ } -> varsp lemma.l_lemma
    | GoalAnnot _ -> Conditions.vars_seq (Solve.sequent goal) in
  Solve.in_context goal (Lang.local ~pool:(Lang.new_pool ~vars:used ()) action)

(* The provers get text. A goal that names `coq` comes as terms. *)
let script (goal : Wpo.t) = with_pool goal @@ fun () ->
  let names = names goal in
  let is_named name = List.mem name names in
  let given, claim = sequent goal is_named in
  let parts = parts (Lang.get_pool ()) (is_revealed is_named) [] claim in
  let parts = if is_named "cases" then List.concat_map by_cases parts else parts in
  let script = Smtlib.create ~multiplies:(is_named "products") (is_revealed is_named) in
  let stated = stated is_named script in
  let known = stated [ given ] in
  let whole = stated [ e_not claim ] in
  let parts = List.map (fun (guards, part) -> stated (guards @ [ e_not part ])) parts in
  List.iter (Smtlib.assume script) (lemmas goal is_named);
  let write commands = if is_named "coq" then `List commands else `String (Smtlib.text_of commands) in
  [ ("names", Inventory.strings names); ("given", write (List.rev_append script.head known));
    ("whole", write whole); ("parts", `List (List.map write parts)) ]

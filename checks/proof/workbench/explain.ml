(* Two more tasks for the plug-in. "clauses" gives the clause of each goal of a function, and
   "explain" gives the conjuncts and the paths of one goal, for explain.py to try. *)
open Wp
open Lang.F

let setting name = Sys.getenv ("VLZ_PROOF_" ^ name)

let own_function () =
  try Some (Globals.Functions.find_def_by_name (setting "TARGETS")) with Not_found -> None

let prepare () =
  Goals.add_goals [ setting "TARGETS" ];
  Option.iter !Db.RteGen.annotate_kf (own_function ())

(* The clause, and whether it can speak of the function's parameters. *)
let rec clause_of is_own : Property.t -> _ = function
  | IPPredicate { ip_pred; _ } -> Some (ip_pred.ip_content.tp_statement, is_own)
  | IPCodeAnnot { ica_ca = { annot_content = AAssert (_, clause) | AInvariant (_, _, clause); _ }; _ } ->
    Some (clause.tp_statement, is_own)
  | IPLemma { il_pred; _ } -> Some (il_pred.tp_statement, false)
  | IPPropertyInstance { ii_ip; _ } -> clause_of false ii_ip
  | _ -> None

let location : Property.t -> _ = function
  | IPAssigns { ias_froms = (first, _) :: _; _ } -> first.it_content.term_loc
  | other -> Property.location other

(* WP makes a goal for each case of a switch. *)
let cases (goal : Wpo.t) =
  let case (statement : Cil_types.stmt) said = match statement.skind with
    | Switch (value, _, _, _) -> Some (`Assoc (
        ("text", Marking.words Printer.pp_exp value) :: ("said", `String said)
        :: Inventory.place (fst (Cil_datatype.Stmt.loc statement))))
    | _ -> None in
  match goal.po_formula with
  | GoalLemma _ -> []
  | GoalAnnot { tags; _ } -> tags |> List.filter_map (function
      | Splitter.CASE (statement, values) ->
        case statement ("is " ^ String.concat " or " (List.map Int64.to_string values))
      | DEFAULT statement -> case statement "takes the default"
      | _ -> None)

let clauses () =
  prepare ();
  `Assoc (Goals.generate (setting "TARGETS") |> List.map (fun (goal : Wpo.t) ->
      let property = Wpo.get_property goal in
      let common = [ ("hints", Inventory.strings (Model.names goal)); ("cases", `List (cases goal)) ] in
      (goal.po_sid, `Assoc (common @ match clause_of true property with
         | None ->
           Inventory.place (fst (location property)) @ [
             ("identity", `String ""); ("is_own", `Bool false); ("is_written", `Bool true);
             ("text", Marking.words Property.pretty property) ]
         | Some (fact, is_own) ->
           let is_written = match property with
             | IPCodeAnnot { ica_ca; ica_stmt; _ } ->
               Emitter.(equal end_user) (Annotations.emitter_of_code_annot ica_ca ica_stmt)
             | _ -> true in
           Inventory.place (fst fact.pred_loc) @ [
             ("identity", `String (Marking.identity fact)); ("is_own", `Bool is_own);
             ("is_written", `Bool is_written); ("text", Marking.words Marking.pp_fact fact) ]))))

let as_mark term = match repr term with
  | Qed.Logic.Fun (Lang.ACSL { l_var_info = { lv_name = "marked"; _ }; _ }, [ conjunct; place; value ]) ->
    (match repr conjunct, repr place with
     | Kint conjunct, Kint place -> Some (Integer.to_int_exn conjunct, (Integer.to_int_exn place, value))
     | _ -> None)
  | _ -> None

(* In a hypothesis, this leaves the clause as it was. *)
let unmarked term = match as_mark term with
  | Some (conjunct, _) -> e_bool (conjunct > 0)
  | None -> raise Not_found

let without_marks term =
  let sigma = Lang.sigma () in
  Subst.add_fun sigma unmarked;
  e_subst sigma term

type part = { number : int; guards : term list; claim : term; values : (int * term) list }

(* A claim with no marks is one part. *)
let parts claim =
  let part (guards, claim) =
    let sides = match repr claim with Qed.Logic.Or sides -> sides | _ -> [ claim ] in
    let marks = List.filter_map as_mark sides in
    let part number = {
      number; guards = List.map without_marks guards;
      claim = e_or (List.filter (fun side -> Option.is_none (as_mark side)) sides);
      values = List.filter_map (fun (owner, value) -> if owner = number then Some value else None) marks } in
    match List.sort Int.compare (List.map fst marks) with
    | number :: _ when number > 0 -> Some (part number)
    | _ -> None in
  match List.filter_map part (Model.parts (Lang.get_pool ()) (fun _ -> false) [] claim) with
  | [] -> [ { number = 0; guards = []; claim = without_marks claim; values = [] } ]
  | found -> List.stable_sort (fun a b -> Int.compare a.number b.number) found

(* The first part that the provers of safety leave open. They try many at once, and then halves. *)
let first_open goal parts =
  let derived part = Model.with_pool goal (fun () ->
      let hypotheses, _ = Conditions.subst unmarked (fst (Solve.sequent goal), p_true) in
      Solve.derive goal (hypotheses, p_bool (e_imply part.guards part.claim))) in
  let rec search = function
    | [] -> []
    | [ (part, one) ] -> if Decide.by_provers one = Solve.Open then [ part ] else []
    | many when List.length many <= Goals.group_size && Decide.all_at_once (List.map snd many) -> []
    | many ->
      let half keep = search (List.filteri (fun at _ -> keep (2 * at < List.length many)) many) in
      match half Fun.id with [] -> half not | found -> found in
  match parts with
  | [ _ ] -> parts
  | _ -> List.map (fun part -> (part, derived part)) parts
         |> List.filter (fun (_, one) -> not (Wpo.reduce one)) |> search

(* Each choice that the code makes, with what each way assumes, and the choices within it. *)
let rec choices stated hypotheses = Conditions.list hypotheses |> List.concat_map (fun (step : Conditions.step) ->
    let way said test inner = `Assoc [
        ("said", `String said); ("test", stated [ without_marks (e_prop test) ]);
        ("choices", `List (choices stated inner)) ] in
    let choice (statement : Cil_types.stmt) test ways = [ `Assoc (
        ("text", Marking.words Printer.pp_exp test) :: ("ways", `List ways)
        :: Inventory.place (fst (Cil_datatype.Stmt.loc statement))) ] in
    match step.condition, step.stmt, step.descr with
    | Branch (test, yes, no), Some ({ skind = If (condition, _, _, _); _ } as statement), _ ->
      choice statement condition [ way "is true" test yes; way "is false" (p_not test) no ]
    | (Have _ | When _), Some ({ skind = If (condition, _, _, _); _ } as statement), Some ("Then" | "Else" as side) ->
      choice statement condition [ way (if side = "Then" then "is true" else "is false") p_true Conditions.empty ]
    | Branch (test, yes, no), _, _ -> [ `Assoc [ ("ways", `List [ way "" test yes; way "" (p_not test) no ]) ] ]
    | Either ways, _, _ ->
      [ `Assoc [ ("ways", `List (List.map (fun one -> way "" (Conditions.condition one) one) ways)) ] ]
    | _ -> [])

(* The logic functions in those terms, and in the definitions that the prover unfolds for them. *)
let symbols is_revealed terms =
  let seen = ref Tset.empty and found = ref [] in
  let rec visit term = if not (Tset.mem term !seen) then begin
      seen := Tset.add term !seen;
      (match repr term with
       | Qed.Logic.Fun (Lang.ACSL info as symbol, _) when not (List.mem info.l_var_info.lv_name !found) ->
         found := info.l_var_info.lv_name :: !found;
         if Triggers.block_of symbol = None || is_revealed symbol then
           (match (Definitions.find_symbol symbol).d_definition with
            | Function (_, _, body) -> visit body
            | Predicate (_, body) -> visit (e_prop body)
            | _ -> ())
       | _ -> ());
      lc_iter visit term
    end in
  List.iter visit terms;
  Inventory.strings (List.rev !found)

let describe goal is_named given parts =
  let is_revealed symbol = match (Definitions.find_symbol symbol).d_definition with
    | Function (_, Rec, _) | Predicate (Rec, _) -> false
    | _ -> not Clauses.is_model_pass || Model.is_revealed is_named symbol in
  let script = Smtlib.create ~multiplies:(is_named "products" || not Clauses.is_model_pass) is_revealed in
  let stated terms = `String (Smtlib.text_of (Model.stated is_named script terms)) in
  let source part = match Hashtbl.find_opt Marking.conjuncts part.number with
    | None -> []
    | Some { fact; calls; guards; shown } ->
      let value (place, term) = if place = 0 then None else Some (`List [
          Marking.words Printer.pp_term (List.nth shown (place - 1));
          `String (Smtlib.line (Smtlib.formula script Tmap.empty term)) ]) in
      [ ("conjunct", Marking.described fact); ("calls", `List (List.rev_map Marking.described calls));
        ("guards", Inventory.strings (List.rev guards));
        ("values", `List (List.filter_map value (List.sort (fun a b -> Int.compare (fst a) (fst b)) part.values))) ] in
  let describe part =
    let whole = (part.guards, part.claim) in
    let denial (guards, claim) = stated (guards @ [ e_not claim ]) in
    `Assoc (source part @ [
        ("denials", `List (List.map denial (if is_named "cases" then Model.by_cases whole else [ whole ])));
        ("symbols", symbols is_revealed (part.claim :: part.guards)) ]) in
  let known = stated [ given ] in
  let parts = List.map describe parts and choices = choices stated (fst (Solve.sequent goal)) in
  List.iter (Smtlib.assume script) (Model.lemmas goal is_named);
  `Assoc [ ("given", `String (Smtlib.text_of (List.rev script.head) ^ Json.string known));
           ("symbols", symbols is_revealed [ given ]); ("parts", `List parts); ("choices", `List choices) ]

let explain () =
  let is_named name = List.mem name (String.split_on_char ',' (setting "HINTS")) in
  let parameters = match own_function () with
    | Some kf when setting "IS_OWN" = "True" ->
      Kernel_function.get_formals kf
      |> List.filter (fun (each : Cil_types.varinfo) -> Cil.isIntegralType each.vtype)
      |> List.map (fun each -> Logic_const.(tat (tvar (Cil.cvar_to_lvar each), pre_label)))
    | _ -> [] in
  prepare ();
  Marking.apply (setting "CLAUSE") ~is_named ~always:parameters;
  let goal = Goals.generate (setting "TARGETS") |> List.find (fun (each : Wpo.t) -> each.po_sid = setting "GOAL") in
  let given, parts = Model.with_pool goal (fun () ->
      let given, claim = Model.sequent goal is_named in
      (without_marks given, parts claim)) in
  let parts = if Clauses.is_model_pass then parts else first_open goal parts in
  let used = List.concat_map (fun part -> part.claim :: part.guards @ List.map snd part.values) parts in
  Model.with_pool goal (fun () ->
      List.iter (fun term -> Vars.iter (add_var (Lang.get_pool ())) (vars term)) used;
      describe goal is_named given parts)

let () = Tasks.tasks := ("clauses", clauses) :: ("explain", explain) :: !Tasks.tasks

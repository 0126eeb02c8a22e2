(* Generates the goals of a function or a lemma, and decides those of safety. *)
open Wp

let seconds () = let spent = Unix.times () in spent.tms_utime +. spent.tms_stime +. !Solve.prover_seconds

(* Frama-C writes a whole float as "0.", which is not JSON, so times go out as integers. *)
let microseconds time = `Int (truncate (time *. 1e6))

(* A smoke test asks a prover for a contradiction, and passes when none is found. *)
let smoke context goal =
  let seek goal = if Solve.ask goal "smoke" then Solve.Proved "smoke" else Solve.Open in
  if Wpo.reduce goal || Verdicts.decide context [ "smoke" ] goal seek <> Solve.Open
  then "contradiction" else "consistent"

(* A proved callee always returns; a trusted one might promise the impossible. *)
let is_needless_smoke (goal : Wpo.t) =
  let trusted = String.split_on_char ',' (Sys.getenv "VLZ_PROOF_TRUSTED") in
  Wpo.is_smoke_test goal && match WpPropId.unreachable_if_valid goal.po_pid with
  | Property.OLStmt (_, { skind = Instr (
      Call (_, { enode = Lval (Var callee, _); _ }, _, _)
      | Local_init (_, ConsInit (callee, _, _), _)); _ }) -> not (List.mem callee.vname trusted)
  | _ -> false

let position (goal : Wpo.t) =
  match goal.po_formula with
  | Wpo.GoalAnnot { effect = Some (statement, _); _ } -> fst (Cil_datatype.Stmt.loc statement)
  | _ -> match Property.get_kinstr (Wpo.get_property goal) with
    | Cil_types.Kstmt statement -> fst (Cil_datatype.Stmt.loc statement)
    | Cil_types.Kglobal -> WpPropId.source_of_id goal.po_pid

let heading (goal : Wpo.t) = Inventory.place (position goal) @ [
    ("name", `String goal.po_sid); ("title", `String (Inventory.text Wpo.pp_title goal)) ]

type entry = { goal : Wpo.t; mutable spent : float }

(* Runs [action], and shares its time among [entries]. *)
let timed entries action =
  let start = seconds () in
  let answer = action () in
  let share = (seconds () -. start) /. float (List.length entries) in
  List.iter (fun entry -> entry.spent <- entry.spent +. share) entries;
  answer

let group_size = 10

(* Postconditions and invariants are where the hard goals are, so they go alone. *)
let is_likely_easy goal = match Wpo.get_property goal with
  | Property.IPPredicate { ip_kind = PKEnsures _; _ } | IPLemma _ -> false
  | IPCodeAnnot { ica_ca = { annot_content = AInvariant _; _ }; _ } -> false
  | _ -> true

let prove_in_groups context entries =
  let is_due entry =
    let goal = entry.goal in
    not (Wpo.is_smoke_test goal) && is_likely_easy goal && timed [ entry ] (fun () ->
        not (Wpo.reduce goal) && Verdicts.recall context (Solve.provers ()) goal = None &&
        not (Invariants.is_large_invariant goal)) in
  let rec take = function
    | [] | [ _ ] -> ()
    | due ->
      let group = List.filteri (fun i _ -> i < group_size) due in
      let goals = List.map (fun entry -> entry.goal) group in
      if timed group (fun () -> Decide.all_at_once goals) then
        List.iter (fun goal -> Verdicts.remember context [] goal (Solve.Proved "z3-group")) goals;
      take (List.filteri (fun i _ -> i >= group_size) due) in
  take (List.filter is_due entries)

let judge context open_left entry =
  let goal = entry.goal in
  let status, prover = timed [ entry ] (fun () ->
      if Wpo.is_smoke_test goal then (smoke context goal, "")
      else if !open_left = 0 then ("untried", "")
      else if Wpo.reduce goal then ("proved", "qed")
      else match Verdicts.decide context (Solve.provers ()) goal Decide.by_provers with
        | Solve.Proved prover -> ("proved", prover)
        | Solve.Open -> decr open_left; ("open", "")) in
  let sequent () = Format.asprintf "%a" Pcond.pretty (Solve.sequent goal) in
  `Assoc (heading goal @ [
      ("status", `String status);
      ("prover", `String prover);
      ("microseconds", microseconds entry.spent);
      ("raw", `String (if status = "open" then Solve.in_context goal sequent else "")) ])

let lemma_goals name =
  let found = ref [] in
  Annotations.iter_global (fun _ annotation ->
      Property.ip_of_global_annotation annotation |> List.iter (function
          | Property.IPLemma { il_name; _ } as lemma when il_name = name -> found := [ lemma ]
          | _ -> ()));
  Bag.ulist (List.map (fun lemma -> VC.generate_ip lemma) !found)

(* WP files the goals that it generates in its own table. In the model's pass, each clause of
   safety is a hypothesis. *)
let generate name =
  Wpo.clear ();
  ignore (match Globals.Functions.find_def_by_name name with
      | kf -> VC.generate_kf ~prop:(if Clauses.is_model_pass then [ "model" ] else []) kf
      | exception Not_found -> lemma_goals name);
  let goals = ref [] in
  Wpo.iter_on_goals (fun goal -> if not (is_needless_smoke goal) then goals := goal :: !goals);
  List.rev !goals

(* WP looks at all the annotations once, so each goal is added before the first is generated. *)
let add_goals names =
  let names = if Clauses.is_model_pass then [] else names in
  Written.reinterpret ();
  Lifetimes.reinterpret ();
  Guards.forbid_exits ();
  names |> List.iter (fun name -> match Globals.Functions.find_def_by_name name with
      | kf -> List.iter (fun add -> add kf)
                [ Guards.add; Members.add; Locals.add; Written.add; Lifetimes.add ]
      | exception Not_found -> ())

let prove name context =
  let start = seconds () in
  let entries = List.map (fun goal -> { goal; spent = 0. }) (generate name) in
  let generation = seconds () -. start in
  let open_left = ref (int_of_string (Sys.getenv "VLZ_PROOF_MAX_OPEN")) in
  prove_in_groups context entries;
  let judged = List.map (judge context open_left) entries in
  `Assoc [ ("generation", microseconds generation); ("goals", `List judged) ]

(* The model's goals go back as scripts. *)
let state name _ =
  let start = seconds () in
  let describe goal = `Assoc (heading goal @ if Wpo.reduce goal then [] else Model.script goal) in
  let described = List.rev_map describe (List.rev (generate name)) in
  `Assoc [ ("generation", microseconds (seconds () -. start)); ("goals", `List described) ]

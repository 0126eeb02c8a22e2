(* The plug-in's entry. VLZ_PROOF_TARGETS names what to prove, as NAME:CONTEXT,... where CONTEXT is
   a digest of the definitions in reach; without it, the file is described. The answer goes to
   VLZ_PROOF_OUTPUT. *)
open Wp

let seconds () = let spent = Unix.times () in spent.tms_utime +. spent.tms_stime +. !Solve.prover_seconds

let statement goal =
  Solve.in_context goal (fun () -> Inventory.text Pcond.pretty (Solve.sequent goal))

(* A verdict depends only on the goal and the definitions in reach, and so outlives most edits. *)
let remembered context goal decide =
  let key = Digest.to_hex (Digest.string (context ^ statement goal)) in
  let path = Filename.concat (Sys.getenv "VLZ_PROOF_VERDICTS") key in
  if Sys.file_exists path then begin
    let channel = open_in_bin path in
    let prover = really_input_string channel (in_channel_length channel) in
    close_in channel;
    if prover = "" then Solve.Open else Solve.Proved prover
  end else begin
    let verdict = decide goal in
    let draft = Printf.sprintf "%s.%d" path (Unix.getpid ()) in
    let channel = open_out_bin draft in
    output_string channel (match verdict with Solve.Proved prover -> prover | Solve.Open -> "");
    close_out channel;
    Sys.rename draft path;
    verdict
  end

(* A smoke test asks a prover for a contradiction, and passes when none is found. *)
let smoke context goal =
  let seek goal = if Solve.ask goal "smoke" then Solve.Proved "smoke" else Solve.Open in
  if Wpo.reduce goal || remembered ("smoke" ^ context) goal seek <> Solve.Open then "contradiction"
  else "consistent"

let position (goal : Wpo.t) =
  match goal.po_formula with
  | Wpo.GoalAnnot { effect = Some (statement, _); _ } -> fst (Cil_datatype.Stmt.loc statement)
  | _ -> match Property.get_kinstr (Wpo.get_property goal) with
    | Cil_types.Kstmt statement -> fst (Cil_datatype.Stmt.loc statement)
    | Cil_types.Kglobal -> WpPropId.source_of_id goal.po_pid

let clause goal =
  match Wpo.get_property goal with
  | Property.IPCodeAnnot { ica_ca; _ } -> Inventory.text Printer.pp_code_annotation ica_ca
  | _ -> ""

let judge context open_left goal =
  let start = seconds () in
  let status, prover =
    if Wpo.is_smoke_test goal then (smoke context goal, "")
    else if !open_left = 0 then ("untried", "")
    else if Wpo.reduce goal then ("proved", "qed")
    else match remembered context goal Solve.by_provers with
      | Solve.Proved prover -> ("proved", prover)
      | Solve.Open -> decr open_left; ("open", "") in
  let detail = if status <> "open" then "" else
      Solve.in_context goal (fun () -> Format.asprintf "%a" Wpo.pp_goal goal) in
  `Assoc (Inventory.place (position goal) @ [
      ("name", `String goal.po_sid);
      ("title", `String (Inventory.text Wpo.pp_title goal));
      ("clause", `String (if status = "open" then clause goal else ""));
      ("status", `String status);
      ("prover", `String prover);
      ("seconds", `Float (seconds () -. start));
      ("hypotheses", `String detail) ])

let lemma_goals name =
  let found = ref [] in
  Annotations.iter_global (fun _ annotation ->
      Property.ip_of_global_annotation annotation |> List.iter (function
          | Property.IPLemma { il_name; _ } as lemma when il_name = name -> found := [ lemma ]
          | _ -> ()));
  Bag.ulist (List.map (fun lemma -> VC.generate_ip lemma) !found)

(* WP files the goals that it generates in its own table. *)
let generate name =
  ignore (match Globals.Functions.find_def_by_name name with
      | kf -> Guards.add kf; VC.generate_kf kf
      | exception Not_found -> lemma_goals name)

let prove target =
  let name, context = Scanf.sscanf target "%s@:%s" (fun name context -> (name, context)) in
  let start = seconds () in
  Wpo.clear ();
  generate name;
  let goals = ref [] in
  Wpo.iter_on_goals (fun goal -> goals := goal :: !goals);
  let generation = seconds () -. start in
  let open_left = ref (int_of_string (Sys.getenv "VLZ_PROOF_MAX_OPEN")) in
  let judged = List.map (judge context open_left) (List.rev !goals) in
  (name, `Assoc [ ("generation", `Float generation); ("goals", `List judged) ])

let doubted_facts () =
  let model = Factory.instance (Factory.parse [ "Typed" ]) (Driver.load_driver ()) in
  Inventory.strings (WpContext.on_context (model, WpContext.Global) Facts.check ())

let () = Db.Main.extend (fun () ->
    let answer = match Sys.getenv_opt "VLZ_PROOF_TARGETS" with
      | None -> Inventory.describe ()
      | Some "" -> doubted_facts ()
      | Some targets -> `Assoc (List.map prove (String.split_on_char ',' targets)) in
    Json.save_file (Sys.getenv "VLZ_PROOF_OUTPUT") answer)

(* The plug-in's entry. VLZ_PROOF_TASK names what to do, and VLZ_PROOF_TARGETS of what. The answer
   goes to VLZ_PROOF_OUTPUT. *)

let targets () = String.split_on_char ',' (Sys.getenv "VLZ_PROOF_TARGETS")

(* WP only warns when it skips a clause or leaves its memory model. It misses the guards just before
   it adds them, and no goal depends on `\from`. *)
let warnings = ref []
let () = Log.add_listener ~plugin:"wp" ~kind:[ Log.Warning ] (fun event ->
    if not (event.evt_message = "Missing RTE guards" || event.evt_category = Some "pedantic-assigns") then
      let place (at : Filepath.position) = Printf.sprintf "%s:%d: " (at.pos_path :> string) at.pos_lnum in
      warnings := (Option.fold ~none:"" ~some:place event.evt_source ^ "Warning: " ^ event.evt_message)
                  :: !warnings)

(* A target is NAME:CONTEXT, where CONTEXT is a digest of the definitions in reach. *)
let prove () =
  let read target = Scanf.sscanf target "%s@:%s" (fun name context -> (name, context)) in
  let targets = List.map read (targets ()) in
  Goals.add_goals (List.map fst targets);
  let treat = if Clauses.is_model_pass then Goals.state else Goals.prove in
  let answers = List.map (fun (name, context) -> (name, treat name context)) targets in
  `Assoc [ ("targets", `Assoc answers); ("warnings", Inventory.set !warnings) ]

let contracts () =
  `Assoc (targets () |> List.map (fun name -> (name, Terms.contract (Globals.Functions.find_by_name name))))

let doubted_facts () =
  Inventory.strings (Wp.WpContext.on_context (Inventory.model (), Global) Facts.check ())

let tasks : (string * (unit -> Json.t)) list ref = ref [
    ("describe", Inventory.describe); ("prove", prove); ("contracts", contracts); ("facts", doubted_facts) ]

let () = Db.Main.extend (fun () ->
    Json.save_file (Sys.getenv "VLZ_PROOF_OUTPUT") (List.assoc (Sys.getenv "VLZ_PROOF_TASK") !tasks ()))

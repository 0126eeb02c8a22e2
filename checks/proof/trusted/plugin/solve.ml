(* The means of deciding a goal of WP: a prover, facts about bits, and WP's bit tactics. *)
open Wp

(* The names are those of the Why3 configuration that framac.py writes; it holds the step limits. *)
let provers () = String.split_on_char ',' (Sys.getenv "VLZ_PROOF_PROVERS")
let quick_prover = "quick"

(* Only a backstop: each prover stops at its step limit long before. *)
let backstop_seconds = 300
let tactic_depth = 3
let tactic_prover_calls = 24
let strategies = [ "wp:bitshift"; "wp:bitrange"; "wp:range" ]

type verdict = Proved of string | Open

(* Task.wait sleeps for longer than most goals take. *)
let wait task =
  let outcome = ref None in
  let thread = Task.thread (Task.callback task (fun status -> outcome := Some status)) in
  while Task.progress thread do Unix.sleepf 0.004 done;
  !outcome

(* The provers run under Why3's server, so their time is known only from their own answers. *)
let prover_seconds = ref 0.

let ask goal name =
  Wpo.reduce goal ||
  let prover = Option.get (VCS.parse_prover name) in
  let config = { VCS.valid = true; timeout = Some backstop_seconds; stepout = None } in
  let answer = ref VCS.no_result in
  let result _ who given = if who = prover then answer := given in
  (match wait (Prover.prove goal ~config ~result prover) with
   | Some (Task.Failed problem) -> raise problem
   | _ -> ());
  prover_seconds := !prover_seconds +. !answer.prover_time;
  match !answer.verdict with
  | VCS.Valid -> true
  | VCS.Timeout -> failwith (name ^ " ran out of time before its step limit")
  | VCS.Failed when not (String.ends_with ~suffix:"out of memory" !answer.prover_errmsg) ->
    failwith (name ^ " failed: " ^ !answer.prover_errmsg)
  | _ -> false

let in_context goal action = WpContext.on_context (Wpo.get_context goal) action ()
let sequent goal = snd (Wpo.compute goal)
let derived_count = ref 0

(* A goal in the same context as [goal], with the same lemmas in reach. *)
let derive (goal : Wpo.t) sequent =
  incr derived_count;
  let id = Printf.sprintf "derived_%d" !derived_count in
  let formula = Wpo.GoalAnnot {
      axioms = fst (Wpo.compute goal); goal = Wpo.GOAL.make sequent; tags = []; warn = [];
      deps = Property.Set.empty; path = Cil_datatype.Stmt.Set.empty; effect = None } in
  { goal with po_gid = id; po_sid = id; po_pid = WpPropId.tactical ~gid:id; po_formula = formula }

let silent pool : Tactical.feedback = object
  method pool = pool
  method interactive = false
  method get_title = ""
  method has_error = false
  method set_title : 'a. 'a Tactical.formatter = fun text -> Format.ifprintf Format.str_formatter text
  method set_descr : 'a. 'a Tactical.formatter = fun text -> Format.ifprintf Format.str_formatter text
  method set_error : 'a. 'a Tactical.formatter = fun text -> Format.ifprintf Format.str_formatter text
  method update_field : 'a. ?enabled:bool -> ?title:string -> ?tooltip:string -> ?range:bool ->
    ?vmin:int -> ?vmax:int -> ?filter:(Lang.F.term -> bool) -> 'a Tactical.field -> unit =
    fun ?enabled:_ ?title:_ ?tooltip:_ ?range:_ ?vmin:_ ?vmax:_ ?filter:_ _ -> ()
end

(* The cases into which the most promising of WP's bit strategies splits a goal. *)
let cases goal =
  let whole = sequent goal in
  let pool = Lang.new_pool ~vars:(Conditions.vars_seq whole) () in
  let apply (strategy : Strategy.t) =
    strategy.tactical#reset;
    Strategy.set_args strategy.tactical strategy.arguments;
    match strategy.tactical#select (silent pool) strategy.selection with
    | Tactical.Applicable process -> Some (List.map snd (process whole))
    | _ -> None in
  let search () =
    Conditions.index whole;
    let found = new Strategy.pool in
    List.iter (fun id -> (Strategy.lookup ~id)#search found#add whole) strategies;
    List.find_map apply (Array.to_list found#sort) in
  Option.map (List.map (derive goal)) (in_context goal (Lang.local ~pool search))

let by_tactics goal =
  let calls = ref 0 in
  let rec split depth goal =
    depth > 0 && match cases goal with
    | Some parts -> List.for_all (settle (depth - 1)) parts
    | None -> false
  and settle depth goal =
    Wpo.reduce goal ||
    (incr calls; !calls <= tactic_prover_calls && (ask goal quick_prover || split depth goal)) in
  split tactic_depth goal

let with_facts ~thorough goal =
  let hypotheses, claim = sequent goal in
  let facts = in_context goal (fun () -> Facts.of_sequent ~thorough (hypotheses, claim)) in
  let add () =
    let steps = List.map (fun fact -> Conditions.step (Conditions.Have fact)) facts in
    derive goal (Conditions.append hypotheses (Conditions.sequence steps), claim) in
  (List.length facts, if facts = [] then goal else in_context goal add)

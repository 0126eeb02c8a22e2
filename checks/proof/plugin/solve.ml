(* Decides one goal of WP: by its own simplifier, then by each prover in turn, then by tactics. *)
open Wp

(* The names are those of the Why3 configuration that framac.py writes; it holds the step limits. *)
let provers () = String.split_on_char ',' (Sys.getenv "VLZ_PROOF_PROVERS")
let quick_prover = "quick"

(* Only a backstop: each prover stops at its step limit long before. *)
let backstop_seconds = 300
let tactic_depth = 3
let branch_depth = 10
let large_invariant = 12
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

let is_unfoldable = function
  | Lang.ACSL _ -> true
  | symbol -> String.starts_with ~prefix:"Load_S" (Lang.Fun.debug symbol)

(* The body of a specification's own predicate or function, unless that is recursive; and the
   members of a struct that is read whole. *)
let rec unfolded term =
  let open Lang.F in
  match repr term with
  | Qed.Logic.Fun (symbol, arguments) when is_unfoldable symbol && lc_closed term ->
    let found = Definitions.find_symbol symbol in
    let body = match found.d_definition with
      | Definitions.Function (_, Def, body) -> body
      | Definitions.Predicate (Def, body) -> e_prop body
      | _ -> raise Not_found in
    let deeper = Lang.sigma () in
    Subst.add_fun deeper unfolded;
    e_subst deeper (e_subst (Lang.subst found.d_params arguments) body)
  | _ -> raise Not_found

let with_sequent goal action =
  let whole = sequent goal in
  let pool = Lang.new_pool ~vars:(Conditions.vars_seq whole) () in
  in_context goal (Lang.local ~pool (fun () -> action whole))

let conjuncts fact = match Lang.F.p_expr fact with Qed.Logic.And parts -> parts | _ -> [ fact ]

let is_large_invariant goal = with_sequent goal (fun (_, claim) ->
    let _, claim = Conditions.subst unfolded (Conditions.empty, claim) in
    List.length (conjuncts claim) >= large_invariant)

(* Whether these hypotheses give a memory its next state. *)
let rec sets_memory hypotheses =
  let is_memory term = match Lang.F.typeof term with
    | Qed.Logic.Array _ -> true
    | _ | (exception Not_found) -> false in
  let equates fact = match Lang.F.repr (Lang.F.e_prop fact) with
    | Qed.Logic.Eq (one, other) -> is_memory one || is_memory other
    | _ -> false in
  Conditions.list hypotheses |> List.exists (fun (step : Conditions.step) ->
      match step.condition with
      | Have fact -> List.exists equates (conjuncts fact)
      | Branch (_, yes, no) -> sets_memory yes || sets_memory no
      | _ -> false)

(* Both sides of the first `if` that changes memory. *)
let sides (hypotheses, claim) =
  let open Conditions in
  let rec find before = function
    | [] -> None
    | { condition = Branch (test, yes, no); _ } :: after when sets_memory yes || sets_memory no ->
      let side test body =
        (sequence (List.rev_append before (step (When test) :: list body @ after)), claim) in
      Some [ side test yes; side (Lang.F.p_not test) no ]
    | first :: after -> find (first :: before) after in
  find [] (list hypotheses)

(* That a store leaves a large invariant alone is slow work for a prover. One path at a time, and
   with the definitions unfolded, the simplifier sees it by itself. *)
let by_unfolding prover goal =
  let rec settle depth goal =
    Wpo.reduce goal ||
    match with_sequent goal (fun whole -> Option.map (List.map (derive goal)) (sides whole)) with
    | Some parts when depth > 0 -> List.for_all (settle (depth - 1)) parts
    | _ ->
      let plain = with_sequent goal (fun whole -> derive goal (Conditions.subst unfolded whole)) in
      Wpo.reduce plain || ask (snd (with_facts ~thorough:false plain)) prover in
  settle branch_depth goal

let by_provers goal =
  let _, plain = with_facts ~thorough:false goal in
  let first, others = match provers () with
    | first :: others -> (first, others)
    | [] -> assert false in
  let thoroughly () =
    let more, thorough = with_facts ~thorough:true goal in
    more > 0 && ask thorough first in
  let large = is_large_invariant goal in
  if large && by_unfolding first goal then Proved "unfolding"
  else if ask plain first then Proved first
  else if not large && by_unfolding first goal then Proved "unfolding"
  else if thoroughly () then Proved (first ^ "+facts")
  else match List.find_opt (ask plain) others with
    | Some name -> Proved name
    | None -> if by_tactics goal then Proved "tactics" else Open

(* Most goals are easy, and cost less to prove than to send to a prover: so several go as one.
   Their common hypotheses are stated once. *)
let all_at_once goals =
  let open Lang.F in
  let whole goal = List.map Conditions.(fun step -> condition (sequence [ step ]))
      (Conditions.list (fst (sequent goal))) in
  let first = List.hd goals in
  let conjoin () =
    let sets = List.map (fun goal -> List.fold_right Pset.add (whole goal) Pset.empty) goals in
    let is_common fact = List.for_all (Pset.mem fact) sets in
    let rest goal =
      p_hyps (List.filter (Fun.negate is_common) (whole goal)) (snd (sequent goal)) in
    let common = List.filter is_common (whole first) in
    let steps = List.map (fun fact -> Conditions.step (Conditions.Have fact)) common in
    derive first (Conditions.sequence steps, p_all rest goals) in
  ask (snd (with_facts ~thorough:false (in_context first conjoin))) quick_prover

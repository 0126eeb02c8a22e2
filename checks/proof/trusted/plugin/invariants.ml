(* Goals that hold a large invariant. Each rewriting here gives an equivalent goal, or one with
   fewer hypotheses. *)
open Wp
open Solve

let branch_depth = 10
let large_invariant = 12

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

let is_large fact = List.length (conjuncts fact) >= large_invariant

(* Adds the reads of memory in a term. *)
let rec add_reads (seen, reads) term =
  let open Lang.F in
  if Tset.mem term seen then (seen, reads) else begin
    let found = ref (Tset.add term seen, match repr term with
      | Qed.Logic.Aget _ -> Tset.add term reads
      | _ -> reads) in
    lc_iter (fun part -> found := add_reads !found part) term;
    !found
  end

let reads_of facts = snd (List.fold_left (fun found fact -> add_reads found (Lang.F.e_prop fact))
                            Lang.F.Tset.(empty, empty) facts)

let rec all_facts given = Conditions.list given |> List.concat_map (fun (one : Conditions.step) ->
    match one.condition with
    | Have fact | When fact | Type fact -> [ fact ]
    | Branch (test, yes, no) -> test :: all_facts yes @ all_facts no
    | _ -> [])

(* Keeps the conjuncts that [keep] accepts, given the hypothesis that they are part of. *)
let rec filter_facts keep given =
  let open Conditions in
  let part fact = Lang.F.p_conj (List.filter (keep fact) (conjuncts fact)) in
  sequence (list given |> List.map (fun (one : step) -> match one.condition with
      | Have fact -> step (Have (part fact))
      | Type fact -> step (Type (part fact))
      | Branch (test, yes, no) -> step (Branch (test, filter_facts keep yes, filter_facts keep no))
      | _ -> one))

(* Of each large hypothesis, keeps what reads little but the places that the rest of the goal reads.
   A prover loses its way in the other parts. *)
let slice (hypotheses, claim) =
  let open Lang.F in
  let wanted = reads_of (claim :: List.filter (Fun.negate is_large) (all_facts hypotheses)) in
  let matters whole fact =
    let reads = reads_of [ fact ] in
    let shared = List.length (Tset.elements (Tset.inter reads wanted)) in
    let others = List.length (Tset.elements reads) - shared in
    not (is_large whole) || others = 0 || (shared > 0 && others <= 2) in
  (filter_facts matters hypotheses, claim)

(* "Each cell of this memory has that type" sets off the prover on every address that it meets. So
   it is told that of the cells that are read instead. *)
let ground (hypotheses, claim) =
  let open Lang.F in
  let kinds = Ctypes.[ "is_uint64_chunk", UInt64; "is_uint32_chunk", UInt32; "is_bool_chunk", CBool;
                       "is_uint16_chunk", UInt16; "is_uint8_chunk", UInt8 ] in
  let typing fact = match repr (e_prop fact) with
    | Qed.Logic.Fun (symbol, [ memory ]) ->
      Option.map (fun kind -> (memory, kind)) (List.assoc_opt (Lang.Fun.debug symbol) kinds)
    | _ -> None in
  let certain = Conditions.list hypotheses |> List.concat_map (fun (one : Conditions.step) ->
      match one.condition with
      | Have fact | Type fact -> List.filter_map typing (conjuncts fact)
      | _ -> []) in
  let rest = filter_facts (fun _ fact -> Option.is_none (typing fact)) hypotheses in
  let in_range read = match repr read with
    | Qed.Logic.Aget (memory, _) when lc_closed read ->
      Option.map (fun kind -> Cint.range kind read) (List.assq_opt memory certain)
    | _ -> None in
  let ranges = List.filter_map in_range (Tset.elements (reads_of (claim :: all_facts rest))) in
  (Conditions.(append rest (sequence [ step (Type (p_conj ranges)) ])), claim)

(* The goal with its large hypotheses unfolded and sliced, if it has any. *)
let focused goal =
  let unfold whole =
    let plain = Conditions.subst unfolded whole in
    if List.exists is_large (all_facts (fst plain)) then Some (derive goal plain) else None in
  with_sequent goal unfold |> Option.map (fun plain ->
      with_sequent plain (fun whole -> derive goal (ground (slice whole))))

let by_focus goal = match focused goal with
  | Some smaller -> Wpo.reduce smaller || ask (snd (with_facts ~thorough:false smaller)) quick_prover
  | None -> false

(* That a store leaves a large invariant alone is slow work for a prover. One path at a time, and
   with the definitions unfolded, the simplifier sees it by itself. *)
let by_unfolding prover goal =
  let rec settle depth goal =
    Wpo.reduce goal ||
    match with_sequent goal (fun whole -> Option.map (List.map (derive goal)) (sides whole)) with
    | Some parts when depth > 0 -> List.for_all (settle (depth - 1)) parts
    | _ ->
      let plain = with_sequent goal (fun whole -> derive goal (Conditions.subst unfolded whole)) in
      Wpo.reduce plain || by_focus plain || ask (snd (with_facts ~thorough:false plain)) prover in
  settle branch_depth goal

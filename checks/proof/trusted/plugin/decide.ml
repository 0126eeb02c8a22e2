(* The order in which the means of proof are tried. *)
open Wp
open Solve
open Invariants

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
  else if not large && by_focus goal then Proved "focus"
  else if ask plain first then Proved first
  else if not large && by_unfolding first goal then Proved "unfolding"
  else if thoroughly () then Proved (first ^ "+facts")
  else match List.find_opt (ask plain) others with
    | Some name -> Proved name
    | None -> if by_tactics goal then Proved "tactics" else Open

(* Most goals are easy, and cost less to prove than to send to a prover: so several go as one.
   Their common hypotheses are stated once. *)
let all_at_once goals =
  let goals = List.map (fun goal -> Option.value (focused goal) ~default:goal) goals in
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

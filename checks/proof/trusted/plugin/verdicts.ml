(* A verdict depends only on the goal and on the definitions in reach, so it outlives most edits.
   Each is a file: the prover's name for a proof, and nothing for provers that all failed. *)
open Wp

let path context goal =
  let statement = Solve.in_context goal (fun () -> Inventory.text Pcond.pretty (Solve.sequent goal)) in
  Filename.concat (Sys.getenv "VLZ_PROOF_VERDICTS") Digest.(to_hex (string (context ^ statement)))

let failure proof provers = String.concat "." (proof :: provers)

let recall context provers goal =
  let proof = path context goal in
  if Sys.file_exists proof then begin
    let channel = open_in_bin proof in
    let prover = really_input_string channel (in_channel_length channel) in
    close_in channel;
    Some (Solve.Proved prover)
  end else if Sys.file_exists (failure proof provers) then Some Solve.Open
  else None

let remember context provers goal verdict =
  let proof = path context goal in
  let target, content = match verdict with
    | Solve.Proved prover -> (proof, prover)
    | Solve.Open -> (failure proof provers, "") in
  let draft = Printf.sprintf "%s.%d" target (Unix.getpid ()) in
  let channel = open_out_bin draft in
  output_string channel content;
  close_out channel;
  Sys.rename draft target

let decide context provers goal solve = match recall context provers goal with
  | Some verdict -> verdict
  | None ->
    let verdict = solve goal in
    remember context provers goal verdict;
    verdict

(* The proof has two passes over the same text. That of safety never sees the model: a clause whose
   first name is `model`, and the files under a folder named definition or model. *)
open Cil_types

let is_model_pass = Sys.getenv_opt "VLZ_PROOF_PASS" = Some "model"

let is_model_file (position : Filepath.position) =
  List.mem Filename.(basename (dirname (position.pos_path :> string))) [ "definition"; "model" ]

let is_model (clause : Logic_ptree.toplevel_predicate) =
  match clause.tp_statement.lexpr_node with PLnamed ("model", _) -> true | _ -> false

let is_model_annotation : Logic_ptree.code_annot -> bool = function
  | AAssert (_, clause) | AInvariant (_, _, clause) -> is_model clause
  | _ -> false

let without_model = object
  inherit Cabsvisit.nopCabsVisitor

  method! vdef = function
    | GLOBANNOT (first :: _) when is_model_file (fst first.decl_loc) -> Cil.ChangeTo []
    | FUNDEF (Some (spec, _), _, _, _, _) | DECDEF (Some (spec, _), _, _) ->
      spec.spec_behavior |> List.iter (fun (each : Logic_ptree.behavior) ->
          each.b_requires <- List.filter (Fun.negate is_model) each.b_requires;
          each.b_post_cond <- List.filter (fun (_, one) -> not (is_model one)) each.b_post_cond);
      Cil.DoChildren
    | _ -> Cil.DoChildren

  method! vstmt statement =
    let kept = List.filter (Fun.negate is_model_annotation) in
    let instead node = Cil.ChangeDoChildrenPost ([ { statement with stmt_node = node } ], Fun.id) in
    match statement.stmt_node with
    | CODE_ANNOT (annotation, _) when is_model_annotation annotation -> Cil.ChangeTo []
    | WHILE (clauses, test, body, place) -> instead (WHILE (kept clauses, test, body, place))
    | DOWHILE (clauses, test, body, place) -> instead (DOWHILE (kept clauses, test, body, place))
    | FOR (clauses, first, test, step, body, place) ->
      instead (FOR (kept clauses, first, test, step, body, place))
    | _ -> Cil.DoChildren
end

(* The C alone. A clause that is locked leaves a mark, so that it cannot move unseen. *)
let without_proof = object
  inherit Cabsvisit.nopCabsVisitor

  method! vdef = function
    | GLOBANNOT _ -> Cil.ChangeTo []
    | FUNDEF (_, name, body, first, last) ->
      Cil.ChangeDoChildrenPost ([ FUNDEF (None, name, body, first, last) ], Fun.id)
    | DECDEF (_, names, place) -> Cil.ChangeTo [ DECDEF (None, names, place) ]
    | _ -> Cil.DoChildren

  method! vstmt statement =
    let instead node = Cil.ChangeDoChildrenPost ([ { statement with stmt_node = node } ], Fun.id) in
    match statement.stmt_node with
    | CODE_ANNOT (AAssert (_, { tp_kind = Assert; _ }), _) -> Cil.ChangeTo []
    | CODE_ANNOT (_, place) -> instead (GOTO ("locked clause", place))
    | WHILE (_, test, body, place) -> instead (WHILE ([], test, body, place))
    | DOWHILE (_, test, body, place) -> instead (DOWHILE ([], test, body, place))
    | FOR (_, first, test, step, body, place) -> instead (FOR ([], first, test, step, body, place))
    | _ -> Cil.DoChildren
end

let code = ref []

let () = Frontc.add_syntactic_transformation (fun file ->
    code := lazy (snd (Cabsvisit.visitCabsFile without_proof file)) :: !code;
    file)

let () = if not is_model_pass then
    Frontc.add_syntactic_transformation (Cabsvisit.visitCabsFile without_model)

(* A prover unfolds a defining equation where it meets the left side. *)
let mark_left_sides () =
  let rec mark fact = { fact with pred_content = match fact.pred_content with
      | Pforall (variables, body) -> Pforall (variables, mark body)
      | Pand (one, other) -> Pand (mark one, mark other)
      | Prel (Req, left, right) -> Prel (Req, { left with term_name = [ "TRIGGER" ] }, right)
      | other -> other } in
  let rec visit = function
    | Daxiomatic (name, members, attributes, place) ->
      Daxiomatic (name, List.map visit members, attributes, place)
    | Dlemma (name, labels, types, ({ tp_kind = Admit; _ } as clause), attributes, place) ->
      Dlemma (name, labels, types, { clause with tp_statement = mark clause.tp_statement },
              attributes, place)
    | other -> other in
  File.add_code_transformation_before_cleanup (File.register_code_transformation_category "model")
    (fun file -> file.globals <- file.globals |> List.map (function
         | GAnnot (annotation, place) -> GAnnot (visit annotation, place)
         | other -> other))

let () = if is_model_pass then mark_left_sides ()

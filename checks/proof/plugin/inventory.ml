(* Describes a parsed file as JSON: each function, definition and assumption, as normalised text.
   What is done with the description is decided in Python. *)
open Cil_types

let text printer value =
  let buffer = Buffer.create 256 in
  let formatter = Format.formatter_of_buffer buffer in
  Format.pp_set_margin formatter 100_000;
  Format.fprintf formatter "%a@?" printer value;
  Buffer.contents buffer

let strings items = `List (List.map (fun item -> `String item) items)

let place (position : Filepath.position) =
  [ ("file", `String (position.pos_path :> string)); ("line", `Int position.pos_lnum) ]

let is_admitted clause = clause.tp_kind = Admit

(* Whatever in a function WP would take on trust, and the functions that it calls. *)
class survey = object
  inherit Visitor.frama_c_inplace
  val mutable assumed = []
  val mutable callees = []
  method assumed = List.sort_uniq compare assumed
  method callees = List.sort_uniq compare callees

  method! videntified_predicate clause =
    if is_admitted clause.ip_content then assumed <- "admit" :: assumed;
    Cil.SkipChildren

  method! vcode_annot annotation =
    (match annotation.annot_content with
     | (AAssert (_, clause) | AInvariant (_, _, clause)) when is_admitted clause ->
       assumed <- "admit" :: assumed
     | AStmtSpec _ -> assumed <- "statement" :: assumed
     | _ -> ());
    Cil.SkipChildren

  method! vinst instruction =
    (match instruction with Asm _ -> assumed <- "statement" :: assumed | _ -> ());
    Cil.DoChildren

  method! vvrbl variable =
    if Cil.isFunctionType variable.vtype then callees <- variable.vname :: callees;
    Cil.SkipChildren
end

let lacking (spec : funspec) =
  let assigns = match Cil.find_default_behavior spec with
    | Some behavior -> behavior.b_assigns <> WritesAny
    | None -> false in
  let terminates = match spec.spec_terminates with
    | Some clause -> Logic_utils.is_trivially_true clause.ip_content.tp_statement
    | None -> false in
  (if assigns then [] else [ "assigns" ]) @ (if terminates then [] else [ "terminates \\true" ])

let model () = Wp.(Factory.instance (Factory.parse (Wp_parameters.Model.get ())) (Driver.load_driver ()))

(* What WP's memory model assumes of this function's pointers, beyond its contract. WP tells that
   only by adding it to the contract. *)
let hypotheses model kf =
  let written = List.map (fun each -> each.b_name) (Annotations.behaviors ~populate:false kf) in
  Wp.MemoryContext.add_behavior kf "hypotheses" (Wp.WpContext.compute_hypotheses model);
  let clause kind each = kind ^ " " ^ text Printer.pp_identified_predicate each in
  Annotations.behaviors ~populate:false kf |> List.concat_map (fun added ->
      if List.mem added.b_name written then []
      else List.map (clause "requires") added.b_requires
           @ List.map (fun (_, each) -> clause "ensures" each) added.b_post_cond)

let describe_function model kf =
  let spec = Annotations.funspec ~populate:false kf in
  let survey = new survey in
  let visitor = (survey :> Visitor.frama_c_visitor) in
  let body, (start, _) = match kf.fundec with
    | Declaration (_, _, _, location) ->
      ignore (Visitor.visitFramacFunspec visitor spec);
      ("", location)
    | Definition (definition, location) ->
      ignore (Visitor.visitFramacFunction visitor definition);
      (text Printer.pp_global (GFun (definition, location)), location) in
  let contract = text Printer.pp_funspec spec and lacks = lacking spec in
  `Assoc (place start @ [
      ("name", `String (Kernel_function.get_name kf));
      ("signature", `String (text Printer.pp_typ (Kernel_function.get_type kf)));
      ("contract", `String contract);
      ("lacks", strings lacks);
      ("hypotheses", strings (hypotheses model kf));
      ("body", `String body);
      ("assumed", strings survey#assumed);
      ("callees", strings survey#callees) ])

let definition kind names (start, _) content =
  `Assoc (place start @
          [ ("kind", `String kind); ("names", strings names); ("text", `String content) ])

(* The member of an axiomatic block goes by the block's name too. *)
let rec describe_annotation block annotation =
  let one kind name location =
    [ definition kind (name :: block) location (text Printer.pp_global_annotation annotation) ] in
  match annotation with
  | Daxiomatic (name, members, _, _) -> List.concat_map (describe_annotation [ name ]) members
  | Dfun_or_pred ({ l_body = LBinductive _; _ } as info, location) ->
    one "axiom" info.l_var_info.lv_name location
  | Dfun_or_pred (info, location) -> one "logic" info.l_var_info.lv_name location
  | Dtype (info, location) -> one "logic" info.lt_name location
  | Dlemma (name, _, _, clause, _, location) ->
    one (if is_admitted clause then "axiom" else "lemma") name location
  | Dinvariant (info, location) | Dtype_annot (info, location) ->
    one "axiom" info.l_var_info.lv_name location
  | Dvolatile _ | Dmodel_annot _ | Dextended _ -> []

let describe_global global =
  let one kind names location = [ definition kind names location (text Printer.pp_global global) ] in
  match global with
  | GAnnot (annotation, _) -> describe_annotation [] annotation
  | GType (info, location) -> one "type" [ info.tname ] location
  | GCompTag (info, location) -> one "type" [ info.cname ] location
  | GEnumTag (info, location) ->
    one "type" (info.ename :: List.map (fun item -> item.einame) info.eitems) location
  | GVar (variable, _, location) | GVarDecl (variable, location) ->
    one (if Cil.isConstType variable.vtype then "constant" else "global") [ variable.vname ] location
  | _ -> []

let describe () =
  let definitions = List.concat_map describe_global (Ast.get ()).globals in
  let is_written kf = not (Cil_builtins.is_unused_builtin (Kernel_function.get_vi kf)) in
  let functions = List.filter is_written (Globals.Functions.fold List.cons []) in
  `Assoc [ ("definitions", `List definitions);
           ("functions", `List (List.map (describe_function (model ())) functions)) ]

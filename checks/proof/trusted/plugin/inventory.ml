(* Describes a parsed file as JSON: each function, definition and assumption. What is done with the
   description is decided in Python, which only compares its texts, and never reads them. *)
open Cil_types

let text printer value =
  let buffer = Buffer.create 256 in
  let formatter = Format.formatter_of_buffer buffer in
  Format.pp_set_margin formatter 100_000;
  Format.fprintf formatter "%a@?" printer value;
  Buffer.contents buffer

let strings items = `List (List.map (fun item -> `String item) items)
let set items = strings (List.sort_uniq String.compare items)

let place (position : Filepath.position) =
  [ ("file", `String (position.pos_path :> string)); ("line", `Int position.pos_lnum) ]

let logic_type_name info = if info.lt_name = Utf8_logic.boolean then "boolean" else info.lt_name
let is_model fact = match fact.pred_name with "model" :: _ -> true | _ -> false

(* Hints are the names on a lemma, and those after `model`. They are no part of a statement. *)
module Statement = (val Printer.current_printer ())
let statement = object
  inherit Statement.printer as super
  method! predicate formatter fact =
    super#predicate formatter (if is_model fact then { fact with pred_name = [ "model" ] } else fact)
end

(* What a piece of the program names, calls, and would have WP take on trust. *)
class survey = object (self)
  inherit Visitor.frama_c_inplace
  val mutable uses = []
  val mutable hints = []
  val mutable callees = []
  val mutable assumed : Json.t list = []
  val mutable checks = []
  val mutable model = []
  method uses = uses
  method hints = hints
  method callees = callees
  method assumed = assumed
  method checks = checks
  method model = model

  method private use : 'a. string -> 'a Cil.visitAction = fun name ->
    uses <- name :: uses;
    Cil.DoChildren

  method private assume kind printed = assumed <- strings [ kind; printed ] :: assumed

  method private clause keyword { tp_kind; tp_statement = fact } =
    if tp_kind = Admit then self#assume "admit" (text statement#predicate fact);
    if tp_kind = Check then checks <- text statement#predicate fact :: checks;
    if is_model fact then begin
      model <- (if tp_kind = Admit then "admit" else keyword) :: model;
      hints <- List.tl fact.pred_name @ hints
    end

  method! vbehavior behavior =
    List.iter (fun each -> self#clause "requires" each.ip_content) (behavior.b_assumes @ behavior.b_requires);
    List.iter (fun (_, each) -> self#clause "ensures" each.ip_content) behavior.b_post_cond;
    Cil.DoChildren

  method! vcode_annot annotation =
    (match annotation.annot_content with
     | AAssert (_, clause) | AInvariant (_, _, clause) -> self#clause "assert" clause
     | AVariant _ | AAssigns _ | AAllocation _ -> ()
     | AStmtSpec _ | APragma _ | AExtended _ ->
       self#assume "statement" (text Printer.pp_code_annotation annotation));
    Cil.DoChildren

  method! vstmt_aux statement =
    if statement.ghost then self#assume "statement" (text Printer.pp_stmt statement);
    Cil.DoChildren

  method! vinst instruction =
    (match instruction with Asm _ -> self#assume "statement" (text Printer.pp_instr instruction) | _ -> ());
    Cil.DoChildren

  method! vvrbl variable =
    if Cil.isFunctionType variable.vtype then callees <- variable.vname :: callees;
    if variable.vglob then self#use variable.vname else Cil.DoChildren

  method! vlogic_var_use variable = match variable.lv_kind, variable.lv_origin with
    | LVGlobal, _ | _, Some { vglob = true; _ } -> self#use variable.lv_name
    | _ -> Cil.DoChildren

  method! vlogic_info_use info = self#use info.l_var_info.lv_name
  method! vlogic_type_info_use info = self#use (logic_type_name info)
  method! vlogic_ctor_info_use info = self#use (logic_type_name info.ctor_type)

  method! vtype = function
    | TNamed (info, _) -> self#use info.tname
    | TComp (info, _) -> self#use info.cname
    | TEnum (info, _) -> self#use info.ename
    | _ -> Cil.DoChildren

  method! vexpr expression = match expression.enode with
    | Const (CEnum item) -> self#use item.einame
    | _ -> Cil.DoChildren

  method! vterm_node = function TConst (LEnum item) -> self#use item.einame | _ -> Cil.DoChildren
end

let surveyed visit part =
  let survey = new survey in
  ignore (visit (survey :> Visitor.frama_c_visitor) part);
  survey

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
  let spec = Annotations.funspec ~populate:false kf and signature = Kernel_function.get_type kf in
  let head = surveyed Visitor.visitFramacFunspec spec in
  ignore (Visitor.visitFramacType (head :> Visitor.frama_c_visitor) signature);
  let body, whole, (start, _) = match kf.fundec with
    | Declaration (_, _, _, location) -> ("", head, location)
    | Definition (definition, location) ->
      (text Printer.pp_global (GFun (definition, location)),
       surveyed Visitor.visitFramacFunction definition, location) in
  let contract = text statement#funspec spec and lacks = lacking spec in
  `Assoc (place start @ [
      ("name", `String (Kernel_function.get_name kf));
      ("signature", `String (text Printer.pp_typ signature));
      ("contract", `String contract);
      ("contract_uses", set head#uses);
      ("lacks", strings lacks);
      ("hypotheses", strings (hypotheses model kf));
      ("body", `String body);
      ("uses", set (head#uses @ whole#uses));
      ("hints", strings (head#hints @ whole#hints));
      ("model_clauses", set (head#model @ whole#model));
      ("assumed", `List (List.sort_uniq compare (head#assumed @ whole#assumed)));
      ("checks", set whole#checks);
      ("callees", set whole#callees) ])

(* [defines] gives the name space of each name that gets its meaning here. *)
let definition ?(defines = []) ?(hints = []) ?(logic = `Null) kind names (start, _) content survey =
  `Assoc (place start @ [
      ("kind", `String kind); ("names", strings names); ("text", `String content);
      ("defines", `List (List.map (fun (space, name) -> strings [ space; name ]) defines));
      ("uses", set survey#uses); ("hints", strings hints); ("logic", logic) ])

let type_name typ = match Logic_utils.unroll_type typ with
  | Linteger -> "integer"
  | Ltype (info, []) -> logic_type_name info
  | _ -> ""

let logic labels body more = `Assoc ([ ("labels", `Int (List.length labels)); ("body", body) ] @ more)

(* The member of an axiomatic block goes by the block's name too. *)
let rec describe_annotation block annotation =
  let one ?defines ?hints ?logic ?(printed = annotation) kind name location =
    [ definition ?defines ?hints ?logic kind (name :: block) location
        (text statement#global_annotation printed) (surveyed Visitor.visitFramacAnnotation annotation) ] in
  match annotation with
  | Daxiomatic (name, members, _, _) -> List.concat_map (describe_annotation [ name ]) members
  | Dfun_or_pred ({ l_body = LBinductive _; _ } as info, location)
  | Dinvariant (info, location) | Dtype_annot (info, location) ->
    one "axiom" info.l_var_info.lv_name location
  | Dfun_or_pred (info, location) ->
    let name = info.l_var_info.lv_name in
    let parameter each = `List [ Terms.name_of each; `String (type_name each.lv_type) ] in
    one "logic" name location ~defines:[ ("value", name) ]
      ~logic:(logic info.l_labels (Terms.body info) [
          ("result", `String (Option.fold ~none:"" ~some:type_name info.l_type));
          ("parameters", `List (List.map parameter info.l_profile)) ])
  | Dtype (info, location) ->
    one (if Option.is_none info.lt_def && info.lt_params = [] then "abstract type" else "logic type")
      info.lt_name location ~defines:[ ("logic type", info.lt_name) ]
  | Dlemma (name, labels, types, clause, attributes, location) ->
    let fact = clause.tp_statement in
    let bare = { clause with tp_statement = { fact with pred_name = [] } } in
    one (if clause.tp_kind = Admit then "axiom" else "lemma") name location ~hints:fact.pred_name
      ~printed:(Dlemma (name, labels, types, bare, attributes, location))
      ~logic:(logic labels (Terms.predicate fact) [])
  | Dvolatile (_, _, _, _, location) | Dmodel_annot (_, location) | Dextended (_, _, location) ->
    one "axiom" "extension" location

let describe_global global =
  let one kind names defines location = [
    definition ~defines kind names location (text Printer.pp_global global)
      (surveyed Visitor.visitFramacGlobal global) ] in
  let tag written name = if written = "" then [] else [ ("tag", name) ] in
  let variable ?(defines = []) each location =
    one (if Cil.isConstType each.vtype then "constant" else "global") [ each.vname ] defines location in
  match global with
  | GAnnot (annotation, _) -> describe_annotation [] annotation
  | GType (info, location) -> one "type" [ info.tname ] [ ("typedef", info.tname) ] location
  | GCompTag (info, location) ->
    one (if info.cstruct then "type" else "union") [ info.cname ] (tag info.corig_name info.cname) location
  | GEnumTag (info, location) ->
    let items = List.map (fun item -> item.einame) info.eitems in
    one "type" (info.ename :: items)
      (tag info.eorig_name info.ename @ List.map (fun item -> ("value", item)) items) location
  | GVar (each, { init = Some _ }, location) -> variable each location ~defines:[ ("value", each.vname) ]
  | GVar (each, _, location) | GVarDecl (each, location) -> variable each location
  | _ -> []

(* Frama-C numbers the unnamed types of a file as it meets them. Each takes the name of its first
   member instead, so that two files agree on it. *)
let name_type = function
  | GEnumTag ({ eorig_name = ""; eitems = first :: _; _ } as info, _) -> info.ename <- "with_" ^ first.einame
  | GCompTag ({ corig_name = ""; cfields = Some (first :: _); _ } as info, _) ->
    info.cname <- "with_" ^ first.fname
  | _ -> ()

let describe () =
  Kernel.PrintLibc.on ();
  List.iter name_type (Ast.get ()).globals;
  let definitions = List.concat_map describe_global (Ast.get ()).globals in
  let is_written kf = not (Cil_builtins.is_unused_builtin (Kernel_function.get_vi kf)) in
  let functions = List.filter is_written (Globals.Functions.fold List.cons []) in
  let digest (_, each) = Digest.(to_hex (string (text Cprint.print_def each))) in
  `Assoc [ ("definitions", `List definitions);
           ("code", set (List.concat_map (fun file -> List.map digest (Lazy.force file)) !Clauses.code));
           ("functions", `List (List.map (describe_function (model ())) functions)) ]

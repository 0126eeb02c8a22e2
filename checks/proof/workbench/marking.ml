(* Splits a clause into the conjuncts of the source, and marks each, so that it can be found again
   in the goal that WP makes of it. *)
open Cil_types
open Logic_const

let words printer value = `String (Inventory.text printer value)

(* The plug-in's own predicates stand for what the source says otherwise. *)
let pp_fact formatter fact = match fact.pred_content with
  | Papp ({ l_var_info = { lv_name = "cells_written" | "cell_written"; _ }; _ }, _,
          { term_node = Tbase_addr (_, pointer); _ } :: _) ->
    Format.fprintf formatter "what %a points to has been written" Printer.pp_term pointer
  | _ -> Printer.pp_predicate formatter { fact with pred_name = [] }

let described fact = `Assoc (("text", words pp_fact fact) :: Inventory.place (fst fact.pred_loc))

(* [calls] and [guards] are those on the way to the conjunct, the innermost first. *)
type conjunct = { fact : predicate; calls : predicate list; guards : string list; shown : term list }

let conjuncts : (int, conjunct) Hashtbl.t = Hashtbl.create 64

let mark conjunct place value = papp (Cells.logic "marked", [], [
    tinteger conjunct; tinteger place; Logic_utils.numeric_coerce Linteger value ])

(* The numbers that a conjunct reads or compares, outside any binder. *)
let numbers fact =
  let found = ref [] in
  let add each =
    if Logic_typing.is_integral_type each.term_type && Option.is_none (Logic_utils.constFoldTermToInt each)
    then found := each :: !found in
  (match fact.pred_content with Prel (_, a, b) -> add a; add b | _ -> ());
  ignore (fact |> Cil.visitCilPredicate (object
            inherit Cil.nopCilVisitor
            method! vpredicate_node = function
              | Pforall _ | Pexists _ | Plet _ | Pat _ -> Cil.SkipChildren
              | _ -> Cil.DoChildren
            method! vterm each = match each.term_node with
              | TLval _ | Tapp _ -> add each; Cil.DoChildren
              | Tat _ -> add each; Cil.SkipChildren
              | Tlet _ | Tlambda _ | Tcomprehension _ -> Cil.SkipChildren
              | _ -> Cil.DoChildren
          end));
  List.rev !found

(* A definition's body, for those labels and arguments. Its variables are new ones, since WP takes
   two bindings of one variable for the same. *)
let instance info labels arguments body =
  let pairs = List.combine info.l_labels labels @ match labels with [ only ] -> [ (here_label, only) ] | _ -> [] in
  let actual label = Option.value (List.assoc_opt label pairs) ~default:label in
  let copies = ref [] in
  let copy each =
    let fresh = Cil_const.make_logic_var_kind each.lv_name each.lv_kind each.lv_type in
    copies := (each, fresh) :: !copies;
    fresh in
  let bound variable value = { (Cil_const.make_logic_info_local "") with
                               l_var_info = variable; l_type = Some variable.lv_type; l_body = LBterm value } in
  let parameters = List.map copy info.l_profile in
  let body = body |> Cil.visitCilPredicate (object
      inherit Cil.nopCilVisitor
      method! vlogic_info_decl info = Cil.ChangeDoChildrenPost ({ info with l_body = info.l_body }, Fun.id)
      method! vlogic_info_use _ = Cil.SkipChildren
      method! vlogic_var_decl each = Cil.ChangeTo (copy each)
      method! vlogic_var_use each = Cil.ChangeTo (Option.value (List.assq_opt each !copies) ~default:each)
      method! vlogic_label label = Cil.ChangeTo (actual label)
    end) in
  List.fold_right2 (fun parameter value rest -> unamed (Plet (bound parameter value, rest)))
    parameters arguments (match labels with [ only ] -> unamed (Pat (body, only)) | _ -> body)

(* [block] gives a definition's axiomatic block. *)
let rec split ~block ~is_named ~always calls guards fact =
  let split = split ~block ~is_named ~always in
  let becomes content = { fact with pred_content = content; pred_name = [] } in
  let can_unfold info =
    let name = info.l_var_info.lv_name in
    name <> "cells_written" && match block info with
    | Some block -> not Clauses.is_model_pass || is_named block || is_named name
    | None -> true in
  let is_called info = calls |> List.exists (fun call -> match call.pred_content with
      | Papp (other, _, _) -> other == info
      | _ -> false) in
  let is_compound part = match part.pred_content with
    | Pand _ | Papp ({ l_body = LBpred _; _ }, _, _) -> true
    | _ -> false in
  match fact.pred_content with
  | Pand (a, b) -> let a = split calls guards a in becomes (Pand (a, split calls guards b))
  | Pimplies (guard, claim) ->
    becomes (Pimplies (guard, split calls (Inventory.text pp_fact guard :: guards) claim))
  | Por (one, other) when is_compound other ->
    becomes (Pimplies (pnot one, split calls (("!(" ^ Inventory.text pp_fact one ^ ")") :: guards) other))
  | Pif (test, yes, no) ->
    let holds = Inventory.text Printer.pp_term test in
    let yes = split calls (holds :: guards) yes in
    becomes (Pif (test, yes, split calls (("!(" ^ holds ^ ")") :: guards) no))
  | Pforall (variables, body) -> becomes (Pforall (variables, split calls guards body))
  | Plet (info, body) -> becomes (Plet (info, split calls guards body))
  | Pat (body, label) -> becomes (Pat (split calls guards body, label))
  | Papp ({ l_body = LBpred body; _ } as info, labels, arguments) when can_unfold info && not (is_called info) ->
    let inner = instance info labels arguments (split (fact :: calls) guards body) in
    (* The call stays, since a trigger may wait for it. *)
    if Option.is_some (block info) then pimplies (pnot fact, inner) else inner
  | _ ->
    let number = Hashtbl.length conjuncts + 1 and shown = numbers fact @ always in
    Hashtbl.add conjuncts number { fact; calls; guards; shown };
    unamed (Por (fact, pors (List.mapi (mark number) (tinteger 0 :: shown))))

let blocks () = (Ast.get ()).globals |> List.concat_map (function
    | GAnnot (Daxiomatic (name, members, _, _), _) -> members |> List.filter_map (function
        | Dfun_or_pred (info, _) -> Some (info, name)
        | _ -> None)
    | _ -> [])

(* Tells one clause from the others, in any run on the same file. *)
let identity fact =
  let { Filepath.pos_path; pos_lnum; pos_cnum; pos_bol } = fst fact.pred_loc in
  Printf.sprintf "%s %d %d %s" (Filename.basename (pos_path :> string)) pos_lnum (pos_cnum - pos_bol)
    Digest.(to_hex (string (Inventory.text Printer.pp_predicate fact)))

(* Conjunct 0 stands beside the whole clause, which stays for where it is a hypothesis. *)
let apply wanted ~is_named ~always =
  let blocks = blocks () in
  let marked fact = if identity fact <> wanted then fact else
      { fact with pred_content = Pand (
            unamed (Por ({ fact with pred_name = [] }, mark 0 0 (tinteger 0))),
            split ~block:(fun info -> List.assq_opt info blocks) ~is_named ~always [] [] fact) } in
  Visitor.visitFramacFile (object
    inherit Visitor.frama_c_inplace
    method! vpredicate _ = Cil.DoChildrenPost marked
  end) (Ast.get ())

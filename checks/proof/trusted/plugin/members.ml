(* A pointer into a member stays within that member. WP bounds it only by the whole object.

   Such a pointer is followed through the locals of the function that forms it, and may not be
   returned or stored. A callee knows of it only what its precondition says, so there each \valid
   of it must hold of the member. *)
open Cil_types
open Logic_const
open Cells

(* An array, or a member that is none, as its first element and a count. *)
type member = { start : term; count : int }

let member_at lvalue = match lvalue, Logic_utils.unroll_type (Cil.typeOfTermLval lvalue) with
  | (_, TNoOffset), _ -> []
  | _, Ctype (TArray (element, length, _)) ->
    [ { start = term (TStartOf lvalue) (Ctype (TPtr (element, []))); count = Cil.lenOfArray length } ]
  | _, typ -> [ { start = Logic_utils.mk_logic_AddrOf lvalue typ; count = 1 } ]

(* The members that a value may point into. [held] gives those of a variable. *)
let rec origins held value = match value.term_node with
  | TStartOf lvalue | TAddrOf lvalue ->
    let whole = match value.term_node, Logic_utils.remove_term_offset (snd lvalue) with
      | TAddrOf _, (outer, TIndex _) -> (fst lvalue, outer)
      | _ -> lvalue in
    (match whole with TMem pointer, TNoOffset -> origins held pointer | _ -> member_at whole)
  | TLval (TVar { lv_origin = Some variable; _ }, _) ->
    (match Logic_utils.unroll_type value.term_type with
     | Ctype (TPtr (element, _)) ->
       List.filter (fun each -> Cil.isVoidType element || same_type element (pointee each.start))
         (held variable)
     | Ctype (TComp _ | TArray _) -> held variable
     | _ -> [])
  | TBinOp ((PlusPI | MinusPI), inner, _) | TCastE (_, inner) | TLogic_coerce (_, inner)
  | Tat (inner, _) -> origins held inner
  | _ -> []

let rec initialisers = function
  | SingleInit value -> [ value ]
  | CompoundInit (_, parts) -> List.concat_map (fun (_, part) -> initialisers part) parts

let assignments = function
  | Set (place, value, _) -> [ (place, value) ]
  | Local_init (variable, AssignInit values, _) ->
    List.map (fun value -> (Cil.var variable, value)) (initialisers values)
  | _ -> []

let is_followed variable = not (variable.vglob || variable.vaddrof || Cil.isArrayType variable.vtype)

(* What each local may hold, at any time. *)
let held_by_locals kf =
  let table = Hashtbl.create 8 in
  let held variable = Hashtbl.find_all table variable.vid in
  let learn = function
    | (Var variable, _), value ->
      let is_new member = not (held variable |> List.exists (fun known ->
          Cil_datatype.Term.equal known.start member.start)) in
      let fresh = List.filter is_new (origins held (of_expression value)) in
      List.iter (Hashtbl.add table variable.vid) fresh;
      fresh <> []
    | _ -> false in
  while List.exists learn (List.concat_map assignments (instructions kf)) do () done;
  held

(* With [past] 1, a pointer may stand just after the member. *)
let within ?(past = 0) range member =
  let whole = { (single member.start) with last = tinteger (member.count - 1 + past) } in
  pands [ prel (Req, base range.pointer, base member.start);
          prel (Rle, first_cell whole, first_cell range);
          prel (Rle, last_cell range, last_cell whole) ]

(* The goal for a range, unless it is plainly true. *)
let bounded ?past held range =
  let is_plain member = Cil_datatype.Term.(
      equal range.first range.last && equal range.first (tinteger 0) &&
      equal (Logic_utils.remove_logic_coerce range.pointer) member.start) in
  match List.filter (Fun.negate is_plain) (origins held range.pointer) with
  | [] -> None
  | members -> Some (por (is_empty range, pands (List.map (within ?past range) members)))

let substitute parameters arguments = Visitor.visitFramacPredicate (object
    inherit Visitor.frama_c_copy (Project.current ())
    method! vlogic_label _ = Cil.ChangeTo here_label
    method! vlogic_var_use _ = Cil.SkipChildren
    method! vlogic_info_use _ = Cil.SkipChildren
    method! vterm _ = Cil.DoChildrenPost (fun each -> match each.term_node with
        | TLval (TVar name, offset) ->
          (match List.assq_opt name (List.combine parameters arguments), offset with
           | None, _ -> each
           | Some value, TNoOffset -> value
           | Some { term_node = TLval lvalue; _ }, _ ->
             { each with term_node = TLval (Logic_const.addTermOffsetLval offset lvalue) }
           | Some value, _ -> Kernel.abort "cannot take a member of %a" Printer.pp_term value)
        | Tat (inner, _) -> inner
        | _ -> each)
  end)

(* What a predicate asks of the members' bounds, with each atom's share given by [atom]. *)
let rec demand atom whole =
  let part = demand atom in
  let either join a b = match part a, part b with
    | None, None -> None
    | left, right -> Some (join (Option.value left ~default:a, Option.value right ~default:b)) in
  let refused parts = if List.filter_map part parts = [] then None else Some pfalse in
  match whole.pred_content with
  | Pand (a, b) ->
    (match List.filter_map part [ a; b ] with [] -> None | parts -> Some (pands parts))
  | Por (a, b) -> either (fun sides -> por sides) a b
  | Pif (test, a, b) -> either (fun (a, b) -> pif (test, a, b)) a b
  | Pimplies (a, b) when Option.is_none (part a) -> Option.map (fun b -> pimplies (a, b)) (part b)
  | Papp ({ l_body = LBpred body; l_profile; _ }, _, arguments) ->
    part (substitute l_profile arguments body)
  | Pimplies (a, b) | Piff (a, b) | Pxor (a, b) -> refused [ a; b ]
  | Pnot a | Plet (_, a) | Pforall (_, a) | Pexists (_, a) -> refused [ a ]
  | Pat (a, _) -> part a
  | node -> atom node

let in_precondition held = demand (function
    | Pvalid (_, set) | Pvalid_read (_, set) -> bounded held (range_of set)
    | Pobject_pointer (_, set) -> bounded ~past:1 held (range_of set)
    | _ -> None)

(* A postcondition that says where the pointer went would bring it back with no bound. *)
let is_kept held clause = Option.is_some (clause |> demand (function
    | Prel (Req, a, b) when Logic_utils.isLogicPointer a && origins held a @ origins held b <> [] ->
      Some pfalse
    | _ -> None))

class guard kf held = object (self)
  inherit body kf

  method private bound ?past pointer =
    Option.iter (self#require "member_bound") (bounded ?past held (single (of_expression pointer)))

  method private escapes = self#require "member_escapes" pfalse

  method! vlval (host, _) =
    (match host with Mem pointer -> self#bound pointer | Var _ -> ());
    Cil.DoChildren

  (* Frama-C checks an index only where the element is read or written. *)
  method private indexes place = match Cil.removeOffsetLval place with
    | _, NoOffset -> ()
    | outer, Field _ -> self#indexes outer
    | array, Index (index, _) ->
      let index = Logic_utils.expr_to_term ~coerce:true index in
      let count = size (Cil.typeOfLval array) / size (Cil.typeOfLval place) in
      self#require "member_index"
        (pand (prel (Rle, tinteger 0, index), prel (Rlt, index, tinteger count)));
      self#indexes array

  method! private evaluates expression = match expression.enode with
    | BinOp ((PlusPI | MinusPI), _, _, _) -> self#bound ~past:1 expression
    | StartOf place -> self#indexes place
    | AddrOf place ->
      self#bound ~past:1 expression;
      self#indexes (fst (Cil.removeOffsetLval place))
    | _ -> ()

  method private assigns (place, value) =
    let is_fixed name = Option.fold ~none:false ~some:(is_fixed kf) name.lv_origin in
    let is_in_place member = match member.start.term_node with
      | TStartOf (TVar _, _) | TAddrOf (TVar _, _) -> true
      | _ -> Cil_datatype.Logic_var.Set.for_all is_fixed
               (Cil.extract_free_logicvars_from_term member.start) in
    match place, origins held (of_expression value) with
    | _, [] -> ()
    | (Var variable, _), members when is_followed variable && List.for_all is_in_place members -> ()
    | _ -> self#escapes

  method private calls (callee, arguments) =
    let actuals = List.map of_expression arguments in
    let given = substitute (List.map Cil.cvar_to_lvar (Kernel_function.get_formals callee)) actuals in
    if List.concat_map (origins held) actuals <> [] then begin
      List.filter_map (fun clause -> in_precondition held (given clause)) (preconditions callee)
      |> List.iter (self#require "member_bound");
      if List.exists (fun clause -> is_kept held (given clause)) (postconditions callee) then
        self#escapes
    end

  method! private executes statement = match statement.skind with
    | Instr instruction ->
      List.iter self#assigns (assignments instruction);
      Option.iter self#calls (call_of instruction)
    | Return (Some value, _) when origins held (of_expression value) <> [] -> self#escapes
    | _ -> ()
end

let add kf = visit kf (new guard kf (held_by_locals kf))

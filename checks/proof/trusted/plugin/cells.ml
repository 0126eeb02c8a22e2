(* Ranges of memory, in the words of cells.h, and what all the added goals share. *)
open Cil_types
open Logic_const

let () = Wp.LogicBuiltins.hack "cell_of" (fun arguments ->
    let open Wp.MemTyped in
    let pointer = pointer_loc (List.hd arguments) in
    loc_diff (Wp.Ctypes.C_int Wp.Ctypes.UInt8) pointer (base_addr pointer))

let logic name = List.hd (Logic_env.find_all_logic_functions name)
let of_expression = Logic_utils.expr_to_term ~coerce:false
let base pointer = term (Tbase_addr (here_label, pointer)) (Ctype Cil.charPtrType)
let not_null pointer = prel (Rneq, pointer, term Tnull pointer.term_type)
let pointee pointer = Cil.unrollType (Logic_typing.ctype_of_pointed pointer.term_type)
let same_type a b = Cil_datatype.TypNoAttrs.equal (Cil.unrollTypeDeep a) (Cil.unrollTypeDeep b)
let sum operator a b = term (TBinOp (operator, a, b)) Linteger

let address_of place =
  let lvalue = Logic_utils.lval_to_term_lval place in
  match Cil.unrollType (Cil.typeOfLval place) with
  | TArray (element, _, _) -> term (TStartOf lvalue) (Ctype (TPtr (element, [])))
  | whole -> Logic_utils.mk_logic_AddrOf lvalue (Ctype whole)

let rec size typ = match Cil.unrollType typ with
  | TArray (element, length, _) -> Cil.lenOfArray length * size element
  | TComp ({ cfields = Some members; _ }, _) ->
    List.fold_left (fun total member -> total + size member.ftype) 0 members
  | _ -> 1

(* pointer[first .. last]. *)
type range = { pointer : term; first : term; last : term }

let single pointer = { pointer; first = tinteger 0; last = tinteger 0 }

(* What `\valid` and its like are given. *)
let range_of set = match set.term_node with
  | TBinOp (PlusPI, pointer, { term_node = Trange (Some first, Some last); _ }) ->
    { pointer; first; last }
  | TAddrOf (host, offset) when is_set_type set.term_type ->
    (match Logic_utils.remove_term_offset offset with
     | array, TIndex ({ term_node = Trange (Some first, Some last); _ }, _) ->
       let pointer = term (TStartOf (host, array)) (type_of_element set.term_type) in
       { pointer; first; last }
     | _ -> Kernel.abort "%a: only the last index may be a range" Printer.pp_term set)
  | _ when is_set_type set.term_type ->
    Kernel.abort "%a: write a range as pointer + (first .. last)" Printer.pp_term set
  | _ -> single set

let is_empty range = prel (Rgt, range.first, range.last)

(* The cell that lies `more` cells into pointer[index]. *)
let cell pointer index more =
  let start = term (Tapp (logic "cell_of", [], [ pointer ])) Linteger in
  sum PlusA (sum PlusA start (sum Mult index (tinteger (size (pointee pointer))))) (tinteger more)

let first_cell range = cell range.pointer range.first 0
let last_cell range = cell range.pointer range.last (size (pointee range.pointer) - 1)

let emitter = Emitter.create "guards" Emitter.[ Code_annot; Funspec ] ~correctness:[] ~tuning:[]

let annotate kind kf statement name fact =
  let clause = toplevel_predicate ~kind { fact with pred_name = [ name ] } in
  Annotations.add_code_annot emitter ~kf statement (new_code_annotation (AAssert ([], clause)))

(* Both hold just before the statement. *)
let require = annotate Assert
let assume = annotate Admit

let clauses select kf =
  List.concat_map select (Annotations.behaviors ~populate:false kf)
  |> List.map (fun clause -> clause.ip_content.tp_statement)

let preconditions = clauses (fun behavior -> behavior.b_requires)
let postconditions = clauses (fun behavior -> List.map snd behavior.b_post_cond)

let call_of = function
  | Call (_, { enode = Lval (Var callee, _); _ }, arguments, _)
  | Local_init (_, ConsInit (callee, arguments, _), _) ->
    Some (Globals.Functions.get callee, arguments)
  | _ -> None

let instructions kf = (Kernel_function.get_definition kf).sallstmts |> List.filter_map (fun each ->
    match each.skind with Instr instruction -> Some instruction | _ -> None)

let stored_by = function Set (place, _, _) | Call (Some place, _, _, _) -> Some place | _ -> None

(* Whether a variable keeps the value that it starts with. *)
let is_fixed kf variable =
  not variable.vaddrof && instructions kf |> List.for_all (fun each -> match stored_by each with
      | Some (Var stored, _) -> stored != variable
      | _ -> true)

(* Visits what a function's body evaluates. *)
class body kf = object (self)
  inherit Visitor.frama_c_inplace
  method private require name = require kf (Option.get self#current_stmt) name
  method private assume name = assume kf (Option.get self#current_stmt) name
  method private evaluates (_ : exp) = ()
  method private executes (_ : stmt) = ()

  (* A sequence of this kind lists again what its statements read and write. *)
  method! vstmt_aux statement = match statement.skind with
    | UnspecifiedSequence parts ->
      List.iter (fun (part, _, _, _, _) ->
          ignore (Visitor.visitFramacStmt (self :> Visitor.frama_c_visitor) part)) parts;
      Cil.SkipChildren
    | _ -> self#executes statement; Cil.DoChildren

  method! vcode_annot _ = Cil.SkipChildren
  method! vexpr expression = match expression.enode with
    | SizeOfE _ | AlignOfE _ -> Cil.SkipChildren
    | _ -> self#evaluates expression; Cil.DoChildren
end

let visit kf visitor =
  ignore (Visitor.visitFramacBlock visitor (Kernel_function.get_definition kf).sbody)

(* Gives each predicate of every specification in the file a new meaning. *)
let reinterpret meaning =
  Visitor.visitFramacFileSameGlobals (object
    inherit Visitor.frama_c_inplace
    method! vpredicate _ = Cil.DoChildrenPost (fun each -> match meaning each with
        | Some fresh -> { fresh with pred_name = each.pred_name; pred_loc = each.pred_loc }
        | None -> each)
  end) (Ast.get ())

(* No cell of memory is read before it is written.

   Each store assumes cell_written, and each read needs it. That is sound with no state: cut a run
   off at its first bad read, and let cell_written be the cells stored so far. Each assumption on the
   way is then true, and the read's goal is false. WP's own \initialized is forgotten at each call. *)
open Cil_types
open Logic_const
open Cells

let is_struct = Cil.isStructOrUnionType

(* A member that is marked WRITTEN_LATER does not count towards its struct's being written. *)
let is_later member = Cil.hasAttribute "written_later" (member.fattr @ Cil.typeAttrs member.ftype)

(* The cells that count, as runs from first to last, the last run first. *)
let rec runs at found typ = match Cil.unrollType typ, found with
  | TComp ({ cfields = Some members; _ }, _), _ ->
    snd (List.fold_left (fun (at, found) member ->
        (at + size member.ftype, if is_later member then found else runs at found member.ftype))
        (at, found) members)
  | _, (first, last) :: others when last + 1 = at -> (first, last + size typ) :: others
  | _ -> (at, at + size typ - 1) :: found

let cells pointer first last = papp (logic "cells_written", [], [ base pointer; first; last ])

let object_written pointer typ =
  let cell = cell pointer (tinteger 0) in
  pands (runs 0 [] typ |> List.map (fun (first, last) -> cells pointer (cell first) (cell last)))

let place_written place = object_written (address_of place) (Cil.typeOfLval place)

(* The same with no quantifier where it can be, for a goal. *)
let read_written place =
  let pointer = address_of place in
  if size (Cil.typeOfLval place) > 1 then place_written place
  else papp (logic "cell_written", [], [ base pointer; cell pointer (tinteger 0) 0 ])

let set_written set =
  if is_set_type set.term_type then
    let range = range_of set in
    cells range.pointer (first_cell range) (last_cell range)
  else object_written set (pointee set)

(* \valid_read of scalars comes to mean that they are written too. *)
let reinterpret () = reinterpret (fun each -> match each.pred_content with
    | Pinitialized (_, set) -> Some (set_written set)
    | Pvalid_read (_, set) when not (is_struct (pointee (range_of set).pointer)) ->
      Some (pand ({ each with pred_name = [] }, set_written set))
    | _ -> None)

(* A struct that a function is given is written, unless its `ensures written` names it. *)
let is_given_written kf formal =
  let is_named clause = List.mem "written" clause.pred_name &&
                        Cil_datatype.Logic_var.Set.mem (Cil.cvar_to_lvar formal)
                          (Cil.extract_free_logicvars_from_predicate clause) in
  Cil.isPointerType formal.vtype && is_struct (Cil.typeOf_pointed formal.vtype) &&
  not (List.exists is_named (postconditions kf))

let rec has_later = function
  | NoOffset -> false
  | Field (member, rest) -> is_later member || has_later rest
  | Index (_, rest) -> has_later rest

let rec holds_later typ = match Cil.unrollType typ with
  | TArray (element, _, _) -> holds_later element
  | TComp ({ cfields = Some members; _ }, _) ->
    List.exists (fun member -> is_later member || holds_later member.ftype) members
  | _ -> false

(* Whether a store's address is sure to be the same after it. *)
let keeps_address instruction place =
  let stored = Cil.typeOfLval place and is_kept = ref true in
  let is_safe read = match read, instruction with
    | (Var variable, _), _ when not (variable.vglob || variable.vaddrof) &&
                                not (Cil.isArrayType variable.vtype) ->
      (match place with Var whole, _ -> whole != variable | _ -> true)
    | _, Set _ -> Cil.isArithmeticType stored && Cil.isPointerType (Cil.typeOfLval read)
    | _ -> false in
  ignore (Visitor.visitFramacLval (object
            inherit Visitor.frama_c_inplace
            method! vexpr expression =
              (match expression.enode with
               | Lval read -> is_kept := !is_kept && is_safe read
               | _ -> ());
              Cil.DoChildren
          end) place);
  !is_kept

(* These need no goal. *)
let is_written kf (host, offset) = not (has_later offset) && match host with
  | Var variable ->
    variable.vglob || variable.vformal || variable.vdefined || Locals.is_tracked variable
  | Mem { enode = Lval (Var pointer, NoOffset); _ } ->
    pointer.vformal && is_fixed kf pointer && is_given_written kf pointer
  | Mem _ -> false

(* A store is known only after its statement, whose own reads must not profit from it. So each gets
   an empty statement to follow it. *)
let make_room_after_stores = Visitor.visitFramacFileSameGlobals (object (self)
    inherit Visitor.frama_c_inplace
    method! vstmt_aux statement = match statement.skind with
      | Instr instruction when Option.is_some (stored_by instruction) ->
        let make = Cil.mkStmtOneInstr ~valid_sid:true in
        (match stored_by instruction with
         | Some (Var variable, _) when Locals.is_tracked variable || variable.vdefined -> ()
         | _ ->
           let after = make (Skip (Cil_datatype.Stmt.loc statement)) in
           statement.skind <- Block (Cil.mkBlockNonScoping [ make instruction; after ]);
           File.must_recompute_cfg (Option.get self#current_func));
        Cil.SkipChildren
      | _ -> Cil.DoChildren
  end)

let () = File.add_code_transformation_after_cleanup
    (File.register_code_transformation_category "written")
    (fun file -> make_room_after_stores file; Kernel_function.clear_sid_info ())

class guard kf = object (self)
  inherit body kf
  val mutable passed = []

  method private passes callee formal argument =
    if is_given_written callee formal then begin
      let place = Cil.mkMem ~addr:(Cil.stripCasts argument) ~off:NoOffset in
      passed <- Cil.stripCasts argument :: passed;
      if not (Cil.isZero (Cil.stripCasts argument) || is_written kf place) then
        self#require "written" (pimplies (not_null (of_expression argument), place_written place))
    end

  method! vinst instruction =
    call_of instruction |> Option.iter (fun (callee, arguments) ->
        List.iter2 (self#passes callee) (Kernel_function.get_formals callee) arguments);
    (match stored_by instruction, (Option.get self#current_stmt).succs with
     | Some place, [ after ] when not (is_written kf place) && keeps_address instruction place ->
       assume kf after "stored" (place_written place)
     | _ -> ());
    Cil.DoChildren

  method! private evaluates expression = match expression.enode with
    | Lval place when holds_later (Cil.typeOfLval place) -> self#require "unwritten_copy" pfalse
    | Lval place when not (is_written kf place) -> self#require "written" (read_written place)
    | AddrOf place | StartOf place when is_written kf place && not (List.memq expression passed) ->
      let whole = match Cil.removeOffsetLval place with array, Index _ -> array | _ -> place in
      self#assume "known" (place_written whole)
    | _ -> ()
end

let add kf = visit kf (new guard kf)

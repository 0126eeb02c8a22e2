(* Goals that Frama-C's run-time-error plug-in leaves out. Its \object_pointer accepts NULL, so with
   it alone NULL + 0 is proved whenever the offset is known to be 0. And for what C has but the proof
   does not model, the goal is that it is never reached. *)
open Cil_types

let not_null pointer = Cells.(not_null (of_expression pointer))

let same_object a b =
  let base pointer = Cells.(base (of_expression pointer)) in
  Logic_const.pand (not_null a, Logic_const.prel (Req, base a, base b))

(* A pointer may gain const, and may be compared with NULL. Any other cast would lose its bounds or
   its type. *)
let is_harmless_cast wanted value =
  let given = Cil.typeOf value in
  if not (Cil.isPointerType wanted && Cil.isPointerType given) then
    Cil.isZero value || Cil.isBoolType wanted || Cil.isVoidType wanted ||
    not (Cil.isPointerType wanted || Cil.isPointerType given)
  else
    let wanted = Cil.typeOf_pointed wanted and given = Cil.typeOf_pointed given in
    Cil.isZero value || Cells.same_type wanted given &&
                        Cil.(typeHasQualifier "const" wanted || not (typeHasQualifier "const" given))

(* Frama-C gives a compound literal or a temporary the lifetime of a wider block than C does. *)
let is_temporary = function
  | Var variable, _ -> variable.vtemp || String.starts_with ~prefix:"__constr_expr" variable.vname
  | Mem _, _ -> false

let is_overflowing_remainder a b kind =
  let open Logic_const in
  let equals value number = prel (Req, Logic_utils.expr_to_term ~coerce:true value, number) in
  pand (equals a (tint (Cil.min_signed_number (Cil.bitsSizeOfInt kind))), equals b (tinteger (-1)))

class guard kf = object (self)
  inherit Cells.body kf
  val mutable accessed = []

  (* An address that is read or written has a stronger goal already. *)
  method! vlval (host, _) =
    (match host with Mem address -> accessed <- address :: accessed | Var _ -> ());
    Cil.DoChildren

  method private refuse name = self#require name Logic_const.pfalse

  method! private executes statement = match statement.skind with
    | Goto (target, _) ->
      let is_written = function Label (_, _, in_source) -> in_source | _ -> false in
      if List.exists is_written !target.labels then self#refuse "goto"
    | Instr instruction -> (match Cells.stored_by instruction with
        | Some (Var variable, _) when variable.vghost && variable.vglob -> self#refuse "ghost_store"
        | _ -> ())
    | _ -> ()

  method! private evaluates expression = match expression.enode with
    | AddrOf place when Cil.isArrayType (Cil.typeOfLval place) -> self#refuse "pointer_to_array"
    | AddrOf ((Var { vghost = true; _ }, _)) -> self#refuse "ghost_store"
    | AddrOf place | StartOf place when is_temporary place -> self#refuse "pointer_to_temporary"
    | BinOp (Mod, a, b, result) -> (match Cil.unrollType result with
        | TInt (kind, _) when Cil.isSigned kind ->
          self#require "remainder" (Logic_const.pnot (is_overflowing_remainder a b kind))
        | _ -> ())
    | BinOp ((PlusPI | MinusPI), base, _, _) when not (List.memq expression accessed) ->
      self#require "null_arithmetic" (not_null base)
    | AddrOf (Mem address, _) | StartOf (Mem address, _) ->
      let base = match address.enode with
        | BinOp ((PlusPI | MinusPI), base, _, _) -> base
        | _ -> address in
      self#require "null_arithmetic" (not_null base)
    | BinOp ((MinusPP | Lt | Le | Gt | Ge), a, b, _) when Cil.isPointerType (Cil.typeOf a) ->
      self#require "same_object" (same_object a b)
    | CastE (wanted, value) when not (is_harmless_cast wanted value) -> self#refuse "pointer_cast"
    | _ -> ()
end

let add kf =
  let has_cleanup local = Cil.hasAttribute "cleanup" (local.vattr @ Cil.typeAttrs local.vtype) in
  if List.exists has_cleanup (Kernel_function.get_locals kf) then
    Cells.require kf (Kernel_function.find_first_stmt kf) "cleanup" Logic_const.pfalse;
  Cells.visit kf (new guard kf)

(* No function ends the process. Left open, that case would hide a trusted function's impossible
   promise from the smoke test, and would double the goals of each `assigns`. *)
let forbid_exits () = Globals.Functions.iter (fun kf ->
    Annotations.add_ensures Cells.emitter kf [ (Exits, Logic_const.(new_predicate pfalse)) ])

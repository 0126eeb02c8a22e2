(* Goals that Frama-C's run-time-error plug-in leaves out. Its \object_pointer accepts NULL, so with
   it alone NULL + 0 is proved whenever the offset is known to be 0. *)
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

class guard kf = object (self)
  inherit Cells.body kf
  val mutable accessed = []

  (* An address that is read or written has a stronger goal already. *)
  method! vlval (host, _) =
    (match host with Mem address -> accessed <- address :: accessed | Var _ -> ());
    Cil.DoChildren

  method! private evaluates expression = match expression.enode with
    | BinOp ((PlusPI | MinusPI), base, _, _) when not (List.memq expression accessed) ->
      self#require "null_arithmetic" (not_null base)
    | AddrOf (Mem address, _) | StartOf (Mem address, _) ->
      let base = match address.enode with
        | BinOp ((PlusPI | MinusPI), base, _, _) -> base
        | _ -> address in
      self#require "null_arithmetic" (not_null base)
    | BinOp ((MinusPP | Lt | Le | Gt | Ge), a, b, _) when Cil.isPointerType (Cil.typeOf a) ->
      self#require "same_object" (same_object a b)
    | CastE (wanted, value) when not (is_harmless_cast wanted value) ->
      self#require "pointer_cast" Logic_const.pfalse
    | _ -> ()
end

let add kf = Cells.visit kf (new guard kf)

(* No function ends the process. Left open, that case would hide a trusted function's impossible
   promise from the smoke test, and would double the goals of each `assigns`. *)
let forbid_exits () = Globals.Functions.iter (fun kf ->
    Annotations.add_ensures Cells.emitter kf [ (Exits, Logic_const.(new_predicate pfalse)) ])

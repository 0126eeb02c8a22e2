(* Goals that Frama-C's run-time-error plug-in leaves out. Its \object_pointer accepts NULL, so with
   it alone NULL + 0 is proved whenever the offset is known to be 0. *)
open Cil_types

let emitter = Emitter.create "guards" Emitter.[ Code_annot; Funspec ] ~correctness:[] ~tuning:[]
let term = Logic_utils.expr_to_term ~coerce:false
let label = Logic_const.here_label

let not_null pointer =
  let pointer = term pointer in
  Logic_const.prel (Rneq, pointer, Logic_const.term Tnull pointer.term_type)

let same_object a b =
  let base pointer = Logic_const.term (Tbase_addr (label, term pointer)) (Ctype Cil.charPtrType) in
  Logic_const.pand (not_null a, Logic_const.prel (Req, base a, base b))

class guard kf = object (self)
  inherit Visitor.frama_c_inplace
  val mutable accessed = []

  method private require name predicate =
    Annotations.add_assert emitter ~kf (Option.get self#current_stmt)
      { predicate with pred_name = [ name ] }

  method! vcode_annot _ = Cil.SkipChildren

  (* An address that is read or written has a stronger goal already. *)
  method! vlval (host, _) =
    (match host with Mem address -> accessed <- address :: accessed | Var _ -> ());
    Cil.DoChildren

  method! vexpr expression = match expression.enode with
    | SizeOfE _ | AlignOfE _ -> Cil.SkipChildren
    | node ->
      (match node with
       | BinOp ((PlusPI | MinusPI), base, _, _) when not (List.memq expression accessed) ->
         self#require "null_arithmetic" (not_null base)
       | AddrOf (Mem address, _) | StartOf (Mem address, _) ->
         let base = match address.enode with
           | BinOp ((PlusPI | MinusPI), base, _, _) -> base
           | _ -> address in
         self#require "null_arithmetic" (not_null base)
       | BinOp ((MinusPP | Lt | Le | Gt | Ge), a, b, _) when Cil.isPointerType (Cil.typeOf a) ->
         self#require "same_object" (same_object a b)
       | _ -> ());
      Cil.DoChildren
end

let add kf = ignore (Visitor.visitFramacBlock (new guard kf) (Kernel_function.get_definition kf).sbody)

(* No function ends the process. Left open, that case would hide a trusted function's impossible
   promise from the smoke test, and would double the goals of each `assigns`. *)
let forbid_exits () = Globals.Functions.iter (fun kf ->
    Annotations.add_ensures emitter kf [ (Exits, Logic_const.(new_predicate pfalse)) ])

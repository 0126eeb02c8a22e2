(* No block is used after its release. WP has no model of that, so a file that can release one
   defines is_live over ghost variables, and there validity comes to mean liveness too. Other files
   release nothing, and their proofs hold whichever blocks are valid. *)
open Cil_types
open Logic_const
open Cells

let is_modelled () = Logic_env.find_all_logic_functions "is_live" <> []
let live ?(label = here_label) pointer = papp (logic "is_live", [ label ], [ base pointer ])

let reinterpret () = if is_modelled () then reinterpret (fun each ->
    let also fact = Some (pand ({ each with pred_name = [] }, fact)) in
    match each.pred_content with
    | Pvalid (label, set) | Pvalid_read (label, set) ->
      let range = range_of set in
      also (por (is_empty range, live ~label range.pointer))
    | Pobject_pointer (label, pointer) -> also (pimplies (not_null pointer, live ~label pointer))
    | _ -> None)

let can_release kf = Annotations.behaviors ~populate:false kf |> List.exists (fun behavior ->
    match behavior.b_assigns with
    | WritesAny -> true
    | Writes places -> places |> List.exists (fun (place, _) -> match place.it_content.term_node with
        | TLval (TVar { lv_origin = Some variable; _ }, _) -> variable.vghost
        | _ -> false))

class guard kf = object (self)
  inherit body kf

  method private uses pointer =
    if can_release kf then self#require "live" (live (of_expression pointer))

  method! vlval (host, _) =
    (match host with Mem pointer -> self#uses pointer | Var _ -> ());
    Cil.DoChildren

  method! private evaluates expression = match expression.enode with
    | BinOp ((PlusPI | MinusPI | MinusPP), pointer, _, _) -> self#uses pointer
    | BinOp ((Eq | Ne | Lt | Le | Gt | Ge), a, b, _)
      when Cil.isPointerType (Cil.typeOf a) && not (Cil.isZero a || Cil.isZero b) ->
      List.iter self#uses [ a; b ]
    | AddrOf ((Var _, _) as place) | StartOf ((Var _, _) as place) ->
      self#assume "variable" (live (address_of place))
    | _ -> ()
end

let add kf = if is_modelled () then visit kf (new guard kf)

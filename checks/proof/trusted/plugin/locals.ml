(* A local that has no initialiser and no address is assigned, member by member, on every path to a
   read of it. One that has an initialiser has passed it on every path to any use. Where that is not
   so, the goal is that the use is never reached. *)
open Cil_types

(* A variable's number, and the members down to a part of it. *)
module Parts = Set.Make (struct type t = int * string list let compare = compare end)

let is_tracked variable =
  not (variable.vglob || variable.vformal || variable.vdefined || variable.vaddrof ||
       Cil.isArrayType variable.vtype)

let rec leaves typ = match Cil.unrollType typ with
  | TComp ({ cfields = Some members; _ }, _) -> members |> List.concat_map (fun member ->
      List.map (List.cons member.fname) (leaves member.ftype))
  | _ -> [ [] ]

(* An array is one part: reading an element needs all of it, and storing one gives none. *)
let parts ~of_element (host, offset) =
  let rec below typ = function
    | NoOffset -> leaves typ
    | Field (member, rest) -> List.map (List.cons member.fname) (below member.ftype rest)
    | Index _ -> of_element in
  match host with
  | Var variable when is_tracked variable ->
    Parts.of_list (List.map (fun path -> (variable.vid, path)) (below variable.vtype offset))
  | _ -> Parts.empty

let initialiser variable = Parts.singleton (variable.vid, [])

let assigned_by statement = match statement.skind with
  | Instr (Local_init (variable, _, _)) -> initialiser variable
  | Instr instruction ->
    Option.fold ~none:Parts.empty ~some:(parts ~of_element:[]) (Cells.stored_by instruction)
  | _ -> Parts.empty

(* What is sure to be assigned before each statement that can be reached. *)
let assigned_before kf =
  let known = Hashtbl.create 64 in
  let rec reach assigned statement =
    let before = Hashtbl.find_opt known statement.sid in
    let now = Option.fold ~none:assigned ~some:(Parts.inter assigned) before in
    if not (Option.equal Parts.equal before (Some now)) then begin
      Hashtbl.replace known statement.sid now;
      List.iter (reach (Parts.union now (assigned_by statement))) statement.succs
    end in
  reach Parts.empty (Kernel_function.find_first_stmt kf);
  fun statement -> Hashtbl.find_opt known statement.sid

let add kf =
  let before = assigned_before kf in
  Cells.visit kf (object (self)
    inherit Cells.body kf

    method private needs wanted = match before (Option.get self#current_stmt) with
      | Some assigned when not (Parts.subset wanted assigned) ->
        self#require "unwritten_local" Logic_const.pfalse
      | _ -> ()

    method! vlval place =
      (match place with
       | Var variable, _ when variable.vdefined && not variable.vglob ->
         self#needs (initialiser variable)
       | _ -> ());
      Cil.DoChildren

    method! private evaluates expression = match expression.enode with
      | Lval place -> self#needs (parts ~of_element:[ [] ] place)
      | _ -> ()
  end)

(* ACSL as JSON. A term is a list: its kind, and then its parts. Those parts that are lists are its
   subterms. A construct with no kind of its own is "other", and still has its subterms. *)
open Cil_types

let node kind parts = `List (`String kind :: parts)
let number n = node "number" [ `String (Integer.to_string n) ]

(* No two variables of a file have the same name here. *)
let name_of each = `String (Printf.sprintf "%s#%d" each.lv_name each.lv_id)
let variable each = node "variable" [ name_of each ]
let call info arguments = node "call" (`String info.l_var_info.lv_name :: arguments)

let operator = function
  | PlusA -> "+" | MinusA -> "-" | Mult -> "*" | Div -> "/" | Mod -> "%" | Shiftlt -> "<<"
  | Shiftrt -> ">>" | Lt -> "<" | Gt -> ">" | Le -> "<=" | Ge -> ">=" | Eq -> "==" | Ne -> "!="
  | BAnd -> "&" | BXor -> "^" | BOr -> "|" | LAnd -> "&&" | LOr -> "||"
  | PlusPI | MinusPI | MinusPP -> "other"

(* A sum of two numbers is a number. *)
let operation kind a b = match kind, a, b with
  | ("+" | "-"), `List [ `String "number"; `String a ], `List [ `String "number"; `String b ] ->
    number (Integer.((if kind = "+" then add else sub) (of_string a) (of_string b)))
  | _ -> node kind [ a; b ]

let relation = function
  | Rlt -> "<" | Rgt -> ">" | Rle -> "<=" | Rge -> ">=" | Req -> "==" | Rneq -> "!="

let unsigned_bits typ = match Cil.unrollType typ with
  | TInt (kind, _) when not (Cil.isSigned kind) && kind <> IBool -> Some (Cil.bitsSizeOfInt kind)
  | _ -> None

let pointee pointer = Logic_typing.ctype_of_pointed pointer.term_type
let pointee_size pointer =
  `Int (try Cil.bytesSizeOf (pointee pointer) with Cil.SizeOfError _ -> 0)

let rec term whole = match whole.term_node with
  | TConst (Integer (n, _)) -> number n
  | TDataCons ({ ctor_name = ("\\true" | "\\false") as name; _ }, []) ->
    node (if name = "\\true" then "true" else "false") []
  | TConst (LChr letter) -> number (Cil.charConstToInt letter)
  | TConst (LEnum item) -> number (Option.get (Cil.constFoldToInt item.eival))
  | TLogic_coerce (Linteger, inner) -> term inner
  | TLval (host, offset) -> members whole (base host) offset
  | Tapp (info, _, arguments) -> call info (List.map term arguments)
  | TBinOp (PlusPI, pointer, index) -> node "shift" [ term pointer; term index; pointee_size pointer ]
  | TBinOp (kind, a, b) -> operation (operator kind) (term a) (term b)
  | TUnOp (Neg, a) -> operation "-" (number Integer.zero) (term a)
  | TUnOp (LNot, a) -> node "!" [ term a ]
  | TCastE (typ, a) when Option.is_some (unsigned_bits typ) && Logic_typing.is_integral_type a.term_type ->
    node "unsigned" [ `Int (Option.get (unsigned_bits typ)); term a ]
  | Tif (test, a, b) -> node "?" [ term test; term a; term b ]
  | Tat (a, BuiltinLabel (Old | Pre)) -> node "old" [ term a ]
  | Trange (Some first, Some last) -> node "range" [ term first; term last ]
  | Tlet (info, body) -> binding info (term body)
  | _ -> other (fun visitor -> ignore (Cil.visitCilTerm visitor { whole with term_name = [] }))

and base = function
  | TVar each when Logic_env.find_all_logic_functions each.lv_name
                   |> List.exists (fun info -> info.l_var_info == each) ->
    node "call" [ `String each.lv_name ]
  | TVar each -> variable each
  | TResult _ -> node "result" []
  | TMem pointer when Option.is_some (unsigned_bits (pointee pointer)) ->
    node "read" [ term pointer; pointee_size pointer ]
  | TMem pointer -> node "other" [ term pointer ]

and members whole outer = function
  | TNoOffset -> outer
  | TField (field, rest) -> members whole (node "member" [ outer; `String field.fname ]) rest
  | TIndex (index, rest) -> members whole (node "other" [ outer; term index ]) rest
  | TModel (_, rest) -> members whole (node "other" [ outer ]) rest

and predicate whole =
  let ( $ ) kind parts = node kind (List.map predicate parts) in
  match whole.pred_content with
  | Ptrue -> node "true" []
  | Pfalse -> node "false" []
  | Papp (info, _, arguments) -> call info (List.map term arguments)
  | Prel (kind, a, b) -> node (relation kind) [ term a; term b ]
  | Pand (a, b) -> "&&" $ [ a; b ]
  | Por (a, b) -> "||" $ [ a; b ]
  | Pimplies (a, b) -> "==>" $ [ a; b ]
  | Piff (a, b) -> "<==>" $ [ a; b ]
  | Pnot a -> "!" $ [ a ]
  | Pif (test, a, b) -> node "?" [ term test; predicate a; predicate b ]
  | Plet (info, body) -> binding info (predicate body)
  | Pforall (variables, body) -> node "forall" (List.map variable variables @ [ predicate body ])
  | Pexists (variables, body) -> node "exists" (List.map variable variables @ [ predicate body ])
  | Pvalid (_, set) -> node "valid" [ term set; pointee_size set ]
  | Pvalid_read (_, set) -> node "valid_read" [ term set; pointee_size set ]
  | _ -> other (fun visitor -> ignore (Cil.visitCilPredicate visitor whole))

and body info = match info.l_body with
  | LBterm value -> term value
  | LBpred value -> predicate value
  | LBnone | LBreads _ | LBinductive _ -> `Null

and binding info rest = node "let" [ variable info.l_var_info; body info; rest ]

(* The visitor meets the construct itself first, and then its outermost subterms. *)
and other visit =
  let parts = ref [] and is_inside = ref false in
  let meet : 'a. ('a -> Json.t) -> 'a -> 'a Cil.visitAction = fun convert part ->
    if !is_inside then (parts := convert part :: !parts; Cil.SkipChildren)
    else (is_inside := true; Cil.DoChildren) in
  visit (object
    inherit Cil.nopCilVisitor
    method! vterm = meet term
    method! vpredicate = meet predicate
  end);
  node "other" (List.rev !parts)

(* A C type: its bits if it is unsigned, or the type of each member. *)
let rec shape typ = match Cil.unrollType typ, unsigned_bits typ with
  | _, Some bits -> node "unsigned" [ `Int bits ]
  | TInt (IBool, _), _ -> node "bool" []
  | TPtr _, _ -> node "pointer" []
  | TComp ({ cfields = Some fields; cstruct = true; cname; _ }, _), _ ->
    node "struct" [ `String cname; `Assoc (List.map (fun each -> (each.fname, shape each.ftype)) fields) ]
  | _ -> node "other" []

(* A function's contract, which must be one behaviour with no assumption. *)
let contract kf =
  let spec = Annotations.funspec ~populate:false kf in
  let clause each = `List [
      `String (String.concat ": " each.ip_content.tp_statement.pred_name);
      predicate each.ip_content.tp_statement ] in
  match spec.spec_behavior with
  | [ { b_assumes = []; b_assigns = Writes places; b_requires; b_post_cond; _ } ] ->
    let parameter each = `List [ name_of (Cil.cvar_to_lvar each); shape each.vtype ] in
    `Assoc [ ("parameters", `List (List.map parameter (Kernel_function.get_formals kf)));
             ("result", shape (Kernel_function.get_return_type kf));
             ("requires", `List (List.map clause b_requires));
             ("assigns", `List (List.map (fun (place, _) -> term place.it_content) places));
             ("ensures", `List (List.map (fun (_, each) -> clause each) b_post_cond)) ]
  | _ -> Kernel.abort "%a: its contract must have `assigns`, and no behaviours" Kernel_function.pretty kf

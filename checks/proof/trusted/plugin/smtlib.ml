(* Restates WP's terms in SMT-LIB, on top of prelude.smt2. A symbol that neither defines is only
   declared, so what is left out can only lose a proof. A term is JSON: a word, or a list of terms. *)
open Wp
open Lang.F

type script = {
  mutable head : Json.t list;  (* Declarations, and what is known of them, the last first. *)
  pool : pool;
  known : (string, unit) Hashtbl.t;
  names : (string, string) Hashtbl.t;
  is_revealed : Lang.lfun -> bool;
  times : string;  (* For a product of two variables. *)
  mutable bound : Vars.t;
  mutable count : int;
}

let create ~multiplies is_revealed =
  { head = []; pool = Lang.get_pool (); known = Hashtbl.create 64;
    names = Hashtbl.create 64; is_revealed; times = (if multiplies then "*" else "times");
    bound = Vars.empty; count = 0 }

let word text : Json.t = `String text
let list parts : Json.t = `List parts
let call name = function [] -> word name | arguments -> list (word name :: arguments)
let emit script name arguments = script.head <- call name arguments :: script.head

let text_of commands =
  let text = Buffer.create 4096 in
  let rec write = function
    | `List [ `String "let"; bindings; body ] ->
      Buffer.add_string text "(let "; write bindings; Buffer.add_char text '\n';
      write body; Buffer.add_char text ')'
    | `List parts ->
      Buffer.add_char text '(';
      List.iteri (fun at part -> if at > 0 then Buffer.add_char text ' '; write part) parts;
      Buffer.add_char text ')'
    | atom -> Buffer.add_string text (Json.string atom) in
  List.iter (fun command -> write command; Buffer.add_char text '\n') commands;
  Buffer.contents text

let line one = String.trim (text_of [ one ])

let once script key action =
  if not (Hashtbl.mem script.known key) then (Hashtbl.add script.known key (); action ())

(* Numbered in the order of use, so that the same goal gives the same text. *)
let fresh_name script base = script.count <- script.count + 1; Printf.sprintf "%s.%d" base script.count

let number n =
  if Integer.(lt n zero) then call "-" [ word Integer.(to_string (neg n)) ] else word (Integer.to_string n)

let field_name = function
  | Lang.Cfield (_, KValue) as field -> Lang.name_of_field field
  | field -> Kernel.abort "the model cannot speak of the field %a" Lang.Field.pretty field

let rec sort script : tau -> Json.t = function
  | Prop | Bool -> word "Bool"
  | Int -> word "Int"
  | Array (index, value) -> call "Array" [ sort script index; sort script value ]
  | Data (Comp (info, KValue) as adt, []) when info.cfields <> None ->
    let name = Lang.comp_id info in
    once script name (fun () ->
        let member field = call (field_name field) [ sort script (Lang.tau_of_field field) ] in
        let constructor = call ("make_" ^ name) (List.map member (Lang.fields_of_adt adt)) in
        emit script "declare-datatypes" [ list [ call name [ word "0" ] ]; list [ list [ constructor ] ] ]);
    word name
  | Data (Atype info, []) ->
    let name = Lang.type_id info in
    once script name (fun () -> emit script "declare-sort" [ word name; word "0" ]);
    word name
  | Data (adt, []) when Lang.ADT.debug adt = "addr" -> word "Addr"
  | Data (adt, []) when Lang.ADT.debug adt = "table" ->
    once script "Table" (fun () -> emit script "declare-sort" [ word "Table"; word "0" ]);
    word "Table"
  | other -> Kernel.abort "the model cannot speak of the type %a" pp_tau other

let variable script each =
  let key = Inventory.text pp_var each ^ Inventory.text pp_tau (tau_of_var each) in
  if not (Hashtbl.mem script.names key) then Hashtbl.add script.names key (fresh_name script (Var.basename each));
  let name = Hashtbl.find script.names key in
  if not (Vars.mem each script.bound) then
    once script name (fun () -> emit script "declare-const" [ word name; sort script (tau_of_var each) ]);
  word name

(* Runs [action] with those variables bound, and gives it their declarations. *)
let binding script variables action =
  let outer = script.bound in
  script.bound <- List.fold_right Vars.add variables outer;
  let declare each = list [ variable script each; sort script (tau_of_var each) ] in
  let text = action (list (List.map declare variables)) in
  script.bound <- outer;
  text

let prelude = [ "base"; "offset"; "null"; "global"; "included"; "separated"; "valid_rw"; "valid_rd";
                "valid_obj"; "region"; "framed"; "lsl"; "lsr"; "lnot"; "is_bool"; "to_bool" ]
              @ List.concat_map (fun kind -> [ "is_" ^ kind; "to_" ^ kind ])
                [ "uint8"; "uint16"; "uint32"; "uint64"; "sint8"; "sint16"; "sint32"; "sint64" ]

let associative = [ "land", "land"; "lor", "lor"; "lxor", "lxor"; "\\min", "min"; "\\max", "max" ]

(* The subterms of a term that it uses twice outside any quantifier, inner ones first. *)
let shared named root =
  let uses = ref Tmap.empty and order = ref [] in
  let rec visit term =
    if not (is_atomic term || Tmap.mem term named) then
      if Tmap.mem term !uses then uses := Tmap.add term true !uses
      else begin
        uses := Tmap.add term false !uses;
        (match repr term with Qed.Logic.Bind _ -> () | _ -> lc_iter visit term);
        order := term :: !order
      end in
  visit root;
  List.rev (List.filter (fun term -> Tmap.find term !uses) !order)

(* havoc new old p n is the old memory, but for the n cells from p. *)
let havoc name memory =
  let cell = call "select" [ call name (List.map word [ "new"; "old"; "p"; "n" ]); word "q" ] in
  let read memory = call "select" [ word memory; word "q" ] in
  let value = call "ite" [ call "separated" (List.map word [ "q"; "1"; "p"; "n" ]); read "old"; read "new" ] in
  call "forall" [
    list [ call "new" [ memory ]; call "old" [ memory ]; call "p" [ word "Addr" ]; call "n" [ word "Int" ];
           call "q" [ word "Addr" ] ];
    call "!" [ call "=" [ cell; value ]; word ":pattern"; list [ cell ] ] ]

let rec formula script named root =
  let rec bind named = function
    | [] -> term script named root
    | each :: others ->
      let value = term script named each in
      let name = fresh_name script "t" in
      let rest = bind (Tmap.add each (word name) named) others in
      call "let" [ list [ call name [ value ] ]; rest ] in
  bind named (shared named root)

and term script named whole =
  let ( $ ) name parts = call name (List.map (term script named) parts) in
  match Tmap.find whole named with
  | name -> name
  | exception Not_found -> match repr whole with
    | True -> word "true"
    | False -> word "false"
    | Kint n -> number n
    | Times (n, a) -> call "*" [ number n; term script named a ]
    | Add parts -> "+" $ parts
    | Mul (first :: others) ->
      List.fold_left (fun left right -> call script.times [ left; term script named right ])
        (term script named first) others
    | Div (a, b) -> "quotient" $ [ a; b ]
    | Mod (a, b) -> "remainder" $ [ a; b ]
    | Eq (a, b) -> "=" $ [ a; b ]
    | Neq (a, b) -> "distinct" $ [ a; b ]
    | Leq (a, b) -> "<=" $ [ a; b ]
    | Lt (a, b) -> "<" $ [ a; b ]
    | And parts -> "and" $ parts
    | Or parts -> "or" $ parts
    | Not a -> "not" $ [ a ]
    | Imply (guards, claim) -> "=>" $ guards @ [ claim ]
    | If (test, a, b) -> "ite" $ [ test; a; b ]
    | Aget (memory, index) -> "select" $ [ memory; index ]
    | Aset (memory, index, value) -> "store" $ [ memory; index; value ]
    | Rget (record, field) ->
      ignore (sort script (Lang.tau_of_record field));
      field_name field $ [ record ]
    | Rdef (((field, _) :: _) as members) ->
      let value wanted = snd (List.find (fun (each, _) -> Lang.Field.equal each wanted) members) in
      ("make_" ^ Json.string (sort script (Lang.tau_of_record field))) $ List.map value (Lang.fields_of_field field)
    | Fvar each -> variable script each
    | Fun (symbol, first :: others) when List.mem_assoc (Lang.Fun.debug symbol) associative ->
      let name = List.assoc (Lang.Fun.debug symbol) associative in
      List.fold_left (fun left right -> call name [ left; term script named right ])
        (term script named first) others
    | Fun (symbol, arguments) -> (match Triggers.quantifying symbol with
        | Some body -> formula script named (body arguments)
        | None -> declare script symbol arguments whole $ arguments)
    | Bind (Forall, _, _) ->
      let binders, body = e_open ~pool:script.pool ~forall:true ~exists:false ~lambda:false whole in
      let variables = List.map snd binders in
      universal script named variables (Triggers.choose variables body) body
    | Bind (Exists, _, _) ->
      let binders, body = e_open ~pool:script.pool ~forall:false ~exists:true ~lambda:false whole in
      binding script (List.map snd binders) (fun all -> call "exists" [ all; formula script named body ])
    | _ -> Kernel.abort "the model cannot speak of the term %a" pp_term whole

(* A trigger may hold no condition, so its parts with no bound variable get names. *)
and trigger script named whole =
  let ( $ ) name parts = call name (List.map (trigger script named) parts) in
  match repr whole with
  | _ when is_atomic whole -> term script named whole
  | _ when not (Vars.intersect (vars whole) script.bound) ->
    let value = formula script Tmap.empty whole in
    let key = "c." ^ String.sub Digest.(to_hex (string (line value))) 0 16 in
    let name = word key in
    once script key (fun () ->
        emit script "declare-const" [ name; sort script (typeof whole) ];
        emit script "assert" [ call "=" [ name; value ] ];
        if sort script (typeof whole) = word "Int" then emit script "assert" [ call "seen" [ name ] ]);
    name
  | Fun (symbol, arguments) when Triggers.(block_of symbol <> None || is_shift symbol) ->
    declare script symbol arguments whole $ arguments
  | Aget (memory, index) -> "select" $ [ memory; index ]
  | _ -> term script named whole

and universal script named variables triggers body =
  if List.length variables = 0 then formula script named body
  else binding script variables (fun all ->
      let pattern terms = [ word ":pattern"; list (List.map (trigger script named) terms) ] in
      let body = formula script named body in
      call "forall" [ all; match List.concat_map pattern triggers with
        | [] -> body
        | patterns -> call "!" (body :: patterns) ])

and assume script (lemma : Definitions.dlemma) =
  let rec of_trigger : Definitions.trigger -> term = function
    | TgVar each -> e_var each
    | TgGet (memory, index) -> e_get (of_trigger memory) (of_trigger index)
    | TgFun (symbol, parts) | TgProp (symbol, parts) -> e_fun symbol (List.map of_trigger parts)
    | _ -> Kernel.abort "%s: a trigger holds more than variables and calls" lemma.l_name in
  let outer = script.bound and body = e_prop lemma.l_lemma in
  let variables = Vars.elements (vars body) in
  Vars.iter (add_var script.pool) (vars body);
  script.bound <- Vars.empty;
  let triggers = match List.concat_map (List.map of_trigger) lemma.l_triggers
                       |> List.fold_left (fun all one -> if List.memq one all then all else one :: all) [] with
    | [] -> Triggers.choose variables body
    | marked when lemma.l_kind = Admit -> List.map (fun each -> [ each ]) marked
    | marked -> [ marked ] in
  let text = universal script Tmap.empty variables triggers body in
  script.bound <- outer;
  emit script "assert" [ text ]

(* The name of a function, which is declared on its first use. *)
and declare script symbol arguments whole =
  let name = Lang.Fun.debug symbol in
  let undefined name sorts result = emit script "declare-fun" [ word name; list sorts; result ] in
  match Definitions.find_symbol symbol with
  | _ when Triggers.is_shift symbol && is_one_cell symbol -> "shift"
  | found ->
    let name = "|" ^ Lang.name_of_lfun symbol ^ "|" in
    once script name (fun () -> define script name found);
    name
  | exception Not_found when List.mem name prelude -> name
  | exception Not_found when name = "shift" -> "place_after"
  | exception Not_found ->
    let sorts = List.map (fun each -> sort script (typeof each)) arguments in
    let instance = "|" ^ String.concat " " (name :: List.map line sorts) ^ "|" in
    once script instance (fun () ->
        if name <> "havoc" then undefined instance sorts (sort script (typeof whole))
        else begin
          undefined instance sorts (List.hd sorts);
          emit script "assert" [ havoc instance (List.hd sorts) ]
        end);
    instance

and is_one_cell symbol = match Definitions.find_symbol symbol with
  | { d_params; d_definition = Function (_, _, body); _ } -> (match repr body with
      | Fun (inner, parts) when Lang.Fun.debug inner = "shift" ->
        List.equal ( == ) parts (List.map e_var d_params)
      | _ -> false)
  | _ -> false

and define script name (found : Definitions.dfun) =
  let outer = script.bound and symbol = found.d_lfun in
  let result, body = match found.d_definition with
    | Function (result, Def, body) -> (result, Some body)
    | Predicate (Def, body) -> (Qed.Logic.Prop, Some (e_prop body))
    | Logic result -> (result, None)
    | Function (result, _, _) when not (script.is_revealed symbol) -> (result, None)
    | Predicate _ when not (script.is_revealed symbol) -> (Qed.Logic.Prop, None)
    | _ -> Kernel.abort "%s: write a recursion as defining equations" name in
  let result = sort script result in
  List.iter (add_var script.pool) found.d_params;
  script.bound <- Vars.empty;
  (match body with
   | Some body when Triggers.(block_of symbol = None && not (is_shift symbol)) ->
     let command = binding script found.d_params (fun all ->
         call "define-fun" [ word name; all; result; formula script Tmap.empty body ]) in
     script.head <- command :: script.head
   | _ ->
     let sorts = List.map (fun each -> sort script (tau_of_var each)) found.d_params in
     emit script "declare-fun" [ word name; list sorts; result ];
     match body with
     | Some body when Triggers.is_shift symbol || script.is_revealed symbol ->
       emit script "assert" [ binding script found.d_params (fun all ->
           let left = call name (List.map (variable script) found.d_params) in
           let equation = call "=" [ left; formula script Tmap.empty body ] in
           if sorts = [] then equation
           else call "forall" [ all; call "!" [ equation; word ":pattern"; list [ left ] ] ]) ]
     | _ -> ());
  (* Where WP says that a variable lies. *)
  [ "_region"; "_linked" ] |> List.iter (fun suffix ->
      match Definitions.find_name (Lang.Fun.debug symbol ^ suffix) with
      | lemma -> assume script { lemma with l_triggers = [] }
      | exception Not_found -> ());
  script.bound <- outer

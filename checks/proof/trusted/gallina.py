"""Restates a goal of the model, which plugin/model.ml gives as terms of SMT-LIB, for Coq.

What the script declares becomes a parameter, and what it asserts an axiom or a premise. Masks,
shifts, casts and products, of which an SMT prover knows only some facts, become Coq's own.
"""

import re
from pathlib import Path
from typing import Any

Scope = dict[str, Any]  # For a bound name, its name in Coq; for a `let`, its term and its scope.

PRELUDE = Path(__file__).resolve().parent / "plugin/prelude.smt2"
HEAD = "From Coq Require Export ZArith Bool Lia.\nGlobal Open Scope Z_scope.\n"
RESERVED = set("""as at by cofix else end exists exists2 fix for forall fun if in let match mod
    return then using where with Prop Set SProp Type Z bool negb true false True False goal proof
    Axiom Definition Fixpoint Hypothesis Parameter Theorem Variable _""".split())
INFIX = {"+": "+", "*": "*", "times": "*", "-": "-"}
CALLS = {"land": "Z.land", "lor": "Z.lor", "lxor": "Z.lxor", "lnot": "Z.lnot", "lsl": "Z.shiftl",
         "lsr": "Z.shiftr", "quotient": "Z.quot", "remainder": "Z.rem",
         "|bit_test Int Int|": "Z.testbit"}
RELATIONS = {"=": "=", "distinct": "<>", "<": "<", "<=": "<=", ">": ">", ">=": ">="}
OPPOSITES = {"=": "distinct", "distinct": "=", "<": ">=", "<=": ">"}
CONNECTIVES = {"and": "/\\", "or": "\\/", "=>": "->"}
IN_TRIGGER = re.compile(r"c\.[0-9a-f]{16}")  # A constant that stands in a trigger only.
KIND = re.compile(r"(is|to)_([su])int(\d+)")


class Untranslatable(Exception):
    pass


def parse(text: str) -> list[Any]:
    """The commands of a script that we wrote by hand."""
    stack: list[list[Any]] = [[]]
    for word in re.findall(r"\|[^|]*\||[()]|[^\s()]+", re.sub(";.*", "", text)):
        if word == "(":
            stack.append([])
        else:
            done = stack.pop() if word == ")" else word
            stack[-1].append(done)
    return stack[0]


def atoms(term: Any) -> list[str]:
    return [term] if isinstance(term, str) else [atom for part in term for atom in atoms(part)]


def opposite(term: Any) -> Any:
    """The script denies the claim. This gives it back, as nearly as can be told."""
    match term:
        case ["not", claim]:
            return claim
        case ["let", bindings, body]:
            return ["let", bindings, opposite(body)]
        case ["exists", variables, body]:
            return ["forall", variables, opposite(body)]
        case ["ite", test, yes, no]:
            return ["ite", test, opposite(yes), opposite(no)]
        case ["and", *parts]:
            *guards, last = sorted(parts, key=lambda part: part[0] in ("not", "distinct", "or",
                                                                       "exists"))
            return ["=>", *guards, opposite(last)]
        case ["or", *parts]:
            return ["and", *map(opposite, parts)]
        case [str(), *parts] if term[0] in OPPOSITES:
            return [OPPOSITES[term[0]], *parts]
    return ["not", term]


class Statement:
    def __init__(self, commands: list[Any], denial: list[Any]) -> None:
        self.lines: list[str] = []
        self.assumed: list[str] = []
        self.names: dict[str, str] = {}
        self.taken = set(RESERVED)
        self.truths: dict[str, str] = {}  # Prop or bool, for each symbol whose value is one.
        self.library = {atoms(each)[1]: each for each in parse(PRELUDE.read_text(encoding="utf-8"))}
        claim = denial[0][1]
        commands = [each for each in commands if each != ["assert", "true"]
                    and not any(map(IN_TRIGGER.fullmatch, atoms(each)[:3]))]
        variables = [each[1:] for each in commands if each[0] == "declare-const"]
        free = {name for name, _ in variables}
        premises = []
        for command in commands:
            if command[0] == "assert" and command[1][0] != "forall" and free & set(atoms(command)):
                premises.append(command[1])
            elif command[0] != "declare-const":
                self.command(command)
        # After the first premise come facts about masks, which Coq has no need of.
        goal = ["=>", premises[0], opposite(claim)] if premises else opposite(claim)
        body = self.formula(["forall", variables, goal] if variables else goal, {})
        self.text = "\n".join([HEAD, *self.lines, "", f"Definition goal : Prop :=\n  {body}.\n"])

    @staticmethod
    def fresh(symbol: str, taken: set[str], mark: str) -> str:
        name = re.sub(r"\W+", "_", re.sub(r"^[LPA]_|\.\d+$", "", symbol.strip("|")))
        while name in taken:
            name += mark
        return name

    def introduce(self, symbol: str) -> str:
        name = self.names[symbol] = self.fresh(symbol, self.taken, "'")
        self.taken.add(name)
        return name

    def assume(self, keyword: str, symbol: str, kind: str) -> None:
        self.assumed.append(self.introduce(symbol))
        self.lines.append(f"{keyword} {self.assumed[-1]} : {kind}.")

    def name(self, symbol: str) -> str:
        """What the prelude defines is brought in on its first use."""
        if symbol == "shift":
            return self.name("place_after")
        if symbol not in self.names:
            if symbol == "store":
                self.assume("Parameter", symbol, "forall {A B}, (A -> B) -> A -> B -> A -> B")
            elif (home := "Addr" if symbol in ("address", "base", "offset") else symbol) \
                    in self.library:
                self.command(self.library[home])
            else:
                raise Untranslatable(f"Coq has no meaning for `{symbol}`")
        return self.names[symbol]

    def sort(self, sort: Any) -> str:
        if isinstance(sort, list):
            return f"({self.sort(sort[1])} -> {self.sort(sort[2])})"
        return {"Int": "Z", "Bool": "bool"}.get(sort) or self.name(sort)

    def result(self, symbol: str, sort: Any) -> str:
        if sort != "Bool":
            return self.sort(sort)
        return self.truths.setdefault(symbol, "bool" if symbol.startswith("|L_") else "Prop")

    def bind(self, variables: list[Any], scope: Scope) -> tuple[str, Scope]:
        """No name hides another, so the term of a `let` can be written out anywhere below it."""
        scope, words = dict(scope), []
        for symbol, sort in variables:
            kind = self.sort(sort)
            bound = {each[0] for each in scope.values() if isinstance(each[0], str)}
            name = self.fresh(symbol, self.taken | bound | set(self.library)
                              | {"address", "base", "offset", "store"}, "_")
            scope[f"{symbol} {len(scope)}"] = scope[symbol] = (name, sort)
            words.append(f"({name} : {kind})")
        return " ".join(words), scope

    def command(self, command: Any) -> None:
        match command:
            case ["declare-sort", symbol, "0"]:
                self.assume("Parameter", symbol, "Type")
            case ["declare-datatypes", [[symbol, "0"]], [[[maker, *members]]]]:
                fields = "; ".join(f"{self.introduce(name)} : {self.sort(sort)}"
                                   for name, sort in members)
                self.lines.append(f"Record {self.introduce(symbol)} := {self.introduce(maker)} "
                                  f"{{ {fields} }}.")
            case ["declare-fun", _, _, "Bool"] if command[1] in CALLS:
                self.truths[command[1]] = "bool"
            case ["declare-fun", symbol, sorts, sort]:
                self.assume("Parameter", symbol,
                            " -> ".join([*map(self.sort, sorts), self.result(symbol, sort)]))
            case ["define-fun", symbol, variables, sort, body]:
                words, scope = self.bind(variables, {})
                kind = self.result(symbol, sort)
                text = self.formula(body, scope) if kind == "Prop" else self.value(body, scope)
                self.lines.append(f"Definition {self.introduce(symbol)} {words} : {kind} :=\n"
                                  f"  {text}.")
            case ["assert", ["seen", _]]:
                pass
            case ["assert", fact]:
                words = atoms(fact)
                trigger = words[words.index(":pattern"):] if ":pattern" in words else words
                subject = next((word for word in trigger if word.startswith("|")), "given")
                self.assume("Axiom", f"{subject.strip('|')}_fact", self.formula(fact, {}))
            case _:
                raise Untranslatable(f"Coq has no meaning for `{command[0]}`")

    @staticmethod
    def unfolded(term: Any, scope: Scope) -> tuple[Any, Scope]:
        match term:
            case ["let", [[symbol, value]], body]:
                return Statement.unfolded(body, scope | {symbol: ([value], scope)})
            case ["!", body, *_]:
                return Statement.unfolded(body, scope)
            case str() if term in scope and isinstance(scope[term][0], list):
                # The names bound since then stay taken.
                return Statement.unfolded(scope[term][0][0], {
                    key: each for key, each in scope.items() if " " in key} | scope[term][1])
        return term, scope

    def is_truth(self, term: Any, scope: Scope) -> bool:
        term, scope = self.unfolded(term, scope)
        head = term if isinstance(term, str) else term[0]
        if head == "ite":
            return self.is_truth(term[2], scope)
        return bool(scope[head][1] == "Bool" if head in scope else
                    head in [*RELATIONS, *CONNECTIVES, *self.truths, "not", "forall", "exists",
                             "true", "false"] or head.startswith("is_"))

    def formula(self, term: Any, scope: Scope) -> str:
        term, scope = self.unfolded(term, scope)
        match term:
            case "true" | "false":
                return str(term).title()
            case ["not", part]:
                return f"(~ {self.formula(part, scope)})"
            case ["forall" | "exists" as binder, variables, body]:
                words, inner = self.bind(variables, scope)
                return f"({binder} {words},\n    {self.formula(body, inner)})"
            case ["ite", test, yes, no]:
                return self.formula(["and", ["=>", test, yes], ["=>", ["not", test], no]], scope)
            case [_, *parts] if term[0] in CONNECTIVES:
                return "(" + f" {CONNECTIVES[term[0]]}\n    ".join(
                    self.formula(part, scope) for part in parts) + ")"
            case ["=" | "distinct" as head, one, other] if self.is_truth(term[1], scope):
                same = f"({self.formula(one, scope)} <-> {self.formula(other, scope)})"
                return same if head == "=" else f"(~ {same})"
            case [head, one, other] if term[0] in RELATIONS:
                return f"{self.value(one, scope)} {RELATIONS[head]} {self.value(other, scope)}"
            case [_, part] if kind := KIND.fullmatch(term[0]):
                low, size = self.extent(kind)
                return f"{low} <= {self.value(part, scope)} < {low + size}"
        text = self.value(term, scope)
        is_prop = self.truths.get(term if isinstance(term, str) else term[0]) == "Prop"
        return text if is_prop else f"{text} = true"

    @staticmethod
    def extent(kind: re.Match[str]) -> tuple[int, int]:
        size = 2 ** int(kind[3])
        return (-size // 2 if kind[2] == "s" else 0), size

    def value(self, term: Any, scope: Scope) -> str:
        """A condition is a bool here. Coq refuses one that holds a predicate."""
        term, scope = self.unfolded(term, scope)
        if isinstance(term, str):
            if term.isdigit() or term in ("true", "false"):
                return term
            return str(scope[term][0]) if term in scope else self.name(term)
        head = term[0]
        if head in ("forall", "exists"):
            raise Untranslatable("a quantifier is the condition of a term")
        parts = [self.value(part, scope) for part in term[1:]]
        if head == "-" and len(parts) == 1:
            return f"(- {parts[0]})"
        if head in INFIX:
            return "(" + f" {INFIX[head]} ".join(parts) + ")"
        if head == "ite":
            return "(if {} then {} else {})".format(*parts)
        if head in ("and", "or"):
            return "(" + (" && " if head == "and" else " || ").join(parts) + ")%bool"
        if head in ("=", "distinct"):
            same = (f"(Bool.eqb {parts[0]} {parts[1]})" if self.is_truth(term[1], scope)
                    else f"({parts[0]} =? {parts[1]})")
            return same if head == "=" else f"(negb {same})"
        if head in RELATIONS:
            return f"({parts[0]} {head}? {parts[1]})"
        if (kind := KIND.fullmatch(head)) and kind[1] == "to":
            low, size = self.extent(kind)
            return f"(({parts[0]} + {-low}) mod {size} - {-low})" if low else \
                f"({parts[0]} mod {size})"
        function = [] if head == "select" else [
            "negb" if head == "not" else CALLS.get(head) or self.name(head)]
        return f"({' '.join(function + parts)})"

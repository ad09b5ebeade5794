"""Checks that each judgment of a derivation is an instance of the rule that it names.

It imports nothing from the product. It has its own parser, which reads both programs and the rules
as `%rules` shows them, and it matches each rule's formulas against the judgments.
"""

import re

TOKEN = r'"[^"]*"|[^\W\d][\w′]*|\d+|[=<]=|\S'
LEVELS = {"and": 1, "==": 3, "<=": 3, "+": 4, "-": 4, "*": 5}
SORTS = {  # what each letter of a rule may stand for
    "n": lambda thing: type(thing) is int,
    "b": lambda thing: type(thing) is bool,
    "v": lambda thing: type(thing) in (int, bool),
    "x": lambda thing: type(thing) is str,
    "e": lambda thing: type(thing) is not tuple or thing[0] in (*LEVELS, "neg", "not"),
}


class Rejected(Exception):
    pass


def require(condition, reason):
    if not condition:
        raise Rejected(reason)


class Parser:
    """Makes nested tuples. A name is a `str`, which in a rule is a metavariable."""

    def __init__(self, text):
        self.tokens = ["end of text", *re.findall(TOKEN, re.sub("//.*", "", text))[::-1]]

    def take(self, *words):
        return self.tokens.pop() if self.tokens[-1] in words else None

    def sequence(self):
        if self.tokens[-1] == "end of text" or self.take("ε"):
            return ("empty",)
        first = self.statement()
        ends = self.tokens[-1] in ("}", "end of text")
        return first if ends else ("seq", first, self.sequence())

    def statement(self):
        if self.take("{"):
            return ("block", self.sequence(), self.take("}"))[:2]
        if self.take("if"):
            parts = self.expression(), self.take("then"), self.statement(), self.take("else")
            return ("if", *parts[::2], self.statement())
        if self.take("while"):
            return ("while", *(self.expression(), self.take("do"), self.statement())[::2])
        if keyword := self.take("print", "print_space", "print_endline", "return"):
            found = keyword, self.expression()
        else:
            found = self.expression()
            if self.take("="):
                found = "assign", found, self.expression()
        self.take(";")
        return found

    def expression(self, level=0):
        token = self.tokens.pop()
        if token == "(":
            left, _ = self.expression(), self.take(")")
        elif token in ("-", "not"):
            left = ("neg", self.expression(6)) if token == "-" else ("not", self.expression(2))
        else:
            left = constant(token)
        while LEVELS.get(operator := self.tokens[-1], 0) > level:
            left = self.tokens.pop(), left, self.expression(LEVELS[operator])
        return left


def constant(text):
    return (
        int(text)
        if re.fullmatch("-?[0-9]+", text)
        else {"true": True, "false": False}.get(text, text)
    )


def same(a, b):
    return repr(a) == repr(b)  # `==` would confuse 1 with True


def bind(pattern, thing, known):
    if type(pattern) is tuple:
        require(type(thing) is tuple and thing[0] == pattern[0], f"{thing} is no {pattern[0]}")
        for part, other in zip(pattern[1:], thing[1:], strict=True):
            bind(part, other, known)
    else:
        require(SORTS.get(pattern[0], lambda _: True)(thing), f"{thing} cannot be {pattern}")
        require(same(known.setdefault(pattern, thing), thing), f"{pattern} has two meanings")


def settle(formula, thing, known):
    """Binds a lone metavariable. Any other formula is computed, and must equal `thing`."""
    if re.fullmatch("[σnbvr][₁₂′]?", formula):
        bind(formula, thing, known)
    else:
        require(same(compute(formula, known), thing), f"{formula} is not {thing}")


def compute(formula, known):
    for old, new in (
        *(("σ[x ↦ v]", "{**σ, x: v}"), ("σ(x)", "σ[x]"), ("dom(σ)", "σ"), ("∈", "in")),
        *(("−", "-"), ("×", "*"), ("¬", "not "), (" = ", " == "), ("≤", "<=")),
        *(("₁", "1"), ("₂", "2"), ("true", "True"), ("false", "False")),
    ):
        formula = formula.replace(old, new)
    names = {name.replace("₁", "1").replace("₂", "2"): thing for name, thing in known.items()}
    try:
        return eval(formula, names)
    except KeyError:
        raise Rejected("an unbound variable") from None


def match(formula, judgment, known):
    """Matches one formula. Returns the text that the formula itself prints."""
    code, before, after, value, is_expression = judgment
    form = r"(?P<store>\S+) ⊢ (?P<code>.*)" if is_expression else r"⟨(?P<code>.*), (?P<store>\S+)⟩"
    found = re.fullmatch(form + " ⇓ (?P<outcome>.*)", formula)
    require(found, "the wrong form of judgment")
    if grouped := re.fullmatch(r"body\((.*)\)", found["code"]):
        body = known[grouped[1]]
        require(same(body[1] if body[0] == "block" else body, code), "another body")
    else:
        bind(Parser(found["code"]).sequence(), code, known)
    settle(found["store"], before, known)
    if is_expression:
        require(same(before, after), "an expression changed the store")
        settle(found["outcome"], value, known)
    elif found["outcome"] == "r":
        settle("r", (after, value), known)
    else:
        store, _, effect = found["outcome"].partition(", ")
        settle(store, after, known)
        require((effect == "returns v") == (value is not None), "a wrong return")
        if value is not None:
            settle("v", value, known)
        elif effect:
            return str(known["v"]).lower() + eval(effect.removeprefix("prints v") or '""')
    return ""


def contents(derivation):
    stores = []
    for earlier, bindings in derivation.stores:
        own = {name: constant(text) for name, text in bindings.items()}
        stores.append({**({} if earlier is None else stores[earlier]), **own})
    return stores


def check(derivation, rules, only=None):
    """Checks every finished judgment, or `only` one. Returns their rules. Raises Rejected."""
    rules, stores, used = {rule.name: rule for rule in rules}, contents(derivation), set()

    def read(j):
        code, value = Parser(j.span.text).sequence(), j.value and constant(j.value)
        require("…" in j.code or same(Parser(j.code).sequence(), code), "other code is shown")
        require(j.after is not None, "an unfinished premise")
        return code, stores[j.before], stores[j.after], value, j.kind == "expression"

    def printed(j):
        return "".join(derivation.output[n] for n in j.output)

    for judgment in derivation.judgments if only is None else [derivation.judgments[only]]:
        if judgment.after is None:
            continue
        rule, known = rules[judgment.rule], {}
        conclusion, *above = (text.replace("`", "") for text in (rule.conclusion, *rule.premises))
        formulas = [formula for formula in above if "⇓" in formula]
        premises = [derivation.judgments[n] for n in judgment.premises]
        require(len(formulas) == len(premises), "the wrong number of premises")
        code = re.search("(?:⊢ |⟨)(.*?)(?:, σ⟩)? ⇓", conclusion)[1]
        bind(Parser(code).sequence(), read(judgment)[0], known)  # first, for `body(s)`
        for formula, premise in zip(formulas, premises, strict=True):
            match(formula, read(premise), known)
        own = match(conclusion, read(judgment), known)
        require(all(compute(c, known) for c in above if c not in formulas), "a side condition")
        require(printed(judgment) == "".join(map(printed, premises)) + own, "the wrong output")
        used.add(rule.name)
    return used

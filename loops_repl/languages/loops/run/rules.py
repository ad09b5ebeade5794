"""The big-step rules of Loops. `%rules`, its LaTeX and docs/rules.md are all made from these."""

from typing import assert_never, get_args

from loops_repl.core.derivations import Rule, Semantics
from loops_repl.languages.loops.syntax import tree
from loops_repl.languages.loops.values import (
    BOOLEAN,
    INTEGER,
    SIGNATURES,
    BinaryOperator,
    UnaryOperator,
)

_NOTATION = (
    "σ ⊢ e ⇓ v says that the expression e has the value v in the store σ. "
    "⟨s, σ⟩ ⇓ σ′ says that the statements s, written without their last `;`, turn σ into σ′. "
    "A value v is an integer n or a Boolean b. A result r is a store, with any returned value.",
    "A conclusion prints what its premises print, from left to right. A judgment mentions output "
    "only if there is some.",
    "Braces directly under `if`, `else` or `while` only group: body(`{` s `}`) is s, and "
    "body(s) is s for any other statement.",
)

# Each rule is its name and explanation, any premises with `|` between them, and its conclusion.
_RULES = r"""
Const: A constant is its own value.
    σ ⊢ v ⇓ v
Var: A variable must be bound.
    x ∈ dom(σ)
    σ ⊢ x ⇓ σ(x)
Neg: Negation needs an integer.
    σ ⊢ e ⇓ n
    σ ⊢ `-`e ⇓ −n
Add: Addition needs two integers. It is exact at any size.
    σ ⊢ e₁ ⇓ n₁ | σ ⊢ e₂ ⇓ n₂
    σ ⊢ e₁ `+` e₂ ⇓ n₁ + n₂
Sub: Subtraction needs two integers.
    σ ⊢ e₁ ⇓ n₁ | σ ⊢ e₂ ⇓ n₂
    σ ⊢ e₁ `-` e₂ ⇓ n₁ − n₂
Mul: Multiplication needs two integers.
    σ ⊢ e₁ ⇓ n₁ | σ ⊢ e₂ ⇓ n₂
    σ ⊢ e₁ `*` e₂ ⇓ n₁ × n₂
Leq: Only integers are ordered.
    σ ⊢ e₁ ⇓ n₁ | σ ⊢ e₂ ⇓ n₂
    σ ⊢ e₁ `<=` e₂ ⇓ (n₁ ≤ n₂)
Eq: `==` compares two integers, or two Booleans.
    σ ⊢ e₁ ⇓ v₁ | σ ⊢ e₂ ⇓ v₂ | type(v₁) = type(v₂)
    σ ⊢ e₁ `==` e₂ ⇓ (v₁ = v₂)
Not: `not` needs a Boolean.
    σ ⊢ e ⇓ b
    σ ⊢ `not` e ⇓ ¬b
And-True: If the left side is true, the right side decides.
    σ ⊢ e₁ ⇓ `true` | σ ⊢ e₂ ⇓ b
    σ ⊢ e₁ `and` e₂ ⇓ b
And-False: If the left side is false, the right side is skipped.
    σ ⊢ e₁ ⇓ `false`
    σ ⊢ e₁ `and` e₂ ⇓ `false`
Assign: An assignment binds the variable, whether or not it was bound before.
    σ ⊢ e ⇓ v
    ⟨x `=` e, σ⟩ ⇓ σ[x ↦ v]
Print: `print` writes the value alone.
    σ ⊢ e ⇓ v
    ⟨`print` e, σ⟩ ⇓ σ, prints v
Print-Space: `print_space` adds a space.
    σ ⊢ e ⇓ v
    ⟨`print_space` e, σ⟩ ⇓ σ, prints v `" "`
Print-Endline: `print_endline` adds a line end.
    σ ⊢ e ⇓ v
    ⟨`print_endline` e, σ⟩ ⇓ σ, prints v `"\n"`
Seq: The rest of a sequence runs in the store that its first statement leaves.
    ⟨s₁, σ⟩ ⇓ σ′ | ⟨s₂, σ′⟩ ⇓ r
    ⟨s₁`;` s₂, σ⟩ ⇓ r
Scope: A block that stands by itself runs, and then its store is thrown away.
    ⟨s, σ⟩ ⇓ σ′
    ⟨`{` s `}`, σ⟩ ⇓ σ
If-True: A true test chooses the first branch, whose assignments last.
    σ ⊢ e ⇓ `true` | ⟨body(s₁), σ⟩ ⇓ r
    ⟨`if` e `then` s₁ `else` s₂, σ⟩ ⇓ r
If-False: A false test chooses the second branch.
    σ ⊢ e ⇓ `false` | ⟨body(s₂), σ⟩ ⇓ r
    ⟨`if` e `then` s₁ `else` s₂, σ⟩ ⇓ r
While-True: After a true test the body runs, and then the whole loop again.
    σ ⊢ e ⇓ `true` | ⟨body(s), σ⟩ ⇓ σ′ | ⟨`while` e `do` s, σ′⟩ ⇓ r
    ⟨`while` e `do` s, σ⟩ ⇓ r
While-False: A false test ends the loop.
    σ ⊢ e ⇓ `false`
    ⟨`while` e `do` s, σ⟩ ⇓ σ
Return: `return` gives the program's value.
    σ ⊢ e ⇓ v
    ⟨`return` e, σ⟩ ⇓ σ, returns v
Seq-Return: A return skips the rest of a sequence.
    ⟨s₁, σ⟩ ⇓ σ′, returns v
    ⟨s₁`;` s₂, σ⟩ ⇓ σ′, returns v
Scope-Return: A return leaves a block, whose store is still thrown away.
    ⟨s, σ⟩ ⇓ σ′, returns v
    ⟨`{` s `}`, σ⟩ ⇓ σ, returns v
While-Return: A return in the body ends the loop.
    σ ⊢ e ⇓ `true` | ⟨body(s), σ⟩ ⇓ σ′, returns v
    ⟨`while` e `do` s, σ⟩ ⇓ σ′, returns v
Result: An input may end with a bare expression, which gives its value.
    σ ⊢ e ⇓ v
    ⟨e, σ⟩ ⇓ σ, returns v
Empty: A program with no statements does nothing.
    ⟨ε, σ⟩ ⇓ σ
"""

_UNARY = {"-": "Neg", "not": "Not"}
_BINARY = {"+": "Add", "-": "Sub", "*": "Mul", "<=": "Leq", "==": "Eq", "and": "And-?"}


def rule_for(node: tree.Statement | tree.Expression) -> str:
    """The name of a node's rule. A `?` stands for the Boolean that the first premise will give."""
    match node:
        case tree.Literal():
            return "Const"
        case tree.Name():
            return "Var"
        case tree.Unary():
            return _UNARY.get(node.operator, f"Unary({node.operator})")
        case tree.Binary():
            return _BINARY.get(node.operator, f"Binary({node.operator})")
        case tree.Assign():
            return "Assign"
        case tree.Print():
            return node.keyword.title().replace("_", "-")
        case tree.Return():
            return "Return"
        case tree.Block():
            return "Scope"
        case tree.If():
            return "If-?"
        case tree.While():
            return "While-?"
        case _:
            assert_never(node)


def semantics() -> Semantics:
    rules = []
    for text in _RULES.strip().replace("\n    ", " | ").split("\n"):
        heading, *premises, conclusion = text.split(" | ")
        name, explanation = heading.split(": ", 1)
        rules.append(Rule(name, tuple(premises), conclusion, explanation))
    unary = [_from_signature(o, 1) for o in get_args(UnaryOperator) if o not in _UNARY]
    binary = [_from_signature(o, 2) for o in get_args(BinaryOperator) if o not in _BINARY]
    return Semantics(_NOTATION, (*rules, *unary, *binary))


def _from_signature(operator: UnaryOperator | BinaryOperator, operands: int) -> Rule:
    """The rule of an operator that a course has added, as in docs/extending-loops.md."""
    v = {INTEGER: "n", BOOLEAN: "b"}.get(SIGNATURES[operator][0], "v")
    premises = f"σ ⊢ e₁ ⇓ {v}₁", f"σ ⊢ e₂ ⇓ {v}₂"
    name, form = ("Unary", "`{1}` {0}₁") if operands == 1 else ("Binary", "{0}₁ `{1}` {0}₂")
    conclusion = f"σ ⊢ {form.format('e', operator)} ⇓ {form.format(v, operator)}"
    explanation = f"`{operator}` is applied to the values of its operands."
    return Rule(f"{name}({operator})", premises[:operands], conclusion, explanation)

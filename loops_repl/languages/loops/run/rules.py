"""The big-step rules of Loops. `%rules`, its LaTeX and docs/rules.md are all made from this text.

`read_semantics`, in core/derivations.py, gives the format.
"""

RULES = r"""
σ ⊢ e ⇓ v says that the expression e has the value v in the store σ. A value is an integer n or a
Boolean b. ⟨s, σ⟩ ⇓ r says that the statements s, written without their last `;`, have the result r:
either “σ′” or “σ′, returns v”.

A conclusion prints whatever its premises print, from left to right. Braces directly under `if`,
`else` or `while` only group, so body(s) is s without any outer pair of braces.

Const: A constant is its own value.
    σ ⊢ v ⇓ v
Var: A variable must be bound.
    x ∈ dom(σ)
    σ ⊢ x ⇓ σ(x)
Neg: Negation needs an integer.
    σ ⊢ e ⇓ n
    σ ⊢ `-`e ⇓ −n
Add: Addition needs two integers.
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
And-True: After `true`, the right side decides.
    σ ⊢ e₁ ⇓ `true` | σ ⊢ e₂ ⇓ b
    σ ⊢ e₁ `and` e₂ ⇓ b
And-False: After `false`, the right side is skipped.
    σ ⊢ e₁ ⇓ `false`
    σ ⊢ e₁ `and` e₂ ⇓ `false`
Assign: An assignment binds or rebinds the variable.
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
Seq: The rest runs in the store that the first statement leaves.
    ⟨s₁, σ⟩ ⇓ σ′ | ⟨s₂, σ′⟩ ⇓ r
    ⟨s₁`;` s₂, σ⟩ ⇓ r
Scope: A block that stands alone discards its store.
    ⟨s, σ⟩ ⇓ σ′
    ⟨`{` s `}`, σ⟩ ⇓ σ
If-True: A true test chooses the first branch.
    σ ⊢ e ⇓ `true` | ⟨body(s₁), σ⟩ ⇓ r
    ⟨`if` e `then` s₁ `else` s₂, σ⟩ ⇓ r
If-False: A false test chooses the second branch.
    σ ⊢ e ⇓ `false` | ⟨body(s₂), σ⟩ ⇓ r
    ⟨`if` e `then` s₁ `else` s₂, σ⟩ ⇓ r
While-True: A true test runs the body, then the loop again.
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
Scope-Return: A return leaves a block, which still discards its store.
    ⟨s, σ⟩ ⇓ σ′, returns v
    ⟨`{` s `}`, σ⟩ ⇓ σ, returns v
While-Return: A return in the body ends the loop.
    σ ⊢ e ⇓ `true` | ⟨body(s), σ⟩ ⇓ σ′, returns v
    ⟨`while` e `do` s, σ⟩ ⇓ σ′, returns v
Result: A bare expression may end an input, as its value.
    σ ⊢ e ⇓ v
    ⟨e, σ⟩ ⇓ σ, returns v
Empty: An empty program does nothing.
    ⟨ε, σ⟩ ⇓ σ
"""

"""Joins a notebook's Loops cells into one script.

In a notebook, `return` ends only its own cell, but in a script it would end the whole program. So
the export replaces `return x;` with `print_endline x; running = false;`, and puts the rest of the
cell's code under `if running then ...`.
"""

from collections.abc import Sequence
from textwrap import indent
from typing import Any, assert_never

from loops_repl.core.export import Code, Export, edited
from loops_repl.core.syntax.tree import walk
from loops_repl.languages.loops.syntax.parser import LoopsParser
from loops_repl.languages.loops.syntax.tree import (
    Assign,
    Block,
    If,
    Print,
    Program,
    Return,
    Statement,
    While,
    body,
)


class LoopsExport(Export[Program]):
    parser = LoopsParser

    def begin_cell(self) -> None:
        self._flags: list[str] = []  # the `running` flags of the cell's earlier parts

    def statements(self, tree: Program) -> Sequence[Any]:
        return [*tree.statements, *filter(None, [tree.result])]

    def add(self, tree: Program, code: Code) -> None:
        edits = []
        if tree.result:
            _, start, end = self.with_parentheses(tree.result.span)
            use = "print_endline" if code.may_show else f"{self.fresh('unused')} ="
            edits = [(start, end, f"{use} {tree.result.span.text}")]
        text, flags = self.terminated(edited(tree.span.source, edits)), self._flags[:]
        if _has_return(tree) and not self.is_last(tree):
            flag = self.fresh("running")
            self.write(f"{flag} = true;")
            text = self._without_returns(self.parse(text).statements, flag)
            self._flags += [flag] * (tree.span.source.role == "input")
        self.write(_guarded(text, flags) if flags and self.statements(tree) else text)

    def reset(self) -> None:
        """Wraps the script so far in a block, which undoes its assignments as `%reset` does."""
        # A block would also undo the flags, which the rest of this cell still needs.
        if not self._flags and self.parse(self.sections[-1]).statements:
            self.sections[-1:] = [_braced(self.sections[-1]) + "\n", ""]

    def _without_returns(self, statements: Sequence[Statement], flag: str) -> str:
        """The statements as text, with each `return` replaced by a print and `flag = false;`."""
        lines = []
        for index, statement in enumerate(statements):
            if not _has_return(statement):
                lines.append(self.terminated(statement.span.text))
                continue
            lines.append(self._without_return(statement, flag))
            if (rest := statements[index + 1 :]) and not isinstance(statement, Return):
                lines.append(_guarded(self._without_returns(rest, flag), [flag]))
            break
        return "\n".join(lines)

    def _without_return(self, statement: Statement, flag: str) -> str:
        """Rewrites one statement that is, or contains, a `return`."""

        def braced(inner: Statement) -> str:
            return _braced(self._without_returns(body(inner), flag))

        match statement:
            case If(test, then, otherwise):
                return f"if {test.span.text} then {braced(then)} else {braced(otherwise)}"
            case While(test, inner):
                return f"while {flag} and {test.span.text} do {braced(inner)}"
            case Block(statements) if any(isinstance(inner, Return) for inner in statements):
                # The block undoes its assignment to the flag, but it is sure to return.
                return f"{braced(statement)}\n{flag} = false;"
            case Block(statements):
                # Only the flag can tell whether this block returned. So drop the braces, and
                # save and restore the block's variables explicitly.
                names = [node.name for node in walk(statement) if isinstance(node, Assign)]
                copies = {name: self.fresh(f"outer_{name}") for name in dict.fromkeys(names)}
                # Loops cannot test whether a name is bound, nor unbind one. So bind each name at
                # the start of the section, so that saving it cannot fail.
                bindings = (
                    f"{name} = 0;  // so that {copies[name]} can save it\n" for name in copies
                )
                self.sections[-1] = "".join(bindings) + self.sections[-1]
                before = [f"{copy} = {name};" for name, copy in copies.items()]
                after = [f"{name} = {copy};" for name, copy in copies.items()]
                return "\n".join([*before, self._without_returns(statements, flag), *after])
            case Return(value):
                return f"print_endline {value.span.text};\n{flag} = false;"
            case Assign() | Print():
                return self.terminated(statement.span.text)
            case _:
                assert_never(statement)


def _has_return(node: Any) -> bool:
    return any(isinstance(inner, Return) for inner in walk(node))


def _braced(text: str) -> str:
    return f"{{\n{indent(text.strip(), '    ')}\n}}"


def _guarded(text: str, flags: Sequence[str]) -> str:
    """Code that runs `text` only if every flag is true. Its `else` branch does nothing."""
    return f"if {' and '.join(flags)} then {_braced(text)} else {flags[0]} = {flags[0]};"


EXPORT = LoopsExport

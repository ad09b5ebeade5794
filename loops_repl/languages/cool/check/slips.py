"""Warnings for code that runs, but hardly as it was meant to. None refuses a program."""

from collections.abc import Iterator

from loops_repl.core.diagnostics import Diagnostic
from loops_repl.core.syntax.indentation import misleading
from loops_repl.core.syntax.tree import walk
from loops_repl.core.text import shorten
from loops_repl.languages.cool.error_lines import TypedSource
from loops_repl.languages.cool.syntax import tree


def warnings(program: tree.Program) -> list[Diagnostic]:
    if isinstance(program.span.source, TypedSource):
        return []
    found = [*misleading(program, tree.Block, {tree.Let: "let"})]
    for node in walk(program):
        match node:
            case tree.Block(steps) | tree.Program(steps):
                found += [warning for step in steps[:-1] for warning in _unused_tests(step)]
            case tree.While(body=body):
                found += _unused_tests(body)
            case tree.Method(formals=formals) if formals:
                found += _hidden_attributes(node)
    return sorted(found, key=lambda warning: warning.span.start)


def _unused_tests(dropped: tree.Item) -> Iterator[Diagnostic]:
    """Each `x = e` that gives the value of an expression whose value is dropped."""
    waiting = [dropped]
    while waiting:
        match node := waiting.pop():
            case tree.Block((*_, last)) | tree.Let(body=last):
                waiting.append(last)
            case tree.If(_, then, otherwise):
                waiting += [then, otherwise]
            case tree.Case(_, branches):
                waiting += [branch.body for branch in branches]
            case tree.Binary("=", tree.Variable(name), value) if name != "self":
                advice = f"To assign, write `{name} <- {shorten(value.span.text)}`."
                message = "This `=` compares, and nothing uses the answer"
                yield Diagnostic("Warning", message, node.span, advice)


def _hidden_attributes(method: tree.Method) -> Iterator[Diagnostic]:
    formals = {formal.name for formal in method.formals}
    for node in walk(method):
        match node:
            case tree.Assign(name, tree.Variable(value)) if name == value and name in formals:
                message = f"This assigns the formal `{name}` to itself"
                advice = (
                    "A formal hides the attribute of its name. "
                    f"Rename it `new_{name}`, and write `{name} <- new_{name}`."
                )
                yield Diagnostic("Warning", message, node.span, advice)

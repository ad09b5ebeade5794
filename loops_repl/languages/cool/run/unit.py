"""Compiling a class, or the code outside classes, and loading it as a Python module."""

import ast
from collections.abc import Callable, Mapping
from typing import Any

from loops_repl.core.run.codegen import Module
from loops_repl.core.source import Span
from loops_repl.languages.cool.check.checker import Types
from loops_repl.languages.cool.check.classes import ClassInfo, ClassTable
from loops_repl.languages.cool.run import runtime
from loops_repl.languages.cool.run.compiler import Compiler
from loops_repl.languages.cool.run.sites import SITES, Site
from loops_repl.languages.cool.syntax.tree import Program
from loops_repl.languages.cool.values import METHOD


class Unit:
    """One module of compiled code.

    `hooks` may give it `begin(span)` to call before each step, and `done(span, event, test)`.
    With the key `pause`, `begin` is called wherever a debugger may pause.
    """

    def __init__(
        self, table: ClassTable, classes: Mapping[str, type], hooks: Mapping[str, object]
    ) -> None:
        self.table = table
        self.classes = classes
        self.hooks = hooks
        self.sites: dict[Span, Site] = {}
        self.module = Module({**runtime.HELPERS, **hooks, SITES: self.sites})

    def class_named(self, name: str) -> ast.expr:
        self.module.globals[f"class {name}"] = self.classes[name]
        return self.module.nowhere.name(f"class {name}")

    def compile_class(self, info: ClassInfo, types: Types) -> dict[str, object]:
        """The functions to put into the Python class."""
        functions = {
            METHOD + name: Compiler(self, info, types).method(method)
            for name, method in info.methods.items()
        }
        if info.initialised:
            functions["initialise"] = Compiler(self, info, types).initialisers()
        loaded = self.module.load(list(functions.values()))
        return {name: loaded[function.name] for name, function in functions.items()}

    def compile_input(
        self,
        program: Program,
        types: Types,
        current: str = "IO",
        names: Mapping[str, str] | None = None,
    ) -> Callable[..., Any]:
        """A function of `self`, `depth`, the session's `variables`, and `restore` for Saved items.

        It returns the value of the last expression. For a debugger, the code may be compiled as if
        in a method of the class `current`, with further parameters of these `names` and types.
        """
        function = Compiler(self, self.table[current], types).input(program, names or {})
        run: Callable[..., Any] = self.module.load([function])[function.name]
        return run

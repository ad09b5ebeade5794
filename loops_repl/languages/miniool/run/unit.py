"""The compiled code of one program, with the tables that map that code back to the tree."""

import ast
from collections.abc import Callable, Mapping, Sequence
from types import CodeType
from typing import Any, cast

from loops_repl.core.run.codegen import Module
from loops_repl.languages.miniool.check.closures import PROCEDURES
from loops_repl.languages.miniool.check.resolver import Procedure, Resolution
from loops_repl.languages.miniool.run.compiler import Compiler
from loops_repl.languages.miniool.run.flow import Step
from loops_repl.languages.miniool.run.sites import Site
from loops_repl.languages.miniool.syntax.tree import Command, If, While


class Unit:
    """Compiles one program's top level and procedures on demand.

    The Unit is a global of its own compiled code, so it lives as long as any closure that the
    program made.
    """

    def __init__(self, resolution: Resolution, helpers: Mapping[str, object]) -> None:
        self.resolution = resolution
        self.sites: dict[int, Site] = {}  # by line of generated code
        self.procedures: dict[str, Procedure] = {}  # by the name of the Python function
        self.module = Module({**helpers, "unit": self, PROCEDURES: self.procedures})
        self._used_by_procedures = cast(set[str], helpers["used_by_procedures"])
        self._used_by_procedures |= resolution.used_by_procedures
        self._codes: dict[tuple[Procedure, bool], CodeType] = {}

    @staticmethod
    def of(python_globals: Mapping[str, Any]) -> "Unit":
        """The Unit that compiled a function or a frame, given its globals."""
        return cast(Unit, python_globals["unit"])

    def top_level(self, commands: Sequence[Command], hooked: bool) -> Callable[[], Any]:
        """A function that runs the commands, and returns the last one's value if it has one."""
        return self._load(self._compiler(hooked).top_level(commands))

    def step(self, step: Step) -> Callable[[], Any]:
        """A hooked function for one top-level step. Returns its value, or its test's outcome."""
        if isinstance(step, If | While):
            return self._load(self._compiler(hooked=True).test(step))
        return self.top_level([step], hooked=True)

    def code(self, procedure: Procedure, hooked: bool) -> CodeType:
        """The bytecode of a procedure, with or without the calls to hooks.

        Each version is compiled when first needed. For example, a procedure needs the hooked
        version only if a later input is traced.
        """
        if (procedure, hooked) not in self._codes:
            name = f"proc{procedure.node.span.start}"
            self.procedures[name] = procedure
            definition = self._compiler(hooked).procedure(name, procedure)
            self._codes[procedure, hooked] = self._load(definition).__code__
        return self._codes[procedure, hooked]

    def _compiler(self, hooked: bool) -> Compiler:
        return Compiler(self.module, self.resolution, self.sites, self._used_by_procedures, hooked)

    def _load(self, definition: ast.FunctionDef) -> Callable[[], Any]:
        return cast(Callable[[], Any], self.module.load([definition])[definition.name])

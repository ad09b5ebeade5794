"""A notebook's MiniOOL cells as one script, in which `debug` shows the values."""

from collections.abc import Sequence
from textwrap import indent

from loops_repl.core.export import Code, Export, edited
from loops_repl.languages.miniool.check.resolver import Resolution
from loops_repl.languages.miniool.syntax.parser import MiniOOLParser
from loops_repl.languages.miniool.syntax.tree import (
    Call,
    Command,
    Evaluate,
    Program,
    Test,
    ungrouped,
)


class MiniOOLExport(Export[Program]):
    parser = MiniOOLParser

    def statements(self, tree: Program) -> Sequence[Command]:
        return tree.commands

    def add(self, tree: Program, code: Code) -> None:
        source = tree.span.source
        edits = [
            (last.span.start, last.span.end, self._showing(last, code))
            for last in list(ungrouped(tree.commands))[-1:]
            if isinstance(last, Evaluate) and source.role == "input"
        ]
        self.write(edited(source, edits))

    def reset(self) -> None:
        """What came before becomes a procedure, whose variables end with it."""
        self.finish()
        if self.parse(self.sections[-1]).commands:
            name, inside = self.fresh("before_reset"), indent(self.sections[-1], "  ")
            self.sections[-1:] = [f"var {name} = proc(_): {{\n{inside}}}\n{name}(null)\n", ""]

    def finish(self) -> None:
        """Declares ahead each name that a procedure reads and only a later cell declares."""
        program = self.parse(self.sections[-1])
        found = Resolution(program, ())
        first_reads: dict[str, int] = {}
        for use, procedure in found.undeclared.values():
            if procedure and found.is_too_early(use):
                first_reads.setdefault(use.name, use.span.start)
        edits = []
        for name, read in first_reads.items():
            start = max(c.span.start for c in program.commands if c.span.start <= read)
            edits.append((start, start, f"var {name}\n"))
        self.sections[-1] = edited(program.span.source, edits)

    def _showing(self, command: Evaluate, code: Code) -> str:
        text, is_call = command.span.text, isinstance(command.value, Call)
        if isinstance(command.value, Test):
            return f"if {text} then " + ("debug(1) else debug(0)" if code.may_show else "skip")
        if not code.may_show or (is_call and code.did_show is False):
            return text
        if is_call and code.did_show is None:
            name = self.fresh("shown")
            return f"var {name} = {text}; if not {name} == null then debug({name})"
        return f"debug({text})"


EXPORT = MiniOOLExport

"""Whether a session can take an input in, and which of its classes must make way."""

from collections.abc import Mapping

from loops_repl.core.diagnostics import Diagnostic, LanguageError, Note
from loops_repl.core.source import Span
from loops_repl.languages.cool.check.checker import Checked, check, check_file
from loops_repl.languages.cool.check.classes import ClassTable, check_main
from loops_repl.languages.cool.syntax.tree import Class, Program, Saved


def admit(
    program: Program, known: ClassTable, variables: Mapping[str, str]
) -> Checked | list[Diagnostic]:
    """What the session would hold after the program, or else why the program is refused.

    A whole program is never refused for the sake of earlier classes. Those that fail are left out,
    then those that fail without them, and so on.
    """
    misfits: set[str] = set()
    while True:
        try:
            checked = check(program, known, variables, misfits)
            if not (faults := checked.findings):
                return checked
        except LanguageError as failure:
            faults = [failure.diagnostic]
        if not misfits and not _is_whole(program):
            return [_in_context(finding, program) for finding in faults]
        misfits |= {_class_at(finding.span, known) for finding in faults}


def findings(program: Program, known: ClassTable, variables: Mapping[str, str]) -> list[Diagnostic]:
    """The errors in the reference's order, then the warnings."""
    from loops_repl.languages.cool.check.slips import warnings  # only now, for a quick start

    verdict = admit(program, known, variables)
    return (verdict if isinstance(verdict, list) else []) + warnings(program)


def _is_whole(program: Program) -> bool:
    """Whether it would pass the check as a file."""
    if not all(isinstance(item, Class | Saved) for item in program.items):
        return False
    try:
        check_main(check_file(program).table, program.span)
    except LanguageError:
        return False
    return True


def _class_at(span: Span, table: ClassTable) -> str:
    starts = {
        info.node.span.start: name
        for name, info in table.items()
        if info.node.span.source is span.source
    }
    return starts[max(start for start in starts if start <= span.start)]


def _in_context(finding: Diagnostic, program: Program) -> Diagnostic:
    if finding.span.source is program.span.source:
        return finding
    note = Note(
        "This earlier class no longer fits. Define it again in the same input, or `%reset`."
    )
    return finding._replace(notes=(*finding.notes, note))

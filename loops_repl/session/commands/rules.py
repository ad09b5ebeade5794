"""%rules and %derive. Their views are imported when first used, to keep start-up quick."""

from typing import TYPE_CHECKING

from loops_repl import languages
from loops_repl.core.diagnostics import Diagnostic, did_you_mean, error
from loops_repl.core.language import Answer
from loops_repl.session.base import BaseSession
from loops_repl.session.command import Command, Part, misuse
from loops_repl.session.commands.watch import TRACE_STEPS, run_watched, step_limit
from loops_repl.session.console import Console
from loops_repl.views.view import Text
from loops_repl.views.watcher import Watcher

if TYPE_CHECKING:
    from loops_repl.core.derivations import Semantics


def show_rules(session: BaseSession, console: Console, part: Part) -> None:
    from loops_repl.views.derivations import latex
    from loops_repl.views.derivations.rules import RulesView

    semantics = _semantics(session, part)
    as_latex = "--latex" in part.options or part.argument.endswith("--latex")
    if name := part.argument.removesuffix("--latex").strip().removesuffix(";"):
        # `while` finds While-True, While-False and While-Return.
        found = [r for r in semantics.rules if f"{r.name}-".lower().startswith(f"{name}-".lower())]
        if not found:
            near = did_you_mean(name, _names(session))
            raise misuse(part, f"There is no rule `{name}`", near or "`%rules` shows them all.")
        semantics = semantics._replace(notation=(), rules=tuple(found))
    console.show(Text(latex.of_rules(semantics)) if as_latex else RulesView(semantics))


def derive(session: BaseSession, console: Console, part: Part) -> Answer | None:
    from loops_repl.core.derivations import Derivation
    from loops_repl.views.derivations import latex
    from loops_repl.views.derivations.derivation import DerivationView
    from loops_repl.views.derivations.proof import Proof

    _semantics(session, part)
    as_latex = "--latex" in part.options
    watcher = Watcher(*step_limit(session, console, part, "derive", TRACE_STEPS))
    watcher.derivation = derivation = Derivation()

    def show(failure: Diagnostic | None) -> None:
        proof = Proof(derivation, failure)
        console.show(Text(latex.of_proof(proof)) if as_latex else DerivationView(proof))

    return run_watched(session, console, part, watcher, show)


def _semantics(session: BaseSession, part: Part) -> "Semantics":
    from loops_repl.core.derivations import read_semantics

    if rules := languages.load(session.language).rules:
        return read_semantics(rules)
    message = f"{languages.vocabulary(session.language).title} has no rules to show or derive by"
    raise error("EvalError", message, part.span, "`%trace` and `%step` show how its code runs.")


def _names(session: BaseSession) -> list[str]:
    from loops_repl.core.derivations import read_semantics

    rules = languages.load(session.language).rules
    return [rule.name for rule in read_semantics(rules).rules] if rules else []


COMMANDS = (
    Command(
        "derive",
        "CODE",
        "Run the code and show its derivation; --latex gives LaTeX",
        "",
        derive,
        options=("--latex", "--max-steps"),
    ),
    Command(
        "rules",
        "[NAME]",
        "Show the language's rules, or one; --latex gives LaTeX",
        "Seq",
        show_rules,
        choices=_names,
        options=("--latex",),
    ),
)

"""What every language owes the session, tried on ours and on the manual's example."""

import re
from itertools import islice

import pytest
from pygments.token import Keyword

from loops_repl import Session, languages
from loops_repl.core.run.hooks import Hooks
from loops_repl.core.source import Source
from loops_repl.core.syntax.tree import walk
from loops_repl.notebook.expressions import evaluate_without_effects
from loops_repl.session.commands import COMMANDS
from loops_repl.session.commands.help import explain
from loops_repl.session.inputs import code_part
from loops_repl.views.highlighting import lexer_class
from tests.support import ROOT, Transcript, enter


@pytest.fixture(params=list(dict.fromkeys([*languages.NAMES, "calc"])))
def language(request, monkeypatch):
    """As if the example had been copied and listed, as the manual says."""
    if request.param not in languages.NAMES:
        monkeypatch.setattr(languages, "__path__", [*languages.__path__, str(ROOT / "docs")])
        monkeypatch.setitem(languages.EXTENSIONS, "calc", (".calc",))
        monkeypatch.setattr(languages, "NAMES", tuple(languages.EXTENSIONS))
    return request.param


def example_of(command, language):
    return explain(Session(language), f"%{command}").partition("Example:\n")[2].strip()


@pytest.fixture
def loop(language):
    """The example that help on the commands borrows."""
    return example_of("time", language).removeprefix("%time ")


def test_a_step_limit_stops_a_run_at_exactly_that_step(language, loop):
    steps = next(n for n in range(1, 100) if not Session(language, max_steps=n).run(loop).error)
    assert steps >= 4
    error = Session(language, max_steps=steps - 1).run(loop).error
    assert (error.kind, error.message) == (
        "LimitError",
        f"Stopped at the limit of {steps - 1} steps",
    )


@pytest.mark.parametrize("command", ["trace", "step"])
def test_a_loop_is_recorded_with_the_values_that_it_counts(language, loop, command):
    view = enter(Session(language), f"%{command} {loop}").view
    assert int(re.search(r"Finished after (\d+) steps", view.text())[1]) >= 4
    assert {"*1", "*2", "*3"} <= set(view.text().split())


@pytest.mark.parametrize("command", ["trace", "step"])
def test_watching_changes_nothing(language, command):
    for topic in languages.topics(language):
        plain, watched = Session(language, seed=1), Session(language, seed=1)
        expected = enter(plain, topic.example, "7\n")
        seen = enter(watched, f"%%{command}\n{topic.example}", "7\n")
        assert (seen.output, seen.findings) == (expected.output, [])
        assert repr(seen.answer) == repr(expected.answer)
        assert watched.machine.variables() == plain.machine.variables(), topic.name
        assert "Finished after" in seen.view.rich()["text/html"]


class Prober(Hooks):
    """Before each step, reads all that a debugger can, and evaluates some code in each call."""

    pausing = True

    def __init__(self, session, code):
        super().__init__()
        self.session, self.code = session, code
        self.lines, self.seen = set(), set()

    def begin(self, span):
        probe = self.session.machine.probe()
        calls = list(probe.calls(span))
        assert (calls[0].at, calls[-1].key) == (span, None)
        self.lines.add(span.line)
        for call in calls:
            for named in (probe.top_level(), *dict(probe.scopes(call)).values()):
                self.seen |= {(name, str(probe.show(value))) for name, value in named}
                self.seen |= {
                    (n, str(probe.show(v))) for _, o in named for n, v in probe.members(o)
                }
            evaluate_without_effects(self.session.language, probe, call, self.code, Hooks(100))


def test_a_probe_sees_the_values_that_a_loop_counts(language, loop):
    session = Session(language)
    prober = Prober(session, "")
    session.evaluate(code_part(Source("<input 1>", loop), language), Transcript(), prober)
    assert {("i", "1"), ("i", "2")} <= prober.seen


def test_probing_changes_nothing_and_knows_the_lines_with_steps(language):
    for topic in languages.topics(language):
        plain, probed, seen = (
            Session(language, seed=1),
            Session(language, seed=1),
            Transcript("7\n"),
        )
        code = topic.example.replace("; ", ";\n")
        expected, prober = enter(plain, code, "7\n"), Prober(probed, code)
        part = code_part(Source("<input 1>", code), language)
        answer = probed.evaluate(part, seen, prober)
        assert (seen.output, repr(answer)) == (expected.output, repr(expected.answer))
        assert probed.machine.variables() == plain.machine.variables(), topic.name
        probe = probed.machine.probe()
        assert prober.lines <= {
            span.line for node in walk(part.tree) for span in probe.pause_points(node)
        }


def test_a_loop_can_be_plotted(language):
    chart = enter(Session(language), example_of("plot", language)).view.text()
    assert re.search(r"1 +2 +3( +4 +5)?\n +(iteration|step)$", chart)


def test_highlighting_keeps_the_text_and_knows_the_keywords(language):
    lexer = lexer_class(language)()
    for topic in languages.topics(language):
        tokens = islice(lexer.get_tokens_unprocessed(topic.example), 1000)  # in case it never ends
        assert "".join(text for _, _, text in tokens) == topic.example
    for word in languages.vocabulary(language).reserved:
        assert next(lexer.get_tokens_unprocessed(word))[1] in Keyword


def test_every_keyword_has_help_whose_example_runs(language):
    for word in languages.vocabulary(language).reserved:
        assert "Example:" in explain(Session(language), word)
    for topic in languages.topics(language):
        assert Session(language).run(topic.example).error is None, topic.name


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_has_help_and_its_code_runs(language, name):
    assert Session(language).run(f"%help %{name}").output.startswith(COMMANDS[name].usage)
    has_conditions = "true" in languages.vocabulary(language).constants
    if COMMANDS[name].takes_program or (COMMANDS[name].takes_code and has_conditions):
        error = Session(language).run(example_of(name, language)).error
        if name == "derive" and not languages.load(language).rules:
            assert "has no rules" in error.message
        else:
            assert error is None


def test_a_saved_session_loads_silently_as_it_was(language, tmp_path):
    script, kept = tmp_path / f"work{languages.EXTENSIONS[language][0]}", 0
    for topic in languages.topics(language):
        session, later = Session(language), Session()
        assert session.run(f"{topic.example}\n%save -f {script}").error is None
        assert later.run(f"%load {script}") == ("", None, None)
        assert later.machine.variables() == session.machine.variables(), topic.name
        kept += len(later.machine.variables())
    assert kept >= 2


def test_errors_are_the_languages_own_and_keep_the_variables(language, loop):
    session = Session(language)
    session.run(loop)
    before = session.machine.variables()
    error = session.run("\n  ²").error
    assert (error.kind, error.line, error.column) == ("SyntaxError", 2, 3)
    assert session.machine.variables() == before != []

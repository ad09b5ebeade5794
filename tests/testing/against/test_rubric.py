"""What our rubric gives to right, unfinished and faulty interpreters, which run in this process."""

import re
from functools import cache

import pytest

from loops_repl.testing.against import marking, rubric
from loops_repl.testing.against.interpreter import TheirRun
from loops_repl.testing.against.runner import Runner
from loops_repl.testing.against.traits import Standing, traits_of
from loops_repl.testing.cases.reading import read_rubric
from tests.support import ROOT
from tests.testing.against.loops_variants import FAULTY, RIGHT
from tests.testing.against.support import InProcess, Variant

PATH = str(ROOT / "loops_repl/testing/against/rubric.toml")
LATER_SYNTAX = {1: r"[^=<]=[^=]|[{/]|print|if|while", 2: r"\b(if|while)\b", 3: r"\bwhile\b"}


@cache
def rules():
    return [rubric.prepared(case, PATH, False, InProcess()) for case in read_rubric(PATH, 5)]


def failed(interpreter):
    runner = Runner(interpreter, 5, InProcess())
    return [rule.case for rule in rules() if marking._mark(rule, runner).failure]


class Answering(Variant):
    """The right interpreter, except that it gives `answer` to each program that matches."""

    def __init__(self, pattern, *answer):
        super().__init__()
        self.pattern, self.answer = pattern, TheirRun(*answer, 0)

    def run(self, sample, *limits):
        return self.answer if re.search(self.pattern, sample.source.text) else super().run(sample)


def test_it_asks_only_what_the_definition_fixes():
    for rule in rules():
        assert any(ours.value for _, ours in rule.programs)
        for sample, ours in rule.programs:
            is_portable = traits_of(sample).standing == Standing.PORTABLE
            assert is_portable or "syntax" in rule.case.name
            assert ours.value or ours.error


@pytest.mark.parametrize(
    "names", [*zip(RIGHT), ("errors as text", "value with a label", "checks types first")]
)
def test_a_right_interpreter_gets_full_marks(names):
    assert failed(Variant(*names)) == []


class Dressed(Variant):
    """Writes a greeting, a label for each type of value, a farewell and standard error."""

    def run(self, sample, *limits):
        run = super().run(sample)
        output = re.sub(r"(?P<int>-?\d+)\n\Z|(?P<bool>true|false)\n\Z", self.labelled, run.output)
        return run._replace(output=f"Loops 1.0\n\n{output}All done\n", errors="Entering bin\n")

    def labelled(self, value):
        return f"{value.lastgroup}({value[0].strip()})\n"


@pytest.mark.parametrize(
    "names",
    [
        ("errors as text",),
        ("errors as text", "subtracts the wrong way"),
        ("errors as text", "not does nothing"),
        ("errors as text", "unbound is zero"),
        ("failure is silent",),
    ],
)
def test_fixed_text_neither_costs_marks_nor_passes_for_an_error_message(names):
    assert failed(Dressed(*names)) == failed(Variant(*names))


@pytest.mark.parametrize("answer", [("", "Parser.Error", 2), ("Syntax error", "", 0), ("", "", 0)])
@pytest.mark.parametrize("part", LATER_SYNTAX)
def test_an_unfinished_interpreter_gets_its_parts_and_nothing_more(part, answer):
    later = [rule.case for rule in rules() if rule.case.group > f"Part {part}"]
    assert failed(Answering(LATER_SYNTAX[part], *answer)) == later


def test_a_lexer_that_skips_what_it_does_not_know_earns_nothing_after_part_1():
    class Skipping(Variant):
        def run(self, sample, *limits):
            words = re.findall(r"return|true|false|and|not|[=<]=|[-+*();\d\s]", sample.source.text)
            return super().run(sample.with_text("".join(words)))

    assert failed(Skipping()) == [rule.case for rule in rules() if rule.case.group != "Part 1"]


@pytest.mark.parametrize(
    "answer",
    [("", "", 0), ("", "", 1), ("Error: Unbound Variable", "", 0), ("", "Unbound Variable", 2)],
)
def test_one_answer_to_everything_gets_nothing(answer):
    assert len(failed(Answering("", *answer))) == len(rules())


@pytest.mark.parametrize("fault", ["unbound is zero", "plus takes Booleans", "if takes integers"])
def test_an_ignored_error_is_not_hidden_by_a_label(fault):
    assert failed(Variant(fault, "errors as text", "value with a label")) == failed(Variant(fault))


def test_the_message_for_an_unbound_variable_is_checked():
    (case,) = failed(Answering("x = 5; return y;", "", "Not_found", 2))
    assert case.error == "Unbound Variable"


def test_one_fault_costs_at_most_a_fifth():
    costs = {name: len(failed(Variant(name))) for part in FAULTY.values() for name in part}
    # A checker may fix a variable's type or reject a program at once, and these faults look alike.
    missed = {"variables keep their type", "failure loses output"}
    assert {name for name, cost in costs.items() if not cost} == missed
    # This one runs all statements backwards, which breaks most rules.
    assert [name for name, cost in costs.items() if cost > len(rules()) / 5] == ["returns the last"]

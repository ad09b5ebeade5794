"""Tests the calls that tell the hooks the value of each subexpression."""

import pytest

from loops_repl import Session
from loops_repl.core.run.hooks import Hooks
from tests.languages.loops.run.comparison import outcome


class Listener(Hooks):
    reducing = True

    def __init__(self):
        super().__init__()
        self.entered, self.values = [], []

    def enter(self, span):
        self.entered.append(span.text)

    def reduced(self, span, value):
        self.values.append(value)


@pytest.mark.parametrize(
    ("text", "entered", "values"),
    [
        ("t + i * i", ["t + i * i", "t", "i * i", "i", "i"], [14, 4, 4, 16, 30]),
        ("i == 1 and nope", ["i == 1 and nope", "i == 1", "i"], [4, "false", "false"]),
        ("{ i = -(i) + nope; }", ["-(i) + nope", "-(i)", "i", "nope"], [4, -4]),
        ("i == true", ["i == true", "i"], [4]),
    ],
)
def test_parts_are_entered_and_reduced_in_the_order_of_evaluation(text, entered, values):
    session, hooks = Session(), Listener()
    session.run("t = 14; i = 4;")
    outcome(session, text, hooks)
    assert (hooks.entered, hooks.values, hooks.steps) == (entered, values, 1)

"""Long runs over many programs or cases. Plain `pytest` runs a sample, and `-m sweep` the rest."""

import pytest
from hypothesis import given, settings


def swept(*arguments):
    """A case of a parametrised test that only the sweep runs."""
    return pytest.param(*arguments, marks=pytest.mark.sweep)


def given_many(count, *strategies):
    """As Hypothesis's `given`, with `count` examples in the sweep and a tenth as many otherwise."""

    def decorate(check):
        @pytest.mark.parametrize("examples", [count // 10, swept(count)])
        def test(examples):
            settings(max_examples=examples)(given(*strategies)(check))()

        return test

    return decorate

"""Faulty inputs as beginners type them, each with the text that its fixes give. See `cases/`."""

import re
import tomllib
from contextlib import suppress
from functools import partial
from importlib import import_module
from pathlib import Path

import pytest

from loops_repl import languages
from loops_repl.core.diagnostics import LanguageError
from loops_repl.core.source import Source
from loops_repl.core.syntax.advice import Habit
from tests.advice.support import fixed_texts, reported


def cases_of(language):
    path = Path(__file__).parent / "cases" / f"{language}.toml"
    for group in tomllib.loads(path.read_text(encoding="utf-8"))["group"]:
        for text, *fixed in group["cases"]:
            yield group["setup"], text, fixed


def cases():
    for language in languages.NAMES:
        for setup, text, fixed in cases_of(language):
            yield pytest.param(language, setup, text, fixed, id=f"{language} {text}")


@pytest.mark.parametrize(("language", "setup", "text", "fixed"), list(cases()))
def test_the_fixes_give_the_expected_text(language, setup, text, fixed):
    first = reported(language, text, setup)[0]
    assert first.kind != "InternalError"
    assert first.advice or re.match("Expected .*, but found|Loops has no use", first.message)
    assert fixed_texts(text, first) == fixed
    assert all(fix.title in first.advice for fix in first.fixes)


def name_of(rule):
    """A table's row makes a habit for each place where it applies. One case serves them all."""
    return (rule.message, rule.advice) if isinstance(rule, Habit) else rule


@pytest.mark.parametrize("language", languages.NAMES)
def test_every_rule_for_syntax_errors_has_a_case(language, monkeypatch):
    module = import_module(f"loops_repl.languages.{language}.syntax.advice")
    unused = {name_of(rule) for rule in module.RULES}

    def watched(rule, failure):
        if found := rule(failure):
            unused.discard(name_of(rule))
        return found

    monkeypatch.setattr(module, "RULES", [partial(watched, rule) for rule in module.RULES])
    for _, text, _ in cases_of(language):
        role = "file" if text.startswith("file:") else "input"
        with suppress(LanguageError):
            languages.parse(language, Source("case", text.removeprefix("file:"), role))
    assert not unused, "\n".join(map(str, unused))

"""Following the fixes gives the output that the author meant, or ends at an error with no fix."""

import random
import re
import tomllib
from pathlib import Path

import pytest

from loops_repl import Session, languages
from loops_repl.core.edits import apply
from loops_repl.core.fixes import examine
from loops_repl.core.source import Source
from loops_repl.session.console import Recorder
from tests.advice.habits import HABITS, Rewriter
from tests.advice.test_properties import originals
from tests.sweeps import swept

FOREIGN = tomllib.loads(
    (Path(__file__).parent / "foreign_programs.toml").read_text(encoding="utf-8")
)
# Each test program also runs inside this loop, so that every one has a body to get wrong.
TWICE = {
    "loops": "turn = 0; while turn <= 1 do {{ {}\nprint_endline turn; turn = turn + 1; }} print 7;",
    "miniool": "var turn = 0; while turn < 2 do {{ {}\ndebug(turn); turn = turn + 1 }}; debug(7)",
}


def examined(language, text):
    return examine(languages.load(language), Source("program", text, "file"))


def mended(language, text):
    """The text after the first error's first fix, again and again. None if an error has no fix."""
    for _ in range(100):
        errors = [e for e in examined(language, text).diagnostics if e.kind != "Warning"]
        if not errors:
            return text
        if not errors[0].fixes:
            return None
        text = apply(text, errors[0].fixes[0].edits)
    pytest.fail(f"Fixing does not end. It has reached\n{text}")


def output_of(language, text):
    """What the program prints, or None if it fails."""
    session, recorder = Session(language, max_steps=5000, seed=1), Recorder()
    error = session.execute_file(Source("program", text, "file"), recorder)
    return None if error else recorder.output


@pytest.mark.parametrize(("language", "name"), [(k, n) for k in FOREIGN for n in FOREIGN[k]])
def test_a_program_with_foreign_habits(language, name):
    case = FOREIGN[language][name]
    text = mended(language, case["text"])
    assert (text is not None) == case.get("mended", True), text
    assert text is None or output_of(language, text) == case["output"], text


@pytest.mark.parametrize("count", [80, swept(1500)])
@pytest.mark.parametrize("language", TWICE)
def test_programs_rewritten_with_foreign_habits(language, count):
    chance = random.Random(f"{language} {count}")
    clean = [text for text in originals(language) if not examined(language, text).diagnostics]
    clean = [text for text in clean if not re.search(r"{\s*{", text)]  # a scope as a whole body
    clean += [TWICE[language].format(text) for text in clean]
    clean += filter(None, (mended(language, case["text"]) for case in FOREIGN[language].values()))
    programs = [(text, output) for text in clean if (output := output_of(language, text))]
    programs = [each for each in programs if not re.search(r"\b(end|done) =", each[0])]  # ambiguous
    with_bodies = [each for each in programs if re.search(r"\b(if|while)\b", each[0])]
    mended_habits = []
    for _ in range(count):
        (original, output), habit = chance.choice(with_bodies), chance.choice(HABITS)
        foreign = Rewriter(language, habit, chance).program(examined(language, original).tree)
        text = mended(language, foreign)
        if text not in (None, foreign):
            assert output_of(language, text) == output, f"{foreign}\nbecame\n{text}"
            mended_habits.append(habit)
    print(f"{len(mended_habits)} of {count} mended")
    assert {*mended_habits} == {*HABITS} and len(mended_habits) > count / 4

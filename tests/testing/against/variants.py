"""Interpreters made by changing the text of a plain evaluator.

`python -m tests.testing.against.variants NAME FILE` runs one. Like the course's interpreters, the
Cool ones then read only `.cl-type`, and exit with 0 after an error.
"""

import sys
import time
from functools import cache
from pathlib import Path

from tests.testing.against import cool_variants, loops_variants

TESTS = Path(__file__).parents[2]
TEXTS = {
    "loops": TESTS / "testing/against/student.py",
    "cool": TESTS / "languages/cool/evaluator.py",
}
LOOPS_FAULTY = {n: change for part in loops_variants.FAULTY.values() for n, change in part.items()}
CHANGES = {
    "loops": loops_variants.RIGHT | LOOPS_FAULTY,
    "cool": cool_variants.RIGHT | cool_variants.FAULTY,
}


@cache
def _module(language, names):
    text = TEXTS[language].read_text(encoding="utf-8")
    for name in names:
        old, new = CHANGES[language][name]
        assert not old or text.count(old) == 1, f"`{name}` no longer fits the text"
        text = text.replace(old, new)
    exec(text, module := {})
    return module


def interpret(language, names, text, stdin=""):
    """Runs the interpreter that has all the named changes.

    Returns standard output, standard error and the exit status, or None for a hang.
    """
    module = _module(language, names)
    try:
        if language == "cool":
            return module["evaluate"](text, stdin), "", 0
        return module["interpret"](text)
    except module["TooLong"]:
        return None
    except Exception as problem:
        if language == "loops":
            return "", f"Syntax error at `{problem}`\n", 2
        return "", f"{type(problem).__name__}: {problem}\n", 1


if __name__ == "__main__":
    name, path = sys.argv[1:]
    language, text = "loops" if path.endswith(".loops") else "cool", Path(path).read_text("utf-8")
    if language == "cool" and not text.startswith("class_map"):
        sys.exit("Expected class_map")
    while not (result := interpret(language, (name,), text, sys.stdin.read())):
        time.sleep(1000)
    sys.stdout.write(result[0])
    sys.stderr.write(result[1])
    sys.exit(result[2])

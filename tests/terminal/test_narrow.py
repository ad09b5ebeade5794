"""Terminals that are not UTF-8."""

import pytest

from loops_repl.terminal.narrow import _stand_in
from tests.support import ROOT
from tests.terminal.screen import Terminal

LOOP = "i = 0; while i <= 3 do { print_endline i; i = i + 1; }"


def shown(*arguments, encoding="latin-1", **options):
    """The lines on the screen when the command has ended."""
    terminal = Terminal(*arguments, encoding=encoding, **options)
    terminal.status()
    return terminal.text.rstrip().split("\n")


@pytest.mark.parametrize("command", ["%ast", "%trace", "%plot i", "%derive"])
def test_a_drawing_is_ascii_in_the_same_columns(command):
    text = f"{command}\n{LOOP}"
    narrow, wide = shown("-c", text), shown("-c", text, encoding="utf-8")
    assert not "".join(wide).isascii()
    assert "".join(narrow).isascii() and "?" not in "".join(narrow)
    for ours, theirs in zip(narrow, wide, strict=True):
        assert all(a == b for a, b in zip(ours, theirs, strict=True) if b.isascii())


@pytest.mark.parametrize(
    "environment",
    [
        {"LC_ALL": "C"},
        {"LC_ALL": "en_US.ISO-8859-15"},
        {"LC_ALL": "C.utf8", "PYTHONIOENCODING": "ascii"},
    ],
)
def test_ways_to_name_the_encoding(environment):
    assert "+- " in "".join(shown("--ast", "-c", "1 + 2", **environment))


def test_every_character_that_we_draw_with_has_a_stand_in():
    files = [
        path
        for name in ("views/**/*", "terminal/**/*", "languages/loops/run/rules")
        for path in ROOT.glob(f"loops_repl/{name}.py")
        if path.name != "latex.py"  # it draws nothing
    ]
    drawn = {c for path in files for c in path.read_text("utf-8") if not c.isascii()}
    assert "─" in drawn and [c for c in drawn if "?" in _stand_in(c)] == []


def test_the_prompt_and_the_stepper():
    terminal = Terminal("--lang", "jset", encoding="latin-1")
    terminal.shows(" JSet | no variables yet")
    terminal.send('print("caf\xe9" + "!");\r'.encode("latin-1"))
    terminal.shows('print("café" + "!");\ncafé!\n')
    terminal.send("%lang loops\r%step x = 1; x = 2;\r")
    terminal.shows("</> step")
    assert terminal.text.isascii() and "?" not in terminal.text
    terminal.process.close(force=True)


def test_a_programs_own_characters_are_kept_or_spelled_out(tmp_path):
    (tmp_path / "a.jset").write_text('print("é→─…");', encoding="utf-8")
    assert shown("a.jset", cwd=tmp_path) == ["é<U+2192><U+2500><U+2026>"]


def test_an_error_spells_out_what_it_quotes_and_keeps_its_carets(tmp_path):
    (tmp_path / "a.loops").write_text("λ = 1; é = λ + μ;", encoding="utf-8")
    headline, code, carets, *_ = shown("a.loops", cwd=tmp_path)
    assert "<U+03BC>" in headline
    assert code == "  1 | <U+03BB> = 1; é = <U+03BB> + <U+03BC>;"
    assert carets == "    |                              ^^^^^^^^"

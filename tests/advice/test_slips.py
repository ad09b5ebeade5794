"""Code that runs, but not as meant, gets a Warning. Our own programs get none."""

import json
import re

import pytest

from loops_repl import Session, languages
from loops_repl.core.diagnostics import LanguageError
from loops_repl.core.recursion import deep_recursion
from loops_repl.core.source import Source
from loops_repl.session.inputs import split
from loops_repl.session.readiness import first_finding
from tests.manual.pages import PAGES, blocks
from tests.support import NOTEBOOKS, ROOT

GET = "var k = 1; var get = proc(u, r): r = k"
BOX = "class Box { size; private own; } class Big extends Box"


@pytest.mark.parametrize(
    ("language", "earlier", "text", "underlined"),
    [
        ("loops", "", "while false do\n  print 1;\n  print 2;", "print 2;"),
        ("loops", "", "while false do print 1;\n\tprint 2;", "print 2;"),
        ("loops", "", "if true then print 1;\nelse\n  print 2; // two\n\n  print 3;", "print 3;"),
        ("loops", "", "{ while false do\n    print 1;\n    print 2; }", "print 2;"),
        ("loops", "", "x = 1; while false do\n  x = 2;\n  x = 3;", "x = 3;"),
        ("loops", "", "while false do\n  while false do { print 1; }\n  print 2;", "print 2;"),
        ("loops", "", "while false do\n  print 1;\nprint 2;", None),
        ("loops", "", "while false do\n  print 1; print 2;", "print 2;"),
        ("miniool", "var n = 7", "var h = n // 2", "//"),
        ("miniool", "var n = 7", "n = (n + 1) // 2\nskip", "//"),
        ("miniool", "var n = 7", "n //= 2\nskip", "//"),
        ("miniool", "var n = 7", "var h = n + 1 // 8", None),
        ("miniool", "var n = 7", "n // 7", None),
        ("miniool", "var n = 7", "var h = n // 2 later", None),
        ("miniool", "", "if 1 then\n  skip; debug(1)", "debug(1)"),
        ("loops", "", "while false do\n  { print 1; } print 2;", None),
        ("loops", "", "while false do print 1; print 2;", None),
        ("loops", "", "{ while false do print 1;\n  print 2; }", None),
        ("loops", "", "while false do {\n  print 1;\n}\n  print 2;", None),
        ("loops", "", "while false do\n    print 1;\n print 2;", None),
        ("miniool", "", "if 1 then\n  skip\n  debug(1)", "debug(1)"),
        ("miniool", "", "var f = proc n:\n  skip\n  debug(1)", "debug(1)"),
        ("miniool", "", "if 1 then\n  if 0 then skip\nelse skip", "else"),
        ("miniool", "", "if 1 then\n  if 0 then skip\n  else skip", None),
        ("miniool", "", f"{GET}; var k = 2", "var k = 2"),
        ("miniool", GET, "var k", "var k"),
        ("miniool", "", f"var f = proc(n): {{ {GET}; var k = 2 }}", "var k = 2"),
        ("miniool", "", "var f = proc(k): { var g = proc(u): debug(k); var k = 2 }", "var k = 2"),
        ("miniool", GET, GET, None),
        ("miniool", "", f"{GET}; {GET}", None),
        ("miniool", GET, "k = 2; var f = proc(n): var k = n", None),
        ("miniool", "", "var odd; var even = proc(n): odd(n); var odd = proc(n): even(n)", None),
        ("miniool", "var f = proc(n): skip; var g = proc(n): f(n)", "var f = proc(n): g", "g"),
        ("miniool", "var f = proc(n): skip; var g = proc(n): f(n)", "var f = proc(n): g(n)", None),
        ("miniool", "var p; malloc(p)", "while 0 do { var j = 1; p.f = proc(u): debug(j) }", "j"),
        ("miniool", "", "while 0 do { var j = 1; var f = proc(u): debug(j); f(1) }", None),
        ("miniool", "", "var f = proc(x, x): skip", "proc(x, x): skip"),
        ("miniool", "", "var f = proc(a, b): debug(a + b)", "b"),
        ("miniool", "", "var f = proc(a, r): { malloc(r); r.x = a }", None),
        ("miniool", "", "var f = proc(a, r): a * 2", "a * 2"),
        ("miniool", "", "var x = 1; x", None),
        ("cool", "", "{ let x : Int in\n    x;\n    1; }", "1"),
        ("cool", "", "{ let x : Int in\n    x;\n  1; }", None),
        ("cool", "x : Int", "while false loop if true then x = 1 else 0 fi pool", "x = 1"),
        ("cool", "x : Int", "{ x <- 1; x = 1; }", None),
        ("cool", "", "class A { n : Int; f(n : Int) : Int { n <- n }; }", "n <- n"),
        ("jset", "", "class Box { Box() { } }", "Box"),
        ("jset", "", "class Box { class Lid { Lid() { } } }", "Lid"),
        ("jset", "", "class Box { size; constructor() { size = 1; } }", "size"),
        ("jset", "", "class Box { size; set(size) { size = size; } }", "size"),
        ("jset", "", "class Box { size; class Lid { f() { size = 1; } } }", "size"),
        ("jset", "", f"{BOX} {{ f(s) {{ s.map(n -> {{ size = n; }}); }} }}", "size"),
        ("jset", "", f"{BOX} {{ f() {{ own = 1; }} }}", None),
        ("jset", "", f"{BOX} {{ f(size) {{ size = size + 1; this.size = size; }} }}", None),
        ("jset", "", f"{BOX} {{ f() {{ size = this.size; return size; }} }}", None),
        ("jset", "", "total = total + 1;", "total"),
        ("jset", "total = 0;", "total = total + 1;", None),
        ("jset", "total = 0;", "{1}.map(n -> { total = total + n; });", "total"),
        ("jset", "total = 0;", "{1}.map(n -> { total = total + n; return total; });", None),
    ],
)
def test_the_toolbar_is_warned(language, earlier, text, underlined):
    session = Session(language)
    session.run(earlier)
    finding = first_finding(session, text)
    assert (finding and (finding.kind, finding.span.text)) == (
        underlined and ("Warning", underlined)
    )
    assert session.run(text).error is None


# The checker's other warnings are true of programs that show an unknown name or a failure.
_NO_SLIP = r"may be |stays unknown|never runs"
_SHOW_A_SLIP = {
    "repeating_var_reuses_the_variable.mini",
    "result_hides_a_parameter_of_its_name.mini",
}


def slips(session, text, role):
    """Raises LanguageError if the text does not parse."""
    with deep_recursion():
        if role == "input":
            trees = [part.tree for part in split(Source("cell", text), session)][:1]
        else:
            trees = [languages.load(session.language).parse(Source("file", text, role))]
        findings = [f for tree in trees if tree for f in session.machine.check(tree)]
    return [str(f) for f in findings if f.kind == "Warning" and not re.search(_NO_SLIP, f.message)]


def slips_in_program(language, path):
    text = path.read_text(encoding="utf-8")
    try:
        return slips(Session(language), text, "script")
    except LanguageError:
        assert "expect error" in text, f"{path} does not parse"
        return []


def test_no_false_alarm_in_programs_or_benchmarks():
    paths = [p for folder in ("tests", "notebooks") for p in (ROOT / folder).rglob("*.*")]
    programs = [(languages.of_file(p.name), p) for p in paths if languages.of_file(p.name)]
    assert {language for language, _ in programs} == set(languages.NAMES)
    found = {path.name: slip for name, path in programs for slip in slips_in_program(name, path)}
    assert found.keys() == _SHOW_A_SLIP, "\n".join(found.values())


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda p: p.name)
def test_no_false_alarm_in_a_notebook(path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    notebook = json.loads(path.read_text(encoding="utf-8"))
    session = Session(notebook["metadata"]["kernelspec"]["language"].lower(), max_steps=2000)
    found = []
    for cell in notebook["cells"]:
        if cell["cell_type"] == "code":
            text = re.sub(r"\A%%.*\n", "", "".join(cell["source"]))
            try:
                found += slips(session, text, "input")
            except LanguageError:
                assert "raises-exception" in cell["metadata"].get("tags", ()), text
            session.run(text)
    assert not found, "\n".join(found)


@pytest.mark.parametrize("language", languages.NAMES)
def test_no_false_alarm_in_the_manual_or_the_help(language):
    # A block that is saved as a file may show a slip on purpose, and its transcript explains it.
    shown = [block for page in PAGES for block in blocks(page) if not block.file]
    examples = [block.text for block in shown if block.kind == language]
    assert examples
    examples += [topic.example for topic in languages.topics(language)]
    found = [slip for text in examples for slip in slips(Session(language), text, "input")]
    assert not found, "\n".join(found)

"""`nbconvert --to script`: the script prints what the cells printed and showed."""

import re
import subprocess
import sys

import nbformat
import pytest
from nbconvert import ScriptExporter
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from traitlets.config import Config

from loops_kernel.registration import language_info
from loops_repl import Session, languages
from loops_repl.core.source import Source
from loops_repl.core.text import joined_bytes
from loops_repl.notebook import messages
from loops_repl.session.commands import COMMANDS
from tests.support import NOTEBOOKS, Transcript, loops


class Outputs(Transcript):
    """Keeps what a kernel would save in a cell."""

    def __init__(self):
        super().__init__()
        self.saved = []

    def write(self, text):
        self.saved.append(new_output("stream", text=text))

    def show_answer(self, answer):
        self.saved.append(new_output("execute_result", **messages.of_answer(answer)))


def notebook(language, *sources, is_run=True):
    cells, session = [new_code_cell(source) for source in sources], Session(language)
    for number, cell in enumerate(cells if is_run else (), 1):
        console = Outputs()
        if error := session.execute(cell.source, console, number):
            console.saved.append(new_output("error", **messages.of_errors([error])))
        cell.update(execution_count=number, outputs=console.saved)
    return new_notebook(cells=cells, metadata={"language_info": language_info(language)})


def export(book, folder=""):
    return ScriptExporter().from_notebook_node(book, {"metadata": {"path": str(folder)}})[0]


def printed(language, script):
    """The script's output, as run by the runner (by `%load` in Cool). It must show no value."""
    console = Transcript()
    source = Source("script", script, "script" if language == "cool" else "file")
    assert Session(language).execute_file(source, console) is None, script
    assert console.answer is None, script
    return joined_bytes(console.output)


def as_printed(language, shown):
    """A pattern for the text that the script prints where a cell showed this value."""
    if language == "miniool":
        if shown.startswith("proc"):
            return "Closure -> .*"
        if shown.startswith("{"):
            return r"ObjValue -> \{.*"
        shown = {"true": "1", "false": "0"}.get(shown, shown)
        shown = "Null" if shown == "null" else f"IntValue -> {shown}"
    elif language == "cool":
        shown = re.sub(r"^(\w+)\(.*\)", r"\1(...)", shown)
    elif language == "jset":
        if found := re.match(r"(\w+)#\d+", shown):
            return rf"{found[1]}(_\d+)?#\d+"
        shown = shown.strip('"')
    return re.escape(shown)


def assert_faithful(book, script):
    language = book.metadata.language_info.name
    rest = printed(language, script)
    outputs = [output for cell in book.cells for output in cell.get("outputs", ())]
    assert rest
    for output in outputs:
        if output.get("name") == "stdout":
            pattern = re.escape(output.text)
        elif output.output_type == "execute_result":
            pattern = as_printed(language, output.data["text/plain"]) + "\n"
        else:
            continue
        found = re.match(pattern, rest)
        assert found, f"{output} is not next in {rest!r}, from\n{script}"
        rest = rest[found.end() :]
    assert rest == "", script


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.name)
def test_our_notebooks(path, caplog):
    book = nbformat.read(path, as_version=4)
    assert_faithful(book, export(book, path.parent))
    bare = nbformat.read(path, as_version=4)
    for cell in bare.cells:
        if cell.cell_type == "code":
            cell.update(outputs=[], execution_count=None)
    assert_faithful(book, export(bare, path.parent))
    assert "may fail" not in caplog.text


def test_a_script_that_cannot_run_comes_with_a_warning(caplog):
    export(notebook("loops", "x = 1", "x + true", is_run=False))
    assert "The script may fail on line 3" in caplog.text


@pytest.mark.parametrize("sources", [["{ y = 3; return y; }", "y"], ["y = 3;", "%reset", "y"]])
def test_a_variable_that_has_ended_is_unbound_in_the_script(caplog, sources):
    export(notebook("loops", *sources, is_run=False))
    assert "The script may fail" in caplog.text and "Unbound Variable `y`" in caplog.text


def test_the_real_command_writes_a_file_that_the_runner_runs(tmp_path):
    book = notebook("loops", "x = 6", "x * 7", "print_endline x;", is_run=False)
    book.cells.insert(0, new_markdown_cell("# Title\n\nprint 1;\rprint 2;\u2028print 3;"))
    nbformat.write(book, tmp_path / "a.ipynb")
    command = [sys.executable, "-m", "nbconvert", "--to", "script", "a.ipynb"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    done = loops(tmp_path / "a.loops")
    assert (done.returncode, done.stdout) == (0, "42\n6\n")
    assert (tmp_path / "a.loops").read_text().startswith("// # Title\n//\n// print 1;\n")


COUNTER = "class A { n; constructor() { this.n = 0; } up() { this.n = this.n + 1; return true; } }"
MAIN = 'class Main inherits IO {{ main() : Object {{ out_string("{}") }}; }}'
# Cells whose export is right whether or not their outputs were saved.
CELLS = {
    "loops": [
        ["x = 6 // six", "", "// only a comment", "((x) * 7) // shown", "(x);", "{ print x }"],
        ["x = 1; return x + 1; print 9;", "x"],
        ["i = 0; while true do if 3 <= i then return i; else i = i + 1; print 9;", "i"],
        ["if false then return 1; else x = 2;\n%time print x; x", "running = 5; running"],
        ["if true then return 1; else x = 2;\n%vars\n// no code\n%vars\nprint 9;", "3"],
        [
            "x = 1; { x = 2; y = 3; { x = 4; if x == 5 then return 0; else x = x } return x + y }",
            "x",
        ],
        [
            "x = 1;\n%check x = 2;\n%ast x = 3;\n%assert (x) == 1\nx",
            "%%check\nprint 1;",
            "%history",
        ],
        ["while?", "?print\n1", "%time?", "help", "exit", "help = 2", "help"],
        ["x = 1", "%reset\ny = 2", "y"],
        ["x = 1; { x = 2; y = 3; if x == 2 then return y; else x = 4; print 9; }", "x"],
        ["x = 1; if true then { { x = 2; return x; } print 9; } else x = 3;", "x"],
        ["if false then return 1; else x = 2;\n%reset\nprint 3;", "%reset", "%reset\n4"],
        ["1 +", "%nothing", "print 1;\n%check 1 +", "2"],
        ["%plot --max-steps 99 i i = 0; while i <= 2 do i = i + 1; i", "%%step\nprint i\n"],
        ["%lang cool\nx : Int <- 1\n%reset", "%lang loops\n2"],
    ],
    "miniool": [
        [
            "var x = 6",
            "(x * 7) // shown",
            "x < 7",
            "{ skip; not x }",
            "null",
            "-1",
            "proc(a): skip",
        ],
        ["f = proc(n, r): if n then r = n", "f(0)", "f(3)", "shown = 2", "shown"],
        [
            "even = proc(n, r): if n then r = odd(n - 1) else r = 1",
            "odd = proc(n, r): r = 7",
            "even(1)",
        ],
        ["%reset", "t = 1", "%reset\nf = proc(n): t = n", "var t = 2; f(5); t", "%reset", "3"],
        ["n = 0; up = proc(u, r): { n = n + 1; r = n }", "%assert up(0) == 1", "n"],
    ],
    "cool": [
        ["x : Int <- 6 -- six", "(x * 7)", "x < 7", '"a\\n\\"é"', "y : IO", "y", "x; z : Int"],
        ['out_string("a")', 'if true then out_string("b") else 1 fi', "while false loop 1 pool"],
        [
            "class A { f() : Int { 1 }; }; class B inherits A { }; class Show { }",
            "class C { g() : Int { (new B).f() }; }",
            "(new C).g()",
            "(new B).type_name()",
            "class A { f() : Int { 2 }; }",
            "(new C).g()",
            "new B",
            "class A { f() : Int { 3 }; }; (new C).g()",
        ],
        [MAIN.format("a"), MAIN.format("b"), "1", MAIN.format("c")],
        [MAIN.format("a") + "; 1"],
        ["class A { }; a : A", "%reset", "a", "class A { n : Int; }; a : Int", "a"],
        ["x : Int <- 1", 'out_string("never"); x + true', "class A inherits Nothing { }", "x"],
        ["x : Int", "%assert (x <- x + 1) = 1", "x"],
    ],
    "jset": [
        [
            "x = {1}",
            "x.insert(2)",
            "(x | {3}); // shown",
            "y + 1",
            "null",
            '"a"',
            "while (false) { }",
        ],
        [COUNTER, "a = new A()", "a.up()", "%assert a.up()", "%assert (a.n) == 2", "a.n", "a"],
        [
            "class A { f(x) { return x + 1; } g() { s = {1}.map(n -> n); } }",
            "new A().f(u)",
            "new A().g()",
        ],
        [
            "class A { f() { return 1; } class In { } } class B extends A { }",
            "old = new B(); old.f()",
            "class A { f() { return 2; } }",
            "(old.f(), new B().f())",
        ],
        ["x = 1; exception E;", "%reset", "x + 1", "exception E; x = 2; x", "%reset\n%reset\nx"],
        ["print(1); class A extends Nothing { }", "2"],
    ],
}
# Cells whose export is right only if their errors were saved.
FAILING = {
    "loops": [
        ["x = 1; print x;\n  x = x + true; x = 3;", "x"],
        ["x = 1; (y)", "x"],
        ["x = 1;\n%assert x == 2\nx = 3;", "x"],
        ["x = 1;\n%check 1 + true\nx = 3;", "x"],
        ["x = 1;\n%trace --max-steps 9 x = 2; while true do y = 1;\n%lang cool", "x"],
        ["x = 1;\n%load missing.cl\nx = 2;", "x"],
    ],
    "miniool": [["f = proc(n): n.next\nx = 1; debug(x)\nf(1)\nx = 2", "x"], ["x = 1; 0 < y", "x"]],
    "cool": [
        ["x : Int <- 1; (x / 0); class A { f() : Int { 5 }; }; x <- 2", "(new A).f() + x"],
        ["class Main { main() : Int { 1 / 0 }; f() : Int { 2 }; }", "(new Main).f()"],
    ],
    "jset": [
        [
            'x = 1; new A().f(); x = 2; class A { f() { return -"a"; } g() { return x; } }',
            "new A().g()",
        ]
    ],
}


def cases(table):
    return [(language, sources) for language, books in table.items() for sources in books]


@pytest.mark.parametrize("language, sources", cases(CELLS))
def test_cells(language, sources):
    book = notebook(language, *sources)
    assert_faithful(book, export(book))
    assert_faithful(book, export(notebook(language, *sources, is_run=False)))


@pytest.mark.parametrize("language, sources", cases(FAILING))
def test_a_cell_that_failed_keeps_the_statements_that_it_finished(language, sources):
    book = notebook(language, *sources)
    assert book.cells[0].outputs[-1].output_type == "error"
    assert_faithful(book, export(book))


@pytest.mark.parametrize("language", languages.NAMES)
def test_the_examples_of_every_topic_and_command(language):
    examples = [topic.example for topic in languages.topics(language) if "|||" not in topic.example]
    loop = next(topic.example for topic in languages.topics(language) if topic.name == "while")
    commands = [f"%%{c.name} {c.example}\n{loop}" for c in COMMANDS.values() if c.takes_program]
    book = notebook(language, *examples, *commands)
    assert_faithful(book, export(book))


def test_loaded_scripts_are_copied_in(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a b.loops").write_text("#!/bin/loops\nif true then return 1; else x = 1; print 9;")
    (tmp_path / "bad.loops").write_text("y = 2;\ny = nothing;\ny = 3;")
    sources = "%load a b.loops\nprint 2;", "%load bad.loops\ny = 4;", "%check bad.loops", "y"
    book = notebook("loops", *sources, '%time "a b.loops"', "5")
    monkeypatch.undo()
    assert_faithful(book, export(book, tmp_path))


@pytest.mark.parametrize(
    "language, setup, look",
    [
        ("loops", "x = 1", "x"),
        ("miniool", "var p; malloc(p); p.me = p; p.n = 1", "p.me.n"),
        ("cool", "class A { n : Int <- 1; n() : Int { n }; }; a : A <- new A", "a.n()"),
        ("jset", COUNTER + " a = new A();", "a.n"),
    ],
)
def test_variables_that_are_saved_and_loaded_again(language, setup, look, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    book = notebook(language, setup, look, "%save kept\n%reset\n%load kept", look)
    assert_faithful(book, export(book))


def test_what_cannot_be_exported_is_a_comment_and_a_warning(tmp_path, caplog):
    (tmp_path / "bad.loops").write_text("1 +")
    sources = "%load missing.loops", "%load bad.loops", "%lang jset\n1 + 1", "%lang loops\n3"
    script = export(notebook("loops", *sources, is_run=False), tmp_path)
    assert printed("loops", script) == "3\n" and "// 1 + 1" in script
    assert all(words in caplog.text for words in ("missing.loops", "bad.loops", "one language"))


def test_a_notebook_that_never_uses_its_kernels_language_is_exported_in_the_other():
    script, resources = ScriptExporter().from_notebook_node(notebook("loops", "%lang jset", "{1}"))
    assert (printed("jset", script), resources["output_extension"]) == ("{1}\n", ".jset")


@pytest.mark.parametrize(
    "language, program", [("loops", "while true do return 1;"), ("cool", MAIN.format("a") + ";")]
)
def test_a_notebook_that_is_one_program_is_left_as_it_is(language, program):
    assert export(notebook(language, program)) == program + "\n"


@pytest.mark.parametrize(
    ("settings", "kept"),
    [
        ({}, {"prose", "shown", "secret"}),
        ({"TagRemovePreprocessor": {"remove_input_tags": ["solution"]}}, {"prose", "shown"}),
        ({"TagRemovePreprocessor": {"remove_cell_tags": ["solution"]}}, {"prose", "shown"}),
        ({"RegexRemovePreprocessor": {"patterns": ["secret"]}}, {"prose", "shown"}),
        ({"TemplateExporter": {"exclude_markdown": True}}, {"shown", "secret"}),
        ({"TemplateExporter": {"exclude_input": True}}, {"prose"}),
        ({"ScriptExporter": {"exclude_code_cell": True}}, {"prose"}),
    ],
)
def test_nbconverts_options_leave_cells_out(settings, kept):
    book = notebook("loops", "shown = 1;", "secret = 2;")
    book.cells[1].metadata.tags = ["solution"]
    book.cells.append(new_markdown_cell("prose"))
    script = ScriptExporter(config=Config(settings)).from_notebook_node(book)[0]
    assert set(re.findall("prose|shown|secret", script)) == kept

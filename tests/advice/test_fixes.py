"""Which fixes are offered, what the advice then says, and how much work the trials take."""

import pickle
import re

import pytest

from loops_repl import Session, jset, languages
from loops_repl.core.edits import apply
from loops_repl.core.fixes import examine, with_fixes
from loops_repl.core.source import Source
from loops_repl.core.syntax import lexer
from loops_repl.session.readiness import first_finding
from tests.advice.support import fixed_texts, reported
from tests.support import enter, loops

PARENT = "class A { get() : Int { 1 }; }; class B inherits A "


def in_file(language, text):
    return examine(languages.load(language), Source("test", text, "file")).diagnostics


@pytest.mark.parametrize(
    ("language", "text", "said", "unsaid"),
    [
        ("loops", "x = 1; if x == 1 or 2 then x = 0; else x = 1;", "not (x == 2)", "not 2"),
        ("loops", "x = 1; y = 2; print x or y;", "not both are false", "Write"),
        ("loops", "big = 1,000,000;", "`1000000`", "statement"),
        ("loops", "x = 0; x =+ 1;", "`x = x + 1;`", "Remove"),
        ("loops", "flag = true; print flg + 1;", "Give it a value", "Did you mean"),
        ("loops", "print hello;", "Give it a value", "hello ="),
        ("loops", "x = 3; repeat x = x - 1; until x == 0;", "`while TEST do", "Remove"),
        ("miniool", "var x; Atom({ x = 1 })", "`atom`", "object"),
        ("miniool", "var x = 1; while x do { x = 0 } end", "Delete `end`", "{ "),
        ("miniool", "var x = 1\nend", "no `end`", "var"),
        ("miniool", "var x; malloc(x); f = FOO; x.f = 1", "Declare it", "var FOO"),
        ("cool", "x : Int; while true loop x <- x + 1; out_int(x); pool", "block", "Remove"),
        ("cool", PARENT + "{ get() : Int { super.get() }; };", "`self@A.get", "Parent"),
        ("cool", "class B { get() : Int { super.get() }; };", "no `super`", "self@"),
        ("cool", "class A { f() : Object { }; };", "`{ self }`", "`if`"),
        ("cool", "class A { f() : Int { }; };", "Give their value", "self"),
    ],
)
def test_advice_quotes_only_code_that_works(language, text, said, unsaid):
    advice = Session(language).run(text).error.advice
    assert said in advice and unsaid not in advice


@pytest.mark.parametrize(
    ("language", "line", "corrected"),
    [
        ("miniool", "var $x = 1; debug($x)\n", "var x = 1; debug(x)\n"),
        ("loops", "x = 1\r\n", "x = 1;\r\n"),
        ("loops", "x = True;\n", "x = true;\n"),
        ("loops", "print 1 ≤ 2;\n", "print 1 <= 2;\n"),
        ("jset", "int x = 1;\n", "x = 1;\n"),
    ],
)
def test_one_fix_corrects_a_repeated_habit(language, line, corrected):
    [fix] = in_file(language, line * 10)[0].fixes
    assert apply(line * 10, fix.edits) == corrected * 10


def program_of(language, lines):
    if language == "cool":
        return f"class Main {{ x : Int; b : Bool; main() : Object {{{{\n{lines}}}}}; }};"
    return ("var x = 1\n" if language == "miniool" else "x = 1;\n") + lines


@pytest.mark.parametrize(
    ("language", "line", "corrected", "other_habit"),
    [
        ("loops", "x += 2;", "x = x + 2;", "print x > 1;"),
        ("loops", "x++;", "x = x + 1;", "x := 1;"),
        ("loops", "x := 2;", "x = 2;", "x++;"),
        ("loops", "print x > 2;", "print 3 <= x;", "x++;"),
        ("loops", "x = 2", "x = 2;", "x *= 2;"),
        ("miniool", "x := 2", "x = 2", "x += 1"),
        ("miniool", "x += 2", "x = x + 2", "x := 1"),
        ("miniool", "x++", "x = x + 1", "x := 1"),
        ("cool", "b <- x =< 2;", "b <- x <= 2;", "x := 1;"),
        ("cool", "x := 2;", "x <- 2;", "b <- x == 1;"),
        ("cool", "b <- x == 2;", "b <- x = 2;", "x := 1;"),
        ("cool", "b <- True;", "b <- true;", "x := 1;"),
        ("jset", "x := 2;", "x = 2;", "x += 1;"),
        ("jset", "int y = 2;", "y = 2;", "x := 1;"),
        ("jset", "print(True);", "print(true);", "print(None);"),
    ],
)
def test_one_fix_corrects_a_habit_all_through_a_long_file(language, line, corrected, other_habit):
    """There are more places than the budget has trials, and another mistake lies between them."""
    text = program_of(language, f"{line}\n{line}\n{other_habit}\n" * 100)
    [fix] = in_file(language, text)[0].fixes
    expected = program_of(language, f"{corrected}\n{corrected}\n{other_habit}\n" * 100)
    assert apply(text, fix.edits) == expected
    assert "199 more places" in fix.title


@pytest.mark.parametrize(
    ("language", "start", "use"),
    [
        ("loops", "total = 1;", "print totl + 1;"),
        ("miniool", "var total = 1", "debug(totl + 1)"),
        ("cool", "total : Int <- 1;", "totl + 1;"),
        ("jset", "total = 1;", "if (totl == 1) { print(1); }"),
    ],
)
def test_one_fix_corrects_every_use_of_a_misspelt_name(language, start, use):
    text = start + f"\n{use}" * 100
    fix = Session(language).run(text).error.fixes[0]
    assert apply(text, fix.edits) == text.replace("totl", "total")
    assert "99 more places" in fix.title


def test_findings_that_repeat_a_mistake_share_one_fix():
    fixes = [found.fixes[0] for found in in_file("loops", "x = True;\n" * 10)]
    assert len(fixes) == 10 and all(fix is fixes[0] for fix in fixes)


def test_the_search_for_repeats_sees_earlier_mistakes_as_corrected():
    text = "x = 1;\nif x == 1 do print 1; print 2; else print 3;"  # braces are missing too
    assert fixed_texts(text, in_file("loops", text)[0]) == [text.replace("do", "then")]


def test_the_first_of_several_mistakes_gets_a_fix():
    text = 'x = 1;\nx += 2;\nprint "x";\nwhile x do'
    assert fixed_texts(text, in_file("loops", text)[0]) == [text.replace("+=", "= x +")]


def test_a_fix_is_judged_by_the_checker_in_spite_of_a_later_mistake():
    assert not in_file("loops", "x = 1; print x or x;\nx++;")[0].fixes


def test_a_fix_is_tried_in_the_language_of_its_part():
    assert "`2 < 1`" in Session().run("%lang cool\n1 > 2").error.advice


def test_the_runner_and_the_checker_show_only_checked_fixes(tmp_path):
    (tmp_path / "a.loops").write_text("total = 1; flag = true;\nprint totl;\nprint flg + 1;")
    assert "Did you mean `total`?" in loops("a.loops", cwd=tmp_path).stderr
    checked = loops("--check", "a.loops", cwd=tmp_path).stderr
    assert re.findall("Did you mean `(.*)`", checked) == ["total"]


def test_typing_tries_no_fix():
    finding = first_finding(Session(), "print 1 > 2;")
    assert finding.proposals and not finding.fixes and "Write" not in finding.advice


def test_an_untried_proposal_can_be_sent_to_another_process():
    finding = first_finding(Session(), "x = 1; x++; x++;")
    [sent] = with_fixes([pickle.loads(pickle.dumps(finding))], languages.load("loops"))
    assert "`x = x + 1;`" in sent.advice


def test_a_large_file_gets_few_trials_and_the_rest_on_request():
    parsed, real = [], languages.load("loops")
    language = real._replace(parse=lambda source: parsed.append(source) or real.parse(source))
    typos = "".join(f"value{n} = 1; print valeu{n};\n" for n in range(10))
    found = examine(language, Source("test", typos + "x = 100 + 200 + 300;\n" * 1000)).diagnostics
    assert len(parsed) == 3
    assert found[0].fixes and not found[-1].fixes and "Did you mean" not in found[-1].advice
    assert "Did you mean `value9`?" in with_fixes(found[-1:], language)[0].advice


@pytest.mark.parametrize(
    ("text", "warnings"),
    [
        ("class A { n; inc() { n = n + 1; } }", 1),
        ("s = {1}; s = s.insert(5);", 1),
        ("class T { insert(k) { return this; } } t = new T(); t = t.insert(5);", 0),
        ("class A { total; sum(s) { } avg(s) { total = this.sum(s); return total; } }", 0),
        ("y + 1", 0),  # an unknown name is no slip in JSet
    ],
)
def test_slips_are_reported_when_code_is_entered(text, warnings):
    assert [found.kind for found in reported("jset", text)] == ["Warning"] * warnings
    assert not enter(Session("jset"), text).findings


def test_a_script_that_is_too_long_loads_in_parts(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(lexer, "MAX_TOKENS", 6)
    for name, text in {"both": "a = 1; b = 2;", "a": "a = 1;", "b": "b = 2;"}.items():
        (tmp_path / name).write_text(text)
    assert "`%load` each" in Session().run("%load both").error.advice
    assert Session().run("%load a\n%load b\na + b").value == 3


def called(argument):
    define = jset.DefineClass("C", jset.Method("f"))
    return define, jset.Evaluate(jset.Call(jset.NewObject("C"), "f", argument))


@pytest.mark.parametrize(
    ("faulty", "quoted", "corrected"),
    [
        ([jset.Assign("x", 1)], "`Value(…)`", [jset.Assign("x", jset.Value(1))]),
        (called(jset.Value(1)), "`Parameter`", called(jset.Parameter("n", jset.Value(1)))),
        ([jset.Program([])], "`runProgram`", []),
    ],
)
def test_advice_for_trees_made_in_python(faulty, quoted, corrected):
    with pytest.raises(jset.JSetError, match=re.escape(quoted)):
        jset.Evaluator().run(*faulty)
    jset.Evaluator().runProgram(jset.Program(corrected))

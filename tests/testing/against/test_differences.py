"""Shrinking, grouping and reporting, with interpreters that run in this process."""

import re

import pytest

from loops_repl.testing.against import shrinker
from loops_repl.testing.against.edits import without
from loops_repl.testing.against.interpreter import TheirRun
from loops_repl.testing.cases import runs
from loops_repl.testing.cases.errors import UsageError
from tests.languages.cool.support import in_main
from tests.support import ROOT
from tests.testing.against import cool_variants, loops_variants
from tests.testing.against.support import (
    Variant,
    against,
    against_random,
    differs,
    size,
    two_faults,
)
from tests.testing.support import write

RIGHT = {"loops": loops_variants.RIGHT, "cool": cool_variants.RIGHT}
# A few faults of each kind. The benchmarks `faults` and `cool_faults` shrink them all.
SHRUNK = {
    "loops": (
        *("and before comparison", "32 bits", "no tabs", "not takes integers", "unbound is zero"),
        *("comment needs a line end", "braces under else are a scope", "return is break"),
        "branches are scopes",
    ),
    "cool": (
        *("receiver first", "static dispatch is dynamic", "copy shares attributes"),
        *("division floors", "in_int has no limit", "stack limit one too high"),
    ),
}
SLOW_TO_SHRINK = ("and before comparison", "braces under else are a scope", "branches are scopes")


def sweep(*arguments):
    return pytest.param(*arguments, marks=pytest.mark.sweep)


@pytest.mark.parametrize(
    ("language", "name"),
    [
        sweep(language, name) if name in SLOW_TO_SHRINK else (language, name)
        for language, names in SHRUNK.items()
        for name in names
    ],
)
def test_a_fault_is_shrunk_to_small_programs_that_every_right_interpreter_passes(language, name):
    kept = against_random(Variant(name), language).kept
    assert kept
    for sample in kept:
        assert size(sample) <= {"loops": 30, "cool": 60}[language]
        for other in (name, *RIGHT[language]):
            assert bool(differs(other, sample)) == (other == name)


def test_the_report_says_when_shrinking_ran_out_of_time(tmp_path, monkeypatch):
    (path := tmp_path / "wide.loops").write_text("unused = 1; print 65536 * 65536;")
    assert "out of time" not in against(Variant("32 bits"), path).out
    monkeypatch.setattr(shrinker, "MOST_SECONDS", -1)
    done = against(Variant("32 bits"), path)
    assert "wide.loops ran out of time" in done.out
    assert "unused" in done.kept[0].source.text


@pytest.mark.parametrize(
    ("language", "names"),
    [
        sweep("loops", ("and is its right side", "print_space adds nothing")),
        ("loops", ("product level with sum", "prints capitals")),
        sweep("loops", ("first binding wins", "blocks leak")),
        ("cool", ("receiver first", "arguments from the right")),
        ("cool", ("division floors", "no wrapping")),
        ("cool", ("case needs the very class", "void is unequal")),
    ],
)
def test_two_faults_are_both_shown_and_no_program_drifts_to_the_other(language, names):
    assert two_faults(language, names) == (set(), [])


class Misreading:
    """Our own interpreter, except that it reads each key of `changes` as its value."""

    reads_cl_type = False

    def __init__(self, changes):
        self.changes = changes

    def run(self, sample, *limits):
        text = sample.source.text
        for old, new in self.changes.items():
            text = text.replace(old, new)
        run = runs.run(runs.RunRequest(sample.with_text(text).source, 60, max_steps=1000))
        return TheirRun(run.output, "", bool(run.error), 0)


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("cool/order/saved_operand_outlives_a_block.cl", " - ", " + "),
        ("miniool/procedures/local_recursion.mini", " * ", " + "),
        ("jset/sets/operators_keep_first_insertion_order.jset", " | ", " & "),
        ("loops/expressions/past_64_bits.loops", " + ", " - "),
    ],
)
def test_files_of_any_language_are_shrunk_and_folded(name, old, new, tmp_path):
    original = ROOT / "tests/programs" / name
    write(tmp_path, {f"{stem}{original.suffix}": original.read_bytes() for stem in "ab"})
    done = against(Misreading({old: new}), tmp_path)
    (kept,) = (sample.source.text for sample in done.kept)
    assert old in kept and len(kept) < len(original.read_text()) * 2 / 3
    assert done.out.count("FAIL") == 2 and "Folded into this: 1 more program," in done.out


def test_a_common_crash_is_counted_and_shown_before_a_stray_word():
    class Stray(Variant):
        def run(self, sample, *limits):
            if "*" in sample.source.text:
                return TheirRun("", "Parser.Error", 2, 0)
            run = super().run(sample, *limits)
            return run._replace(output=run.output + "done" * ("return" not in sample.source.text))

    done = against_random(Stray(), "loops", 100)
    first = r"Your interpreter differs on \d+ programs: it crashed on \d+, printed something else"
    assert re.match(first, done.out)
    reports = done.out.split("FAIL")[1:]
    strays = [report for report in reports if 'done"' in report]
    assert "Parser.Error" in reports[0] and strays
    others = sum(map(int, re.findall(r"(\d+) more", "".join(strays))))
    assert len(strays) + others == int(re.search(r"something else on (\d+)", done.out)[1])


@pytest.mark.parametrize(
    "text", ["x = 2; print_endline x * 3;", "x = 2; if 1 <= x then print x * 3; else print true;"]
)
def test_shrinking_brings_in_no_new_kind_of_value(text, tmp_path):
    class Capitals(Misreading):
        def run(self, sample, *limits):
            run = super().run(sample, *limits)
            return run._replace(output=run.output.replace("true", "1").replace("false", "0"))

    write(tmp_path, {"a.loops": text})
    (kept,) = against(Capitals({"*": "+"}), tmp_path).kept
    assert "*" in kept.source.text and size(kept) == 5


def test_a_missed_overflow_is_not_shrunk_to_endless_recursion(tmp_path):
    down = "down(n : Int) : Int { if n = 0 then 0 else 1 + down(n - 1) fi };"
    write(tmp_path, {"a.cl": in_main("out_int(down(998))", down)})
    done = against(Variant("stack limit one too high", "own words"), tmp_path)
    assert "failed to fail on 1" in done.out and "998" in done.kept[0].source.text


def test_unlike_failures_are_shrunk_first(tmp_path):
    write(tmp_path, {f"{n}.loops": f"print {n + 3} * 3;" for n in range(30)})
    write(tmp_path, {"z.loops": "x = 5; y = 1; print x; print y; print x - y;"})
    done = against(Misreading({"*": "+", "-": "+"}), tmp_path)
    assert [("*" in s.source.text, "-" in s.source.text) for s in done.kept] == [(1, 0), (0, 1)]
    assert "Folded into this: 18 more" in done.out and "Perhaps the same fault: 11 more" in done.out


def test_errors_on_the_wrong_stream_are_one_difference_and_hide_no_other():
    class Misdirected(Variant):
        def run(self, sample, *limits):
            run = super().run(sample, *limits)
            output, mark, rest = run.output.partition("ERROR:")
            return run._replace(output=output, errors=mark + rest)

    first, *others = against_random(Misdirected("division floors"), "cool").out.split("FAIL")[1:]
    assert "to standard error" in first and re.search(r"The same fault: \d\d more", first)
    assert others and all(" / " in report and "ERROR" not in report for report in others)


@pytest.mark.parametrize("language", ["loops", "cool"])
def test_output_that_is_lost_before_an_error_is_one_difference(language):
    class Losing(Variant):
        def run(self, sample, *limits):
            run = super().run(sample, *limits)
            ending = re.search(r"(ERROR:.*|abort)\n\Z", run.output)
            return run._replace(output=ending[0] if ending else run.output * (not run.status))

    (report,) = against_random(Losing(), language, 100).out.split("FAIL")[1:]
    assert "without showing what was printed" in report and "The same fault" in report


def test_expect_comments_win(tmp_path):
    write(tmp_path, {"a.loops": "print 1; // expect: 1\nreturn 7 / 2; // expect: 3\n"})
    assert not against(Misreading({"7 / 2": "3"}), tmp_path).failed
    assert 'right: prints "1", then returns 3' in against(Variant(), tmp_path).out


def test_an_unused_let_binding_goes(tmp_path):
    write(tmp_path, {"a.cl": in_main("let a : Int <- new Int, b : Int <- 5 in out_int(a)")})
    (kept,) = against(Misreading({"<- new Int": "<- 9"}), tmp_path).kept
    assert "new Int in" in kept.source.text


def test_a_file_on_which_our_run_meets_a_limit_accuses_nobody(tmp_path):
    write(tmp_path, {"a.loops": "print 1;", "b.loops": "while true do x = 1;"})
    done = against(Variant(), tmp_path)
    assert not done.failed and re.fullmatch(r"Skipped .*b.loops, as our run met a .*\n", done.out)
    with pytest.raises(UsageError, match="no program to test"):
        against(Variant(), tmp_path / "b.loops")


def test_a_single_hang_gets_the_advice_for_a_slow_interpreter(tmp_path):
    write(tmp_path, {"a.loops": "x = 0; while x <= 4000 do x = x + 1;"})
    assert "raise --timeout" in against(Variant(), tmp_path).out


def test_a_removed_item_leaves_no_blank_line():
    assert without("{\r\n\ta;\r\n\tb;\r\n}", 4, 5) == "{\r\n\tb;\r\n}"
    assert without("{ a;\n b; }", 2, 3) == "{ \n b; }"
    assert without("f(a, b)", 5, 6) == "f(a)"
    assert without("let a <- 0, b in a", 12, 13) == "let a <- 0 in a"


def test_a_clean_run_says_what_is_not_covered():
    assert "do not cover syntax errors" in against_random(Variant(), "loops", 3).out
    assert "do not cover lexical" in against_random(Variant(), "cool", 3).out
    assert "takes `--random 200`" in against_random(Variant(), "cool", 3).out


def test_a_tab_is_shown_as_a_code_only_where_it_is_the_difference(tmp_path):
    write(tmp_path, {"a/a.loops": "print\t1;"})
    write(tmp_path, {"c/a.mini": "var\tx; x = 2 * 3;\tdebug(x)"})
    assert "print<U+0009>1;" in against(Variant("no tabs"), tmp_path / "a").out
    shown = against(Misreading({"*": "+"}), tmp_path / "c").out
    assert "\t" in shown and "<U+0009>" not in shown
    write(tmp_path, {"b/a.cl": in_main('{ out_string("\\t"); out_int(1); }')})
    assert 'ours:  prints "<U+0009>' in against(Misreading({"\\t": " "}), tmp_path / "b").out


def test_white_space_at_the_end_is_shown_if_it_matters(tmp_path):
    class NoLastTab(Variant):
        def run(self, sample, *limits):
            return super().run(sample.with_text("$") if sample.source.text[-1] == "\t" else sample)

    write(tmp_path, {"a.loops": "print 1; print 2;\t"})
    report = against(NoLastTab(), tmp_path).out
    assert ";<U+0009>\n" in report and "newline" not in report

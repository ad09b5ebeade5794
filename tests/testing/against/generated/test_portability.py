import pytest

from loops_repl.testing.against.traits import Standing, traits_of
from tests.languages.cool.support import in_main
from tests.testing.against.support import sample

DOWN = "f(n : Int) : Int { if n = 0 then 0 else f(n - 1) fi };"


def is_portable(text, stdin=""):
    return traits_of(sample(text, stdin)).standing == Standing.PORTABLE


@pytest.mark.parametrize(
    "text",
    [
        *("return 1 - 2 * 3 + -4;", "return (-1) + (2 * -3) + 4;", "return - -(1 + 2);"),
        *("return (1 + 2) <= -3;", "return true and true and not (1 == 2);", "return true and 1;"),
        *("return 4611686018427387903;", "X1 = y; // it's_ok"),
        *("return 1 + 2 <= 3;", "return true and 1 <= 2;", "return 0 <= 1 and 1 + 1 == 5;"),
        *("{ x = 1; return false and x == 1; }", "return 1 <= x;", "return 1 <= -true;"),
    ],
)
def test_what_the_course_fixes(text):
    assert is_portable(text)


@pytest.mark.parametrize(
    "text",
    [
        *("return -1 + 2;", "return 1 * -2 + 3;", "return -1 <= 3;", "return not 1 == 2;"),
        *("return not true and false;", "return 1 <= -2 and true;", "return 1 <= 2 <= 3;"),
        *("return false and 1;", "return false and x;", "return true == true;", "x = 1 <= true;"),
        *("return 4611686018427387903 + 1 - 1;", "return 1; return 4611686018427387904;"),
        *("while true do x = 1;", "{ x = 1 }", "a_b = 1;", "é = 1;", "x = 007;", "x = 1;\r\n"),
        *("if 1 == 1then x = 1; else x = 2;", "", "// only this", "x = ;"),
        *("return true; return -true;", "if true then x = 1; else y = 1; return x;"),
        *("if true then x = 1; else x = true;", "x = true; while false do x = 1;"),
        *("{ x = true; } return false and x;", "x = 1; return false and (false and x);"),
        *("return false and 0 <= 4611686018427387903 + 1;", "while true do while false do x = 1;"),
    ],
)
def test_what_it_leaves_open(text):
    assert not is_portable(text)


def test_traits_name_what_ran_and_not_the_braces_of_a_body():
    def ran(text):
        return {trait[5:] for trait in traits_of(sample(text)).run if trait.startswith("runs ")}

    text = "if false and 1 <= 2 then { print 1 * 2; } else { return -1; }"
    assert ran(text) == {"If", "and", "<=", "Return", "-"}
    assert ran("{ x = 1; print x; }") == {"Block", "Assign", "print", "Name", "no return"}


@pytest.mark.parametrize(
    ("fixed", "left_open"),
    [
        ("f(997)", "f(998)"),
        ("f(999)", "out_int(f(997))"),
        ("self = self", "self <= self"),
        ('"ab".substr(1, 0)', '"ab".substr(2, 0)'),
        ('"a\\n".substr(1, 2)', '"a\\n".substr(1, 1)'),
        ('"\\t"', '"\\\\"'),
        ('"e"', '"é"'),
        ("(~2147483647 - 1) / 1", "(~2147483647 - 1) / ~1"),
        ("1 / 0", "1\n/ 0"),
        ("while false loop 0 pool", "while true loop 0 pool"),
        ("1 + 1", "1 + true"),
    ],
)
def test_the_edges_of_what_cool_fixes(fixed, left_open):
    assert is_portable(in_main(fixed, DOWN)) and not is_portable(in_main(left_open, DOWN))


def test_an_attribute_that_is_assigned_before_its_turn_is_left_open():
    assert is_portable(in_main("0", "b : Int; a : Int <- b <- 1;"))
    assert not is_portable(in_main("0", "a : Int <- b <- 1; b : Int;"))


def test_input_that_interpreters_read_differently_is_left_open():
    reads = in_main("{ in_int(); in_string(); }")
    assert all(is_portable(reads, stdin) for stdin in ("", " -1 x\nb\n", "99999999999\n"))
    assert not any(is_portable(reads, stdin) for stdin in ("\n1\n", "+1\n", "a\nb\n", "1", "1\r\n"))

import pytest

from loops_repl.testing.generated.portability import is_portable
from tests.testing.support import file


@pytest.mark.parametrize(
    "text",
    [
        *("return 1 - 2 * 3 + -4;", "return (-1) + (2 * -3) + 4;", "return - -(1 + 2);"),
        *("return (1 + 2) <= -3;", "return true and true and not (1 == 2);", "return true and 1;"),
        *("return 4611686018427387903;", "return 1; return true == true;", "X1 = y; // it's_ok"),
    ],
)
def test_what_the_course_fixes(text):
    assert is_portable(file(text))


@pytest.mark.parametrize(
    "text",
    [
        *("return -1 + 2;", "return 1 * -2 + 3;", "return 1 + 2 <= 3;", "return not 1 == 2;"),
        *("return not true and false;", "return true and 1 <= 2;", "return 1 <= 2 <= 3;"),
        *("return false and 1;", "return false and x;", "return true == true;", "x = 1 <= true;"),
        *("return 4611686018427387903 + 1 - 1;", "return 1; return 4611686018427387904;"),
        *("while true do x = 1;", "{ x = 1 }", "a_b = 1;", "é = 1;", "x = 007;", "x = 1;\r\n"),
        *("if 1 == 1then x = 1; else x = 2;", "", "// only this", "x = ;"),
    ],
)
def test_what_it_leaves_open(text):
    assert not is_portable(file(text))

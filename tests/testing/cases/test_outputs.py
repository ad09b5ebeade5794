import pytest

from loops_repl.testing.cases.outputs import begins_with, difference


@pytest.mark.parametrize(("found", "expected"), [("1 \r\n2\t\n\n", "1\n2"), (" \n", "")])
def test_white_space_that_ends_a_line_or_the_text_does_not_count(found, expected):
    assert difference(found, expected) == difference(expected, found) == ""


@pytest.mark.parametrize("found", [" 1 2\n3", "1  2\n3", "1 2\n\n3", "1 2 3", "\n1 2\n3"])
def test_other_white_space_does(found):
    assert difference(found, "1 2\n3").startswith("line ")


@pytest.mark.parametrize(
    ("found", "expected", "said"),
    [
        ("1 2", "1\xa02", "`1 2`, expected `1<U+00A0>2`"),
        ("1\t2", "1 2", "`1<U+0009>2`, expected `1 2`"),
        ("1\t2", "1\t3", "`1\t2`, expected `1\t3`"),
        ("é", "e\u0301", "`<U+00E9>`, expected `e\u0301`"),
    ],
)
def test_a_difference_can_be_seen(found, expected, said):
    assert difference(found, expected) == f"line 1 is {said}"


def test_a_long_line_is_cut_around_the_difference():
    said = difference("1" * 5000 + "2" + "1" * 5000, "1" * 10_001)
    assert "121" in said and len(said) < 160


@pytest.mark.parametrize(
    ("found", "expected", "does"),
    [
        *[("1Oh", "1", True), ("1 \nOh", "1\n", True), ("1", "1\n", True), ("1\nOh", "1 ", True)],
        *[("Oh", "", True), ("12\n", "1\n", False), ("12", "1 ", False), ("", "1", False)],
        *[("1\n", "1\n2", False), ("Oh 1", "1", False)],
    ],
)
def test_a_message_may_follow_the_output(found, expected, does):
    assert begins_with(found, expected) is does

"""Text that is pasted with its prompts and replies."""

import pytest

from loops_repl import Session
from loops_repl.core.edits import apply
from loops_repl.session.readiness import readiness
from tests.support import enter, loops

TRANSCRIPT = """\
loops[1]> k = 6
loops[2]> k * 7
42
loops[3]> while k <= 7 do {
      ...     print_space k;
      ...     k = k + 1;
      ... }
6 7
loops[4]> %lang miniool
Switched to MiniOOL.
miniool[5]> debug(1)
IntValue -> 1
miniool[6]>
"""


def test_the_inputs_run_and_the_replies_do_not():
    result = Session().run(TRANSCRIPT)
    assert (result.output, result.error) == ("6 7 IntValue -> 1\n", None)


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_a_piped_transcript(line_end):
    done = loops(stdin=TRANSCRIPT.replace("\n", line_end))
    assert (done.stdout, done.returncode) == ("42\n6 7 IntValue -> 1\n", 0)


def test_an_unfinished_input_goes_on_in_lines_with_no_prompt():
    session, text = Session(), "loops[9]> if true then {"
    assert readiness(session, text).status == "incomplete"
    assert session.run(text + "\n print 1; } else print 2;").output == "1"


def test_errors_and_fixes_keep_their_places():
    text = "loops[1]> k = 6;\nloops[2]> k += 1;"
    [error] = enter(Session(), text).findings
    assert (error.line, error.column) == (2, 13)
    assert apply(text, error.fixes[0].edits) == text.replace("+=", "= k +")


def test_a_prompt_in_a_comment_is_left_alone():
    text = "(*\nminiool[1]> debug(1)\n*)\ndebug(2)"
    assert Session("miniool").run(text).output == "IntValue -> 2\n"

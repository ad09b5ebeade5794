"""The `user_expressions` of a request: values that a front end wants, without side effects."""

from loops_kernel import messages
from loops_repl.core.language import Answer
from loops_repl.core.limits import deep_recursion
from loops_repl.core.source import Source
from loops_repl.session import Session
from loops_repl.session.console import Recorder


def evaluate(session: Session, expression: str) -> messages.Content:
    """Runs the expression on a copy of the variables, rebuilt from what `%save` would write."""
    copy, recorder = Session(session.language), Recorder()
    with deep_recursion():
        script = session.machine.save(recorder.notify)
    error = copy.execute_file(Source("<variables>", script, "script"), Recorder())
    error = error or copy.execute_file(Source("<expression>", expression), recorder)
    if error:
        return {"status": "error", **messages.of_errors([error])}
    return {"status": "ok", **messages.of_answer(recorder.answer or Answer(None, ""))}

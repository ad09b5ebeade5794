"""Running Cool in this process, as the runner and the prompt do."""

from random import Random

from loops_repl import Session
from loops_repl.core.source import Source
from loops_repl.testing.against.generated.cool.writer import ProgramWriter
from tests.support import Transcript, enter

STDIN = "7\n -12 more\nwords\n\n+3\n2147483648\n"


class HarshWriter(ProgramWriter):
    """Adds to the product's random programs what is hard for our compiler, but is not portable."""

    strings = (*ProgramWriter.strings, '"é\\n"', '"\\\\"')

    def main(self, steps):
        # Some programs first recurse to just below the stack limit, to test the overflow checks.
        levels = self.random.choice([0, 0, 0, self.random.randrange(986, 998)])
        return (
            f"class Main inherits Base {{ main() : Object {{ dive({levels}) }};\n"
            f"dive(n : Int) : Object {{ if 0 < n then dive(n - 1) else {{ {steps} }} fi }}; }};"
        )

    def expression(self, kind, size):
        text = super().expression(kind, size)
        if size > 0 and self.chance(0.03):  # deep enough to need a helper function
            levels = self.random.randrange(25, 45)
            text = "{ " * levels + text + "; }" * levels
        return "\n" * self.chance(0.15) + text


def random_program(seed):
    return HarshWriter(Random(seed), share=1).program(count=5, size=4)


def run_file(text, stdin="", name="test.cl", action=None, **limits):
    """What the runner would print on standard output, and the error if there was one."""
    session, console = Session("cool", **limits), Transcript(stdin)
    error = session.execute_file(Source(name, text, "file"), console, action=action)
    return console.output + (error.file_output if error else ""), error


def emit_type(text, name="test.cl"):
    from loops_repl.session.commands import code

    output, error = run_file(text, name=name, action=code.emit_type)
    assert error is None, str(error)
    return output


def in_main(body, features=""):
    return f"class Main inherits IO {{ {features} main() : Object {{ {body} }}; }};"


def shown(session, text):
    """The result of an input that must succeed, as the prompt shows it."""
    console = enter(session, text)
    assert not console.findings, str(console.findings[0])
    return console.answer and console.answer.text

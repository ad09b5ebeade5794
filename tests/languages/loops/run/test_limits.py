import resource

import pytest

from loops_repl import Session
from loops_repl.core.limits import MAX_INTEGER_BITS, MAX_SOURCE_CHARACTERS, MAX_TREE_DEPTH
from loops_repl.languages.loops.check.scopes import MAX_NESTING
from tests.support import loops

LARGE = {
    "sum": ("x = 1; x" + " + x" * 9999, 10_000),
    "sum to the right": ("x = 1;" + "(x + " * 10_000 + "x" + ")" * 10_000, 10_001),
    "sum in a loop": ("x = 1; while x <= 9 do x = 0" + " + x" * 10_000 + "; x", 10_000),
    "conjunction": ("t = true;" + "t and not (" * 5000 + "false" + ")" * 5000, False),
    "parentheses": ("(" * 100_000 + "7" + ")" * 100_000, 7),
    "else ifs": (
        "x = 999;" + "".join(f"if x == {n} then y = {n}; else " for n in range(1000)) + "y = 0; y",
        999,
    ),
    "blocks": ("x = 0;" + "{ x = x + 1; " * MAX_NESTING + "return x;" + "}" * MAX_NESTING, 250),
    "loops": ("i = 0;" + "while i <= 300000 do {" * 100 + "i = i + 1;" + "}" * 100 + "i", 300_001),
    "loops that overflow": (
        "i = 0; s = 0;"
        + "while i <= 299999 do " * MAX_NESTING
        + "{ i = i + 1; s = s + 40000000000000; } s",
        12 * 10**18,
    ),
    "statements": ("x = 0;" + "x = x + 1;" * 100_000 + "x", 100_000),
}


@pytest.mark.parametrize("name", LARGE)
def test_large_programs_work(name):
    program, value = LARGE[name]
    assert Session().run(program) == ("", value, None)


def test_a_million_digits_are_read_abbreviated_and_printed():
    session = Session()
    session.run(f"x = 1{'0' * 999_999}; y = x + x * 8 + x - 1;")
    assert session.run("print y;").output == "9" * 1_000_000
    assert f"{'9' * 20}…{'9' * 20} (1,000,000 digits)" in session.run("%vars").output
    assert type(session.run("y").value) is int


def test_the_limit_on_integers_is_exact():
    session = Session()
    session.run("half = 2; i = 1; while i <= 22 do { half = half * half; i = i + 1; }")
    assert session.run("top = (half - 1) * (half + 1); top").value == 2**MAX_INTEGER_BITS - 1
    for text in ("top + 1", "-top - 1", "half * half", "while true do top = top + top;"):
        assert session.run(text).error.message == "This number is too large"


def test_past_each_limit_the_session_lives_on_under_a_memory_cap():
    inputs = [
        "x = 2; while true do x = x * x;",
        "x" + " * x" * 5000,
        "9" * 3_000_000,
        "1" + " + 1" * (MAX_TREE_DEPTH + 1),
        "{" * (MAX_NESTING + 1) + "x = 1;" + "}" * (MAX_NESTING + 1),
        "while false do " * 10_000 + "x = 1;",
        " " * MAX_SOURCE_CHARACTERS + "1",
    ]
    done = loops(
        "-i",
        stdin="\n".join(["kept = 5;", *inputs, "kept"]),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (4 << 30, 4 << 30)),
    )
    assert (done.stdout, done.stderr.count(": LimitError: ")) == ("5\n", len(inputs))
    assert len(done.stderr) < 5000


@pytest.mark.parametrize(
    "greedy",
    [
        "y = " + "(x + 1) - (" * 6000 + "1" + ")" * 6000,
        "".join(f"v{k} = x + 1;" for k in range(3000)),
    ],
    ids=["in temporaries", "in variables"],
)
def test_running_out_of_memory_leaves_the_session_alive(greedy):
    done = loops(
        "-i",
        stdin=f"x = 3; i = 0; while i <= 21 do {{ x = x * x; i = i + 1; }}\n{greedy}\ni\ni + 1",
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30)),
    )
    assert done.stdout == "22\n23\n"
    assert "LimitError: There is not enough memory" in done.stderr


def test_max_steps_counts_statements_and_tests():
    program = "i = 0; while i <= 1 do { print i; i = i + 1; }"  # 1 + 3 tests + 2 * 2
    assert Session(max_steps=8).run(program) == ("01", None, None)
    session = Session(max_steps=5)
    output, _, error = session.run(program)
    assert (output, error.kind, error.span.text) == ("0", "LimitError", "print i;")
    assert session.run("i").value == 1


@pytest.mark.parametrize("kilobytes", [150_000, 250_000, 400_000])
def test_a_memory_cap_never_ends_the_process(kilobytes):
    """GMP and LLVM both abort the process if they run out of memory."""
    stores = "".join(f"v{k} = x + {k};" for k in range(280))
    done = loops(
        "-i",
        stdin="x = 3; i = 0; while i <= 21 do { x = x * x; i = i + 1; }\n"
        f"j = 0; while j <= 1 do {{ {stores} j = j + 1; }}\n%reset\n"
        "i = 0; while i <= 299999 do i = i + 1; i",
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (kilobytes << 10,) * 2),
    )
    assert done.stdout == "300000\n"
    assert kilobytes > 250_000 or "LimitError: There is not enough memory" in done.stderr


def test_a_chain_of_products_is_refused_at_the_product_that_is_too_large():
    error = Session().run("x = 3; while true do x = x * x * x * x * x;").error
    assert (error.message, error.span.text) == ("This number is too large", "x * x * x")


def test_a_product_that_is_only_added_to_cannot_slip_past_the_limit():
    program = "x = 3; t = 0; while true do { x = x * x; t = t + x * x * x; }"
    session = Session()
    assert session.run(program).error.message == "This number is too large"
    assert session.run("t").value.bit_length() <= MAX_INTEGER_BITS

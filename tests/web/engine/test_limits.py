"""Deep, long and endless programs give a result or a LimitError, and the engine lives on."""

import time

import pytest

from tests.languages.cool.run import test_limits as cool
from tests.languages.miniool.run import test_limits as miniool
from tests.sweeps import swept

COOL_LIST = """class L { next : L; on(x : L) : L { { next <- x; self; } }; };
l : L; i : Int; while %s loop { l <- new L.on(l); i <- i + 1; } pool; %s"""
JSET_LOOP = "x = {}; i = 0; while (i < 100000) { %s i = i + 1; } y = x == x; x = 0; link = 0; i"
MINIOOL_DOWN = "f = proc(n, r): if n then r = 1 + f(n - 1) else %s; f(100000)"
DEEP = 490  # just within the depth that a tree may have in a browser
JSET_DOWN = "class A { f(n) { if (n) { this.f(n - 1); } else { %s } } } "

# The language, the input, and the start of its answer
RESULTS = {
    "loops sum": ("loops", "+".join(["1"] * DEEP), str(DEEP)),
    "loops parentheses": ("loops", "x = 1; " + "x + (" * DEEP + "x" + ")" * DEEP, str(DEEP + 1)),
    "loops else if": ("loops", "x = 0;" + "if 1 <= x then x = 1; else " * DEEP + "x = 7; x", "7"),
    "loops nesting": ("loops", "x = 0;" + "while x <= 0 do " * 240 + "x = 1; x", "1"),
    "miniool sum": ("miniool", "x = 1; " + "+".join(["x"] * DEEP), str(DEEP)),
    "miniool blocks": ("miniool", "{" * DEEP + "x = 1" + "}" * DEEP + "; x", "1"),
    "miniool recursion": ("miniool", MINIOOL_DOWN % "r = 0", "100000"),
    "miniool list": ("miniool", f"{miniool.LIST}; h = null; n = null; i", "100000"),
    "cool sum": ("cool", "+".join(["1"] * DEEP), str(DEEP)),
    "cool blocks": ("cool", "{ " * DEEP + "1" + "; }" * DEEP, "1"),
    "cool list": ("cool", COOL_LIST % ("i < 100000", "l <- new L; i"), "100000"),
    "jset sum": ("jset", "+".join(["1"] * DEEP), str(DEEP)),
    "jset sets": ("jset", JSET_LOOP % "x = {x};", "100000"),
    "jset pairs": ("jset", JSET_LOOP % "x = (i, x);", "100000"),
    "jset list": (
        "jset",
        "class L { next; } " + JSET_LOOP % "link = new L(); link.next = x; x = link;",
        "100000",
    ),
    "jset residual": ("jset", "i = 0; while (i < 450) { y = y + x; i = i + 1; } y = 1; y", "1"),
    "jset scopes": (
        "jset",
        "s = {};" + "scope { " * DEEP + "s.insert(1);" + "}" * DEEP + "s",
        "{1}",
    ),
    "jset deep catch": (
        "jset",
        "exception E;"
        + JSET_DOWN % "throw E(1);"
        + "x = 0; try { new A().f(10000); } catch { x = 5; } x",
        "5",
    ),
}
RUNAWAYS = {
    **{f"miniool {name}": ("miniool", miniool.LARGE[name][0]) for name in ("sum", "else if")},
    **{f"cool {name}": ("cool", cool.LARGE[name][0]) for name in ("sum", "lets", "blocks")},
    "jset sum": ("jset", "+".join(["1"] * 10_000)),
    "jset scopes": ("jset", "scope { " * 5000 + "x = 1;" + "}" * 5000),
    "jset residual": ("jset", "while (true) { y = y + x; }"),
    "loops else if": ("loops", "x = 0;" + "if 1 <= x then x = 1; else " * 5000 + "x = 7;"),
    "loops nesting": ("loops", "1" + " + 1" * 26_000),
    "loops number": ("loops", "x = 2; while true do x = x * x;"),
    "miniool recursion": ("miniool", "f = proc(n, r): r = 1 + f(n); f(1)"),
    "miniool recursion in parallel": ("miniool", "f = proc(n, r): { r = f(n) ||| skip }; f(1)"),
    "miniool number": ("miniool", "x = 2; while true do x = x * x"),
    "cool recursion": ("cool", "class A { a : A <- new A; }; new A"),
    "cool string": ("cool", 'let s : String <- "a" in while true loop s <- s.concat(s) pool'),
    "cool endless list": ("cool", COOL_LIST % ("true", "i")),
    "cool memory": (
        "cool",
        """class L { next : L; s : String;
            on(x : L, t : String) : L { { next <- x; s <- t; self; } }; };
        let l : L, s : String <- "a" in {
            while s.length() < 100000 loop s <- s.concat(s) pool;
            while true loop l <- new L.on(l, s.concat("b")) pool; }""",
    ),
    "jset recursion": ("jset", "class A { f() { this.f(); } } new A().f();"),
    "jset macro": ("jset", "macro m = {1}.map(n -> m); print(m);"),
    "jset string": ("jset", 'x = "a"; while (true) { x = x + x; }'),
    "jset set": ("jset", "x = {1, 2, 3}; while (true) { x = x * x; }"),
}
SPINS_AT_A_DEPTH = {
    "miniool": """f = proc(n, r):
        if n then r = n * f(n - 1) else { debug(0); while true do skip }; f(%d)""",
    "cool": """class A inherits IO { f(n : Int) : Object {
        if 0 < n then f(n - 1) else { out_int(0); while true loop 0 pool; } fi }; }; new A.f(%d)""",
    "jset": JSET_DOWN % "print(0); while (true) { n = 0; }" + "new A().f(%d);",
}
LISTS = {
    "miniool": miniool.LIST,
    "miniool ring": miniool.LIST + "; n = h; while 1 < i do { n = n.next; i = i - 1 }; n.next = h",
    "cool": COOL_LIST % ("i < 100000", "i"),
    "jset": "class L { next; } x = null; i = 0;"
    "while (i < 100000) { link = new L(); link.next = x; x = link; i = i + 1; }",
}


def loops_and_swept(cases):
    return [name if name.startswith("loops") else swept(name) for name in cases]


def outcome(engine, language, text):
    """Runs the input and frees all that it made. The session must survive both."""
    engine.execute("kept = 1;")
    result = engine.execute(f"%lang {language}\n{text}")
    engine.execute(f"%lang {language}\n%vars\n%reset" if language != "loops" else "%vars")
    assert engine.execute("%lang loops\nkept").answer == "1", result.error
    return result


@pytest.mark.parametrize("name", loops_and_swept(RESULTS))
def test_a_large_program_gives_its_result(engine, name):
    language, text, answer = RESULTS[name]
    result = outcome(engine, language, text)
    assert result.error is None
    assert result.answer.split(" : ")[0] == answer


@pytest.mark.parametrize("name", loops_and_swept(RUNAWAYS))
def test_a_runaway_gets_a_limit_error(engine, name):
    assert outcome(engine, *RUNAWAYS[name]).error["kind"] == "LimitError"


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("miniool", MINIOOL_DOWN % "r = 1 + null"),
        ("jset", "exception E;" + JSET_DOWN % "throw E(1);" + "new A().f(10000);"),
    ],
    ids=["miniool", "jset"],
)
def test_an_error_deep_in_a_recursion(engine, language, text):
    assert outcome(engine, language, text).error["kind"] not in ("LimitError", "InternalError")


def stopped(engine, language, depth, wait):
    """The error of a recursion that is stopped after `wait`. The variables must survive."""
    engine.execute(
        f"%lang {language}\n" + ("kept : Int <- 7" if language == "cool" else "kept = 7")
    )
    engine.start(SPINS_AT_A_DEPTH[language] % depth)
    wait()
    engine.ask("stop")
    error = engine.finish().error
    assert engine.execute("kept").answer.split(" : ")[0] == "7", error
    return error


@pytest.mark.parametrize(
    ("language", "depth"),
    [
        *[("miniool", 20_000), ("cool", 900), ("jset", 5_000)],
        *[swept(*case) for case in [("miniool", 1_000), ("miniool", 100_000), ("cool", 100)]],
        *[swept(*case) for case in [("jset", 500), ("jset", 15_000)]],
    ],
)
def test_stop_deep_in_a_recursion_keeps_the_variables(engine, language, depth):
    error = stopped(engine, language, depth, lambda: engine.wait_for("output"))
    assert error["message"] == "Stopped here"
    assert any("that call repeats" in note["message"] for note in error["notes"])


@pytest.mark.parametrize("seconds", [0.3, *map(swept, (0, 0.1, 0.6, 1.2))])
@pytest.mark.parametrize("language", ["miniool", swept("cool"), swept("jset")])
def test_stop_at_any_moment_of_a_runaway_recursion(engine, language, seconds):
    """Stop may come on the way down, while the overflow is being reported, or too late."""
    error = stopped(engine, language, 10**6, lambda: time.sleep(seconds))
    assert error["kind"] in ("Interrupted", "LimitError")


@pytest.mark.sweep
@pytest.mark.parametrize("name", LISTS)
def test_a_long_list_is_freed_by_reset_and_after_the_next_run(engine, name):
    language = name.split()[0]
    assert outcome(engine, language, LISTS[name]).error is None
    assert engine.execute(f"%lang {language}\n{LISTS[name]}").error is None
    # Making many objects starts the garbage collector, which finds the earlier session.
    assert engine.run(miniool.LIST, "miniool").error is None
    assert engine.run("").error is None


def test_a_long_chain_of_closures_restarts_the_engine(engine):
    result = engine.execute(f"%lang miniool\n{miniool.CHAIN}; f = null")
    assert result.error["kind"] == "LimitError"
    assert "restarted" in result.of_type("restarted")[0]["text"]
    assert engine.execute("1 + 1").answer == "2"


@pytest.mark.parametrize("language", ["miniool", "cool", "jset"])
def test_stepping_a_runaway_recursion(engine, language):
    text = RUNAWAYS[f"{language} recursion"][1]
    engine.execute(f"%lang {language}")
    assert len(engine.execute(f"%step {text}").of_type("view")) == 1
    assert engine.run("").error is None


@pytest.mark.parametrize("view", ["step", "trace", "ast"])
def test_a_view_of_a_deep_program(engine, view):
    result = engine.run("x = " + "+".join(["1"] * DEEP) + ";", view=view)
    assert (result.error, len(result.of_type("view"))) == (None, 1)

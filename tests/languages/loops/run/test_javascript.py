"""Tests of the JavaScript tier, in Chromium, on the Python of a built site."""

import json
import math
import re
from collections import Counter
from pathlib import Path

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from loops_repl.core.limits import MAX_INTEGER_BITS
from loops_repl.core.run.digits import to_digits
from loops_repl.languages.loops.run.javascript.widths import BIG, DOUBLE, IN_LIMBS, LIMB_BITS, SMALL
from tests.languages.loops.generator import inputs
from tests.sweeps import swept
from tests.web import support
from tests.web.conftest import address, browser, engine, new_tab, site, tab

__all__ = ["address", "browser", "engine", "new_tab", "site", "tab"]  # fixtures

WIDTHS = SMALL, DOUBLE, IN_LIMBS[0], IN_LIMBS[-1], BIG
# The edges of each width, and their square roots, which a product takes to the edge.
EDGES = [*(2**bits for bits in (*WIDTHS, DOUBLE, 30)), 46341, 94906266, 2**36]
COUNT = "i = 0; while i <= 299999 do i = i + 1; print i;"
_FOLDER = Path(__file__).parent
_FILES = _FOLDER / "in_browser.py", _FOLDER / "comparison.py"
_LOAD = """async ([address, files]) => {
    const [, build] = (await (await fetch(address)).text()).match(/data-build="(.*?)"/);
    const { loadPython } = await import(`${address}${build}engine/loading.js`);
    const { pyodide: python } = await loadPython(() => {});
    python.FS.mkdirTree("/ours/tests/languages/loops/run");
    for (const [path, text] of files) python.FS.writeFile(`/ours/${path}`, text);
    python.runPython("import sys; sys.path.append('/ours')");
    window.watch = python.pyimport("tests.languages.loops.run.in_browser").watch;
}"""
# From a timer, because code that Playwright calls directly is exempt from the page's policy.
_WATCH = "(request) => new Promise((wake) => setTimeout(wake)).then(() => watch(request))"


def load_python(page, address):
    """Returns a function that calls `in_browser.watch` on the page."""
    files = [
        (path.relative_to(_FOLDER.parents[3]).as_posix(), path.read_text("utf-8"))
        for path in _FILES
    ]
    page.goto(address + support.BLANK_PAGE)
    page.evaluate(_LOAD, [address, files])

    def watch(*texts, compare=False, hot_rounds=None):
        request = {"texts": texts, "compare": compare, "hot_rounds": hot_rounds}
        return json.loads(page.evaluate(_WATCH, json.dumps(request)))

    return watch


@pytest.fixture(scope="module")
def watch(browser, address):
    with support.tabs(browser) as new_tab:
        yield load_python(new_tab(), address)


@pytest.fixture
def hand_overs():
    return Counter()


@pytest.fixture
def compare(watch, hand_overs):
    """Compares inputs with the evaluator, making every loop hot. Returns the compiled runs.

    The evaluator never prints `-0`, so neither can compiled code that agrees with it.
    """

    def compare(*texts, hot_rounds=1, may_be_too_long=False):
        report = watch(*texts, compare=True, hot_rounds=hot_rounds)
        assert not report["refused"], "bytecode stood in for code that the browser refused"
        if may_be_too_long:
            assume(not report["is_too_long"])
        assert not report["is_too_long"]
        hand_overs.update(report["hand_overs"])
        return [run for run in report["runs"] if run["fuel"]]

    return compare


def widest(runs):
    return {max(run["widths"].values()) for run in runs}


@pytest.mark.parametrize("hot_rounds", [1, swept(7)])
def test_random_programs(compare, hand_overs, hot_rounds):
    runs = []

    @given(inputs(EDGES))
    @settings(max_examples=200)
    def holds(texts):
        runs.extend(compare(*texts, hot_rounds=hot_rounds, may_be_too_long=True))

    holds()
    assert len(runs) > 60
    assert widest(runs) >= {*WIDTHS, MAX_INTEGER_BITS}
    assert any(run["entry"] > 1 for run in runs)
    assert all(hand_overs[place] >= 5 for place in ("in a scope", "in a branch", "in a loop"))


@pytest.mark.parametrize("width", WIDTHS)
@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("heading", [1, -1], ids=["outward", "inward"])
def test_each_width_is_crossed_at_its_edge(compare, width, sign, heading):
    edge, step = sign * 2**width, sign * heading
    if width in IN_LIMBS:  # only the top limb is checked, so the edge is not sharp
        step *= 2 ** (width - LIMB_BITS - 2) + 1
    half = 2 ** (width // 2)
    bodies = [
        "print_space x;",
        "y = -x; print_space x; print y - 1; print_endline x - y == x + x;",
        f"print x <= {edge}; print {edge} <= x; print x == {edge}; y = x * -1; print_endline y;",
        f"y = {half} * (x - {edge} + {edge // half}) + 1; print_endline y; print y <= x;",
        f"y = x * {2**400} - (x * {2**400} - x); print_endline y;",
    ]
    ran = set()
    for body in bodies:
        start = f"x = {edge - step * 9}; y = 0; i = 0;"
        ran |= widest(compare(f"{start} while i <= 19 do {{ {body} x = x + {step}; i = i + 1; }}"))
    assert max(ran) > width
    assert heading == -1 or width in ran


def test_arithmetic_on_any_two_numbers(compare):
    """Most random programs use round numbers. These have many bits set, so doubles round them."""
    sizes = st.sampled_from([2, 23, 24, 26, 27, 31, 47, 48, 52, 53, 54, 71, 72, 96, 155, 311])
    runs = []

    @given(sizes, sizes, st.randoms(use_true_random=True))
    @settings(max_examples=80)
    def holds(left, right, random):
        a, b, c, d = (random.randint(-(2**n), 2**n) for n in (left, right, left, right))
        program = f"""a = {a}; b = {b}; i = 0; while i <= 19 do {{
            print_space a + b; print_space a - b; print a <= b; print a == b; print a <= a + 1;
            print_space a * b; print_space a * b + 1 - b * a; print_endline a + b - b == a;
            a = a - {c // 16}; b = b - {d // 16}; i = i + 1; }}"""
        runs.extend(compare(program))

    holds()
    assert len(runs) >= 80


@pytest.mark.parametrize("bits", [23, 24, 47, 48, 71, 72])
def test_numbers_that_carry_between_limbs(compare, bits):
    """Each is tried as a constant, which Python splits into limbs, and as a variable."""
    numbers = "n", "(-n)", *(2**bits + d for d in (-1, 0, 1))
    body = "".join(f"print_space x * {n}; print_space {n} - x; print {n} <= x;" for n in numbers)
    start = f"x = {2**96 - 1}; n = {2**bits - 4}; i = 0;"
    assert compare(f"{start} while i <= 7 do {{ {body} n = n + 1; i = i + 1; }}")


@pytest.mark.parametrize("bits", [1, 40, 80, 400])
def test_zero_is_never_negative(compare, bits):
    body = "z = n * (i - i); print_space z; print_space -z; print_space 0 * n; print z == 0;"
    assert compare(f"n = -{2**bits}; z = n; i = 0; while i <= 9 do {{ {body} i = i + 1; }} z")


def test_prints_every_length_of_number(compare):
    numbers = [s * (10**k + d) for k in range(35) for d in (-1, 0) for s in (1, -1)]
    prints = "".join(f"print_space {n};" for n in numbers) + f"print -{2**31 - 1} - 1;"
    assert compare(f"i = 0; while i <= 2 do {{ {prints} print i == 1; i = i + 1; }}")


def test_a_nest_is_compiled_once_after_its_first_round_and_resumed_in_an_inner_loop(watch):
    report = watch("""
        total = 0; i = 1;
        while i <= 20 do {
            j = 0; while j <= 99999 do j = j + 1;
            if i <= 10 then { total = total + 1; while 1 <= j do j = j - 1; total = total + j; }
            else { total = total + 10; while j <= 299999 do j = j + 1; total = total + j; }
            i = i + 1;
        }
        print total;""")
    assert report["results"] == [str(10 + 10 * 300_010)]
    assert len(report["sources"]) == 3  # the first round's two inner loops, then the whole nest
    assert [run["entry"] for run in report["runs"]] == [1, 1, 2]


def test_only_what_overflows_is_widened(watch):
    n = 1_000_000
    report = watch(f"""s = 0; q = 0; h = 0; i = 1;
        while i <= {n} do {{ s = s + i; q = q + i * i; h = h + {2**400}; i = i + 1; }}
        print_space s; print_space q; print h;""")
    assert report["results"] == [f"{n * (n + 1) // 2} {n * (n + 1) * (2 * n + 1) // 6} {n << 400}"]
    assert report["runs"][-1]["widths"] == {"i": SMALL, "s": DOUBLE, "q": 72, "h": BIG}


def test_limbs_are_not_converted_to_a_bigint_in_every_round(watch):
    n, x = 200_000, 2**100 + 1
    report = watch(f"""x = {x}; apart = {x}; total = {2**400}; i = 1;
        while i <= {n} do {{ total = total + x * i; apart = apart + i; i = i + 1; }}
        print total;""")
    assert report["results"] == [str(2**400 + x * n * (n + 1) // 2)]
    assert report["runs"][-1]["widths"] == {"i": SMALL, "apart": 120, "x": BIG, "total": BIG}


def test_many_numbers_that_overflow_in_turn_stay_compiled(watch):
    steps = {f"v{k}": int(1.2**k * 1000) for k in range(120)}
    start = "".join(f"{name} = 0;" for name in steps)
    body = "".join(f"{name} = {name} + {step};" for name, step in steps.items())
    total = " + ".join(steps)
    report = watch(f"{start} i = 0; while i <= 999999 do {{ {body} i = i + 1; }} print {total};")
    assert report["results"] == [str(1_000_000 * sum(steps.values()))]
    assert sum(run["fuel"] for run in report["runs"]) > 0.9 * 1_000_000 * 4 * len(steps)


def test_very_large_numbers_and_their_limit(watch):
    factorial = "p = 1; i = 1; while i <= 30000 do { p = p * -i; i = i + 1; } print p;"
    report = watch(factorial)
    assert report["results"] == [to_digits(math.factorial(30000))]
    assert widest(report["runs"]) == {MAX_INTEGER_BITS}
    # 2**(2**23) has one bit too many.
    report = watch(
        "x = -2; i = 0; while true do { x = x * x; i = i + 1; }", "print i;", hot_rounds=1
    )
    assert report["results"] == ["This number is too large", "22"]
    assert MAX_INTEGER_BITS in widest(report["runs"])


def test_a_few_operations_on_very_large_numbers(watch):
    """No loop is hot here, so this tests bytecode with the browser's stand-in for gmpy2."""
    literal = "7" * 9000
    program = (
        f"x = -{literal}; y = x * x; z = y * x; print_space z * 3; print_space x * z; print -y;"
    )
    x = -7 * (10**9000 // 9)
    assert watch(program)["results"] == [" ".join(map(to_digits, [3 * x**3, x**4, -(x**2)]))]


def test_a_late_mistake_has_its_usual_message_and_keeps_progress(watch):
    program = "v = 1; i = 0; while true do { i = i + v; if i == 250000 then v = true; else v = v; }"
    report = watch(program, "print i;")
    assert report["results"] == ["`+` needs an Integer, but `v` is the Boolean true", "250000"]
    assert report["runs"]


def test_users_names_are_not_in_the_code(watch):
    names = ["globalThis", "postMessage", "constructor", "größe", "x_y"]
    start = "".join(f"{name} = 0;" for name in [*names, "fuel", "entry"])
    body = "".join(f"{name} = {name} + 1;" for name in [*names, "fuel", "entry"])
    report = watch(f"{start} while fuel <= 99999 do {{ {body} {{ x_y = 1; }} }} print entry + x_y;")
    assert report["results"] == ["200000"]
    assert report["runs"]
    assert not re.search("|".join(names), "".join(report["sources"]))


def test_a_page_that_may_not_compile_code_uses_bytecode(tab, address):
    policy = {"Content-Security-Policy": "script-src 'self' 'wasm-unsafe-eval'"}
    tab.route(
        f"**/{support.BLANK_PAGE}",
        lambda route: route.fulfill(body="", content_type="text/html", headers=policy),
    )
    report = load_python(tab, address)(COUNT, COUNT)
    assert (report["results"], report["refused"], report["runs"]) == (["300000"] * 2, 2, [])


def test_stop_keeps_the_variables(engine):
    signal = "if i == 50000 then print i; else i = i;"
    waits = "if 50000 <= i then { while true do x = x + 1; } else i = i;"
    for native, work in (True, waits), (True, "x = x * 3;"), (False, "x = x * 1 + 1;"):
        text = f"i = 0; x = 1; while true do {{ i = i + 1; {signal} {work} }}"
        engine.page.evaluate(
            "(given) => start('run', ...given)", [support.program(text), {"native": native}]
        )
        engine.wait_for("output")
        engine.ask("stop")
        result = engine.finish()
        assert (result.error["kind"], result.of_type("restarted")) == ("Interrupted", [])
        assert engine.execute("50000 <= i and i <= x").answer == "true"


def test_output_is_whole_across_slices_and_an_overflow(engine):
    start = 2**53 - 150_000
    program = f"i = {start}; while i <= {start + 200_000} do {{ print_space i; i = i + 1; }}"
    output = engine.execute(program, wholeOutput=True).output
    assert output.split() == [str(n) for n in range(start, start + 200_001)]

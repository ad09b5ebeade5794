"""Loops on the page in Chromium, beside plain JavaScript, bytecode there, and the desktop."""

import subprocess
import sys
from statistics import geometric_mean

from tests.benchmarks.loops import ARITHMETIC, FOLDER, changed
from tests.benchmarks.measuring import LOOPS, race, table, target
from tests.kernel import lab
from tests.web import support

_ROUNDS = 3
_OTHERS = [
    *((name, {}) for name in ("table", "flags", "sums", "squares", "cubes", "crossing", "powers")),
    *((name, {"bits": bits}) for name in ("modular", "products") for bits in (100, 200)),
    ("modular", {"bits": 400}),
    *(("products", {"bits": bits}) for bits in (300, 400, 600)),
    ("modular", {"bits": 1000}),
    ("products", {"bits": 1000, "n": 2_000_000}),
    ("factorial", {}),
]
# Bytecode would take minutes at the full sizes.
_SMALLER = {"primes": 7000, "squares": 10_000_000, "cubes": 1500}
TIME_OURS = """async ([program, native]) => {
    let end = "";
    const onMessage = ({ type, text }) => { if (type === "output") end = (end + text).slice(-50); };
    const start = performance.now();
    const { error } = await engine.run(program, { onMessage, native });
    return [(performance.now() - start) / 1000, error ? error.text : end];
}"""
# A new worker each time, so that the browser must optimise the twin afresh, as it must our code.
_TIME_TWIN = """(twin) => new Promise((resolve) => {
    const script = `const start = performance.now();
        console.log = (n) => postMessage([(performance.now() - start) / 1000, n + "\\\\n"]);
        ${twin}`;
    const worker = new Worker(URL.createObjectURL(new Blob([script])));
    worker.onmessage = ({ data }) => { worker.terminate(); resolve(data); };
})"""


def javascript(scratch):
    if not lab.find_browser():
        print("\nLoops on the page: skipped, as there is no Chromium on PATH")
        return
    support.build(site := scratch / "javascript-site")
    with support.serve(site) as address, support.browse() as chromium:
        driver = support.Driver(chromium.new_page(), address)
        driver.run("i = 0; while i <= 99999 do i = i + 1;")  # loads Python and the compiler
        _beside_twins_and_desktop(driver.page, scratch)
        _beside_bytecode(driver.page, scratch)


def _beside_twins_and_desktop(page, scratch):
    (empty := scratch / "empty.loops").write_text("x = 1;")
    start_up = race({"empty": [LOOPS, empty]})["empty"].seconds
    rows, to_twin, to_desktop = [], [], {}
    for name, settings in [*((name, {}) for name in ARITHMETIC), *_OTHERS]:
        path = changed(FOLDER / f"{name}.loops", settings, scratch)
        runs = {"page": (TIME_OURS, [support.program(path.read_text()), True])}
        if name in ARITHMETIC:
            runs["twin"] = _TIME_TWIN, (FOLDER / f"{name}.js").read_text()
        seconds = _race_on(page, runs, path)
        seconds["desktop"] = race({name: [LOOPS, path]}, _ROUNDS)[name].seconds - start_up
        title = name + (f", {settings['bits']:,} bits" if settings else "")
        rows.append([title, *(_cell(seconds, who) for who in ("page", "twin", "desktop"))])
        to_desktop[title] = seconds["page"] / seconds["desktop"]
        to_twin += [seconds["page"] / seconds["twin"]] if "twin" in seconds else []
    title = "Loops on the page: seconds, and the page's time as a multiple of each"
    table(title, ["Program", "Page", "JavaScript", "Desktop"], rows)
    print()
    target("primes, gcd, triples, fibmod against JavaScript", geometric_mean(to_twin), 1.5)
    worst = max(to_desktop, key=to_desktop.get)
    target(f"against the desktop, at worst ({worst})", to_desktop[worst], 4)


def _beside_bytecode(page, scratch):
    rows, ratios = [], {}
    for name, size in _SMALLER.items():
        path = changed(FOLDER / f"{name}.loops", {"n": size}, scratch)
        program = support.program(path.read_text())
        runs = {"page": (TIME_OURS, [program, True]), "bytecode": (TIME_OURS, [program, False])}
        seconds = _race_on(page, runs, path, rounds=2)
        rows.append([name, f"{size:,}", _cell(seconds, "page"), _cell(seconds, "bytecode")])
        ratios[name] = seconds["page"] / seconds["bytecode"]
    table("Beside bytecode on the page", ["Program", "n", "Page", "Bytecode"], rows)
    print()
    for name in ("squares", "cubes"):
        target(f"{name} against bytecode", ratios[name], 0.5)


def _race_on(page, runs, path, rounds=_ROUNDS):
    """The best seconds of each run. The page thins a flood, so only the output's end is checked."""
    expected = subprocess.run([LOOPS, path], capture_output=True).stdout[-50:].decode()
    seconds = {who: [] for who in runs}
    for _ in range(rounds):
        for who, (script, argument) in runs.items():
            taken, end = page.evaluate(script, argument)
            if end != expected:
                sys.exit(f"The {who} printed the wrong output for {path.name}: {end}")
            seconds[who].append(taken)
    return {who: min(times) for who, times in seconds.items()}


def _cell(seconds, who):
    if who not in seconds:
        return "–"
    ratio = "" if who == "page" else f" ({seconds['page'] / seconds[who]:.2f}×)"
    return f"{seconds[who]:.3f}{ratio}"

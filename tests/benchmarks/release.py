"""This checkout beside the last release, by turns. It needs the release's commit in git."""

import subprocess
import sys

from tests.benchmarks.javascript import TIME_OURS
from tests.benchmarks.loops import FOLDER, NARROW, SMALLER, WIDE, changed
from tests.benchmarks.measuring import PYTHON, race, require_output, table, target
from tests.benchmarks.scaling import SHAPES
from tests.kernel import lab
from tests.support import ROOT
from tests.web import support

RELEASE = "552d7cf"
_ON_THE_PAGE = "primes", "gcd", "triples", "fibmod", "table", "squares", "cubes", "crossing"
# The work that a hand-over is worst at: loops that end soon after they get hot, and a nest in which
# each loop is hot enough for machine code before the loop around it is handed over.
_HAND_OVERS = {
    "1,000 loops of 200 rounds": "i = 0; while i <= 199 do i = i + 1;\n" * 1000,
    "a nest of three long loops": """s = 0; i = 0; while i <= 9 do { j = 0; while j <= 9 do {
        k = 0; while k <= 999999 do { s = s + k * j; k = k + 1; } j = j + 1; } i = i + 1; }
        print s;""",
}
_PLOT = "%plot s\ni = 0; s = 0; while i <= 30000 do { s = s + i; i = i + 1; }"


def release(scratch):
    old = scratch / RELEASE
    old.mkdir()
    archive = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
    subprocess.run(["tar", "x", "-C", old], input=archive, check=True)
    roots, rows = {"release": old, "now": ROOT}, []

    def compare(title, *arguments, rounds=5):
        commands = {who: [*_python(root, "loops_repl"), *arguments] for who, root in roots.items()}
        measures = race(commands, rounds)
        require_output(measures, measures["release"].digest, title)
        return _add_row(rows, title, *(measure.seconds for measure in measures.values()))

    def written(text):
        (path := scratch / "written.loops").write_text(text)
        return path

    hot = [compare(name, FOLDER / f"{name}.loops") for name in NARROW]
    wide = [
        compare(f"{name} {settings or ''}", changed(FOLDER / f"{name}.loops", settings, scratch))
        for name, settings, _ in WIDE
    ]
    limited = [
        compare(f"{name}, --max-steps", "--max-steps", 10**12, path, rounds=3)
        for name, size in SMALLER.items()
        for path in [changed(FOLDER / f"{name}.loops", {"n": size}, scratch)]
    ]
    hand_overs = [compare(title, written(text)) for title, text in _HAND_OVERS.items()]
    start_up = compare("start-up", "-c", "x = 1;", rounds=40)
    large = [compare(shape, written(text(size))) for shape, (size, text) in SHAPES.items()]
    plot = compare("%plot", "-c", _PLOT)
    page = _on_the_page(roots, rows, scratch) if lab.find_browser() else []
    table(f"Seconds beside {RELEASE}", ["Work", "Release", "Now", "Ratio"], rows)
    print()
    groups = {"hot loops": hot, "wide numbers": wide, "--max-steps": limited, "the page": page}
    for title, ratios in {**groups, "hand-overs": hand_overs}.items():
        if ratios:
            target(f"{title}, at worst", max(ratios), 1.1)
    target("start-up", start_up, 1)
    target("large programs, at worst", max(large), 1)
    target("%plot", plot, 2)


def _python(root, module):
    """A command that calls a command-line module of the package in `root`."""
    call = f"import sys; sys.path[0] = {str(root)!r}; from {module}.cli import launch; launch()"
    return [PYTHON, "-c", call]


def _add_row(rows, title, before, now):
    rows.append([title, f"{before:.3f}", f"{now:.3f}", f"{now / before:.2f}×"])
    print(*rows[-1], file=sys.stderr)  # to show progress
    return now / before


def _on_the_page(roots, rows, scratch):
    for who, root in roots.items():
        command = [*_python(root, "loops_repl.web"), scratch / who]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    with (
        support.serve(scratch / "release") as before,
        support.serve(scratch / "now") as now,
        support.browse() as chromium,
    ):
        drivers = [support.Driver(chromium.new_page(), address) for address in (before, now)]
        ratios = []
        for name in _ON_THE_PAGE:
            given = [support.program((FOLDER / f"{name}.loops").read_text()), True]
            rounds = [[d.page.evaluate(TIME_OURS, given)[0] for d in drivers] for _ in range(5)]
            ratios.append(_add_row(rows, f"{name}, page", *map(min, zip(*rounds, strict=True))))
    return ratios

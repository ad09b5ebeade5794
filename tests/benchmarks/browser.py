"""The longest stall of JupyterLab in Chromium, while a loop prints and as it is stopped."""

from tests.benchmarks.measuring import table, target
from tests.kernel import lab

_SECONDS = 6  # that each loop runs for
_FLOODS = {
    "a count": "i = 0; while true do { print_endline i; i = i + 1; }",
    "short lines": "while true do print_endline 1;",
    "one line": "i = 0; while true do { print_space i; i = i + 1; }",
    "growing lines": "p = 1; while true do { print_endline p; p = p * 3; }",
    "under %time": "%time while true do print_endline 1;",
    "a steady count": (
        "i = 0; while true do { print_endline i; i = i + 1; j = 0; "
        "while j <= 20000 do j = j + 1 + j * j * 0; }"
    ),
    "empty lines, in Cool": '%lang cool\nwhile true loop out_string("\\n") pool',
}
# A timer cannot fire while the page is busy, so the longest gap between two is the longest stall.
_WATCH = """() => {
    clearInterval(window.watcher);
    let last = performance.now();
    window.stall = 0;
    window.watcher = setInterval(() => {
        window.stall = Math.max(window.stall, performance.now() - last);
        last = performance.now();
    }, 10);
}"""


def browser(scratch):
    if not lab.find_browser():
        print("\nBrowser: skipped, as there is no Chromium on PATH")
        return
    folder = scratch / "browser" / "notebooks"
    folder.mkdir(parents=True)
    with lab.serve(folder, folder.parent) as server, lab.browse() as chromium:
        tab = lab.Lab(chromium.new_page(), *server)
        stalls = {name: _longest_stall(tab, folder, name) for name in _FLOODS}
    rows = [(name, f"{seconds:.2f} s") for name, seconds in stalls.items()]
    table("Endless printing in JupyterLab", ("Output", "Longest stall"), rows)
    target("the longest stall", max(stalls.values()), 0.5, " s")


def _longest_stall(tab, folder, name):
    path = folder / f"{list(_FLOODS).index(name)}.ipynb"
    lab.write_notebook(path, "loops", _FLOODS[name])
    tab.open(path.name)
    tab.wait_for_kernel()
    tab.page.evaluate(_WATCH)
    tab.command("notebook:run-cell")
    tab.page.locator("[data-mime-type='application/vnd.jupyter.stdout']").wait_for(state="attached")
    tab.page.wait_for_timeout(_SECONDS * 1000)
    tab.command("notebook:interrupt-kernel")
    tab.page.locator(".jp-OutputArea-output", has_text="Interrupted").wait_for()
    tab.page.wait_for_timeout(1000)
    return tab.page.evaluate("window.stall") / 1000

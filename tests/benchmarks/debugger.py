"""How soon a real kernel, with its debugger on, reaches a breakpoint after a long loop."""

import time

from loops_kernel.registration import kernel_name
from tests.benchmarks.measuring import table, target
from tests.kernel.client import running
from tests.kernel.debugger.client import Debugger

ROUNDS = 1_000_000
_CELLS = {
    "loops": "i = 0; s = 0;\nwhile i <= LAST do { s = s + 2; i = i + 1; }\ns",
    "miniool": "var i = 0; var s = 0;\nwhile i <= LAST do { s = s + 2; i = i + 1 };\ns",
    "cool": "i : Int; s : Int;\nwhile i <= LAST loop { s <- s + 2; i <- i + 1; } pool;\ns",
    "jset": "i = 0; s = 0;\nwhile (i <= LAST) { s = s + 2; i = i + 1; }\ns",
}


def debugger(scratch):
    seconds = {language: _to_breakpoint(language) for language in _CELLS}
    rows = [[language, f"{best:.2f}"] for language, best in seconds.items()]
    table(f"The debugger: {ROUNDS:,} rounds before a breakpoint", ["Kernel", "Seconds"], rows)
    print()
    target("the slowest kernel", max(seconds.values()), 3, " s")


def _to_breakpoint(language):
    code, times = _CELLS[language].replace("LAST", str(ROUNDS - 1)), []
    with running(kernel_name(language)) as kernel:
        client = Debugger(kernel)
        client.turn_on()
        for _ in range(3):
            start = time.perf_counter()
            line = client.run(code, 3)
            times.append(time.perf_counter() - start)
            assert (line, client.variables()["s"]["value"]) == (3, str(2 * ROUNDS))
            client.go()
    return min(times)

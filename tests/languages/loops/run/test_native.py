"""Tests that native code really runs, stops and is freed, which random programs cannot show."""

import gc
import os
import signal
import threading
import weakref

import llvmlite.binding as llvm
import pytest

from loops_repl import Session
from loops_repl.languages.loops.run import tiers
from loops_repl.languages.loops.run.native import backend, jit
from loops_repl.languages.loops.run.native.loop import NativeLoop
from loops_repl.languages.loops.run.native.symbols import outside_symbols
from loops_repl.session.console import Recorder
from tests.languages.loops.run.comparison import hot_after
from tests.support import output_of

COUNT = "i = 0; while i <= 299999 do i = i + 1; i"


@pytest.fixture
def engines(monkeypatch):
    """A weak reference to each compiled loop's engine."""
    made, compile_assembly = [], backend.compile_assembly

    def spy(*arguments):
        code = compile_assembly(*arguments)
        made.append(weakref.ref(code.engine))
        return code

    monkeypatch.setattr(backend, "compile_assembly", spy)
    return made


@pytest.fixture
def fuel(monkeypatch):
    """The fuel used by each native run."""
    used, run = [], NativeLoop.run

    def spy(*arguments):
        point, amount = run(*arguments)
        used.append(amount)
        return point, amount

    monkeypatch.setattr(NativeLoop, "run", spy)
    return used


def test_a_nest_is_compiled_once_and_entered_in_the_middle(engines, fuel):
    result = Session().run("""
        total = 0; i = 1;
        while i <= 300 do {
            j = 1;
            while j <= 30000 do { { total = 0; } total = total + j; j = j + 1; }
            i = i + 1;
        }
        total""")
    assert result.value == 300 * sum(range(30001))
    assert len(engines) == len(fuel) == 1


def test_inner_loops_stay_native_beside_a_large_number(fuel):
    result = Session().run("""
        big = 1; i = 0;
        while i <= 99 do { big = big * 1000000000000000000000000000000;
            j = 0; while j <= 9999 do j = j + 1; i = i + 1; }
        big + j""")
    assert result.value == 10**3000 + 10000
    assert len(fuel) > 50


def test_only_what_overflows_is_widened(engines, translated):
    n = 5_000_000
    text = f"total = 0; i = 1; while i <= {n} do {{ total = total + i * i; i = i + 1; }} total"
    assert Session().run(text).value == n * (n + 1) * (2 * n + 1) // 6
    widths = [{slot: len(words) for slot, words in each.words.items()} for _, each in translated]
    assert widths == [{"i": 1, "total": 1}, {"i": 1, "total": 2}]


def test_a_number_that_keeps_growing_is_compiled_for_only_so_often(engines, monkeypatch):
    monkeypatch.setattr(tiers, "HOT_ROUNDS", 1)
    assert (
        Session().run("x = 1; i = 1; while i <= 3000 do { x = x + x; i = i + 1; } x").value
        == 2**3000
    )
    assert len(engines) == backend.NativeBackend.max_versions


def test_a_rare_overflow_is_left_to_bytecode(engines):
    text = """i = 0; n = 0; while i <= 999999 do {
        if i == 500000 then n = i * i * i * i - i * i * i * i + 7; else n = n; i = i + 1; } n"""
    assert (Session().run(text).value, len(engines)) == (7, 1)


def test_output_is_whole_across_buffers_and_an_overflow(fuel):
    start = 2**63 - 250_000
    result = Session().run(f"i = {start}; while i <= {start + 300_000} do {{print_space i; i=i+1}}")
    assert result.output.split() == [str(n) for n in range(start, start + 300_001)]
    assert fuel


def test_prints_every_length_of_number(monkeypatch, fuel):
    monkeypatch.setattr(tiers, "HOT_ROUNDS", 1)
    numbers = [s * (10**k + d) for k in range(19) for d in (-1, 0) for s in (1, -1)] + [2**63 - 1]
    prints = "".join(f"print_space {n};" for n in numbers) + f"print_endline -{2**63 - 1} - 1;"
    with hot_after(1):
        result = Session().run(f"i = 0; while i <= 2 do {{ {prints} print i == 1; i = i + 1; }}")
    line = " ".join(map(str, [*numbers, -(2**63)])) + "\n"
    assert result.output == f"{line}false{line}true{line}false"
    assert fuel


@pytest.mark.parametrize("native", [True, False])
def test_a_late_mistake_has_its_usual_place_and_keeps_progress(native):
    session = Session(native=native)
    error = session.run("""v = 1; i = 0;
while true do { i = i + v; if i == 250000 then v = true; else v = v; }""").error
    assert (error.line, error.column) == (2, 25)
    assert error.message == "`+` needs an Integer, but `v` is the Boolean true"
    assert session.run("i").value == 250000


@pytest.mark.parametrize("native", [True, False])
@pytest.mark.parametrize("by_signal", [True, False])
def test_stopping_leaves_variables_and_output_in_step(native, by_signal):
    class Interrupter(Recorder):
        def write(self, text):
            was_short = len(self.output) < 2_000_000
            super().write(text)
            if by_signal and was_short and len(self.output) >= 2_000_000:
                os.kill(os.getpid(), signal.SIGINT)

    session, console = Session(native=native, timeout=None if by_signal else 0.6), Interrupter()
    program = "i = 0; x = 7; while true do { i = i + 1; { x = 0; print_space i; } }"
    error = session.execute(program, console)
    assert error.kind == ("Interrupted" if by_signal else "LimitError")
    count = console.output.count(" ")
    assert console.output == "".join([f"{n} " for n in range(1, count + 1)])
    assert session.run("i").value - count in (0, 1)
    assert session.run("x").value == 7


def test_a_timeout_works_in_any_thread():
    results = []
    program = "i = 0; while true do i = i + 1;"
    thread = threading.Thread(target=lambda: results.append(Session(timeout=0.5).run(program)))
    thread.start()
    thread.join()
    assert results[0].error.message == "Stopped at the time limit"


def test_compiled_code_is_freed(engines):
    session = Session()
    assert [session.run(COUNT).value for _ in range(3)] == [300000] * 3
    gc.collect()
    assert [engine() for engine in engines] == [None] * 3


def test_compiled_code_caught_in_a_cycle_is_freed_before_its_context(monkeypatch):
    gc.collect()
    freed = []
    for kind in (llvm.ExecutionEngine, llvm.ContextRef):
        dispose = kind._dispose
        monkeypatch.setattr(kind, "_dispose", lambda it, d=dispose: (freed.append(type(it)), d(it)))
    cycle = [jit._compile("define i64 @run() { ret i64 0 }", False)]
    cycle.append(cycle)
    del cycle
    gc.collect()
    assert freed == [llvm.ExecutionEngine, llvm.ContextRef]


@pytest.mark.parametrize(
    ("call", "imported"),
    [
        ("Session().run('i = 0; while i <= 9999 do i = i + 1;')", False),
        (f"Session(native=False).run({COUNT!r})", False),
        (f"Session().run({COUNT!r})", True),
    ],
)
def test_llvm_is_imported_only_for_a_hot_loop(call, imported):
    script = f"import sys; from loops_repl import Session; {call}; print('llvmlite' in sys.modules)"
    assert output_of(script) == f"{imported}\n"


def test_results_are_the_same_without_the_fast_extra():
    script = f"""
import sys
sys.modules["llvmlite"] = sys.modules["gmpy2"] = None
from loops_repl import Session
from loops_repl.cli import main
print(Session().run({COUNT!r}).value)
power = "p = 1; i = 1; while i <= 9000 do {{ p = p * 10; i = i + 1; }} print 1 - p;"
print(Session().run(power).output, flush=True)
main(["--version"])
"""
    count, nines, _, hot, large = output_of(script).splitlines()
    assert (count, nines) == ("300000", "-" + "9" * 9000)
    assert hot.startswith("hot loops: bytecode only")
    assert large.startswith("large integers: Python")


HOT_AND_LARGE = f"""
from loops_repl import Session
print(Session().run({COUNT!r}).value)
power = "x = 10; i = 0; while i <= 12 do {{ x = x * x; i = i + 1; }} print x;"
print(Session().run(power).output.count("0"))
"""


@pytest.mark.parametrize(
    "sabotage",
    [
        "import llvmlite.binding as b; b.parse_assembly = lambda *a: [][0]",
        "import llvmlite.binding as b; del b.create_pass_builder",
        "import llvmlite.binding as b; b.check_jit_execution = lambda: open('/no/such/file')",
        "import sys; sys.modules['llvmlite.binding'] = sys.modules['gmpy2'] = object()",
        "import gmpy2; gmpy2.mpz = lambda n: 1 / 0",
        "import _thread; _thread.start_new_thread = lambda *_: (_ for _ in ()).throw(RuntimeError)",
    ],
)
def test_whatever_goes_wrong_in_the_extras_the_program_gives_its_result(sabotage):
    assert output_of(sabotage + HOT_AND_LARGE) == "300000\n8192\n"


# LLVM turns `frem` into a call of C's `fmod`, so that symbol is not in the assembly language.
CALLS_OUTSIDE = """
declare i64 @elsewhere(i64)
define i64 @run(ptr %values) { %result = call i64 @elsewhere(i64 -7) ret i64 %result }
define double @rest(double %a, double %b) { %rest = frem double %a, %b ret double %rest }
"""


def test_a_symbol_that_cannot_be_resolved_means_bytecode():
    script = f"""
from loops_repl import Session
from loops_repl.languages.loops.run.native import backend, jit
def sabotaged(assembly, optimise):
    call = "nounwind {{\\ncall void @no_such_routine()"
    assembly = assembly.replace("nounwind {{", call) + "declare void @no_such_routine()"
    for name in ("no_such_routine", "rand"):
        code = jit.compile_assembly(assembly.replace("no_such_routine", name), optimise)
        print(name, code is not None)
    return jit.compile_assembly(assembly, optimise)
backend.compile_assembly = sabotaged
print(Session().run({COUNT!r}).value)
"""
    assert output_of(script) == "no_such_routine False\nrand True\n300000\n"


@pytest.mark.parametrize("system", ["unknown-linux-gnu", "apple-darwin", "pc-windows-msvc-elf"])
def test_outside_symbols_are_found_in_each_systems_object_file(system):
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    processor = llvm.get_process_triple().split("-")[0]
    target = llvm.Target.from_triple(f"{processor}-{system}").create_target_machine()
    module = llvm.parse_assembly(CALLS_OUTSIDE)
    module.triple, module.data_layout = target.triple, str(target.target_data)
    assert outside_symbols(target.emit_object(module)) == {"elsewhere", "fmod"}


# Each script defines `work`, which calls `linger` while it holds, or is about to take, one of
# LLVM's locks.
LOADING = """
real, work = jit._compile, jit.works
jit._compile = lambda *arguments: linger() or real(*arguments)
"""
FREEING = """
from llvmlite.binding import ffi
work = [jit._compile("define i64 @run() { ret i64 0 }", True)].clear
ffi.register_lock_callback(linger, lambda: None)
"""
FAILING = """
from llvmlite.binding import ffi
class Litter:
    def __del__(self):
        ffi.register_lock_callback(linger, lambda: None)
        ffi.lib.LLVMPY_GetVersionInfo()
def fail(*arguments):
    jit._compile, litter = real, Litter()
    raise RuntimeError
real, jit._compile, work = jit._compile, fail, jit.works
"""


@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork")
@pytest.mark.parametrize("stage", [LOADING, FREEING, FAILING], ids=["load", "free", "fail"])
def test_a_process_forked_while_llvm_is_at_work_can_run_native_code(stage):
    script = f"""
import os, signal, sys, threading
from loops_repl import Session
from loops_repl.languages.loops.run.native import jit
begun, forking = threading.Event(), threading.Event()
# This hook runs before jit's, which was registered earlier. With the long switch interval, the
# lingering thread then resumes only if the fork blocks, as it should, to wait for jit's lock.
os.register_at_fork(before=forking.set)
sys.setswitchinterval(1000)
def linger():
    if not begun.is_set():
        begun.set()
        forking.wait()
{stage}
threading.Thread(target=work).start()
begun.wait()
if not os.fork():
    signal.alarm(100)
    print(jit.works(), Session().run({COUNT!r}).value, flush=True)
    os._exit(0)
os.wait()
"""
    assert output_of(script) == "True 300000\n"

"""Compiles LLVM's assembly language to a callable function, using llvmlite."""

import atexit
import ctypes
import sys
import threading
import weakref
from collections.abc import Callable
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any

from loops_repl.core.memory import has_room
from loops_repl.core.systems import system
from loops_repl.core.threads import start_thread
from loops_repl.languages.loops.run.native.symbols import outside_symbols

# A CFUNCTYPE call releases the interpreter lock, so other threads run meanwhile.
_SIGNATURE = ctypes.CFUNCTYPE(ctypes.c_int64, *[ctypes.c_void_p] * 4, ctypes.c_int64)
# LLVM aborts the process if it runs out of memory, so it is used only if this many bytes are free.
_ROOM_TO_LOAD, _ROOM_TO_COMPILE = 350_000_000, 150_000_000
# Held while compiling or freeing code. A fork waits for this lock, or the child could inherit
# LLVM's own locks in a held state. It is re-entrant because the garbage collector may free old code
# in the middle of a compilation.
_IN_LLVM = threading.RLock()
system.at_fork(
    before=_IN_LLVM.acquire, after_in_parent=_IN_LLVM.release, after_in_child=_IN_LLVM.release
)


@atexit.register
def _wait_for_llvm() -> None:
    """A compilation goes on after its run is interrupted, and exiting during one can crash LLVM."""
    with _IN_LLVM:
        pass


class MachineCode:
    """A compiled function, `run`. Its memory is freed when this object is."""

    def __init__(self, engine: Any, context: Any) -> None:
        self.run: Callable[..., int] = _SIGNATURE(engine.get_function_address("run"))
        self.engine = engine
        # The engine must be freed before its context, or LLVM crashes. The garbage collector alone
        # would not guarantee that order.
        weakref.finalize(self, _free, engine, context)


def _free(engine: Any, context: Any) -> None:
    with _IN_LLVM:
        engine.close()
        context.close()


def compile_assembly(assembly: str, optimise: bool) -> MachineCode | None:
    """Returns None if anything goes wrong, since bytecode can always do the work instead.

    LLVM runs in another thread, if one can start, so that Ctrl-C takes effect promptly.
    """
    outcomes: SimpleQueue[MachineCode | None] = SimpleQueue()

    def work() -> None:
        with _IN_LLVM:  # also held while a failed compilation's objects are freed
            try:
                outcomes.put(_compile(assembly, optimise))
            except Exception:
                outcomes.put(None)

    if not start_thread(work):
        work()
    while True:
        with suppress(Empty):
            # Wait in short spells, because the time limit cannot interrupt a blocked thread.
            return outcomes.get(timeout=0.02)


def works() -> bool:
    """Whether llvmlite is installed, and accepts the version of assembly language that we write."""
    return compile_assembly("define i64 @run(ptr %values) { ret i64 0 }", True) is not None


def _compile(assembly: str, optimise: bool) -> MachineCode:
    if not has_room(_ROOM_TO_COMPILE if "llvmlite.binding" in sys.modules else _ROOM_TO_LOAD):
        raise MemoryError
    import llvmlite.binding as llvm

    if llvm.llvm_version_info < (17,):  # older LLVM rejects `ptr`, and writes to standard error
        raise ImportError
    llvm.check_jit_execution()
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    host = llvm.Target.from_triple(llvm.get_process_triple())
    target = host.create_target_machine(opt=2 if optimise else 0)
    # Use a new context, because the global context never frees its constants.
    context = llvm.create_context()
    module = llvm.parse_assembly(assembly, context)
    module.verify()
    if optimise:
        with (
            llvm.create_pipeline_tuning_options() as tuning,
            llvm.create_pass_builder(target, tuning) as builder,
            llvm.create_new_module_pass_manager() as passes,
        ):
            passes.add_sroa_pass()
            passes.add_simplify_cfg_pass()
            passes.run(module, builder)
    module.triple, module.data_layout = target.triple, str(target.target_data)
    object_file = target.emit_object(module)
    module.close()
    symbols = outside_symbols(object_file)
    # The engine starts empty, so that the symbols can be checked before it links anything.
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly("", context), target)
    if not all(map(llvm.address_of_symbol, symbols)):
        _free(engine, context)
        raise LookupError
    engine.add_object_file(llvm.ObjectFileRef.from_data(object_file))
    engine.finalize_object()
    return MachineCode(engine, context)

"""LLVM's assembly language to a callable function, through llvmlite."""

import ctypes
import threading
import weakref
from collections.abc import Callable
from queue import Empty, SimpleQueue
from typing import Any

# A CFUNCTYPE call releases the interpreter lock, so other threads run meanwhile.
_SIGNATURE = ctypes.CFUNCTYPE(ctypes.c_int64, *[ctypes.c_void_p] * 4, ctypes.c_int64)


class MachineCode:
    """The code lasts as long as this object."""

    def __init__(self, engine: Any, context: Any) -> None:
        self.run: Callable[..., int] = _SIGNATURE(engine.get_function_address("run"))
        self.engine = engine
        # Left to the garbage collector, the context could go first, and LLVM would crash.
        weakref.finalize(self, _free, engine, context)


def _free(engine: Any, context: Any) -> None:
    engine.close()
    context.close()


def compile_assembly(assembly: str, optimise: bool) -> MachineCode | None:
    """None if llvmlite cannot be loaded. LLVM works in another thread, to keep Ctrl-C prompt."""
    outcomes: SimpleQueue[MachineCode | Exception] = SimpleQueue()

    def work() -> None:
        try:
            outcomes.put(_compile(assembly, optimise))
        except Exception as problem:
            outcomes.put(problem)

    threading.Thread(target=work).start()
    while True:
        try:
            outcome = outcomes.get(timeout=0.02)  # a timeout cannot strike during a wait
        except Empty:
            continue
        if isinstance(outcome, ImportError | OSError):
            return None
        if isinstance(outcome, Exception):
            raise outcome
        return outcome


def _compile(assembly: str, optimise: bool) -> MachineCode:
    import llvmlite.binding as llvm

    llvm.check_jit_execution()
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    host = llvm.Target.from_triple(llvm.get_process_triple())
    target = host.create_target_machine(opt=2 if optimise else 0)
    # A context of its own: the global one would keep every constant for ever.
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
    engine = llvm.create_mcjit_compiler(module, target)
    engine.finalize_object()
    return MachineCode(engine, context)

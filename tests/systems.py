"""What tests do differently on Windows and without llvmlite, so that no other file has to know."""

import inspect
import os
import signal
import sys
import types
from importlib.util import find_spec
from pathlib import Path

import pexpect
import pytest

IS_WINDOWS = sys.platform == "win32"
HAS_LLVM = bool(find_spec("llvmlite"))  # `fast` leaves it out where it has no wheel
# Parts of the names of tests whose need the rule below cannot see.
_NEED_POSIX = {
    "test_output_streams_and_an_interrupt_gives_130": "sends a process SIGINT",
    "test_stopping_leaves_variables_and_output_in_step[True": "sends a process SIGINT",
    "fork": "forks",
    "test_only_the_right_answer_gets_marks": "nbgrader starts alembic from the PATH",
    'test_load_paths[load "~': "moves the home folder by HOME",
    "test_load_paths[run my": "escapes a space with a backslash",
}
_RESOURCE = types.ModuleType("resource")


def pytest_configure():
    """The files that tests write and read are UTF-8 with LF, unless they say otherwise."""
    if IS_WINDOWS:
        Path.write_text = _with_defaults(Path.write_text, encoding="utf-8", newline="\n")
        Path.read_text = _with_defaults(Path.read_text, encoding="utf-8")


def _with_defaults(method, **defaults):
    def call(*arguments, **options):
        given = inspect.signature(method).bind(*arguments, **options).arguments
        return method(**defaults | given)

    return call


def pytest_ignore_collect(collection_path):
    return (collection_path.name == "test_native.py" and not HAS_LLVM) or None


def pytest_collection_modifyitems(items):
    for item in items:
        if not HAS_LLVM and ("native_code" in item.name or "widths_run" in item.fixturenames):
            item.add_marker(pytest.mark.skip("needs llvmlite"))
        for name, need in _NEED_POSIX.items():
            if IS_WINDOWS and name in item.name:
                item.add_marker(pytest.mark.skip(f"not on Windows: {need}"))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report(collector):
    """Lets a file that imports `resource` be collected, for the sake of its other tests."""
    is_file = isinstance(collector, pytest.Module)
    if not (IS_WINDOWS and is_file and "\nimport resource" in "\n" + collector.path.read_text()):
        return (yield)
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(sys.modules, "resource", _RESOURCE)
        return (yield)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call():
    """Skips a test that itself asks for what Windows lacks. If the product asks, the test fails."""
    try:
        return (yield)
    except (AttributeError, ValueError) as problem:
        if IS_WINDOWS and _is_tests_own_need(problem):
            pytest.skip(f"not on Windows: {problem}")
        raise


pytest_runtest_setup = pytest_runtest_call


def _is_tests_own_need(problem):
    lacks_name = getattr(problem, "obj", None) in (os, signal, pexpect, _RESOURCE)
    callers = [Path(entry.path) for entry in pytest.ExceptionInfo.from_exception(problem).traceback]
    is_ours = any({"loops_repl", "loops_kernel"} & set(path.parts) for path in callers)
    return not is_ours and (lacks_name or "preexec_fn" in str(problem))

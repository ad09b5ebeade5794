"""Interrupts, restarts and the input box."""

import os
import signal
import sys
import time
from functools import partial
from importlib import import_module

import pytest

from loops_repl.session.interrupts import Interrupts
from tests.kernel.client import TIMEOUT, running

COOL_ECHO = '%lang cool\n(new IO).out_string("Name? ").in_string().concat("!")'


def interrupt_and_wait(kernel):
    """Returns once the kernel has the interrupt, which so cannot arrive during a later cell."""
    channels = kernel.channels
    channels.control_channel.send(channels.session.msg("interrupt_request", {}))
    assert channels.get_control_msg(timeout=TIMEOUT)["content"] == {"status": "ok"}


def test_output_shows_while_a_cell_runs_and_an_interrupt_keeps_the_variables(kernel):
    request = kernel.start("kept = 7; i = 0; print 1;\nwhile true do i = i + 1;")
    kernel.manager.interrupt_kernel()
    cell = kernel.finish(request)
    assert (cell.stdout, cell.reply["ename"]) == ("1", "Interrupted")
    assert ":2:" in cell.error
    assert kernel.run("print kept; 1 <= i").values == ["true"]


def test_stop_needs_no_signal_from_the_system():
    """Windows cannot deliver SIGINT to a kernel. Blocking the signal imitates that."""
    block = partial(signal.pthread_sigmask, signal.SIG_BLOCK, [signal.SIGINT])
    with running(preexec_fn=block) as kernel:
        assert kernel.manager.kernel_spec.interrupt_mode == "message"
        request = kernel.start("kept = 7; print 1; while true do i = 0;")
        kernel.manager.interrupt_kernel()
        assert kernel.finish(request).reply["ename"] == "Interrupted"
        assert kernel.run("kept").values == ["7"]


def test_a_front_end_may_still_send_a_signal(kernel):
    # This line skips the test on Windows, so it comes before the shared kernel's endless loop.
    send_signal = partial(os.killpg, kernel.manager.provisioner.pgid)
    request = kernel.start("print 1; while true do i = 0;")
    send_signal(signal.SIGINT)
    assert kernel.finish(request).reply["ename"] == "Interrupted"


def test_an_endless_flood_can_be_interrupted(kernel):
    request = kernel.start("while true do print_endline 1;", until="stderr")
    kernel.manager.interrupt_kernel()
    assert kernel.finish(request).kinds[-2:] == ["stderr", "error"]


def test_an_interrupt_cancels_the_waiting_cells(kernel):
    first = kernel.start("x = 1; print 1; while true do x = 1;")
    second = kernel.channels.execute("x = 2;")
    kernel.manager.interrupt_kernel()
    assert kernel.finish(first).reply["status"] == "error"
    assert kernel.finish(second).reply["status"] == "aborted"


def test_an_interrupt_while_idle_does_nothing(kernel):
    kernel.run("x = 1;")
    interrupt_and_wait(kernel)
    assert kernel.run("x").values == ["1"]


def test_every_cell_is_answered_despite_repeated_interrupts(kernel):
    kernel.run("kept = 7;")
    code = "i = 0; while i <= 50 do { print i; i = i + 1; }\n%vars"
    outcomes = set()
    for _ in range(40):
        request = kernel.channels.execute(code, stop_on_error=False)
        while not kernel.channels.shell_channel.msg_ready():
            interrupt_and_wait(kernel)
        outcomes.add(kernel.finish(request).reply.get("ename", "ok"))
    assert outcomes - {"ok"} == {"Interrupted"}
    assert kernel.run("kept").values == ["7"]


def test_an_interrupt_waits_for_the_work_but_not_for_the_next_request():
    interrupts, usual = Interrupts(), signal.getsignal(signal.SIGINT)
    try:
        interrupts.begin_request()
        signal.raise_signal(signal.SIGINT)
        with pytest.raises(KeyboardInterrupt):
            interrupts.allow(lambda: 1)
        interrupts.begin_request()
        assert interrupts.allow(lambda: 1) == 1
    finally:
        signal.signal(signal.SIGINT, usual)


def test_an_interrupt_waits_for_an_import_to_finish(tmp_path, monkeypatch):
    (tmp_path / "interrupted.py").write_text("import signal\nsignal.raise_signal(signal.SIGINT)")
    monkeypatch.syspath_prepend(tmp_path)

    def work():
        import_module("interrupted")
        while True:
            time.sleep(0.001)

    interrupts, usual = Interrupts(), signal.getsignal(signal.SIGINT)
    try:
        interrupts.begin_request()
        with pytest.raises(KeyboardInterrupt):
            interrupts.allow(work)
    finally:
        signal.signal(signal.SIGINT, usual)
    assert sys.modules.pop("interrupted", None)


def test_an_endless_user_expression_can_be_interrupted(kernel):
    request = kernel.channels.execute("%lang", user_expressions={"a": "while true do x = 1;"})
    kernel.wait_for(request, lambda kind, content: content.get("name") == "stderr")
    while not kernel.channels.shell_channel.msg_ready():
        kernel.manager.interrupt_kernel()
    reply = kernel.finish(request).reply
    assert reply["user_expressions"].get("a", reply)["ename"] == "Interrupted"


def test_a_restart_ends_a_running_cell_and_forgets_everything(new_kernel):
    new_kernel.start("x = 1; print 1; while true do x = x + 1;")
    new_kernel.manager.restart_kernel()
    # The first wait can take the old kernel's last messages for a new IOPub connection.
    for _ in range(2):
        new_kernel.channels.wait_for_ready(timeout=TIMEOUT)
    assert new_kernel.run("x").error.startswith("<input 1>:1:1: EvalError: Unbound Variable")


def test_a_kernel_that_is_asked_to_shut_down_exits_by_itself(new_kernel):
    new_kernel.run("print 1;")
    new_kernel.manager.request_shutdown()
    assert new_kernel.manager.provisioner.process.wait(TIMEOUT) == 0


@pytest.mark.parametrize("is_interrupted", [True, False])  # a restart interrupts first
def test_a_shutdown_ends_the_running_and_waiting_cells_with_a_clean_log(tmp_path, is_interrupted):
    flood = "while true do print_endline 1;"
    with (tmp_path / "log").open("w") as log, running(stderr=log) as kernel:
        kernel.start(flood, stop_on_error=False)
        kernel.channels.execute(flood)
        if is_interrupted:
            kernel.manager.interrupt_kernel()
        kernel.manager.request_shutdown()
        assert kernel.manager.provisioner.process.wait(TIMEOUT) == 0
    assert "Traceback" not in (tmp_path / "log").read_text()


@pytest.mark.parametrize("typed, read", [("Ada", '"Ada!"'), ("", '"!"'), ("\x04", '"!"')])
def test_a_program_reads_from_the_input_box_after_its_prompt_shows(kernel, typed, read):
    request = kernel.start(COOL_ECHO, allow_stdin=True)
    assert kernel.asked_for_input()
    kernel.channels.input(typed)
    cell = kernel.finish(request)
    assert cell.stdout == "Name? "
    assert read in cell.values[0]


def test_waiting_for_input_can_be_interrupted(kernel):
    request = kernel.start(COOL_ECHO, allow_stdin=True)
    assert kernel.asked_for_input()
    kernel.manager.interrupt_kernel()
    assert kernel.finish(request).reply["ename"] == "Interrupted"


def test_reading_without_an_input_box_is_the_programs_error(kernel):
    cell = kernel.run(COOL_ECHO, allow_stdin=False)
    assert cell.reply["ename"] == "EvalError"
    assert "in_string" in cell.error

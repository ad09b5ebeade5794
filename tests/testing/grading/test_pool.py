import threading
from contextlib import closing

import psutil

from loops_repl.testing.cases.runs import RunRequest
from loops_repl.testing.grading.pool import Pool
from tests.testing.support import file


def test_a_killed_worker_costs_no_result_and_none_is_left_at_the_end():
    def workers():
        return set(psutil.Process().children()) - others

    class KillingPool(Pool):
        def raise_if_stopping(self):  # called while the pool waits for a worker's reply
            if to_kill:
                to_kill.pop().kill()

    others, to_kill = set(psutil.Process().children()), []
    with closing(KillingPool()) as pool:
        assert pool.run(RunRequest(file("print 1;"), 60)).output == "1"
        (worker,) = workers()
        to_kill.append(worker)
        assert "time limit" in pool.run(RunRequest(file("while true do x = 1;"), 0.5)).error.message
        assert not to_kill
        assert pool.run(RunRequest(file("print 2;"), 60)).output == "2"
        (worker,) = workers()
        worker.kill()
        while worker.is_running() and worker.status() != psutil.STATUS_ZOMBIE:
            pass
        assert pool.run(RunRequest(file("print 3;"), 60)).output == "3"
    assert not workers()


def test_jobs_run_on_every_core_and_come_back_in_order():
    with closing(Pool()) as pool:
        meeting = threading.Barrier(pool.size, timeout=60)
        items = range(3 * pool.size)
        assert [item for item, _ in pool.map(lambda _: meeting.wait(), items)] == list(items)

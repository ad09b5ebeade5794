import threading
from contextlib import closing

import psutil

from loops_repl.testing.pool import Pool
from loops_repl.testing.runs import Trial
from tests.testing.support import file


def test_a_crashed_worker_fails_one_run_and_none_is_left_at_the_end():
    def workers():
        return set(psutil.Process().children()) - others

    others = set(psutil.Process().children())
    with closing(Pool()) as pool:
        assert pool.run(Trial(file("print 1;"), 60)).output == "1"
        (worker,) = workers()
        threading.Timer(0.2, worker.kill).start()
        assert "crashed" in pool.run(Trial(file("while true do x = 1;"), 60)).error.message
        assert pool.run(Trial(file("print 2;"), 60)).output == "2"
        (worker,) = workers()
        worker.kill()
        while worker.is_running() and worker.status() != psutil.STATUS_ZOMBIE:
            pass
        assert pool.run(Trial(file("print 3;"), 60)).output == "3"
    assert not workers()


def test_jobs_run_on_every_core_and_come_back_in_order():
    with closing(Pool()) as pool:
        meeting = threading.Barrier(pool.size, timeout=60)
        items = range(3 * pool.size)
        assert [item for item, _ in pool.map(lambda _: meeting.wait(), items)] == list(items)

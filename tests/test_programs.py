"""Each file under programs/ carries its own expectations, and `loops-test` holds it to them."""

from pathlib import Path

from tests.testing.support import loops_test

FOLDER = Path(__file__).parent / "programs"


def test_programs(capsys):
    count = sum(path.is_file() for path in FOLDER.rglob("*"))
    done = loops_test(capsys, FOLDER, "--timeout", 120)
    assert (done.out, done.status) == (f"{count} passed, 0 failed\n", 0)

from types import SimpleNamespace

import pytest

from loops_repl.core.systems import containers, system
from loops_repl.testing.grading import capacity


@pytest.mark.parametrize(
    ("cores", "memory", "given", "expected"),
    [
        (None, None, (None, None), (16, 1000)),
        (0.5, 768 * 2**20, (None, None), (1, 563)),
        (None, 768 * 2**20, (None, None), (1, 563)),
        (2.5, None, (None, None), (3, 1000)),
        (None, 4 * 10**9, (None, 400), (7, 400)),
        (None, 4 * 10**9, (4, None), (4, 700)),
        (0.5, 768 * 2**20, (16, 2000), (16, 2000)),
    ],
)
def test_the_defaults_fit_the_container(monkeypatch, cores, memory, given, expected):
    monkeypatch.setattr(system, "cores", lambda: 16)
    monkeypatch.setattr("psutil.virtual_memory", lambda: SimpleNamespace(total=64 * 10**9))
    monkeypatch.setattr(containers, "cores", lambda: cores)
    monkeypatch.setattr(containers, "memory", lambda: memory)
    assert capacity.capacity(*given) == expected

import pytest

from loops_repl.testing.grading.entries import Entry, unzipped
from loops_repl.testing.grading.search import Search
from tests.testing.grading.downloads import zipped


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ("a.loops old/a.loops a-1.loops", {"a.loops": "a.loops"}),
        ("hw/A.LOOPS b.loops", {"a.loops": "hw/A.LOOPS"}),
        ("b.loops b.mini", {"a.loops": "b.loops"}),
        ("b.loops c.loops", {"a.loops": None}),
        ("c.loops b.loops", {"a.loops": None, "b.loops": "b.loops"}),
        ("hw/a.loops hw/a-1.loops", {"a.loops": "hw/a.loops", "a-1.loops": "hw/a-1.loops"}),
        ("a-1-1.loops a-2(1).loops", {"a-1.loops": "a-1-1.loops", "a-2.loops": "a-2(1).loops"}),
        ("x/1/a.cl x/2/a.cl", {"1/a.cl": "x/1/a.cl", "2/a.cl": "x/2/a.cl"}),
        ("x/a.cl x/lib/a.cl", {"a.cl": "x/a.cl", "lib/a.cl": "x/lib/a.cl"}),
        ("1/a.cl", {"1/a.cl": "1/a.cl", "2/a.cl": None}),
        ("e\u0301.loops", {"é.loops": "e\u0301.loops", "b.loops": None}),
        ("x/q_1_2_a.loops", {"q_1_2_a.loops": "x/q_1_2_a.loops", "b.loops": None}),
        (".x/a.loops", {".x/a.loops": ".x/a.loops"}),
    ],
)
def test_which_file_is_each_program(files, expected):
    data = zipped({name: name for name in files.split()})
    search = Search([Entry("s", children=lambda: unzipped(data))], list(expected))
    sources = {program: search.find(program).source for program in expected}
    assert {program: source and source.text for program, source in sources.items()} == expected

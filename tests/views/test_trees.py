from itertools import combinations
from xml.etree import ElementTree

import pytest

from loops_repl import languages
from loops_repl.views.trees import DRAWN_NODES, TEXT_LEVELS, TEXT_NODES
from tests.views.support import HOSTILE, run

SVG = "{http://www.w3.org/2000/svg}"


def drawing(view):
    return ElementTree.fromstring(view.rich()["image/svg+xml"])


def words(view):
    return ["".join(text.itertext()) for text in drawing(view).iter(f"{SVG}text")]


def test_a_tree_as_text_and_as_a_drawing():
    shown = run("%ast x = 1 + y; print true;")
    assert shown.output == ""
    assert shown.view.text().split("\n") == [
        "Program",
        "├─ Assign x",
        "│  └─ Binary +",
        "│     ├─ left: Literal 1",
        "│     └─ right: Name y",
        "└─ Print print",
        "   └─ Literal true",
    ]
    assert words(shown.view)[:5] == ["Program", "Assign x", "Binary +", "left", "Literal 1"]


@pytest.mark.parametrize("language", languages.NAMES)
def test_boxes_never_overlap_or_leave_the_picture(language):
    examples = [topic.example for topic in languages.topics(language)]
    for code in [*examples, "1" + " + 123456789 * 2" * 20]:
        picture = drawing(run(f"%%ast\n{code}", language=language).view)
        sides = ("x", "y", "width", "height")
        boxes = [[int(box.get(side)) for side in sides] for box in picture.iter(f"{SVG}rect")]
        assert boxes and int(picture.get("width")) < 1100
        assert all(0 <= x < x + wide < int(picture.get("width")) for x, _, wide, _ in boxes)
        for (x, y, w, h), (x2, y2, w2, h2) in combinations(boxes, 2):
            assert x + w < x2 or x2 + w2 < x or y + h < y2 or y2 + h2 < y, code


def test_a_deep_tree_is_cut():
    view = run("%ast " + "-" * 10_000 + "1").view
    lines = view.text().split("\n")
    assert len(lines) == TEXT_LEVELS + 1
    assert lines[-1].endswith(f"… {10_002 - TEXT_LEVELS:,} more nodes")
    assert words(view)[-1].endswith("more nodes")


def test_a_long_tree_is_cut():
    view = run("%ast " + "x = 1;" * 3000).view
    assert len(view.text().split("\n")) <= TEXT_NODES + 2
    assert view.text().endswith("more nodes")
    assert len(words(view)) <= DRAWN_NODES + 2


def test_users_text_stays_text():
    view = run('%ast "</svg>&\x1b\uffff"', language="cool").view
    assert "\x1b" not in view.text()
    assert 'String "</svg>&<U+001B><U+FFFF>"' in words(view)


def test_the_table_of_variables():
    view = run(f'name = "{HOSTILE}"; n = 1;', "%vars", language="jset").view
    assert view.text(30).split("\n") == [
        "Name  Type     Value",
        "────  ───────  ───────────────",
        f'name  String   "{HOSTILE}"',
        "n     Integer  1",
    ]
    assert '<td>"&lt;/script&gt;&lt;img' in view.rich()["text/html"]

"""Every request but running a cell."""

import pytest

from loops_repl.core.version import __version__
from tests.kernel.client import TIMEOUT, running


def test_only_what_is_implemented_is_advertised(kernel):
    info = kernel.reply(kernel.channels.kernel_info())
    assert info["supported_features"] == ["debugger"]
    assert kernel.manager.kernel_spec.metadata["debugger"] is True


def test_completions_carry_their_kind_and_value(kernel):
    kernel.run("width = 3;")
    reply = kernel.reply(kernel.channels.complete("x = w + 1", 5))
    assert (reply["matches"], reply["cursor_start"]) == (["width", "while"], 4)
    details = reply["metadata"]["_jupyter_types_experimental"]
    assert [(d["type"], d["signature"]) for d in details] == [
        ("variable", "Integer = 3"),
        ("keyword", ""),
    ]


@pytest.mark.parametrize("cursor", [8, 9, 1000])
def test_the_cursor_counts_code_points_and_is_clamped(kernel, cursor):
    reply = kernel.reply(kernel.channels.complete("// 😀\nwhi", cursor))
    assert (reply["matches"], reply["cursor_start"], reply["cursor_end"]) == (["while"], 5, 8)
    assert kernel.reply(kernel.channels.inspect("// 😀\nnot", cursor))["found"]


def test_inspection_explains_keywords_variables_and_commands(kernel):
    def about(code):
        return kernel.reply(kernel.channels.inspect(code))["data"].get("text/plain")

    kernel.run("x = 3;")
    assert about("x") == "x : Integer = 3"
    assert about("while").startswith("while TEST do STATEMENT") and "Example:" in about("while")
    assert about("%load").startswith("%load FILE")
    assert about("unknown") is None


def test_an_unfinished_cell_gets_its_indent(kernel):
    reply = kernel.reply(kernel.channels.is_complete("while true do {"))
    assert reply == {"status": "incomplete", "indent": "    "}


def test_history_by_tail_range_and_search(new_kernel):
    def numbers(kind, **options):
        request = new_kernel.channels.history(hist_access_type=kind, **options)
        return [number for _, number, _ in new_kernel.reply(request)["history"]]

    for code in ("x = 1;", "x + 1", "nope", "x + 1"):
        new_kernel.run(code)
    assert [numbers("tail", n=n) for n in (0, 2, 500)] == [[], [3, 4], [1, 2, 3, 4]]
    assert numbers("range") == [1, 2, 3, 4]
    assert numbers("range", start=2, stop=4) == [2, 3]
    assert numbers("range", session=-1) == []
    assert numbers("search", pattern="x*") == [1, 2, 4]
    assert numbers("search", pattern="x*", unique=True) == [1, 4]


def test_a_request_that_fails_is_still_answered(kernel):
    request = kernel.send("complete_request", {"code": "x", "cursor_pos": None})
    assert kernel.reply(request)["matches"] == []
    assert kernel.reply(kernel.send("is_complete_request", {"code": None}))["status"] == "unknown"


def test_widgets_are_turned_away_without_complaint(tmp_path):
    with (tmp_path / "log").open("w") as log, running(stderr=log) as kernel:
        comm = {"comm_id": "c", "target_name": "jupyter.widget.control", "data": {}}
        opening = kernel.send("comm_open", comm)
        kernel.send("comm_msg", comm)
        kernel.send("comm_close", comm)
        assert kernel.run("1").kinds == ["execute_result"]
        assert kernel.published(opening) == [("comm_close", {"comm_id": "c", "data": {}})]
    assert "Unknown message" not in (tmp_path / "log").read_text()


def test_kernel_info_names_the_product_once_and_the_protocol_of_its_own_header(kernel):
    reply = kernel.channels.kernel_info(reply=True, timeout=TIMEOUT)
    assert reply["content"]["protocol_version"] == reply["header"]["version"]
    assert reply["content"]["banner"].startswith(f"Loops {__version__}. ")

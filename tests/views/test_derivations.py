"""%rules and %derive, as text, as LaTeX and in a real browser."""

import re

import pytest

from loops_repl.core.text import width
from tests.views.steps.test_stepper import browser, html, page, text  # noqa: F401
from tests.views.support import COUNTING, HOSTILE, run

FITS = "(paper = document.querySelector('.paper')).scrollWidth <= paper.clientWidth"
ENDLESS = "%derive i = 0; while true do i = i + 1;"


def test_it_starts_from_the_variables_that_the_code_names_and_really_runs():
    seen = run("x = 1; unused = 0;", "%derive x = x + 1; print x;")
    assert seen.view.text().endswith("σ₀ = {x ↦ 1, …}\nσ₁ = {x ↦ 2, …}")
    assert (seen.output, seen.session.run("x").value) == ("2", 2)


def test_an_endless_loop_shows_its_first_rounds_and_why_it_stopped():
    seen = run(ENDLESS)
    shown = seen.view.text(80)
    assert re.findall(r"(?m)⟨while .*\. (.*)", shown) == [
        *["While-True"] * 3,
        "⋮ 496 rounds",
        "While-True",
    ]
    assert re.search(r"⟨i = i \+ 1, σ₅₀₀⟩ ⇓ \? \.+ ✗ stopped", shown)
    assert shown.endswith("Stopped at the limit of 1,000 steps.")
    assert "`%derive --max-steps 10000`" in seen.error.advice


@pytest.mark.parametrize(
    "code",
    [
        COUNTING,
        "".join(f"v{n} = {n};" for n in range(900)),
        "1" + " + 1" * 3000,
        "x = 7; i = 0; while i <= 12 do { x = x * x; i = i + 1; }",
    ],
    ids=["loop", "long", "deep", "huge numbers"],
)
def test_any_run_fits_the_terminal_and_stays_small(code):
    seen = run(f"%%derive\n{code}")
    assert seen.error is None
    assert max(map(width, seen.view.text(80).split("\n"))) <= 80
    assert len(seen.view.rich()["text/html"]) < 20_000 + 400 * len(seen.view.proof.judgments)


def test_rules_by_name():
    assert re.findall(r"─ (\S+)", run("%rules if").view.text()) == ["If-True", "If-False"]
    assert run("%rules Asign").error.advice == "Did you mean `Assign`?"
    assert r"\hypo{\sigma \vdash e\Downarrow v}" in run("%rules Assign --latex").view.text()


@pytest.mark.parametrize("command", ["%rules", "%derive 1"])
def test_another_language_says_that_it_has_no_rules(command):
    assert run(command, language="cool").error.message.startswith("Cool has no rules")


def test_names_stay_text_in_latex():
    shown = run("%derive --max-steps 9 --latex é_λ = 1; // \\input{x}").view.text()
    assert r"\'{e}\symbol{95}" in shown and "U+03BB" in shown
    assert shown.isascii() and "input" not in shown


def test_pointing_and_keys_mark_the_code_and_fold(page):  # noqa: F811
    page.set_content(html(f"%%derive\nx = 1; // 😀 {HOSTILE}\n{{ x = x + 2; }}"))
    page.get_by_role("treeitem", name="in store 1, x + 2 gives 3; Add").hover()
    assert (text(page, "mark"), text(page, ".stores")) == ("x + 2", "σ1 = {x ↦ 1}")
    assert HOSTILE in text(page, ".code")
    page.get_by_role("treeitem", name="; Seq").focus()
    page.keyboard.press("ArrowDown")
    assert text(page, "mark") == "x = 1;"
    for key, count in (("ArrowLeft", 7), ("Enter", 8)):
        page.keyboard.press(key)
        assert page.get_by_role("treeitem").count() == count


def test_a_long_loop_starts_folded_and_opens(page):  # noqa: F811
    page.set_content(html(ENDLESS.replace("%derive", "%derive --max-steps 100")))
    assert page.locator(".stop").count() == 1 and page.get_by_role("treeitem").count() < 40
    page.get_by_role("treeitem", name="46 rounds").click()
    assert page.get_by_role("treeitem", name="While-True").count() == 50
    assert page.evaluate(FITS)


def test_on_a_phone_nothing_is_cut_and_a_first_tap_only_marks(browser):  # noqa: F811
    with browser.new_page(viewport={"width": 370, "height": 600}, has_touch=True) as phone:
        phone.set_content(html(f"%%derive\n{COUNTING} (i + true)"))
        assert phone.evaluate(FITS)
        assert text(phone, ".code").endswith("(i + true)")
        test = phone.get_by_role("treeitem", name="; Leq").first
        for is_open in ("true", "false"):
            test.tap()
            assert (text(phone, "mark"), test.get_attribute("aria-expanded")) == ("i <= 2", is_open)
        phone.get_by_role("button", name="Show where").tap()
        assert phone.locator(":focus").get_attribute("aria-label").endswith("no result; no rule")


def test_without_scripts_the_text_form_shows(page):  # noqa: F811
    view = run(f"%%derive\n{COUNTING}").view
    page.set_content(re.sub("(?s)<script>.*</script>", "", view.rich()["text/html"]))
    assert text(page, "pre") == view.text()

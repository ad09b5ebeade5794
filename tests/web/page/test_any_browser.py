"""Saving and reloading, with only `goto` and `evaluate`, so that .ci/browsers can run it too."""

from tests.web.support import BLANK_PAGE, TIMEOUT

# Waits for the page to start, types each text into its box, and waits for `awaited` to be shown.
USE = """async ({ program, name, input, awaited, seconds }) => {
    const find = (selector) => document.querySelector(selector);
    const deadline = Date.now() + 1000 * seconds;
    async function until(isDone) {
        while (!isDone()) {
            if (Date.now() > deadline) throw new Error(document.body.innerText);
            await new Promise((resolve) => setTimeout(resolve, 50));
        }
    }
    async function type(selector, text) {
        const box = find(selector);
        box.focus();
        document.execCommand("selectAll");
        document.execCommand("insertText", false, text);
        await new Promise((resolve) => setTimeout(resolve));
        return box;
    }
    await until(() => find("main:not([inert])"));
    if (program) await type("#editor .cm-content", program);
    if (name) await type("#name", name);
    const prompt = await type("#prompt .cm-content", input);
    prompt.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter", bubbles: true }));
    await until(() => find("#transcript").innerText.includes(awaited));
    return [document.title, find("#editor .cm-content").textContent, find("#saved").textContent];
}"""


def test_work_and_a_saved_script_survive_a_reload(blank_tab, address):
    def visit(**steps):
        blank_tab.goto(address + BLANK_PAGE)
        blank_tab.goto(address + "index.html")
        return blank_tab.evaluate(USE, steps | {"seconds": TIMEOUT})

    shown = ["hw.loops · Loops", "k = 6;", "Saved in this browser"]
    saving = "%load hw.loops\nk = k * 7;\n%save w"
    assert visit(program="k = 6;", name="hw", input=saving, awaited="Saved the variables") == shown
    assert visit(input="%load w\nk * 1000", awaited="42000") == shown

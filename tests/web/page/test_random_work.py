"""Random use of the page, compared after each action with a plain map of names to texts."""

import os
from itertools import count
from random import Random

import pytest

from tests.sweeps import swept

ACTIONS = {  # how many times each is done in a round
    "edit": 5,
    "new": 3,
    "open": 3,
    "rename": 5,
    "delete": 2,
    "save": 4,
    "load": 3,
    "reload": 1,
}


def free(name, taken):
    stem, extension = os.path.splitext(name)
    numbered = (f"{stem}-{number}{extension}" for number in count(2))
    return next(other for other in numbered if other not in taken) if name in taken else name


@pytest.mark.parametrize(("seed", "rounds"), [(0, 2), *(swept(seed, 6) for seed in (1, 2, 3))])
def test_the_files_match_a_plain_map(used_page, seed, rounds):
    page = used_page
    random = Random(seed)
    page.fill_program("k = 0;")
    files, current = {"squares.loops": "k = 0;"}, "squares.loops"
    actions = [action for action, times in ACTIONS.items() for _ in range(times * rounds)]
    random.shuffle(actions)
    for step, action in enumerate(actions, 1):
        stem, text = random.choice(["a", "b", "a-2", "program"]), f"k = {step};"
        name, existing = stem + random.choice([".loops", ""]), random.choice(sorted(files))
        match action:
            case "new" | "edit":
                if action == "new":
                    page.press("New")
                    current = free("program.loops", files)
                page.fill_program(text)
                files[current] = text
            case "open":
                page.press("My work")
                page.tab.locator("#work-menu").get_by_text(existing, exact=True).click()
                current = existing
            case "rename":
                page.rename(stem)
                page.program.focus()
                text = files.pop(current)
                current = free(stem + os.path.splitext(current)[1], files)
                files[current] = text
            case "delete" if len(files) > 1:
                page.delete(existing)
                del files[existing]
                if existing == current:  # the page opens another file, or else an example
                    page.fill_program(text)
                    current = page.name
                    files[current] = text
            case "save":
                flag = random.choice(["", "-f "])
                reply = page.enter(f"{text}\n%save {flag}{name}")
                assert ("Saved" in reply) == bool(flag or name not in files), reply
                if "Saved" in reply:
                    files[name] = text + "\n"
            case "load":
                name = random.choice([name, existing])
                reply = page.enter(f"%load {name}\nk")
                assert f"k = {reply};" in files[name] if name in files else "no file" in reply
            case "reload":
                page.reload()
        assert (page.saved(), page.name, page.text) == (files, current, files[current]), step
        assert page.state.inner_text() == "Saved in this browser"

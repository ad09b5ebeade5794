"""Every example of every language goes through each view, and watching changes nothing."""

import pytest

from loops_repl import languages
from tests.views.support import run


@pytest.mark.parametrize("language", languages.NAMES)
@pytest.mark.parametrize("command", ["trace", "step"])
def test_watching_changes_nothing(language, command):
    for topic in languages.topics(language):
        options = {"language": language, "seed": 1, "stdin": "7\n"}
        plain, watched = (
            run(topic.example, **options),
            run(f"%%{command}\n{topic.example}", **options),
        )
        assert (watched.output, watched.error) == (plain.output, None), topic.name
        assert watched.session.machine.variables() == plain.session.machine.variables()
        assert "Finished after" in watched.view.text()
        assert "Finished after" in watched.view.rich()["text/html"]


@pytest.mark.parametrize("language", languages.NAMES)
def test_the_example_of_a_loop_can_be_plotted(language):
    (loop,) = (topic for topic in languages.topics(language) if topic.name == "while")
    shown = run(f"%plot i {loop.example}", language=language)
    assert shown.view.text().split()[-5:] == ["0", "1", "2", "3", "iteration"]

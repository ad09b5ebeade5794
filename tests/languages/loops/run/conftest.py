import pytest


@pytest.fixture
def translated(monkeypatch):
    """Each loop that is translated for LLVM, in order: the text of its test, and the result."""
    from loops_repl.languages.loops.run.native import backend  # here, as it needs llvmlite

    made, translate = [], backend.Translation

    def spy(survey, widths):
        translation = translate(survey, widths)
        made.append((survey.loop.span.text, translation))
        return translation

    monkeypatch.setattr(backend, "Translation", spy)
    return made

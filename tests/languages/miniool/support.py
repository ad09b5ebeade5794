from loops_repl import Session


def run(text, **options):
    return Session("miniool", **options).run(text)


def session_after(*inputs, **options):
    session = Session("miniool", **options)
    for text in inputs:
        error = session.run(text).error
        assert error is None, str(error)
    return session


def value_of(text, **options):
    result = run(text, **options)
    assert result.error is None, str(result.error)
    return result.value


def names(session):
    return [entry.name for entry in session.machine.variables()]

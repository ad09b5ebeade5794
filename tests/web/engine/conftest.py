"""These tests use only the engine, so they can run in other browsers too: see .ci/browsers."""

import pytest

from tests.web import support


@pytest.fixture(scope="module")
def shared_engine(blank_tab, address):
    return support.Driver(blank_tab, address)


@pytest.fixture
def engine(shared_engine):
    """A fresh session in the module's engine, which saves starting Python for each test."""
    shared_engine.ask("stop")
    assert shared_engine.run("").error is None
    return shared_engine

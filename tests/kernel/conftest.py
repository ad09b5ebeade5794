import pytest

from tests.kernel.client import running


@pytest.fixture(scope="module")
def shared_kernel():
    with running() as client:
        yield client


@pytest.fixture
def kernel(shared_kernel):
    """A Loops kernel without variables. Its history and its count go on from earlier tests."""
    shared_kernel.run("%lang cool\n%reset\n%lang loops\n%reset", silent=True)
    return shared_kernel


@pytest.fixture
def new_kernel():
    with running() as client:
        yield client

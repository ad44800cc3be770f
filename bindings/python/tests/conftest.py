import pytest

import dln


@pytest.fixture
def context():
    return dln.Context(threads=1)


@pytest.fixture
def square(context):
    return dln.Mesh.rectangle(context, (0, 1), (0, 1), (4, 4))


@pytest.fixture
def decay(context):
    """y' = -y, with no solver yet."""
    return dln.System(context, 1)

import pytest

from tests.venue.fusion.scenes import recording_of


@pytest.fixture(scope="session")
def recording():
    """Half a minute of five people in a room with antennas."""
    return recording_of(30)

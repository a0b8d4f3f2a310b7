import pytest

from tests.ingest.samples import EPC
from venue.visitors.models import Tag


@pytest.fixture
def hall(floor):
    """A venue with a second antenna, and one tag of its own."""
    floor.readers.create(key="ant2", name="Second antenna")
    Tag.objects.create(venue=floor.venue, code=EPC)
    return floor.venue

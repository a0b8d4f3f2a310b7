import pytest

from ingest.sources import SourceSpec
from ingest.transports import link as links
from tracking.observations import Observations


class Watched(links.Link):
    """A link that keeps what it delivers."""

    def __init__(self, spec, cameras):
        self.batches = []
        super().__init__(spec, cameras, self.batches.append, "test")

    @property
    def seen(self):
        return Observations.join(batch.observations for batch in list(self.batches))


@pytest.fixture
def connect(monkeypatch):
    monkeypatch.setattr(links, "LONGEST_PAUSE", 0.1)
    started = []

    def start(cameras=None, **spec):
        started.append(Watched(SourceSpec(key="hall", **spec), cameras or {}))
        started[-1].start()
        return started[-1]

    yield start
    for link in started:
        link.stop()

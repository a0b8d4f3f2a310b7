import os
from dataclasses import replace
from pathlib import Path

import pytest
from django.utils import translation
from hypothesis import HealthCheck, settings

from ingest.models import default

settings.register_profile(
    "seeded", derandomize=True, max_examples=60, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture
def venue(db):
    from venue.places.models import Venue

    return Venue.objects.create(slug="museum", name="Museum", timezone="Asia/Tokyo", languages=["en", "ja", "fr"])


@pytest.fixture
def floor(venue):
    """Two rooms with a camera each, an antenna, a UWB system, an exhibit and a counting line."""
    from tracking.layout import Area, Camera, Layout, Line, Reader
    from venue.places.layouts import apply_layout
    from venue.places.models import Floor

    west, east = ((0, 0), (6, 0), (6, 8), (0, 8)), ((6, 0), (12, 0), (12, 8), (6, 8))
    layout = Layout(
        bounds=(0, 0, 12, 8),
        cameras=(Camera(id="cam1", sigma=0.1, coverage=west), Camera(id="cam2", sigma=0.1, coverage=east)),
        readers=(Reader(id="ant1", kind="passive", x=3, heading=90), Reader(id="uwb1", kind="uwb", sigma=0.3)),
        zones=(Area("west", west), Area("east", east)),
        exhibits=(Area("vase", ((1, 1), (4, 1), (4, 3), (1, 3))),),
        lines=(Line("between", (6, 8), (6, 0)),),
    )
    floor = Floor(venue=venue, name="Ground floor")
    apply_layout(floor, layout)
    return floor


@pytest.fixture
def member(venue, django_user_model):
    """Makes a user with a role in the venue."""

    def make(role="administrator"):
        user, _ = django_user_model.objects.get_or_create(username=f"the-{role}")
        user.memberships.update_or_create(venue=venue, defaults={"role": role})
        return user

    return make


@pytest.fixture(autouse=True)
def no_publisher(monkeypatch):
    """No test reaches the detector's real address, whatever page it posts to."""
    monkeypatch.setattr(default, "PUBLISHED", replace(default.PUBLISHED, address=""))


@pytest.fixture
def models(tmp_path, monkeypatch):
    """DOSEN_MODELS, as a folder that is not there yet."""
    monkeypatch.setenv("DOSEN_MODELS", str(tmp_path / "models"))
    return tmp_path / "models"


@pytest.fixture
def publisher(no_publisher, monkeypatch):
    from tests.ingest.models.publisher import publishing

    with publishing(monkeypatch) as server:
        yield server


@pytest.fixture
def weights():
    """The real YOLOX-nano, from the DOSEN_MODELS that the tests were started with."""
    folder = os.environ["DOSEN_TEST_MODELS"]
    if not (folder and Path(folder, default.FILE).is_file()):
        pytest.skip(f"DOSEN_MODELS has no {default.FILE}")
    return Path(folder, default.FILE)


@pytest.fixture(autouse=True)
def fresh_memory():
    """Each test's database gives out the same ids again."""
    from venue.fusion import reception

    reception.forget()


@pytest.fixture(autouse=True)
def default_language():
    """A request through Django's test client leaves its language active in the test's own thread."""
    translation.deactivate()


@pytest.fixture
def recorder(monkeypatch):
    """A fusion stage beside the real ones, which keeps every step."""
    from tests.venue.fusion.scenes import Recorder
    from venue.fusion import pipeline

    stage, real = Recorder(), pipeline.stage_factories
    monkeypatch.setattr(pipeline, "stage_factories", lambda: real() | {"recorder": stage.attach})
    return stage

import pytest
from django.urls import reverse


@pytest.fixture(autouse=True)
def uploads(settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path / "uploads"
    return settings.MEDIA_ROOT


@pytest.fixture
def floor(floor):
    """As a request would find it, with lists for tuples."""
    floor.refresh_from_db()
    return floor


@pytest.fixture
def installer(client, member):
    client.force_login(member())
    return client


@pytest.fixture
def at(floor):
    """The address of one of the floor's pages."""
    return lambda route, *more: reverse(f"places:{route}", args=[floor.venue.slug, floor.pk, *more])


@pytest.fixture
def save(installer, at):
    return lambda draft, **more: installer.post(at("save"), {"floor": draft, **more}, "application/json")

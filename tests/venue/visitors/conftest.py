import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from venue.visitors import counter
from venue.visitors.models import Tag


@pytest.fixture
def tags(venue):
    """By their printed numbers, 001 to 012."""
    return {n: Tag.objects.create(venue=venue, code=f"E28011700000020F{n:08X}", number=f"{n:03}") for n in range(1, 13)}


@pytest.fixture
def desk(client, member, monkeypatch):
    """Posts to the desk as an operator, and gives the JSON answer."""
    client.force_login(member("operator"))
    monkeypatch.setattr(counter, "ECHO_SECONDS", -60)
    return lambda action, **fields: client.post(f"/v/museum/desk/{action}/", fields).json()


@pytest.fixture
def lend(desk, tags):
    def hand_out(*numbers, language="ja", age_group="adult", **fields):
        return desk("hand-out", tag=[tags[n].pk for n in numbers], language=language, age_group=age_group, **fields)

    return hand_out


@pytest.fixture
def upload(desk):
    def send(kind, content, *, confirmed=True):
        file = SimpleUploadedFile("list.csv", content.encode() if isinstance(content, str) else content)
        return desk(f"{kind}/import", file=file, **({"confirmed": "yes"} if confirmed else {}))

    return send

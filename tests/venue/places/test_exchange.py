import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.pictures import STILL_SIZE, pairs
from venue.places.drafts import draft_of
from venue.places.models import Floor

PARTS = ("bounds", "walls", "doors", "zones", "exhibits", "lines", "cameras", "readers")


@pytest.fixture
def load(installer, at):
    return lambda data: installer.post(at("import"), {"file": SimpleUploadedFile("mine.json", data)})


def test_an_exported_floor_comes_back_whole(floor, installer, at, load, save):
    Floor.objects.update(walls=[[[0, 0], [0, 8]]], doors=[[6, 0]])
    floor.zones.filter(key="west").update(name="西の間", capacity=30)
    points = pairs((4, 1), (8, 1), (10, 7), (2, 7))
    floor.cameras.filter(key="cam1").update(x=6, y=-2, heading=90, size=STILL_SIZE, points=points)
    floor.cameras.filter(key="cam1").update(ignore=[[[10, 10], [90, 10], [90, 60]]])
    floor.cameras.filter(key="cam2").update(coverage=[], sigma=None)
    before, exported = draft_of(Floor.objects.get()), installer.get(at("export")).content
    emptied = save({**before, **{part: [] for part in PARTS[1:]}}).json()["floor"]

    after = save({**emptied, **load(exported).json()}).json()["floor"]

    assert {part: after[part] for part in PARTS} == {part: before[part] for part in PARTS}


def test_an_import_keeps_what_the_file_does_not_say_and_saves_nothing(floor, load):
    floor.zones.filter(key="west").update(name="West wing", capacity=30)
    triangle = [[0, 0], [3, 0], [3, 3]]
    plain = {"bounds": [0, 0, 9, 9], "zones": [{"id": "west", "polygon": triangle}]}

    imported = load(json.dumps(plain).encode("utf-16")).json()

    assert imported["zones"] == [{"key": "west", "name": "West wing", "capacity": 30, "polygon": triangle}]
    assert floor.zones.count() == 2


def test_a_bad_file_is_refused_by_name_and_place(load):
    refusal = load(b'{"bounds": [0, 0, 9, 9], "readers": [{"id": "a", "kind": "sonar"}]}')
    assert refusal.status_code == 400
    assert refusal.json()["error"].startswith("mine.json: readers[0].kind")

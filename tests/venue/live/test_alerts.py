from types import SimpleNamespace

import pytest

from tests.venue.fusion.scenes import START, people
from venue.fusion import health, log
from venue.live.alerts import Alerts
from venue.live.models import Belief


@pytest.fixture
def faults(monkeypatch):
    state = SimpleNamespace(camera="ok")
    monkeypatch.setattr(health, "devices", lambda venue, now: {"cam1": SimpleNamespace(state=state.camera)})
    return state


def test_a_device_that_comes_and_goes_is_one_unbroken_alert(venue, floor, faults):
    floor.cameras.filter(key="cam1").update(name="West camera")
    alerts, names = Alerts(venue), []
    for second, faults.camera in enumerate(["ok", "never", "silent"] + ["down", "ok", "ok"] * 4 + ["ok"] * 14):
        names.append([alert["name"] for alert in alerts.at(1000 + second)])
    assert names == [[]] * 3 + [["West camera"]] * 24 + [[]] * 2


def test_a_camera_that_is_starting_again_is_no_longer_said_to_be_down(venue, floor, faults):
    alerts, counts = Alerts(venue), []
    for second, faults.camera in enumerate(["starting", "down", "starting", "down"]):
        counts.append(len(alerts.at(1000 + second)))
    assert counts == [0, 1, 0, 1]


def test_lag_is_told_with_its_size(venue, floor, faults):
    for key, received in (("first", 1000), ("second", 1011)):
        log.accept(venue, key, people(START))
        floor.batches.filter(received__gt=received).update(received=received)
    alerts = Alerts(venue)
    assert alerts.at(1004) == []
    assert [(alert["kind"], alert["floor"], alert["seconds"]) for alert in alerts.at(1012.3)] == [("lag", floor.pk, 12)]


def test_a_crowded_zone_is_told_only_while_its_count_is_recent(venue, floor):
    floor.zones.update(capacity=2)
    Belief.objects.create(floor=floor, time=1000, chances=b"", crowded={"west": 3, "deleted": 9})
    alerts = Alerts(venue)
    assert [(alert["name"], alert["heads"], alert["capacity"]) for alert in alerts.at(1001)] == [("west", 3, 2)]
    assert alerts.at(1040) == []

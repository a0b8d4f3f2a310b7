import base64
import time
from datetime import UTC, datetime

import pytest

from ingest.batches import MAX_BYTES
from ingest.relay.setup import Setup
from tests.ingest.samples import CAMERA, EPC, IMPINJ, POINTS, encoded
from venue.fusion import health, log, reception
from venue.hardware import states, webhooks
from venue.places.models import Token, Venue

API = "/api/v1/venues/museum"


def bearer(secret):
    return {"Authorization": f"Bearer {secret}"}


def basic(password):
    return {"Authorization": "Basic " + base64.b64encode(f"reader:{password}".encode()).decode()}


def event(**change):
    read = {"lastSeenTime": datetime.now(UTC).isoformat()} | change
    return IMPINJ | {"tagInventoryEvent": IMPINJ["tagInventoryEvent"] | read}


@pytest.fixture
def hook(hall, client):
    """Posts as an Impinj reader."""
    source = hall.sources.create(key="east", transport="webhook", adapter="impinj", devices={"1": "ant1", "2": "ant2"})

    def post(document, headers=None):
        headers = basic(post.password) if headers is None else headers
        return client.post(f"{API}/webhooks/east", encoded(document), "application/json", headers=headers)

    post.password = webhooks.new_password(source)
    return post


def test_a_webhook_stores_the_venues_own_tags_once_and_counts_the_rest(hook, hall):
    events = [event(), event(epcHex="FFFF"), event(antennaPort=4), event(peakRssiCdbm="loud")]
    first, again = hook(events).json(), hook(events).json()
    assert (first["accepted"], first["rejected"]) == (1, {"foreign-tag": 1, "unknown-device": 1, "bad-rssi": 1})
    assert (again["accepted"], again["duplicate"]) == (0, True)
    assert [row[1:] for row in log.read(hall.floors.get()).reads.rows()] == [("ant2", EPC, -58.5)]
    assert "east/impinj-00-00-01:4" in health.strangers(hall)


def test_a_backlog_keeps_its_own_times(hook, hall):
    then = round(time.time()) - 1000
    hook([event(lastSeenTime=datetime.fromtimestamp(then, UTC).isoformat())])
    assert log.read(hall.floors.get()).reads.time.tolist() == [then]


def test_empty_batches_vouch_for_the_antennas_that_are_connected(hook, hall, monkeypatch):
    now = time.time()
    monkeypatch.setattr(time, "time", lambda: now)
    hook([{"eventType": "antennaDisconnected", "antennaDisconnectedEvent": {"antennaPort": 1}}])
    hook([])
    found = [health.devices(hall, now + later) for later in (8, 12)]
    assert [(devices["ant1"].state, devices["ant2"].state) for devices in found] == [("never", "ok"), ("never", "down")]
    assert states.rows(hall)[0].trouble == "ant1: The antenna is disconnected."


def test_a_webhook_takes_its_password_or_a_token_and_the_password_opens_nothing_else(hook, hall, client):
    token, foreign = Token.issue(hall, "a"), Token.issue(Venue.objects.create(slug="other", name="Other"), "b")
    assert {hook([], headers).status_code for headers in (basic(token), bearer(token), bearer(hook.password))} == {200}
    assert {hook([], headers).status_code for headers in ({}, basic(""), basic("é"), bearer(foreign))} == {401}
    assert hook([], {}).headers["WWW-Authenticate"].startswith("Basic")
    assert {client.get(f"{API}/sources", headers=bearer(s)).status_code for s in (hook.password, foreign)} == {401}
    webhooks.new_password(hall.sources.get())
    assert hook([]).status_code == 401


def test_a_post_past_the_limit_is_refused(hook):
    assert hook(b" " * (MAX_BYTES + 1)).status_code == 413


def test_the_relay_gets_its_sources_with_their_calibrations_and_reports_on_them(hook, hall, client):
    points = [{"pixel": pixel, "floor": floor} for pixel, floor in POINTS]
    hall.floors.get().cameras.filter(key="cam1").update(size=CAMERA.size, points=points)
    hall.sources.create(key="door", transport="video", address="rtsp://a:b@192.0.2.20/", devices={"*": "cam1"})
    headers = bearer(Token.issue(hall, "relay"))
    setup = Setup.parse(client.get(f"{API}/sources", headers=headers).content)
    assert [source.address for source in setup.sources] == ["rtsp://a:b@192.0.2.20/"]
    assert [(camera.id, camera.points) for camera in setup.cameras] == [("cam1", POINTS)]

    def state_after(**link):
        client.put(f"{API}/links", {"door": link, "gone": link}, "application/json", headers=headers)
        return states.rows(hall)[0].state

    assert states.rows(hall)[0].state == "Waiting for dosen ingest"
    assert state_after(connected=False, alive=[], trouble="Connection refused") == "Not connected"
    assert state_after(connected=True, alive=["cam1"]) == "Working"


def test_a_camera_is_starting_until_it_works_or_fails_or_its_relay_falls_silent(hall, client):
    hall.sources.create(key="door", transport="video", address="rtsp://192.0.2.20/", devices={"*": "cam1"})
    headers = bearer(Token.issue(hall, "relay"))

    def shown_after(trouble="", seconds=0.0):
        link = {"connected": False, "alive": [], "trouble": trouble}
        client.put(f"{API}/links", {"door": link}, "application/json", headers=headers)
        return states.rows(hall)[0].state, health.devices(hall, time.time() + seconds)["cam1"].state

    assert shown_after() == ("Starting", "starting")
    assert shown_after("No such stream") == ("Not connected", "never")
    reception.of(hall.pk).note_alive(["cam1"], 5, time.time() - 3600)
    assert shown_after() == ("Starting", "starting")
    assert shown_after(seconds=states.RELAY_SILENCE + 1)[1] == "down"
    assert shown_after("No such stream") == ("Not connected", "down")
    reception.of(hall.pk).note_alive(["cam1"], 3600, time.time())
    assert shown_after()[1] == "ok"


def test_a_relay_is_told_of_ignore_areas_only_where_there_are_any(hall, client):
    hall.sources.create(key="door", transport="video", address="rtsp://192.0.2.20/", devices={"*": "cam1"})
    headers, area = bearer(Token.issue(hall, "relay")), ((0, 0), (50, 0), (50, 50))
    assert "ignore" not in client.get(f"{API}/sources", headers=headers).text
    hall.floors.get().cameras.filter(key="cam1").update(ignore=[area])
    assert Setup.parse(client.get(f"{API}/sources", headers=headers).content).cameras[0].ignore == (area,)

import json

import pytest
from django.db import OperationalError

from ingest.batches import MAX_BYTES, MAX_ITEMS, parse_batch
from tests.venue.fusion.scenes import START
from venue.fusion import intake, log
from venue.fusion.schemas import EXAMPLE
from venue.fusion.throttle import BURST_SECONDS, Throttle
from venue.places.models import Token, Venue

ROUTE = "/api/v1/venues/museum/observations"
PERSON = {"time": START, "camera": "cam1", "x": 1, "y": 2}


@pytest.fixture
def post(client, floor, monkeypatch):
    monkeypatch.setattr(intake, "throttle", Throttle())
    secret = Token.issue(floor.venue, "Test")

    def send(body, token=secret):
        content = body if isinstance(body, str | bytes) else json.dumps(body)
        return client.post(ROUTE, content, "application/json", headers={"Authorization": f"Bearer {token}"})

    return send


def test_a_batch_is_acknowledged_once_stored_and_a_retry_adds_nothing(post, floor):
    batch = {"batch": "1", "detections": [PERSON, PERSON | {"time": "2023-11-15T07:13:21"}]}
    assert post(batch).json() == {"accepted": 2, "duplicate": False, "rejected": {}, "problems": []}
    assert post(batch).json() == {"accepted": 0, "duplicate": True, "rejected": {}, "problems": []}
    assert log.read(floor).detections.time.tolist() == [START, START + 1]
    assert post(batch, Token.issue(floor.venue, "Another device that counts from 1")).json()["accepted"] == 2


def test_absurd_items_never_reach_the_log_and_cost_the_others_nothing(post, floor):
    bad = [{"x": "NaN"}, {"y": 1e300}, {"x": "Infinity"}, {"time": START * 1000}, {"time": 5}, {"camera": "cam9"}]
    answer = post({"batch": "1", "detections": [PERSON, *(PERSON | change for change in bad)]}).json()
    assert (answer["accepted"], len(log.read(floor))) == (1, 1)
    assert answer["rejected"] == {"bad-position": 3, "bad-time": 2, "unknown-device": 1}
    assert answer["problems"][0]["item"] == "detections[1]"


@pytest.mark.parametrize(
    ("body", "status", "words"),
    [
        ("{", 400, "cannot be read"),
        ({"detections": [PERSON]}, 400, "`batch`"),
        ({"batch": "1", "reads": 5}, 400, "must be a list"),
        ("[" * 100_000, 400, "cannot be read"),
        ({"batch": "1", "reads": [0] * (MAX_ITEMS + 1)}, 413, "items"),
        (" " * (MAX_BYTES + 1), 413, "MiB"),
    ],
    ids=["broken", "no id", "no list", "nested", "many", "large"],
)
def test_a_bad_batch_is_refused_with_its_cause(post, body, status, words):
    answer = post(body)
    assert (answer.status_code, words in answer.json()["detail"]) == (status, True)


def test_only_a_live_token_of_the_venue_is_admitted(post, client):
    batch = {"batch": "1", "detections": [PERSON]}
    assert client.post(ROUTE, batch, "application/json").status_code == 401
    for token in ("", "wrong", "é", Token.issue(Venue.objects.create(slug="other"), "Theirs")):
        assert post(batch, token).status_code == 401
    assert post(batch).status_code == 200
    Token.objects.all().delete()
    assert post(batch).status_code == 401


def test_a_token_that_posts_too_often_is_told_to_wait(post, settings):
    settings.API_RATE = 0.01
    answer = post({"batch": "1"})
    assert (answer.status_code, answer["Retry-After"]) == (429, "1")


def test_the_throttle_allows_a_burst_and_then_its_rate_for_each_token():
    throttle = Throttle()
    assert sum(throttle.admits(1, 4, now=0) for _ in range(100)) == 4 * BURST_SECONDS
    assert throttle.admits(2, 4, now=0)
    assert sum(throttle.admits(1, 4, now=2) for _ in range(100)) == 8


@pytest.mark.django_db(transaction=True)
def test_a_dead_connection_is_replaced_and_a_dead_database_is_reported(post, monkeypatch):
    store, failures = log.store, [OperationalError("gone")] * 3

    def unreliable(*arguments, **options):
        if failures:
            raise failures.pop()
        return store(*arguments, **options)

    monkeypatch.setattr(log, "store", unreliable)
    batch = {"batch": "1", "detections": [PERSON]}
    assert post(batch).status_code == 503
    assert post(batch).json()["accepted"] == 1


def test_the_description_has_the_route_and_its_example_is_a_good_batch(client, db):
    operation = client.get("/api/v1/openapi.json").json()["paths"]["/api/v1/venues/{venue}/observations"]["post"]
    assert set(operation["responses"]) == {"200", "400", "401", "413", "429", "503"}
    assert operation["requestBody"]["content"]["application/json"]["example"] == EXAMPLE
    batch = parse_batch(json.dumps(EXAMPLE).encode())
    assert (len(batch.observations), batch.rejections) == (2, ())
    assert batch.until - 0.2 < batch.observations.span()[0] <= batch.observations.span()[1] <= batch.until

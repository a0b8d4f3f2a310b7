import json
import logging

import pytest
from django.db import OperationalError, connection
from prometheus_client.parser import text_string_to_metric_families

from tests.support import free_port
from tracking.observations import Detections, Observations
from venue.fusion import log
from venue.operations import logs

TOKEN = {"Authorization": "Bearer only-for-prometheus"}


def refuse(*query):
    raise OperationalError("connection to server at db.internal failed")


def samples(response):
    families = text_string_to_metric_families(response.text)
    return {(s.name, *sorted(s.labels.values())): s.value for family in families for s in family.samples}


def test_a_server_is_alive_without_its_database_but_not_ready(client, db):
    assert client.get("/readyz").json() == {"status": "ok", "database": "ok"}
    with connection.execute_wrapper(refuse):
        assert client.get("/healthz").status_code == 200
        answer = client.get("/readyz")
    assert (answer.status_code, answer.json()) == (503, {"status": "unavailable", "database": "down"})


def test_a_server_stays_ready_without_redis_but_not_with_migrations_waiting(client, db, settings):
    settings.CLUSTER, settings.REDIS_URL = True, f"redis://127.0.0.1:{free_port()}"
    assert client.get("/readyz").json() == {"status": "degraded", "database": "ok", "redis": "down"}
    connection.cursor().execute("DELETE FROM django_migrations WHERE app = 'sessions'")
    assert client.get("/readyz").status_code == 503


def test_metrics_need_their_token_and_are_off_without_one(client, db, settings):
    assert client.get("/metrics", headers={"Authorization": "Bearer "}).status_code == 404
    settings.METRICS_TOKEN = "only-for-prometheus"
    attempts = [{}, {"Authorization": "Bearer é"}, TOKEN]
    assert [client.get("/metrics", headers=headers).status_code for headers in attempts] == [401, 401, 200]


def test_metrics_tell_of_fusion_devices_and_the_database(client, floor, settings):
    settings.METRICS_TOKEN = "only-for-prometheus"
    floor.venue.tags.create(code="E28011700000020F00000001")
    log.accept(floor.venue, "one", Observations(Detections.from_rows([(1.7e9, "cam1", 1, 1)])))
    answer = client.get("/metrics", headers=TOKEN)
    found = samples(answer)
    assert found["dosen_fusion_waiting_batches", str(floor.pk), "museum"] == 1
    assert found["dosen_device_state", "cam2", "museum", "never"] == 1
    assert (found["dosen_tags", "museum"], found["dosen_tags_out", "museum"]) == (1, 0)
    assert "E280" not in answer.text
    with connection.execute_wrapper(refuse):
        assert samples(client.get("/metrics", headers=TOKEN))["dosen_database_up",] == 0


@pytest.mark.parametrize("formatter", [logs.TextLines(), logs.JsonLines()], ids=["text", "json"])
@pytest.mark.parametrize(
    ("message", "private"),
    [
        ("cannot open rtsp://admin:p@ss@10.0.0.9/stream", "ss@"),
        ("header Authorization: Bearer abc.def", "abc.def"),
        ("token dosen_zyxwvutsrqponmlkjihgfedcba", "zyxw"),
        ("Not Found: /v/museum/desk/find/?q=17", "q=17"),
        ("Not Found: /first-run/0a1b2c3d4e5f60718293a4b5c6d7e8f9/", "0a1b"),
        ("Forbidden: /password/NQ/dk33wd-ce2afc24e2aab4b7a1bfac0f86cc2a46/", "ce2a"),
        ("duplicate key\nDETAIL:  Key (venue_id, code)=(1, BADGE-7) already exists.", "BADGE"),
        ("KeyError: 'E28011700000020F00000001'", "020F"),
        ("KeyError: '300833221100000000000001'", "3322"),
        ("tag 04:a2:2b:91:5c", "a2:2b"),
    ],
)
def test_neither_a_message_nor_a_traceback_keeps_a_tag_or_a_secret(formatter, message, private):
    error = ValueError(message)
    line = formatter.format(logging.LogRecord("venue", 40, "", 1, "%s", (message,), (ValueError, error, None)))
    assert private not in line
    assert line.count("…") >= 2


def test_a_log_line_is_one_line_of_json_and_keeps_what_helps():
    message = 'Floor 3 is 12.5 s behind at 1798102800.2 on /v/museum-of-modern-art-kyoto/map/\nin "/srv/dosen_app/x.py"'
    line = logs.JsonLines().format(logging.LogRecord("venue.fusion", 30, "", 1, message, (), None))
    assert "\n" not in line
    assert {"level": "warning", "logger": "venue.fusion", "message": message}.items() <= json.loads(line).items()

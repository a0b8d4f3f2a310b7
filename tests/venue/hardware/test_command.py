"""`dosen ingest` as a real process, between a real broker and the real API."""

import os
import subprocess
import sys
import threading
import time
from collections import Counter
from wsgiref.simple_server import WSGIRequestHandler, make_server

import pytest
from django.core.wsgi import get_wsgi_application
from django.db import connection
from paho.mqtt import publish

from tests.ingest.samples import EPC, encoded
from tests.services.servers import Mosquitto
from tests.support import PATIENCE, ROOT, wait_for
from venue.fusion import log
from venue.hardware.models import Contact

pytestmark = pytest.mark.django_db(transaction=True)


class Quiet(WSGIRequestHandler):
    def log_message(self, *arguments):
        pass


@pytest.fixture
def server():
    """When `mode` is "mute" it does the work but its answers are lost; when "away" it does nothing."""
    django = get_wsgi_application()

    def application(environ, start_response):
        mode = server.mode
        if mode == "up":
            return django(environ, start_response)
        if mode == "mute":
            django(environ, lambda *answer: None).close()
        server.failed += 1
        start_response("502 Bad Gateway", [])
        return []

    with make_server("127.0.0.1", 0, application, handler_class=Quiet) as server:
        server.mode, server.failed, server.address = "up", 0, f"http://127.0.0.1:{server.server_port}"
        thread = threading.Thread(target=server.serve_forever)
        thread.start()
        yield server
        server.shutdown()
        thread.join()


@pytest.fixture
def ingest(server, tmp_path):
    database = f"sqlite:///{connection.settings_dict['NAME']}"
    settings = {"DOSEN_DATA": str(tmp_path), "DATABASE_URL": database, "DOSEN_SERVER": server.address}
    environment = os.environ | settings | {"DJANGO_SETTINGS_MODULE": "venue.config.settings"}
    started = []

    def start(*arguments, **streams):
        command = [sys.executable, ROOT / "manage.py", "ingest", *arguments]
        started.append(subprocess.Popen(command, env=environment, text=True, **streams))
        return started[-1]

    yield start
    for process in started:
        process.kill()
        process.wait()


def test_nothing_is_lost_when_it_is_killed_under_traffic_while_the_server_is_away(hall, server, ingest):
    start = round(time.time()) - 20

    def stored():
        return Counter(round((moment - start) * 100) for moment in log.read(hall.floors.get()).reads.time)

    def send(numbers, qos=1):
        reads = ({"time": start + number / 100, "reader": "ant1", "tag": EPC} for number in numbers)
        messages = [("dosen/observations", encoded({"reads": [read]}), qos, False) for read in reads]
        publish.multiple(messages, hostname="127.0.0.1", port=broker.port)

    with Mosquitto() as broker:
        first = ingest()
        hall.sources.create(key="own", transport="mqtt", adapter="dosen", address=f"mqtt://127.0.0.1:{broker.port}")
        wait_for(Contact.objects.filter(connected=True).exists, "the new connection to be made")
        send([0], qos=0)
        wait_for(stored, "the first read")

        server.mode = "mute"
        send(range(1, 100))
        wait_for(lambda: server.failed >= 2, "answers to be lost")
        traffic = threading.Thread(target=send, args=[range(100, 400)])
        traffic.start()
        first.kill()
        first.wait()
        traffic.join()
        send(range(400, 500))

        server.mode, server.failed = "away", 0
        second = ingest()
        wait_for(lambda: server.failed >= 3, "it to start without the server")
        send(range(500, 600))
        server.mode = "up"
        wait_for(lambda: len(stored()) == 600, "every read")
        second.terminate()
        assert second.wait(PATIENCE) == 0

    counts = stored()
    assert set(counts) == set(range(600))
    # The broker repeats a message whose acknowledgement died with the process, and has at most 20 of those.
    assert counts.total() <= 620
    assert {counts[number] for number in (0, *range(400, 600))} == {1}
    assert hall.tokens.count() == 1


def test_a_wrong_token_ends_it_with_the_cure(hall, ingest):
    process = ingest("--venue", "museum", "--token", "dosen_wrong", stderr=subprocess.PIPE)
    complaint = process.communicate(timeout=PATIENCE)[1]
    assert process.returncode == 1
    assert "The token is not one of the venue 'museum'. Make one with `dosen token`." in complaint
